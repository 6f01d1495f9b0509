#include "gdal/source_files.h"

#include <cerrno>
#include <cstring>
#include <map>
#include <mutex>
#include <set>

#include "base/error.h"
#include "base/os.h"
#include "base/wording.h"
#include "gdal/api.h"

namespace proj_ign::gdal {
namespace fs = std::filesystem;
namespace {

constexpr std::string_view source_prefix = "/vsisource/";

/// From GDAL's names, less the prefix, to the files. Some drivers open a file again in threads of their own.
std::map<std::string, fs::path> shown_files;
std::mutex showing;

std::string plain_name(const char* name) {
  std::string plain = fs::path{name}.lexically_normal().generic_string();
  if (plain.ends_with('/')) plain.pop_back();
  return plain;
}

std::optional<fs::path> shown_file(const char* name) {
  const std::lock_guard lock{showing};
  const auto found = shown_files.find(plain_name(name));
  return found == shown_files.end() ? std::nullopt : std::optional{found->second};
}

std::set<std::string> shown_in(const char* folder) {
  const std::lock_guard lock{showing};
  const std::string start = plain_name(folder) + '/';
  std::set<std::string> names;
  for (auto at = shown_files.lower_bound(start); at != shown_files.end() && at->first.starts_with(start);
       ++at)
    names.insert(at->first.substr(start.size(), at->first.find('/', start.size()) - start.size()));
  return names;
}

/// GDAL reads a few bytes at a time.
struct OpenFile {
  os::File file;
  std::uint64_t size = file.size().value_or(0);
  std::uint64_t position = 0;
  bool has_ended = false;
  std::string buffer;
  std::uint64_t buffer_start = 0;

  std::size_t read(char* bytes, std::size_t most) {
    constexpr std::size_t buffer_size = 8192;
    if (most >= buffer_size) return file.read_at(position, bytes, most);
    if (position < buffer_start || position + most > buffer_start + buffer.size()) {
      buffer.resize(buffer_size);
      buffer.resize(file.read_at(buffer_start = position, buffer.data(), buffer.size()));
    }
    return buffer.copy(bytes, most, position - buffer_start);
  }
};

OpenFile& as_file(void* handle) { return *static_cast<OpenFile*>(handle); }

int stat_file(void* /*data*/, const char* name, VSIStatBufL* status, int /*flags*/) {
  *status = {};
  std::error_code error;
  if (const auto file = shown_file(name)) {
    status->st_mode = S_IFREG;
    status->st_size = static_cast<decltype(status->st_size)>(file_size(*file, error));
    return error ? -1 : 0;
  }
  status->st_mode = S_IFDIR;
  return shown_in(name).empty() ? -1 : 0;
}

void* open_file(void* /*data*/, const char* name, const char* access) {
  const auto file = shown_file(name);
  errno = file ? EACCES : ENOENT;
  if (!file || std::strpbrk(access, "wa+") != nullptr) return nullptr;
  try {
    return new OpenFile{os::File::to_read(*file)};
  } catch (const DataError&) {
    return nullptr;
  }
}

std::size_t read_file(void* handle, void* bytes, std::size_t size, std::size_t count) {
  OpenFile& file = as_file(handle);
  try {
    const std::size_t got = file.read(static_cast<char*>(bytes), size * count);
    file.position += got;
    file.has_ended = got < size * count;
    return size == 0 ? 0 : got / size;
  } catch (const DataError&) {
    file.has_ended = true;
    return 0;
  }
}

}  // namespace

void SourceFiles::install() {
  VSIFilesystemPluginCallbacksStruct* calls = VSIAllocFilesystemPluginCallbacksStruct();
  calls->stat = stat_file;
  calls->open = open_file;
  calls->read = read_file;
  calls->read_dir = [](void*, const char* folder, int) {
    char** list = nullptr;
    for (const std::string& name : shown_in(folder)) list = CSLAddString(list, name.c_str());
    return list;
  };
  calls->tell = [](void* file) -> vsi_l_offset { return as_file(file).position; };
  calls->seek = [](void* handle, vsi_l_offset offset, int whence) {
    OpenFile& file = as_file(handle);
    file.position = offset + (whence == SEEK_SET ? 0 : whence == SEEK_CUR ? file.position : file.size);
    file.has_ended = false;
    return 0;
  };
  calls->eof = [](void* file) { return as_file(file).has_ended ? 1 : 0; };
  calls->close = [](void* file) {
    delete &as_file(file);
    return 0;
  };
  VSIInstallPluginHandler(source_prefix.data(), calls);
  VSIFreeFilesystemPluginCallbacksStruct(calls);
}

SourceFiles::SourceFiles(const fs::path& folder, const std::vector<fs::path>& files)
    : id_{os::unique_name() + '/'} {
  const std::lock_guard lock{showing};
  for (const fs::path& file : files) shown_files.emplace(id_ + file.generic_string(), folder / file);
}

SourceFiles::~SourceFiles() {
  const std::lock_guard lock{showing};
  std::erase_if(shown_files, [&](const auto& file) { return file.first.starts_with(id_); });
}

std::string SourceFiles::name_of(const fs::path& file) const {
  return cat(source_prefix, id_, file.generic_string());
}

std::string SourceFiles::plain(const std::string& message) {
  std::string text = printable(message);
  for (std::size_t at = 0; (at = text.find(source_prefix)) != npos;) {
    const std::size_t end = text.find('/', at + source_prefix.size());
    text.erase(at, end == npos ? npos : end + 1 - at);
  }
  return text;
}

}  // namespace proj_ign::gdal
