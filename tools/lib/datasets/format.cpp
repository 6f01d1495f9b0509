#include "datasets/format.h"

#include <algorithm>
#include <map>
#include <set>

#include "base/os.h"
#include "datasets/crs/stated.h"
#include "datasets/formats.h"

namespace proj_ign::datasets {
namespace {

/// The dataset of which this file is a part. A definition is looked at alone.
std::optional<Dataset> owner_of(Folder& folder, const fs::path& name) {
  auto own = claim(folder, name);
  if (!own || own->format->has_layers || has_extension(name, ".prj .qpj")) return own;
  for (const fs::path& other : folder.names()) {
    if (other == name || lower(other.stem().string()) != lower(name.stem().string())) continue;
    if (auto dataset = claim(folder, other); dataset && std::ranges::count(dataset->files, name) > 0)
      return dataset;
  }
  return own;
}

std::vector<Layer> layers_in_folder(const fs::path& path, const Inspection& inspection) {
  Folder folder{path};
  std::vector<Layer> layers;
  for (const Dataset& dataset : datasets_in(folder)) {
    if (!dataset.format->has_layers) continue;
    for (Layer& layer : dataset.format->inspect(dataset, inspection)) {
      if (layer.name.empty()) layer.name = dataset.name.string();
      layers.push_back(std::move(layer));
    }
  }
  return layers;
}

}  // namespace

const fs::path* Dataset::file_with(std::string_view ending) const {
  const auto found = std::ranges::find_if(
      files, [&](const fs::path& file) { return lower(file.string()).ends_with(ending); });
  return found == files.end() ? nullptr : &*found;
}

fs::path Dataset::renamed(std::string_view extension) const {
  return cat((has_namesake ? name : name.stem()).string(), extension);
}

void LayerJob::note(const std::string& sentence) {
  if (std::ranges::count(notes, sentence) == 0) notes.push_back(sentence);
}

void LayerJob::lose(const char* code, const std::string& sentence) {
  if (std::ranges::count(losses, sentence, &Remark::text) == 0) losses.push_back({code, sentence});
}

void Conversion::write(const fs::path& name, std::string_view bytes) const {
  if (!is_dry()) os::File::to_write(staging / name).write(bytes);
}

std::optional<Dataset> claim(Folder& folder, const fs::path& name) {
  std::error_code ignored;
  const bool is_folder = is_directory(folder.path() / name, ignored);
  for (const Format* format : is_folder ? std::span<const Format* const>{folder_formats} : file_formats) {
    if (auto files = format->claim(folder, name))
      return Dataset{format, folder.path(), name, *std::move(files)};
  }
  return std::nullopt;
}

bool is_dataset_folder(const fs::path& path) {
  Folder parent{path.parent_path(), {path.filename()}};
  return claim(parent, path.filename()).has_value();
}

bool is_name_of_file(const fs::path& name) {
  Folder nowhere{name, {name.filename()}};
  const auto dataset = claim(nowhere, name.filename());
  return dataset && dataset->format != &unknown_format;
}

std::vector<Dataset> datasets_in(Folder& folder) {
  std::vector<Dataset> datasets;
  std::set<fs::path> parts;
  for (const fs::path& name : folder.names()) {
    if (auto dataset = parts.contains(name) ? std::nullopt : claim(folder, name)) {
      std::ranges::copy_if(dataset->files, std::inserter(parts, parts.end()),
                           [&](const fs::path& file) { return file != name; });
      datasets.push_back(*std::move(dataset));
    }
  }
  std::erase_if(datasets, [&](const Dataset& dataset) { return parts.contains(dataset.name); });
  std::map<std::string, int> by_stem;
  for (const Dataset& dataset : datasets)
    by_stem[lower(dataset.name.stem().string())] += dataset.format->has_layers ? 1 : 0;
  for (Dataset& dataset : datasets) dataset.has_namesake = by_stem[lower(dataset.name.stem().string())] > 1;
  return datasets;
}

std::vector<Layer> layers_of(const std::string& name, route::Elsewhere& elsewhere) {
  if (std::error_code ignored; !fs::exists(name, ignored)) {
    if (auto definition = definition_in(name, elsewhere))
      return {{.kind = LayerKind::definition, .definition = std::move(definition)}};
    throw DataError{tr("there is no such file")};
  }
  const Inspection inspection{elsewhere};
  fs::path path = fs::absolute(name).lexically_normal();
  if (!path.has_filename()) path = path.parent_path();
  const bool is_folder = is_directory(path);
  std::optional<Dataset> dataset;
  if (is_folder || is_regular_file(path)) {
    Folder folder{path.parent_path()};
    dataset = owner_of(folder, path.filename());
  } else {
    dataset = {&unknown_format, path.parent_path(), path.filename()};  // a pipe
  }
  auto layers = dataset ? dataset->format->inspect(*dataset, inspection) : layers_in_folder(path, inspection);
  if (layers.empty()) throw DataError{tr("it is not in a format that can be read")};
  return layers;
}

Files indexes_of(const fs::path& name) {
  const std::string stem = name.stem().string();
  Files files;
  const auto add = [&](const std::string& start, std::string_view endings) {
    for (const std::string& ending : split(endings, " ")) {
      std::string capitals = ending;
      for (char& letter : capitals) letter = static_cast<char>(std::toupper(letter));
      files.insert(files.end(), {start + ending, start + capitals});
    }
  };
  if (has_extension(name, ".shp")) {
    add(stem, ".qix .sbn .sbx");
  } else if (has_extension(name, ".gml .xml")) {
    add(stem, ".gfs");
  } else {
    add(name.string(), ".ovr .aux.xml .aux");
    if (has_extension(name, ".tif .tiff .img .png .asc .bil")) add(stem, ".rrd .aux");
  }
  return files;
}

Files logs_of(const fs::path& name) { return {name.string() + "-wal", name.string() + "-journal"}; }

}  // namespace proj_ign::datasets
