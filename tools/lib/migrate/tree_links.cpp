#include "migrate/tree_links.h"

#include <algorithm>

#include "datasets/crs/stated.h"
#include "points/rewrite/labels.h"
#include "report/checksum.h"
#include "route/names.h"

namespace proj_ign::migrate {
namespace {

using datasets::Link;

/// On this system or on Windows.
bool is_absolute(const std::string& path) { return path.find_first_of("/\\") == 0 || path.find(':') == 1; }

fs::path plain_path(std::string path) {
  std::ranges::replace(path, '\\', '/');
  const fs::path plain = fs::path{path}.lexically_normal();
  return plain.has_filename() ? plain : plain.parent_path();
}

std::optional<fs::path> relative_to(const fs::path& path, const fs::path& folder) {
  const fs::path relative = path.lexically_relative(folder);
  if (relative.empty() || *relative.begin() == "..") return std::nullopt;
  return relative == "." ? fs::path{} : relative;
}

/// Windows does not heed the letter case, so a project may spell a name otherwise.
const Item* item_with(const Inventory& inventory, const fs::path& file) {
  const Item* found = nullptr;
  for (auto [at, last] = inventory.files.equal_range(lower(file.generic_string())); at != last; ++at) {
    const Item& item = inventory.items[at->second];
    if (found == nullptr || item.path() == file.generic_string()) found = &item;
  }
  return found;
}

bool is_within(const Entry& entry, const fs::path& path) {
  const fs::path own{lower(entry.file)};
  const fs::path wanted{lower(path.generic_string())};
  return relative_to(own, wanted) || (own.parent_path() == wanted.parent_path() &&
                                      std::ranges::any_of(entry.source_files, [&](const Checksum& file) {
                                        return lower(file.name) == wanted.filename();
                                      }));
}

}  // namespace

Location locate(const Inventory& inventory, const Item& from, const std::string& path,
                const std::string& layer) {
  Location location;
  const fs::path whole =
      plain_path(is_absolute(path) ? path : (inventory.root / from.folder).generic_string() + '/' + path);
  for (const fs::path& root : inventory.root_names) {
    if (!location.path) location.path = relative_to(whole, root);
  }
  if (!location.path) return location;
  location.item = item_with(inventory, *location.path);
  for (fs::path above = location.path->parent_path(); location.item == nullptr && !above.empty();
       above = above.parent_path())
    location.item = item_with(inventory, above);
  location.is_folder = location.item == nullptr && inventory.folders.contains(*location.path);
  // A folder is a dataset to GDAL, with a layer for each of these files.
  for (const char* extension : {".shp", ".tab", ".mif", ".csv"}) {
    if (location.is_folder && location.item == nullptr)
      location.item = item_with(inventory, *location.path / (layer + extension));
  }
  if (inventory.is_one_dataset && location.item == nullptr) location.path.reset();
  return location;
}

std::optional<Entry> TreeLinks::entry_at(const Location& location, const std::string& layer) {
  const Result* result = tree_.result_of(*location.item);
  const std::vector<Entry> foreseen = result == nullptr ? foresee_(*location.item) : std::vector<Entry>{};
  const bool is_in_zip = !location.item->refusal && location.item->dataset.format->is_zip;
  // A KML file is still there, beside its GeoPackage.
  const auto rank = [&](const Entry& entry) {
    const bool has_name = lower(entry.layer) == lower(layer) ||
                          (is_in_zip && lower(fs::path{entry.file}.stem().string()) == lower(layer));
    return std::tuple{entry.category == Category::original, has_name && !layer.empty(),
                      entry.source_crs.has_value()};
  };
  const Entry* best = nullptr;
  for (const Entry& entry : result != nullptr ? result->entries : foreseen) {
    const bool is_concerned = !is_in_zip || is_within(entry, location.path.value_or("")) ||
                              (entry.reason && entry.file == location.item->path());
    if (is_concerned && (best == nullptr || rank(entry) > rank(*best))) best = &entry;
  }
  return best != nullptr ? std::optional{*best} : std::nullopt;
}

std::optional<route::Crs> TreeLinks::system_of(const std::optional<SystemName>& name) {
  if (!name || name->code.empty()) return std::nullopt;
  return route::crs_named(name->code, planner_.systems(), route::Definitions::refused);
}

/// It is absolute if the old one was.
std::string TreeLinks::path_to(const fs::path& whole, const std::string& old) const {
  const fs::path folder = tree_.destination.folder() / item_.folder;
  const fs::path target = plain_path(whole.generic_string());
  if (lower(target.generic_string()) ==
      lower(plain_path(is_absolute(old) ? old : folder.generic_string() + '/' + old).generic_string()))
    return old;
  const std::string relative = target.lexically_relative(folder).generic_string();
  const std::string path =
      is_absolute(old) || relative.empty()
          ? target.generic_string()
          : cat(old.starts_with('.') && !relative.starts_with("..") ? "./" : "", relative);
  return old.ends_with('/') ? path + '/' : path;
}

Link TreeLinks::follow(const std::string& path, const std::string& layer) {
  const Inventory& inventory = tree_.inventory;
  const Location location = locate(inventory, item_, path, layer);
  // What is in a zip cannot know where it will be unpacked.
  const bool stays = is_absolute(path) || tree_.settings.zip_depth > 0;
  Link link{.original_path = stays ? path : path_to(inventory.root / item_.folder / plain_path(path), path)};
  link.path = link.original_path;
  if (!location.path) return link;
  const fs::path& folder = tree_.destination.folder();
  const auto entry = location.item != nullptr ? entry_at(location, layer) : std::nullopt;
  if (!entry) {
    link.fate = location.is_folder ? Link::Fate::copied : Link::Fate::missing;
    link.path = path_to(folder / *location.path, path);
    return link;
  }
  // A layer of a database may stay there, in its own system.
  if (entry->status == Status::left_out && entry->losses.empty()) {
    link.fate = Link::Fate::left_out;
    return link;
  }
  link.fate = entry->status == Status::converted ? Link::Fate::converted : Link::Fate::copied;
  const bool is_in_zip = location.item->dataset.format->is_zip;
  const bool is_renamed = !entry->output.empty() && entry->output != entry->file &&
                          !(is_in_zip && location.path == location.item->path());
  link.path = path_to(folder / (is_renamed ? fs::path{entry->output} : *location.path), path);
  if (entry->status != Status::left_out && entry->target_crs) {
    link.source = system_of(entry->source_crs);
    link.target = entry->target_crs->code.empty() ? planner_.target() : system_of(entry->target_crs);
  }
  if (is_in_zip) return link;
  link.original = location.item->dataset;
  if (tree_.settings.is_dry_run) return link;
  link.result = {is_renamed ? nullptr : location.item->dataset.format, folder / location.item->folder,
                 fs::path{entry->output}.filename()};
  for (const Checksum& file : entry->output_files) link.result->files.emplace_back(file.name);
  return link;
}

std::string TreeLinks::signature() {
  report::Sha256 sum;
  sum.add(cat(tree_.settings.to, '\n',
              tree_.settings.zip_depth > 0
                  ? ""
                  : cat(tree_.inventory.root.string(), '\n', tree_.destination.folder().string())));
  for (const datasets::Reference& reference : item_.references.value_or(std::vector<datasets::Reference>{})) {
    const Location location = locate(tree_.inventory, item_, reference.path, reference.layer);
    const auto entry = location.item != nullptr && location.item != &item_
                           ? entry_at(location, reference.layer)
                           : std::nullopt;
    sum.add(entry ? cat(name_of(entry->status), entry->source_crs.value_or(SystemName{}).name,
                        entry->target_crs.value_or(SystemName{}).name, checksums_text(entry->output_files),
                        '\n')
                  : "\n");
  }
  return sum.text();
}

std::string TreeLinks::with_new_root(std::string text) const {
  if (tree_.settings.zip_depth > 0 || tree_.inventory.is_one_dataset) return text;
  const std::string now = (tree_.destination.folder() / "").generic_string();
  for (std::size_t at = 0; (at = text.find('/', at)) != npos; ++at) {
    const bool starts_path = at == 0 || std::string_view{" '\"=(/"}.find(text[at - 1]) != npos;
    for (const fs::path& root : starts_path ? tree_.inventory.root_names : std::vector<fs::path>{}) {
      const std::string old = (root / "").generic_string();
      if (text.compare(at, old.size(), old) != 0) continue;
      text.replace(at, old.size(), now);
      at += now.size() - 1;
      break;
    }
  }
  return text;
}

const identify::Verdict& TreeLinks::verdict_on(const std::string& text) {
  const auto [known, is_new] = verdicts_.try_emplace(text, identify::Verdict{.has_definition = false});
  if (!is_new || trim(text).empty() || datasets::names_file(text)) return known->second;
  datasets::Layer layer{.kind = datasets::LayerKind::definition};
  state_system(layer, cat(trim(text)), "", planner_.systems());
  if (!layer.fault) known->second = planner_.verdict_on_definition(layer);
  return known->second;
}

std::optional<route::Crs> TreeLinks::system_in(const std::string& text) { return verdict_on(text).crs; }

bool TreeLinks::contradicts(const std::string& text, const route::Crs& system) {
  const identify::Verdict& verdict = verdict_on(text);
  if (verdict.crs) return !points::gives_same_numbers(verdict.crs->horizontal, system.horizontal);
  const registry::System* own = registry::system_of(system.horizontal.code);
  return verdict.has_definition && own != nullptr &&
         std::ranges::count(verdict.candidates, own->usual_code, &identify::Candidate::code) == 0;
}

route::Crs TreeLinks::target_for(const route::Horizontal& source, std::optional<Vec3> point) {
  return planner_.target_for(
      source, point ? std::optional{route::Locator{source}.locate(source.unit * *point)} : std::nullopt);
}

const datasets::LayerTransform& TreeLinks::transform(const route::Crs& source, const route::Crs& target) {
  return planner_.transform(source, target);
}

}  // namespace proj_ign::migrate
