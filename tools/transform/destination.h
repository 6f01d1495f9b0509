#pragma once

#include <cstdio>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "base/error.h"
#include "base/files.h"
#include "points/text_input.h"

namespace proj_ign {

/// A file that appears whole or not at all, or else standard output. It gets the input's encoding.
class Destination {
 public:
  Destination(const std::string& path, const TextInput& input) : encoding_{input.encoding()} {
    if (!path.empty() && path != "-") file_.emplace(path);
    mark_ = input.byte_order_mark();
  }

  void write(std::string_view bytes) {
    if (!mark_.empty()) write(std::exchange(mark_, {}));
    if (file_) return file_->write(bytes);
    if (std::fwrite(bytes.data(), 1, bytes.size(), stdout) != bytes.size() || std::fflush(stdout) != 0) {
      throw DataError{"cannot write to standard output"};
    }
  }
  void write_text(std::string_view text) {
    std::string storage;
    write(encoded(text, encoding_, storage));
  }
  void commit() {
    if (file_) file_->commit();
  }

 private:
  Encoding encoding_;
  std::string_view mark_;
  std::optional<OutputFile> file_;
};

}  // namespace proj_ign
