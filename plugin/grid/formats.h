// A reader, and for some a writer, per format that needs no GDAL. Text readers take plain_text().
// What a reader returns is fit for use only if it reported no error.
#pragma once

#include <bit>
#include <string>
#include <string_view>

#include "grid/grid_file.h"
#include "grid/text_fields.h"

namespace proj_ign {

/// What the .xml beside a .tac or .mnt file says.
struct TacSettings {
  std::size_t spline_window = 0;
  std::optional<double> nodata;
  bool nodata_is_zero = false;
};

TacSettings read_tac_settings(std::string_view xml, Findings& findings);

// These start from the header's first field.
GridFile read_gr3d(Fields fields, Findings& findings);
GridFile read_tac(Fields fields, const TacSettings& settings, Findings& findings);
GridFile read_three_line(Fields fields, const TacSettings& settings, Findings& findings);
GridFile read_ntv2_ascii(Fields fields, Findings& findings);

bool is_ntv2(std::string_view bytes);
GridFile read_ntv2(std::string_view bytes, Findings& findings);

/// Names are cut to the format's eight ASCII characters.
std::string ntv2_text(std::string_view name);
std::string write_ntv2(const GridFile& file, std::endian order);
std::string write_ntv2_ascii(const GridFile& file);
/// The VERSION of an NTv2 file whose accuracies we wrote in arc-seconds, as IGN does.
inline constexpr std::string_view own_ntv2_version = "PROJ-IGN";

/// PROJ takes a value beyond this many metres for no data, since several agencies mark it so.
inline constexpr double max_gtx_value = 1000;
bool is_gtx(std::string_view bytes);
GridFile read_gtx(std::string_view bytes, Findings& findings);
std::string write_gtx(const Grid& grid);

/// The module's format, which holds the file's first grid. docs/formats.md has the layout.
bool is_native(std::string_view bytes);
GridFile read_native(std::string_view bytes, Findings& findings);
std::string write_native(const GridFile& file);

}  // namespace proj_ign
