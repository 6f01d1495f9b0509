#include "datasets/vrt/vrt.h"

#include "base/files.h"
#include "base/wording.h"
#include "datasets/crs/spellings.h"
#include "datasets/crs/stated.h"
#include "datasets/formats.h"

namespace proj_ign::datasets {
namespace vrt {
namespace {

constexpr std::string_view table_prefix = "CSV:";

std::string path_in(pugi::xml_node element) {
  const std::string_view text = trim(element.child_value());
  return cat(text.substr(text.starts_with(table_prefix) ? table_prefix.size() : 0));
}

std::string layer_in(pugi::xml_node layer) {
  return !layer.child("SrcLayer").empty() ? layer.child_value("SrcLayer") : layer.attribute("name").value();
}

pugi::xml_node system_of(pugi::xml_node layer) {
  return layer.select_node("LayerSRS | GeometryField/SRS | ../LayerSRS").node();
}

std::optional<Files> claim(Folder& folder, const fs::path& name) {
  const std::string_view start = std::string_view{folder.text(name)}.substr(0, 300);
  const bool is_virtual =
      start.starts_with('<') && (contains(start, "<vrtdataset") || contains(start, "<ogrvrtdatasource"));
  if (!is_virtual && !has_extension(name, ".vrt")) return std::nullopt;
  Files files{name};
  for (const char* index : {".ovr", ".ovr.aux.xml", ".aux.xml"}) {
    if (const auto file = folder.find(name.string() + index)) files.push_back(*file);
  }
  return files;
}

/// The files that it names are not opened, so only a system that it states itself is known.
std::vector<Layer> inspect(const Dataset& dataset, const Inspection& inspection) {
  if (inspection.depth != Depth::system) return {};
  const auto tree = tree_of(dataset);
  std::vector<Layer> layers;
  for (const pugi::xml_node each :
       elements_at(tree->root(), "/VRTDataset/SRS | /*/OGRVRTLayer/LayerSRS | /*/*/TargetSRS")) {
    layers.push_back({each.parent().attribute("name").value(), LayerKind::definition});
    state_system(layers.back(), each.child_value(), tr("its header"), inspection.elsewhere);
  }
  if (layers.empty()) refuse_reference();
  return layers;
}

std::optional<std::vector<Reference>> references(const Dataset& dataset) {
  const auto tree = tree_of(dataset);
  std::vector<Reference> found;
  for (const pugi::xml_node file : elements_at(tree->root(), "//SourceFilename | //SrcDataSource")) {
    const pugi::xml_node owner = file.parent();
    const bool is_of_mask = std::string_view{owner.child_value("SourceBand")}.starts_with("mask");
    found.push_back(
        {.path = path_in(file),
         .layer = layer_in(owner),
         .system = owner.child("GeometryField").empty() ? "" : cat(trim(system_of(owner).child_value())),
         .nodata = is_of_mask ? std::nullopt : parse_number(trim(owner.child_value("NODATA")))});
  }
  return found;
}

Written write(const Conversion& conversion) {
  const Dataset& dataset = conversion.dataset;
  LayerJob& job = conversion.jobs[0];
  const auto tree = tree_of(dataset);
  const std::string_view kind = tree->root().name();
  if (kind != "VRTDataset" && kind != "OGRVRTDataSource")
    refuse_damaged(tr("it is not in a format that can be read"));
  (kind == "VRTDataset" ? edit_raster : edit_layers)(tree->root(), conversion);
  job.is_to_convert = job.transform != nullptr || tree->has_changed();
  if (!job.is_to_convert) return {dataset.name};
  job.note(tr("it is written again over the migrated files"));
  if (dataset.file_with(".ovr") != nullptr)
    job.warnings.push_back(tr("its overviews are not kept: build them again with gdaladdo, or in QGIS"));
  conversion.write(dataset.name, tree->bytes());
  return {dataset.name, dataset.files};
}

}  // namespace

std::unique_ptr<XmlTree> tree_of(const Dataset& dataset) {
  return std::make_unique<XmlTree>(read_file(dataset.path(), max_tree_bytes));
}

void refuse(const std::string& cause) {
  throw DatasetError{"reference", tr("{cause}: make it again from the converted files", {{"cause", cause}})};
}

Link relink(pugi::xml_node element, const std::string& layer, pugi::xml_node system, Links& links) {
  const std::string path = path_in(element);
  Link link = links.follow(path, layer);
  // A path may hold the password of a server.
  const Argument file{
      "file", excerpt(contains(path, "://") || contains(path, "=") ? path.substr(0, path.find(':'))
                                                                   : fs::path{path}.filename().string())};
  if (link.fate == Link::Fate::left_out) refuse(tr("it refers to {file}, which is left out", {file}));
  if (!link.is_migrated()) refuse(tr("it refers to {file}, which is not in the source", {file}));
  if (link.source && links.contradicts(system.child_value(), *link.source))
    throw DatasetError{"doubtful_system",
                       tr("it gives {file} another system than {system}, in which that file was found",
                          {file, {"system", link.source->label()}})};
  if (link.path != path)
    set_text(element,
             cat(trim(element.child_value()).starts_with(table_prefix) ? table_prefix : "", link.path));
  return link;
}

void edit_layers(pugi::xml_node root, const Conversion& conversion) {
  Links& links = *conversion.links;
  if (!root.select_node("//OGRVRTWarpedLayer | //SrcRegion | //SrcSQL").node().empty())
    refuse(tr("it reprojects, clips or queries its files"));
  for (pugi::xml_node layer : elements_at(root, "//OGRVRTLayer")) {
    const pugi::xml_node system = system_of(layer);
    const Link link = relink(layer.child("SrcDataSource"), layer_in(layer), system, links);
    if (!link.target) {
      if (!layer.child("GeometryField").empty() &&
          std::string_view{layer.child_value("GeometryType")} != "wkbNone")
        refuse(tr("it makes points of a table that is not converted"));
      continue;
    }
    if (link.fate != Link::Fate::converted) continue;
    const LayerTransform& transform = links.transform(link.source.value_or(*link.target), *link.target);
    conversion.jobs[0].transform = &transform;
    // A list has no system of its own.
    if (!system.empty() || !layer.child("GeometryField").empty())
      set_text(!system.empty() ? system : layer.append_child("LayerSRS"),
               texts_of(*link.target, transform.elsewhere()).wkt1);
    const auto headings = new_headings(link);
    for (const pugi::xml_node part : elements_at(layer, "GeometryField | Field")) {
      for (const char* name : {"x", "y", "z", "field", "src"}) {
        if (const auto heading = headings.find(part.attribute(name).value()); heading != headings.end())
          set_attribute(part, name, heading->second);
      }
    }
    for (const pugi::xml_node bound :
         elements_at(layer, "(. | .. | GeometryField)/*[starts-with(name(), 'Extent')]"))
      bound.parent().remove_child(bound);
  }
}

}  // namespace vrt

constinit const Format virtual_format{
    .claim = vrt::claim, .inspect = vrt::inspect, .write = vrt::write, .references = vrt::references};

}  // namespace proj_ign::datasets
