// The files that hold a QGIS project: .qgs with its .qgd, .qgz, .qlr, and a GeoPackage.
#include <algorithm>

#include "base/files.h"
#include "base/wording.h"
#include "datasets/editing/files.h"
#include "datasets/formats.h"
#include "datasets/qgis/project.h"
#include "datasets/qgis/stored.h"
#include "files/zip.h"

namespace proj_ign::datasets {
namespace qgis {
namespace {

constexpr std::size_t max_listed_names = 50;

void check_root(const XmlTree& tree) {
  const std::string_view name = tree.root().name();
  if (name != "qgis" && name != "qlr") refuse_damaged(tr("it is not a project of QGIS"));
}

struct Edited {
  /// None if nothing has changed.
  std::optional<std::string> bytes;
  MovedLayers moved;
};

Edited edit_xml(std::string_view bytes, Links& links, LayerJob& job) {
  const XmlTree tree{bytes};
  check_root(tree);
  Project project{tree.root(), links, job};
  edit_layers(project);
  edit_maps(project);
  list_stale_texts(project);
  edit_paths(project);
  return {tree.has_changed() ? std::optional{tree.bytes()} : std::nullopt, project.moved};
}

std::string with_moved_labels(const std::string& database, const MovedLayers& moved, LayerJob& job) {
  if (database.empty() || moved.empty()) return database;
  const ScratchFolder scratch;
  write_file(scratch.path() / "labels.qgd", database);
  move_labels(scratch.path() / "labels.qgd", moved, job);
  return read_file(scratch.path() / "labels.qgd", max_tree_bytes);
}

/// A .qgz, which may hold other files than these two.
class ZippedProject {
 public:
  explicit ZippedProject(Spool bytes) : bytes_{std::move(bytes)}, members_{members_of(bytes_)} {
    if (find(".qgs") == nullptr) refuse_damaged(tr("it is not a project of QGIS"));
  }

  std::string xml() const { return content_of(find(".qgs")); }

  /// None if nothing has changed.
  std::optional<std::string> edited(Links& links, LayerJob& job) const {
    const Edited project = edit_xml(xml(), links, job);
    if (!project.bytes) return std::nullopt;
    ZipWriter result;
    for (const ZipMember& member : members_) {
      const bool has_labels = &member == find(".qgd") && !project.moved.empty();
      if (&member != find(".qgs") && !has_labels) {
        result.copy(bytes_, member);
        continue;
      }
      result.begin_like(ZipReader{bytes_, member});
      result.write(has_labels ? with_moved_labels(content_of(&member), project.moved, job) : *project.bytes);
    }
    const Spool& whole = result.finish();
    return whole.part(0, whole.size());
  }

 private:
  const ZipMember* find(const char* extension) const {
    const auto found = std::ranges::find_if(
        members_, [&](const ZipMember& each) { return has_extension(each.name, extension); });
    return found != members_.end() ? &*found : nullptr;
  }

  std::string content_of(const ZipMember* member) const {
    if (member->size > max_tree_bytes)
      throw DatasetError{"limit", tr("larger than the limit of {bytes} bytes", {{"bytes", max_tree_bytes}})};
    // One more byte, so that the checksum is verified.
    std::string content(member->size + 1, '\0');
    content.resize(ZipReader{bytes_, *member}.read(content.data(), content.size()));
    return content;
  }

  Spool bytes_;
  std::vector<ZipMember> members_;
};

bool is_zipped(const Dataset& dataset) { return head_of(dataset.path()).starts_with("PK"); }
ZippedProject zipped(const Dataset& dataset) {
  return ZippedProject{Spool{os::File::to_read(dataset.path())}};
}

ZippedProject stored(std::string_view digits) {
  Spool bytes;
  bytes.append(bytes_of_hexadecimal(digits));
  return ZippedProject{std::move(bytes)};
}

std::optional<Files> claim(Folder& folder, const fs::path& name) {
  if (!has_extension(name, ".qgs .qgz .qlr .qgs~")) return std::nullopt;
  return folder.with_companions(name, has_extension(name, ".qgs") ? ".qgd" : "");
}

std::vector<Layer> inspect(const Dataset& /*dataset*/, const Inspection& /*inspection*/) { return {}; }

std::optional<std::vector<Reference>> references(const Dataset& dataset) {
  return references_in(
      XmlTree{is_zipped(dataset) ? zipped(dataset).xml() : read_file(dataset.path(), max_tree_bytes)}.root());
}

Written write(const Conversion& conversion) {
  const Dataset& dataset = conversion.dataset;
  LayerJob& job = conversion.jobs[0];
  const Edited project = is_zipped(dataset)
                             ? Edited{zipped(dataset).edited(*conversion.links, job)}
                             : edit_xml(read_file(dataset.path(), max_tree_bytes), *conversion.links, job);
  job.is_to_convert = project.bytes.has_value();
  if (!project.bytes) return {dataset.name};
  conversion.write(dataset.name, *project.bytes);
  if (const fs::path* labels = dataset.file_with(".qgd"))
    conversion.write(
        *labels, with_moved_labels(read_file(dataset.folder / *labels, max_tree_bytes), project.moved, job));
  return {dataset.name, dataset.files};
}

}  // namespace

void Project::warn(const std::string& sentence) const {
  if (std::ranges::count(job.warnings, sentence) == 0) job.warnings.push_back(sentence);
}

std::string listed_names(const std::vector<std::string>& names) {
  std::vector<std::string> shown;
  for (std::size_t i = 0; i < std::min(names.size(), max_listed_names); ++i)
    shown.push_back(excerpt(names[i]));
  if (names.size() > shown.size())
    shown.push_back(tr("and {count} more", {{"count", names.size() - shown.size()}}));
  return joined(shown, ", ");
}

std::optional<std::vector<Reference>> stored_references(const database::Connection& database) {
  if (!database.has_column(project_table, "content")) return std::nullopt;
  std::vector<Reference> found;
  for (const auto& row : database.rows(cat("SELECT content FROM ", project_table))) {
    try {
      std::ranges::copy(references_in(XmlTree{stored(row[0]).xml()}.root()), std::back_inserter(found));
    } catch (const DatasetError&) {
      continue;  // it is named when it is edited
    }
  }
  return found;
}

void edit_stored_projects(const database::Connection& database, const Conversion& conversion, LayerJob& job) {
  job.category = Category::project;
  job.notes.clear();
  for (const auto& row : database.rows(cat("SELECT name, content FROM ", project_table))) {
    try {
      const auto bytes = stored(row[1]).edited(*conversion.links, job);
      job.is_to_convert = job.is_to_convert || bytes;
      if (bytes && !conversion.is_dry())
        database.run(cat("UPDATE ", project_table, " SET content = ? WHERE name = ?"),
                     {hexadecimal(*bytes), row[0]});
    } catch (const DatasetError& error) {
      job.lose("old_coordinates", tr("the project {name} stays as it is: {cause}",
                                     {{"name", excerpt(row[0])}, {"cause", error.what()}}));
    }
  }
}

}  // namespace qgis

constinit const Format qgis_format{.claim = qgis::claim,
                                   .inspect = qgis::inspect,
                                   .write = qgis::write,
                                   .has_layers = false,
                                   .references = qgis::references,
                                   .category = Category::project};

}  // namespace proj_ign::datasets
