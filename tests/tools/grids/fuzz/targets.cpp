#include "targets.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "grid/bytes.h"
#include "grid/figures.h"
#include "grid/formats.h"
#include "grid/load.h"
#include "grids/describe.h"
#include "grids/rules.h"

namespace proj_ign::fuzz {
namespace {

void require(bool kept, const char* promise) {
  if (!kept) throw std::logic_error{promise};
}

GridFile read_back(const std::string& bytes) {
  Findings findings{"written"};
  try {
    return read_grid_file(bytes, "", findings);
  } catch (const GridError& error) {
    throw std::logic_error{error.what()};
  }
}

void use(const GridFile& file) {
  for (const Subgrid& subgrid : file.subgrids) {
    const Grid& grid = subgrid.grid;
    require(grid.values.size() == grid.lattice.nodes() * grid.bands(), "a value per node and band");
    require(std::ranges::none_of(grid.values, [](double value) { return std::isinf(value); }), "no infinity");
    const auto corner = file.locate(grid.lattice.west, grid.lattice.south);
    require(subgrid.parent || corner, "a top-level grid holds its corner");
    if (corner) corner->values();
    grid.interpolate(grid.lattice.clamp({1e9, 1e9}));
  }
  report::Facts facts;
  grids::describe_file(file, facts);
  const auto same = [](double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); };
  require(std::ranges::equal(read_back(write_native(file)).first().values, file.first().values, same),
          "the module's format keeps values");
  if (file.format == GridFormat::ntv2 || file.format == GridFormat::ntv2_ascii) {
    const std::string binary = write_ntv2(read_back(write_ntv2(file, std::endian::big)), std::endian::little);
    require(write_ntv2(read_back(write_ntv2_ascii(read_back(binary))), std::endian::little) == binary,
            "NTv2 survives its ASCII form");
  }
}

/// As `grid check` reads, which goes further into a bad file than the other commands.
template <class Read>
void exercise(Read read) {
  Findings findings{"fuzz", Findings::Mode::collect};
  try {
    const GridFile file = read(findings);
    const bool accepted = findings.errors() == 0;
    grids::check_content(file, findings);
    if (accepted) use(file);
  } catch (const GridError&) {
    require(findings.errors() > 0, "a refusal has a finding");
  }
}

}  // namespace

void gr3d(std::string_view bytes) {
  exercise([&](Findings& findings) { return read_gr3d(Fields{plain_text(std::string{bytes})}, findings); });
}

void tac(std::string_view bytes) {
  const std::size_t end = std::min(bytes.find('\0'), bytes.size());
  exercise([&](Findings& findings) { return read_grid_file(std::string{bytes}, "", findings); });
  if (end == bytes.size()) return;
  exercise([&](Findings& findings) {
    const TacSettings settings = read_tac_settings(plain_text(std::string{bytes.substr(end + 1)}), findings);
    return read_tac(Fields{bytes.substr(0, end)}, settings, findings);
  });
}

void ntv2(std::string_view bytes) {
  exercise([&](Findings& findings) { return read_ntv2(bytes, findings); });
}

void ntv2_ascii(std::string_view bytes) {
  exercise(
      [&](Findings& findings) { return read_ntv2_ascii(Fields{plain_text(std::string{bytes})}, findings); });
}

void gtx(std::string_view bytes) {
  exercise([&](Findings& findings) { return read_gtx(bytes, findings); });
}

void native(std::string_view bytes) {
  ByteWriter sealed{std::endian::little,
                    std::string{bytes.substr(0, std::max<std::size_t>(bytes.size(), 8) - 8)}};
  sealed.put(checksum(sealed.bytes));
  exercise([&](Findings& findings) { return read_native(sealed.bytes, findings); });
}

}  // namespace proj_ign::fuzz
