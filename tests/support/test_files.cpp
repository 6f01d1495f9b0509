#include "support/test_files.h"

#include <cstdlib>
#include <stdexcept>
#include <string>

#include "base/locations.h"

namespace proj_ign::test {
namespace fs = std::filesystem;

fs::path source_file(std::string_view relative) {
  return fs::path{variable("PROJ_IGN_SOURCE").value_or(".")} / relative;
}

std::optional<fs::path> reference_file(std::string_view relative) {
  const fs::path folder = variable("PROJ_IGN_REFERENCE").value_or("../shared");
  if (!fs::is_directory(folder / "ign")) return std::nullopt;
  return folder / relative;
}

TemporaryFolder::TemporaryFolder() {
  std::string name = fs::temp_directory_path() / "proj-ign-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error{"cannot create " + name};
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace proj_ign::test
