#include "grids/ntv2_header.h"

#include <set>

#include "base/text.h"
#include "grid/figures.h"
#include "grid/formats.h"

namespace proj_ign::grids {
namespace {

/// IGN's grid, to the last figure and precision code.
bool is_gr3df97a(const GridFile& file) {
  const Grid& grid = file.first();
  const std::string_view codes{reinterpret_cast<const char*>(grid.precision_codes.data()),
                               grid.precision_codes.size()};
  return grid.lattice == Lattice{-5.5, 41, 0.1, 0.1, 156, 111} && file.source.name == Datum::ntf().name &&
         file.target.name == Datum::rgf93().name && fingerprint(grid) == "ef31a17a2d894481" &&
         checksum(codes) == 0xA555852C4C20A97B;
}

}  // namespace

std::vector<std::string> fill_ntv2_header(GridFile& result, const GridFile& source) {
  const bool had_header = source.format == GridFormat::ntv2 || source.format == GridFormat::ntv2_ascii;
  std::vector<std::string> notes;
  const auto rename = [&](std::string& name, const std::string& written) {
    if (!name.empty() && name != written) {
      notes.push_back(
          tr("NTv2 names are distinct and have eight ASCII characters: {text} is written {written}",
             {{"text", excerpt(name)}, {"written", excerpt(written)}}));
    }
    name = written;
  };
  for (Datum* datum : {&result.source, &result.target}) rename(datum->name, ntv2_text(datum->name));
  if (had_header && result.subgrids.size() == 1) return notes;

  // Children find their parent by name, and PROJ 9.1 crashes in a sub-grid whose name comes again.
  std::set<std::string> taken{"", "none"};
  std::size_t number = 0;
  for (Subgrid& subgrid : result.subgrids) {
    std::string name = ntv2_text(subgrid.name);
    while (!taken.insert(lower(name)).second) name = cat("GRID", ++number);
    rename(subgrid.name, name);
  }
  if (had_header) return notes;

  result.version = result.accuracy_unit == AccuracyUnit::arc_second ? own_ntv2_version : "NTv2.0";
  if (result.first().lattice == source.first().lattice && is_gr3df97a(source)) {
    result.version = "IGN07_01";  // NT 111, section 2
    result.subgrids[0].name = "FRANCE";
    result.subgrids[0].created = "31/10/07";
  }
  return notes;
}

}  // namespace proj_ign::grids
