#include "datasets/zip_folder.h"

#include <algorithm>
#include <set>

#include "base/encoding.h"
#include "base/files.h"
#include "base/wording.h"
#include "datasets/editing/files.h"
#include "datasets/formats.h"

namespace proj_ign::datasets {
namespace {

/// That of a zip without members.
constexpr std::uint64_t empty_zip_bytes = 22;

fs::path path_of(const ZipMember& member) {
  fs::path path;
  const auto parts =
      split(unmarked_encoding(member.name) == Encoding::utf8 ? member.name : from_dos(member.name), "/\\");
  const bool is_absolute = member.name.find_first_of("/\\") == 0 || member.name.find(':') == 1;
  if (is_absolute || std::ranges::count(parts, "..") > 0 || parts.size() > max_depth)
    throw DatasetError{"reference", tr("its member {name} would be unpacked outside its folder",
                                       {{"name", excerpt(member.name)}})};
  for (const std::string& part : parts) {
    if (part != ".") path /= part;
  }
  return member.name.ends_with('/') || member.name.ends_with('\\') ? fs::path{} : path;
}

bool have_same_bytes(const fs::path& one, const fs::path& other) {
  SourceFile first{one};
  SourceFile second{other};
  bool is_same = first.size() == second.size();
  for (std::uint64_t offset = 0; is_same && offset < first.size(); offset += SourceFile::block_size)
    is_same = first.from(offset) == second.from(offset);
  return is_same;
}

std::optional<Files> claim_zip(Folder& /*folder*/, const fs::path& name) {
  return has_extension(name, ".zip .shz") ? std::optional{Files{name}} : std::nullopt;
}

std::vector<Layer> inspect_zip(const Dataset& /*dataset*/, const Inspection& /*inspection*/) {
  throw DatasetError{"not_converted",
                     tr("it is a zip: unpack it, or see what it holds with `proj-ign migrate --dry-run`")};
}

}  // namespace

ZipFolder::ZipFolder(const fs::path& file) : bytes_{os::File::to_read(file)} {
  if (bytes_.size() > UINT32_MAX)
    throw DatasetError{"limit", tr("larger than the limit of {bytes} bytes", {{"bytes", UINT32_MAX}})};
  if (bytes_.size() != empty_zip_bytes || bytes_.part(0, 4) != "PK\5\6") members_ = members_of(bytes_);
  std::set<fs::path> seen;
  for (const ZipMember& member : members_) {
    if (!paths_.emplace_back(path_of(member)).empty() && !seen.insert(paths_.back()).second)
      refuse_damaged(tr("it has two members named {name}", {{"name", excerpt(member.name)}}));
  }
}

std::uint64_t ZipFolder::unpacked_size() const {
  // The sum of 65,000 of these still fits.
  constexpr std::uint64_t largest = std::uint64_t{1} << 47U;
  std::uint64_t size = 0;
  for (const ZipMember& member : members_) size += std::min(member.size, largest);
  return size;
}

void ZipFolder::unpack(const fs::path& folder) const {
  make_folder(folder);
  std::string block(SourceFile::block_size, '\0');
  for (std::size_t i = 0; i < members_.size(); ++i) {
    if (paths_[i].empty()) continue;
    make_folder((folder / paths_[i]).parent_path());
    const os::File file = os::File::to_write(folder / paths_[i]);
    ZipReader reader{bytes_, members_[i]};
    while (const std::size_t size = reader.read(block.data(), block.size())) file.write({block.data(), size});
  }
}

void ZipFolder::pack(const fs::path& originals, const fs::path& results, const fs::path& file) const {
  std::set<fs::path> left;
  for (const auto& entry : fs::recursive_directory_iterator{results}) {
    if (entry.is_regular_file()) left.insert(entry.path().lexically_relative(results));
  }
  ZipWriter zip{Spool{os::File::to_write(file)}};
  const auto add = [&](const ZipMember& model, const std::string& name, const fs::path& path) {
    SourceFile content{results / path};
    zip.begin_like(ZipReader{bytes_, model}, name, content.size());
    for (std::uint64_t offset = 0; offset < content.size(); offset += SourceFile::block_size)
      zip.write(content.from(offset));
  };

  for (std::size_t i = 0; i < members_.size(); ++i) {
    const fs::path& path = paths_[i];

    if (!path.empty() && left.erase(path) == 0) continue;
    path.empty() || have_same_bytes(originals / path, results / path) ? zip.copy(bytes_, members_[i])
                                                                      : add(members_[i], "", path);
  }
  const ZipMember* model = nullptr;
  for (std::size_t i = 0; i < members_.size(); ++i) model = paths_[i].empty() ? model : &members_[i];
  for (const fs::path& path : left) {
    if (model != nullptr) add(*model, path.generic_string(), path);
  }
  zip.finish(comment_of(bytes_));
}

constinit const Format zip_format{
    .claim = claim_zip, .inspect = inspect_zip, .has_layers = false, .is_zip = true};

}  // namespace proj_ign::datasets
