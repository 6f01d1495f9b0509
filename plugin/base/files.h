#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace proj_ign {

/// The whole of a file or pipe. Throws DataError, at once for a file of more than `max_bytes`.
std::string read_file(const std::filesystem::path& path, std::size_t max_bytes);

/// The file appears whole or not at all.
void write_file(const std::filesystem::path& path, std::string_view bytes);

/// With its parents. Throws DataError.
void make_folder(const std::filesystem::path& path);

/// Whether two names lead to one file or folder, or would once it is written.
bool same_place(const std::filesystem::path& one, const std::filesystem::path& other);

}  // namespace proj_ign
