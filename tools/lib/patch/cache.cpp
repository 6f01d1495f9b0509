#include "patch/cache.h"

#include <array>
#include <fstream>
#include <functional>
#include <map>

#include "base/error.h"
#include "base/files.h"
#include "base/locations.h"
#include "base/os.h"

namespace proj_ign::patch {
namespace fs = std::filesystem;

namespace {

/// The patch holds the version and the grids at hand.
std::string cache_key(const fs::path& stock, const std::string& sql) {
  const std::string version = os::version_of(stock);
  if (version.empty()) open_proj_database(stock);
  const std::string identity = cat(fs::canonical(stock).string(), ' ', version, ' ', sql);
  return cat("db-", std::hash<std::string>{}(identity));
}

/// A SQLite file's header gives its size, which a copy cut short by a power failure does not have.
bool is_whole(const fs::path& file) {
  std::array<char, 32> header{};
  if (!std::ifstream{file, std::ios::binary}.read(header.data(), header.size())) return false;
  const auto big_endian = [&](std::size_t first, std::size_t count) {
    std::uintmax_t value = 0;
    for (std::size_t i = first; i < first + count; ++i)
      value = value << 8U | static_cast<unsigned char>(header[i]);
    return value;
  };
  const std::uintmax_t page_size = big_endian(16, 2) == 1 ? 65536 : big_endian(16, 2);
  std::error_code error;
  return fs::file_size(file, error) == page_size * big_endian(28, 4);
}

/// Replaces `link` in one move, so that a client always finds the old file or the new one.
void put_link(const fs::path& target, const fs::path& link) {
  std::error_code error;
  if (fs::read_symlink(link, error) == target) return;
  const fs::path temporary = link.parent_path() / cat(".part-", os::unique_name());
  fs::remove_all(temporary, error);
  fs::create_symlink(target, temporary, error);
  if (!error) return fs::rename(temporary, link);
  // This file system has no links.
  if (!fs::is_regular_file(target, error)) return;
  if (fs::exists(link, error) && fs::last_write_time(link) >= fs::last_write_time(target)) return;
  fs::copy_file(target, temporary);
  fs::rename(temporary, link);
}

}  // namespace

fs::path own_database() {
  // `run` links no PROJ, and finds it through the array library.
  const fs::path library = prefix() / "lib/libproj_ign_batch.so.0";
  const auto function =
      reinterpret_cast<const char* (*)(void*)>(os::symbol_in(library, "proj_context_get_database_path"));
  // PROJ_DATA may be set for another PROJ, so the library's own prefix comes first.
  const fs::path folder = os::file_holding(reinterpret_cast<const void*>(function)).parent_path();
  for (const char* way : {"../share/proj/proj.db", "../../share/proj/proj.db"}) {
    if (std::error_code ignored; fs::is_regular_file(folder / way, ignored))
      return (folder / way).lexically_normal();
  }
  if (const char* path = function(nullptr)) return path;
  throw DataError{tr("PROJ cannot find its proj.db: set PROJ_DATA to the folder that holds it")};
}

fs::path cache_folder() {
  if (const auto home = cache_home()) {
    fs::path folder = *home / "proj-ign";
    std::error_code ignored;
    fs::create_directories(folder, ignored);
    if (os::is_writable(folder)) return folder;
  }
  // For a user without a home that can be written, as in many containers.
  if (const auto folder = os::private_folder("proj-ign")) return *folder;
  throw DataError{tr("nowhere to keep a patched proj.db: set XDG_CACHE_HOME to a folder that you can write")};
}

fs::path cached_database(const fs::path& stock) {
  const std::string sql = patch_sql();
  fs::path file = cache_folder() / cache_key(stock, sql) / "proj.db";
  if (is_whole(file)) return file;
  const std::string bytes = patched_copy(stock, sql);
  std::error_code ignored;
  fs::create_directory(file.parent_path(), ignored);
  write_file(file, bytes);
  return file;
}

std::vector<fs::path> search_path(const fs::path& stock) {
  std::vector<fs::path> folders = grid_folders();
  folders.insert(folders.begin(), cached_database(stock).parent_path());
  folders.push_back(fs::absolute(stock).parent_path());
  return folders;
}

fs::path merged_folder(const std::vector<fs::path>& folders) {
  std::string identity;
  std::map<std::string, fs::path> files;
  for (const fs::path& folder : folders) {
    const fs::path whole = fs::absolute(folder);
    identity += cat(whole.string(), '\0');
    std::error_code absent;
    for (const auto& entry : fs::directory_iterator{whole, absent})
      files.emplace(entry.path().filename(), entry.path());
  }
  fs::path merged = cache_folder() / cat("data-", std::hash<std::string>{}(identity));
  fs::create_directories(merged);
  for (const auto& [name, target] : files) put_link(target, merged / name);
  return merged;
}

}  // namespace proj_ign::patch
