// What the libraries get from Linux and from native libraries, as a browser can give it.
#include "base/files.h"
#include "base/os.h"
#include "engine/values.h"
#include "grid/formats.h"
#include "grids/tiff.h"
#include "report/checksum.h"

struct sha256_ctx {
  emscripten::val hash = emscripten::val::module_property("newSha256")();
};

namespace proj_ign {
namespace {

[[noreturn]] void refuse_format() {
  throw DataError{tr("this format is not available in the page: use the proj-ign command")};
}

}  // namespace

std::filesystem::path os::file_holding(const void* /*function*/) { return "/engine"; }
void* os::symbol_in(const std::filesystem::path& /*library*/, const char* /*name*/) { refuse_format(); }
std::string grids::write_tiff(const GridFile& /*file*/) { refuse_format(); }
TacSettings read_tac_settings(std::string_view /*xml*/, Findings& /*findings*/) { refuse_format(); }

namespace report {

Sha256::Sha256() : state_{std::make_shared<sha256_ctx>()} {}

void Sha256::add(std::string_view bytes) { state_->hash.call<void>("update", web::view_of(bytes)); }

std::string Sha256::text() const {
  return hexadecimal(state_->hash.call<web::val>("clone").call<std::string>("digest"));
}

std::string Sha256::of(const std::filesystem::path& file) {
  Sha256 sum;
  sum.add(read_file(file, web::max_file_bytes));
  return sum.text();
}

}  // namespace report
}  // namespace proj_ign
