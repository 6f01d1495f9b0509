// What `identify` and `migrate` ask of a format. docs/architecture.md says how to add one.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "datasets/folder.h"
#include "datasets/layer.h"
#include "datasets/layer_transform.h"

namespace proj_ign::datasets {

struct Format;
class Links;
using Files = std::vector<fs::path>;

struct Dataset {
  const Format* format = nullptr;
  fs::path folder;
  /// The file or the folder that programs open.
  fs::path name;
  /// All its files, relative to `folder`.
  Files files;
  /// Another dataset has its name, with another extension.
  bool has_namesake = false;

  fs::path path() const { return folder / name; }
  /// Its file whose name has this ending, in any letter case. Null if it has none.
  const fs::path* file_with(std::string_view ending) const;
  /// Its name in another format.
  fs::path renamed(std::string_view extension) const;
};

/// How much an inspection looks at. Each includes the one before.
enum class Depth : std::uint8_t {
  /// What the layers say of their system, and where they lie.
  system,
  /// The features are counted, and a dataset that is not whole is refused.
  features,
  fields,
};

struct Inspection {
  route::Elsewhere& elsewhere;
  Depth depth = Depth::system;
  /// Reading a long text costs as much as editing it. With this, its editor may describe its start alone.
  bool may_be_partial = false;
};

/// Ends the reading of a long text, once its start has given some vertices.
struct EndOfStart {
  static bool applies(const Inspection& inspection, const Dataset& dataset) {
    return inspection.may_be_partial && file_size(dataset.path()) > 4 * start_bytes;
  }
  static constexpr std::uint64_t start_bytes = 1U << 19U;
};

/// What the record lists apart.
enum class Category : std::uint8_t { known, unknown_format, project, original, earlier_result };

/// What is to be done with one layer, and what came of it.
struct LayerJob {
  Layer layer;
  /// Null for a layer without coordinates, and for one whose system is not known.
  const LayerTransform* transform = nullptr;
  /// Otherwise it stays as it is.
  bool is_to_convert = false;
  std::vector<FieldPair> field_pairs;

  std::optional<Remark> refusal;
  Category category = Category::known;
  std::vector<std::string> notes;
  /// The notes on which the result depends.
  std::vector<std::string> warnings;
  std::vector<Remark> losses;
  std::optional<route::Operation> operation;
  /// A format fills these for a layer that is not a vector one. The others are read back.
  std::optional<std::size_t> features_after;
  std::optional<std::array<int, 2>> size_before;
  std::optional<std::array<int, 2>> size_after;
  std::optional<ControlPoint> control;

  bool is_converted() const { return is_to_convert && !refusal; }
  /// These two keep one of each.
  void note(const std::string& sentence);
  void lose(const char* code, const std::string& sentence);
};

/// By default, it depends on what the pixels are.
enum class Resampling : std::uint8_t { by_content, nearest, bilinear, cubic };

struct Conversion {
  const Dataset& dataset;
  /// One for each layer that inspect() gave.
  std::span<LayerJob> jobs;
  /// An empty folder for the result. Without one, the data is only read and checked.
  fs::path staging;
  /// Is told the share that is done, from 0 to 1.
  std::function<void(double)> advanced;
  Resampling resampling = Resampling::by_content;
  /// The other sheets of its mosaic that are near it.
  std::vector<const Dataset*> neighbours;
  /// For a dataset that has references.
  Links* links = nullptr;
  /// The value that a VRT takes for the voids of this raster.
  std::optional<double> nodata;

  bool is_dry() const { return staging.empty(); }
  /// Empty in a dry run.
  fs::path result(const fs::path& name) const { return is_dry() ? fs::path{} : staging / name; }
  /// A small file.
  void write(const fs::path& name, std::string_view bytes) const;
};

struct Written {
  /// Empty if no layer could be converted.
  fs::path main_file;
  /// The files of the source that the result makes useless. Any other that was not written is copied.
  Files superseded;
  /// If the layers were partial: the whole ones, as they were found on the way. Empty if their start has
  /// misled the editor.
  std::vector<Layer> layers;
};

/// A file that a dataset names, as it writes it.
struct Reference {
  std::string path;
  std::string layer;
  /// The X and Y fields by which the dataset places the labels of that layer.
  std::vector<std::array<std::string, 2>> label_fields;
  /// The system in which it makes points of that table. Empty if it does not.
  std::string system;
  /// The value that it takes for the voids of that raster.
  std::optional<double> nodata;
};

/// Its functions throw DataError.
struct Format {
  /// The files of the dataset that has this name, if it is of this format. It goes by the name and the first
  /// bytes, and is cheap.
  std::optional<Files> (*claim)(Folder& folder, const fs::path& name);
  std::vector<Layer> (*inspect)(const Dataset& dataset, const Inspection& inspection);
  /// Null if the format cannot be converted. `advice` may then say what to do.
  Written (*write)(const Conversion& conversion) = nullptr;
  std::string (*advice)(const fs::path& file, const LayerJob& job) = nullptr;
  /// Its layers can have different targets, and one can be left out without the others.
  bool has_separate_layers = false;
  /// It may become a GeoPackage or a GeoTIFF, or already have such a name.
  bool has_layers = true;
  /// A dataset that has some, or an empty list, is written once the files that it names are.
  std::optional<std::vector<Reference>> (*references)(const Dataset& dataset) = nullptr;
  /// It is a zip, whose members are migrated as a folder is.
  bool is_zip = false;
  /// It is a raster, which may have neighbours.
  bool may_be_sheet = false;
  /// Of a file in which no layer is found.
  Category category = Category::known;
};

/// As the first format that claims it. The last claims any file, and no folder.
std::optional<Dataset> claim(Folder& folder, const fs::path& name);

/// Whether a folder is itself one dataset, as a geodatabase is.
bool is_dataset_folder(const fs::path& path);
/// Whether a name alone is that of a file in one of the formats.
bool is_name_of_file(const fs::path& name);

/// Those of a folder, in the order of their names. A file that is a part of one is not a dataset itself.
std::vector<Dataset> datasets_in(Folder& folder);

/// `name` is a file or a folder, or else is itself WKT, a PROJ string or a code. Throws DataError.
std::vector<Layer> layers_of(const std::string& name, route::Elsewhere& elsewhere);

/// The names of the indexes, overviews and statistics that programs may build beside a file.
Files indexes_of(const fs::path& name);
/// The names of the logs in which a program may hold changes to a file.
Files logs_of(const fs::path& name);

}  // namespace proj_ign::datasets
