#include "files/zip.h"

#include <unzip.h>
#include <zip.h>

#include <array>
#include <exception>
#include <utility>

#include "base/wording.h"
#include "files/binary.h"
#include "files/remark.h"

namespace proj_ign {

/// Lets minizip read or write a spool.
struct ZipStream {
  ZipStream(const Spool& its_source, Spool* its_result) : source{its_source}, result{its_result} {
    const auto read = [](void* self, void*, void* bytes, uLong most) {
      return pass(self, [&](ZipStream& own) {
        return own.source.read_at(own.offset, static_cast<char*>(bytes), most);
      });
    };
    const auto write = [](void* self, void*, const void* bytes, uLong size) {
      return pass(self, [&](ZipStream& own) {
        own.result->write_at(own.offset, {static_cast<const char*>(bytes), size});
        return size;
      });
    };
    const auto seek = [](void* self, void*, ZPOS64_T step, int origin) {
      auto& own = *static_cast<ZipStream*>(self);
      own.offset = step + (origin == ZLIB_FILEFUNC_SEEK_CUR   ? own.offset
                           : origin == ZLIB_FILEFUNC_SEEK_END ? own.source.size()
                                                              : 0);
      return 0L;
    };
    const auto tell = [](void* self, void*) -> ZPOS64_T { return static_cast<ZipStream*>(self)->offset; };
    const auto succeed = [](void*, void*) { return 0; };
    zlib_filefunc64_def calls{
        [](void* self, const void*, int) { return self; }, read, write, tell, seek, succeed, succeed, this};
    handle =
        result != nullptr ? zipOpen2_64("", APPEND_STATUS_CREATE, nullptr, &calls) : unzOpen2_64("", &calls);
    check(handle != nullptr);
  }
  ZipStream(const ZipStream&) = delete;
  ZipStream& operator=(const ZipStream&) = delete;
  ~ZipStream() {
    if (handle != nullptr) result != nullptr ? zipClose(handle, nullptr) : unzClose(handle);
  }

  /// No exception may pass through minizip.
  template <class Move>
  static uLong pass(void* self, Move move) {
    auto& own = *static_cast<ZipStream*>(self);
    try {
      const std::size_t size = move(own);
      own.offset += size;
      return static_cast<uLong>(size);
    } catch (...) {
      own.failure = std::current_exception();
      return 0;
    }
  }

  void check(bool has_worked, const std::string& name = "") const {
    if (failure) std::rethrow_exception(failure);
    if (has_worked) return;
    refuse_damaged(name.empty() ? tr("it is not a whole zip archive")
                                : tr("its part {name} cannot be unpacked", {{"name", excerpt(name)}}));
  }

  const Spool& source;
  Spool* result;
  void* handle = nullptr;
  std::uint64_t offset = 0;
  std::exception_ptr failure;
  unz_file_info64 member{};
};

namespace {

/// Before its release 1.3, minizip does not read the sizes of Zip64 on a 64-bit system. Programs that write a
/// zip as a stream use those for any member.
void read_large_sizes(std::string_view extra, ZipMember& member) {
  constexpr std::uint16_t zip64_field = 1;
  while (extra.size() >= 4) {
    std::string_view field = extra.substr(4, load<std::uint16_t>(&extra[2]));
    const bool is_zip64 = load<std::uint16_t>(extra.data()) == zip64_field;
    extra.remove_prefix(4 + field.size());
    for (std::uint64_t* size : {&member.size, &member.packed_size}) {
      if (!is_zip64 || *size != UINT32_MAX || field.size() < sizeof *size) continue;
      *size = load<std::uint64_t>(field.data());
      field.remove_prefix(sizeof *size);
    }
  }
}

}  // namespace

std::vector<ZipMember> members_of(const Spool& archive) {
  constexpr std::size_t max_members = 65'000;
  const ZipStream stream{archive, nullptr};
  std::vector<ZipMember> members;
  std::array<char, 1024> name{};
  std::string extra(UINT16_MAX, '\0');
  for (int status = unzGoToFirstFile(stream.handle); status != UNZ_END_OF_LIST_OF_FILE;
       status = unzGoToNextFile(stream.handle)) {
    unz_file_info64 facts{};
    unz64_file_pos place{};
    stream.check(status == UNZ_OK &&
                 unzGetCurrentFileInfo64(stream.handle, &facts, name.data(), name.size(), extra.data(),
                                         extra.size(), nullptr, 0) == UNZ_OK &&
                 facts.size_filename < name.size() && unzGetFilePos64(stream.handle, &place) == UNZ_OK);
    if ((facts.flag & 1U) != 0)
      throw DatasetError{"not_converted", tr("it is protected by a password: save it without one")};
    if (facts.compression_method != 0 && facts.compression_method != Z_DEFLATED)
      throw DatasetError{"not_converted",
                         tr("it is packed by another method than Deflate: pack it again as an ordinary zip")};
    if (members.size() == max_members)
      throw DatasetError{"limit",
                         tr("it has more parts than the limit of {count}", {{"count", max_members}})};
    members.push_back({name.data(), facts.uncompressed_size, place.pos_in_zip_directory, place.num_of_file,
                       facts.compressed_size});
    read_large_sizes(std::string_view{extra}.substr(0, facts.size_file_extra), members.back());
  }
  return members;
}

std::string comment_of(const Spool& archive) {
  const ZipStream stream{archive, nullptr};
  std::string comment(UINT16_MAX + 1, '\0');
  unzGetGlobalComment(stream.handle, comment.data(), UINT16_MAX);
  return comment.erase(comment.find('\0'));
}

ZipReader::ZipReader(const Spool& archive, const ZipMember& member, bool is_raw)
    : stream_{std::make_unique<ZipStream>(archive, nullptr)}, name_{member.name} {
  const unz64_file_pos place{member.place, member.rank};
  void* handle = stream_->handle;
  stream_->check(
      unzGoToFilePos64(handle, &place) == UNZ_OK &&
          unzGetCurrentFileInfo64(handle, &stream_->member, nullptr, 0, nullptr, 0, nullptr, 0) == UNZ_OK &&
          unzOpenCurrentFile2(handle, nullptr, nullptr, is_raw ? 1 : 0) == UNZ_OK,
      name_);
  max_bytes_ = is_raw ? member.packed_size : member.size;
  if (!is_raw) checksum_ = 0;
}

ZipReader::~ZipReader() = default;

std::size_t ZipReader::read(char* bytes, std::size_t most) {
  std::size_t size = 0;
  while (size < most && !has_ended_) {
    const auto wanted = static_cast<unsigned>(std::min<std::uint64_t>(most - size, max_bytes_ - bytes_read_));
    const int more = wanted == 0 ? 0 : unzReadCurrentFile(stream_->handle, bytes + size, wanted);
    has_ended_ = more <= 0;
    stream_->check(more > 0 || (bytes_read_ == max_bytes_ &&
                                checksum_.value_or(stream_->member.crc) == stream_->member.crc),
                   name_);
    if (checksum_)
      checksum_ =
          crc32(*checksum_, reinterpret_cast<const Bytef*>(bytes + size), static_cast<unsigned>(more));
    size += static_cast<std::size_t>(more);
    bytes_read_ += static_cast<std::uint64_t>(more);
  }
  return size;
}

ZipWriter::ZipWriter(Spool archive)
    : archive_{std::move(archive)}, stream_{std::make_unique<ZipStream>(archive_, &archive_)} {}
ZipWriter::~ZipWriter() = default;

void ZipWriter::open(const std::string& name, const ZipReader* original, int method, bool is_raw,
                     std::uint64_t size) {
  // The default level takes several times as long, for a file that is only a little smaller.
  constexpr int level = 2;
  constexpr uLong has_utf8_name = 0x800;
  constexpr uLong first_day = 0x21'0000;
  flush();
  const unz_file_info64 old =
      original != nullptr ? original->stream_->member : unz_file_info64{.dosDate = first_day};
  const zip_fileinfo facts{{}, old.dosDate, old.internal_fa, old.external_fa};
  stream_->check(
      zipOpenNewFileInZip4_64(
          stream_->handle, name.c_str(), &facts, nullptr, 0, nullptr, 0, nullptr, method, level,
          is_raw ? 1 : 0, -MAX_WBITS, MAX_MEM_LEVEL, Z_DEFAULT_STRATEGY, nullptr, 0, old.version,
          original != nullptr && name != original->name_ ? has_utf8_name : old.flag & has_utf8_name,
          size >= UINT32_MAX / 2 ? 1 : 0) == ZIP_OK);
}

void ZipWriter::copy(const Spool& archive, const ZipMember& member) {
  ZipReader packed{archive, member, true};
  const unz_file_info64& facts = packed.stream_->member;
  open(member.name, &packed, static_cast<int>(facts.compression_method), true, member.size);
  std::string bytes(std::min<std::uint64_t>(facts.compressed_size + 1, 1U << 17U), '\0');
  while (const std::size_t size = packed.read(bytes.data(), bytes.size())) write({bytes.data(), size});
  flush();
  stream_->check(zipCloseFileInZipRaw64(stream_->handle, member.size, facts.crc) == ZIP_OK);
}

void ZipWriter::begin_like(const ZipReader& original, const std::string& name, std::uint64_t size) {
  open(name.empty() ? original.name_ : name, &original, Z_DEFLATED, false, size);
}

void ZipWriter::begin(const std::string& name, bool is_packed) {
  open(name, nullptr, is_packed ? Z_DEFLATED : 0, false);
}

void ZipWriter::write(std::string_view bytes) {
  waiting_ += bytes;
  if (waiting_.size() < 1U << 20U) return;
  if (packing_.valid()) packing_.get();
  packed_.swap(waiting_);
  waiting_.clear();
  packing_ = std::async(std::launch::async, [this] { pack(packed_); });
}

void ZipWriter::pack(std::string_view bytes) const {
  stream_->check(bytes.empty() || zipWriteInFileInZip(stream_->handle, bytes.data(),
                                                      static_cast<unsigned>(bytes.size())) == ZIP_OK);
}

void ZipWriter::flush() {
  if (packing_.valid()) packing_.get();
  pack(waiting_);
  waiting_.clear();
}

const Spool& ZipWriter::finish(const std::string& comment) {
  flush();
  stream_->check(zipClose(std::exchange(stream_->handle, nullptr), comment.c_str()) == ZIP_OK);
  if (archive_.is_in_file()) archive_.store();
  return archive_;
}

}  // namespace proj_ign
