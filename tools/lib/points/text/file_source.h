#pragma once

#include "base/os.h"
#include "points/text/streams.h"

namespace proj_ign::points {

class FileSource : public Source {
 public:
  explicit FileSource(os::File file) : file_{std::move(file)} {}

  const os::File& file() const { return file_; }
  std::string name() const override { return file_.name(); }
  std::size_t read(char* bytes, std::size_t most) override { return file_.read(bytes, most); }
  std::optional<std::size_t> size() const override { return file_.size(); }
  bool is_typed() const override { return file_.is_terminal(); }

 private:
  os::File file_;
};

}  // namespace proj_ign::points
