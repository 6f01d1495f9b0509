// The files of a tree, gathered into datasets.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace proj_ign::migrate {

/// What a file's name promises.
enum class Form : std::uint8_t { other, dataset, point_list, drawing, point_cloud, archive, project };

Form form_of(const std::filesystem::path& name);

struct Item {
  /// The file or folder that is opened. Paths are relative to the root.
  std::filesystem::path path;
  Form form = Form::other;
  /// Every file that is part of it.
  std::vector<std::filesystem::path> files;
  /// Another dataset has its name, with another extension.
  bool has_namesake = false;
  /// Why it must not be opened.
  std::string obstacle;
  std::uintmax_t bytes = 0;

  /// Its file with this extension, in any letter case. Null if it has none.
  const std::filesystem::path* file_with(std::string_view extension) const;
  /// Its name in another format.
  std::filesystem::path renamed(std::string_view extension) const;
};

struct Inventory {
  /// The source, or the folder of a source that is one dataset.
  std::filesystem::path root;
  bool is_one_dataset = false;
  std::vector<Item> items;
  /// Those that hold nothing.
  std::vector<std::filesystem::path> empty_folders;
};

/// Throws DataError.
Inventory take_inventory(const std::filesystem::path& source);

/// Or is that folder, once links are followed.
bool is_inside(const std::filesystem::path& path, const std::filesystem::path& folder);

}  // namespace proj_ign::migrate
