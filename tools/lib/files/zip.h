// Zip archives, by minizip. Their errors are DatasetErrors.
#pragma once

#include <cstdint>
#include <future>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "files/spool.h"

namespace proj_ign {

struct ZipMember {
  std::string name;
  /// Unpacked, as the archive states it. No more than this is ever read.
  std::uint64_t size = 0;
  /// Of its entry in the archive's directory.
  std::uint64_t place = 0;
  std::uint64_t rank = 0;
  std::uint64_t packed_size = 0;
};

/// In the archive's own order.
std::vector<ZipMember> members_of(const Spool& archive);

std::string comment_of(const Spool& archive);

struct ZipStream;

/// The content of one member. Several may be read at a time.
class ZipReader {
 public:
  /// With `is_raw`, it gives the bytes as they are packed.
  ZipReader(const Spool& archive, const ZipMember& member, bool is_raw = false);
  ~ZipReader();

  /// Gives fewer bytes only at the end, where the checksum is verified.
  std::size_t read(char* bytes, std::size_t most);

 private:
  friend class ZipWriter;
  std::unique_ptr<ZipStream> stream_;
  std::string name_;
  bool has_ended_ = false;
  std::uint64_t bytes_read_ = 0;
  std::uint64_t max_bytes_ = 0;
  /// None if it is read raw.
  std::optional<unsigned long> checksum_;
};

class ZipWriter {
 public:
  explicit ZipWriter(Spool archive = {});
  ~ZipWriter();

  /// Without unpacking it.
  void copy(const Spool& archive, const ZipMember& member);
  /// Starts a member, which takes the bytes that follow. The first has the date of another, and its name
  /// unless it is given one in UTF-8. It needs `size` if that may pass 4 GiB.
  void begin_like(const ZipReader& original, const std::string& name = "", std::uint64_t size = 0);
  void begin(const std::string& name, bool is_packed = true);
  void write(std::string_view bytes);
  /// The last call.
  const Spool& finish(const std::string& comment = "");

 private:
  void open(const std::string& name, const ZipReader* original, int method, bool is_raw,
            std::uint64_t size = 0);
  void flush();
  void pack(std::string_view bytes) const;

  Spool archive_;
  std::unique_ptr<ZipStream> stream_;
  std::string waiting_;
  /// Another thread packs these meanwhile.
  std::string packed_;
  std::future<void> packing_;
};

}  // namespace proj_ign
