// The datasets of a tree.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/os.h"
#include "datasets/format.h"
#include "migrate/settings.h"

namespace proj_ign::migrate {

namespace fs = std::filesystem;

struct Item {
  datasets::Dataset dataset;
  /// Where it is, relative to the root.
  fs::path folder;
  /// Why it must not be opened.
  std::optional<Remark> refusal;
  /// The name of its copy, if the record of this migration takes its own.
  fs::path copy_name;
  std::uintmax_t bytes = 0;
  os::Audience audience;
  /// Of a sheet: those whose pixels may show in its result, and the whole that they are a part of.
  std::vector<const Item*> neighbours;
  std::optional<datasets::Lattice> mosaic;
  /// The files that it names, if it is to be written after them.
  std::optional<std::vector<datasets::Reference>> references;
  /// What the projects and the VRTs that name it say of it.
  std::vector<datasets::Reference> described_by;

  std::string path() const { return (folder / dataset.name).generic_string(); }
};

struct Inventory {
  /// The source, or the folder of a source that is one dataset.
  fs::path root;
  std::vector<Item> items;
  /// The root, and the same as the user has named it, through any links.
  std::vector<fs::path> root_names;
  bool is_one_dataset = false;
  /// From the path of each file and dataset, in lower case, to its item.
  std::multimap<std::string, std::size_t> files;
  /// Each folder that was walked, and who may enter it.
  std::map<fs::path, os::Audience> folders;
  std::vector<fs::path> empty_folders;
  /// Who may read all the items.
  os::Audience audience;
};

/// Throws DataError.
Inventory take_inventory(const Settings& settings);

/// A pattern with a slash is for a relative path, or for one of the folders on it. Any other is for a name.
bool matches(std::string pattern, const fs::path& path);

/// Or is that folder, once links are followed.
bool is_inside(const fs::path& path, const fs::path& folder);

}  // namespace proj_ign::migrate
