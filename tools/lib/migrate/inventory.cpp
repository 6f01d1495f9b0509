#include "migrate/inventory.h"

#include <algorithm>
#include <set>

#include "base/error.h"
#include "base/language.h"
#include "migrate/own_files.h"

namespace proj_ign::migrate {
namespace {

using datasets::Dataset;

class TreeWalker {
 public:
  TreeWalker(const Settings& settings, Inventory& inventory) : settings_{settings}, inventory_{inventory} {}

  /// `only` is the name of the one dataset that is wanted, if any.
  void walk(const fs::path& place, os::Audience audience, const fs::path& only = {}) {
    audience.narrow_to(inventory_.root / place);
    inventory_.folders[place] = audience;
    std::optional<datasets::Folder> folder;
    try {
      folder.emplace(inventory_.root / place);
    } catch (const DataError& error) {
      if (place.empty()) throw DataError{inventory_.root, error.what()};
      return refuse(place, remark_on(error));
    }
    if (folder->names().empty() && !exclusion_of(place)) inventory_.empty_folders.push_back(place);
    for (Dataset& dataset : datasets_in(*folder)) {
      // The styles of one dataset go with it.
      const bool is_wanted = only.empty() || dataset.name == only ||
                             std::ranges::count(dataset.files, only) > 0 ||
                             (dataset.name.stem() == only.stem() &&
                              datasets::has_extension(dataset.name, ".qml .qmd .sld .lyr"));
      if (!is_wanted || parts_of_folders_.contains(place / dataset.name)) continue;
      for (const fs::path& file : dataset.files) {
        if (file.has_parent_path()) parts_of_folders_.insert(place / file);
      }
      add({.dataset = std::move(dataset), .folder = place, .audience = audience}, *folder);
    }
    for (const fs::path& name : folder->names()) {
      std::error_code ignored;
      if ((!only.empty() && name != only) || !is_directory(folder->path() / name, ignored)) continue;
      if (is_symlink(folder->path() / name, ignored)) {
        refuse(place / name, {"reference", tr("it is a link to a folder, and is not followed")});
      } else {
        walk(place / name, audience);
      }
    }
  }

 private:
  std::optional<Remark> exclusion_of(const fs::path& path) const {
    const auto found = std::ranges::find_if(
        settings_.excluded, [&](const std::string& pattern) { return matches(pattern, path); });
    if (found == settings_.excluded.end()) return std::nullopt;
    return Remark{"excluded", tr("it is excluded by the pattern {pattern}", {{"pattern", *found}})};
  }

  void refuse(const fs::path& path, const Remark& why) {
    inventory_.items.push_back(
        {{nullptr, (inventory_.root / path).parent_path(), path.filename(), {path.filename()}},
         path.parent_path(),
         exclusion_of(path).value_or(why)});
  }

  void add(Item item, const datasets::Folder& folder) {
    Dataset& dataset = item.dataset;
    item.refusal = exclusion_of(item.folder / dataset.name);
    std::erase_if(dataset.files, [&](const fs::path& file) {
      const auto exclusion = item.refusal ? std::nullopt : exclusion_of(item.folder / file);
      if (exclusion) refuse(item.folder / file, *exclusion);
      return exclusion.has_value();
    });
    for (const fs::path& file : dataset.files) {
      if (item.refusal) break;
      const fs::path whole = dataset.folder / file;
      std::error_code error;
      if (is_symlink(whole, error) && !is_inside(whole, inventory_.root)) {
        item.refusal = {"reference", tr("{file} is a link that leads out of the source, and is not followed",
                                        {{"file", file}})};
      } else if (!is_regular_file(whole, error)) {
        item.refusal = {"failed", tr("{file} is not an ordinary file", {{"file", file}})};
      } else {
        item.bytes += file_size(whole, error);
        for (os::Audience* audience : {&item.audience, &inventory_.audience}) {
          audience->narrow_to(whole);
          // A link may lead into a more private folder.
          if (file.has_parent_path() || is_symlink(whole, error))
            audience->narrow_to(fs::canonical(whole, error).parent_path());
        }
      }
    }
    inventory_.audience.narrow_to(dataset.folder);
    const fs::path first = *(item.folder / dataset.name).begin();
    if (first == staging_name && !item.refusal)
      item.refusal = {"name_taken", tr("it is what an interrupted migration has left")};
    if (item.folder.empty() && (first == page_name || first == table_name || first == ledger_name)) {
      std::string name = first.string();
      while (name == first || folder.find(name)) name.insert(name.starts_with('.') ? 1 : 0, "earlier-");
      item.copy_name = name;
    }
    inventory_.items.push_back(std::move(item));
  }

  const Settings& settings_;
  Inventory& inventory_;
  std::set<fs::path> parts_of_folders_;
};

}  // namespace

Inventory take_inventory(const Settings& settings) {
  std::error_code error;
  const fs::path whole = fs::canonical(settings.source, error);
  if (error) throw DataError{settings.source, cause_of(error)};
  const bool is_one = !is_directory(whole) || datasets::is_dataset_folder(whole);
  Inventory inventory{is_one ? whole.parent_path() : whole};
  TreeWalker{settings, inventory}.walk({}, {}, is_one ? whole.filename() : "");
  std::ranges::stable_sort(inventory.items, [](const Item& one, const Item& other) {
    return std::tie(one.folder.native(), one.dataset.name.native()) <
           std::tie(other.folder.native(), other.dataset.name.native());
  });
  inventory.is_one_dataset = is_one;
  const fs::path named =
      (fs::absolute(settings.source) / (is_one ? ".." : ".")).lexically_normal().parent_path();
  inventory.root_names = {inventory.root, named};
  for (std::size_t i = 0; const Item& item : inventory.items) {
    inventory.files.emplace(lower(item.path()), i);
    for (const fs::path& file : item.dataset.files) {
      if (file != item.dataset.name) inventory.files.emplace(lower((item.folder / file).generic_string()), i);
    }
    ++i;
  }
  return inventory;
}

bool matches(std::string pattern, const fs::path& path) {
  const bool is_for_path = pattern.substr(0, pattern.size() - 1).find('/') != npos;
  if (pattern.ends_with('/')) pattern.pop_back();
  if (pattern.starts_with("./")) pattern.erase(0, 2);
  if (pattern.starts_with('/')) pattern.erase(0, 1);
  // As in other programs, this also stands for no folder at all.
  if (pattern.starts_with("**/") && matches("./" + pattern.substr(3), path)) return true;
  fs::path start;
  return std::ranges::any_of(path, [&](const fs::path& name) {
    return os::matches_pattern(pattern, is_for_path ? (start /= name).generic_string() : name.string());
  });
}

bool is_inside(const fs::path& path, const fs::path& folder) {
  std::error_code ignored;
  const fs::path relative = fs::weakly_canonical(fs::absolute(path), ignored)
                                .lexically_relative(fs::weakly_canonical(fs::absolute(folder), ignored));
  return !relative.empty() && *relative.begin() != "..";
}

}  // namespace proj_ign::migrate
