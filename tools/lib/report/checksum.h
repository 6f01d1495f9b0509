#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

struct sha256_ctx;

namespace proj_ign::report {

class Sha256 {
 public:
  Sha256();
  void add(std::string_view bytes);
  /// As sha256sum prints it.
  std::string text() const;

  static std::string of(const std::filesystem::path& file);

 private:
  std::shared_ptr<sha256_ctx> state_;
};

}  // namespace proj_ign::report
