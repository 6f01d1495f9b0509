#include "grids/convert.h"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "base/text.h"
#include "grid/formats.h"
#include "grids/compare.h"
#include "grids/names.h"
#include "grids/ntv2_header.h"
#include "grids/reshape.h"
#include "grids/tiff.h"

namespace proj_ign::grids {
namespace {

bool is_ntv2(GridFormat format) { return format == GridFormat::ntv2 || format == GridFormat::ntv2_ascii; }

void refuse_nonsense(const std::string& path, const GridFile& source, GridFormat format, bool horizontal) {
  const GridKind kind = source.kind();
  if (kind == GridKind::vertical && horizontal) {
    throw UsageError{
        tr("{file}: a vertical grid such as a geoid changes heights, and NTv2 or --horizontal holds only "
           "shifts of longitude and latitude: write .tif or .gtx",
           {{"file", path}})};
  }
  if (kind != GridKind::vertical && format == GridFormat::gtx) {
    throw UsageError{
        tr("{file}: GTX holds one height per node, and this grid holds {kind}: write .gsb or .tif",
           {{"file", path}, {"kind", kind_name(kind)}})};
  }
  if (kind == GridKind::geocentric_translation && horizontal && source.subgrids.size() > 1) {
    throw UsageError{
        tr("{file}: several grids of translations cannot become horizontal offsets at once: keep one with "
           "--bounds or --step, in a .tif",
           {{"file", path}})};
  }
}

/// What PROJ would misread, were it written.
void refuse_what_does_not_fit(const std::string& path, const GridFile& result, GridFormat format) {
  if (result.subgrids.size() > 1 && (format == GridFormat::gtx || format == GridFormat::native)) {
    throw UsageError{
        tr("{file}: this format holds one grid, not {number}: --step merges nested grids, and --bounds "
           "chooses among separate ones",
           {{"file", path}, {"number", result.subgrids.size()}})};
  }
  for (const Subgrid& subgrid : result.subgrids) {
    const Grid& grid = subgrid.grid;
    const auto refuse = [&](auto misread, const char* sentence) {
      const auto at = std::ranges::find_if(grid.values, misread);
      if (at == grid.values.end()) return;
      const auto node = static_cast<std::size_t>(at - grid.values.begin()) / grid.bands();
      throw DataError{path,
                      tr(sentence, {{"limit", max_gtx_value}, {"place", node_name(grid.lattice, node)}})};
    };
    if (format == GridFormat::gtx) {
      refuse([](double value) { return std::abs(value) > max_gtx_value; },
             translatable("more than {limit} m at {place}, which in a GTX means no data: write .tif"));
    } else if (grid.kind != GridKind::vertical && format != GridFormat::native) {
      refuse([](double value) { return std::isnan(value); },
             translatable("no data at {place}, and PROJ would apply the mark of a hole as a shift: leave it "
                          "out with --bounds"));
    }
  }
}

void turn_codes_into_accuracies(GridFile& result) {
  for (Subgrid& subgrid : result.subgrids) {
    const Grid& grid = subgrid.grid;
    if (grid.kind == GridKind::horizontal_offset || !subgrid.accuracies.empty()) continue;
    for (const int code : grid.precision_codes)
      subgrid.accuracies.push_back(precision_class(grid.kind, code).metres);
  }
}

std::string encode(GridFile& result, const GridFile& source, GridFormat format, bool big_endian,
                   const std::string& path, const Notes& note) {
  if (format == GridFormat::native) return write_native(result);
  if (format == GridFormat::gtx) return write_gtx(result.first());
  if (format == GridFormat::tiff) {
    if (!result.source.stated() || !result.target.stated()) {
      note(
          tr("{file} does not state both its datums, so neither does the TIFF. PROJ reads it all the same; "
             "--from and --to add them",
             {{"file", path}}));
    }
    turn_codes_into_accuracies(result);
    return write_tiff(result);
  }
  for (const std::string& line : fill_ntv2_header(result, source)) note(line);
  if (format == GridFormat::ntv2_ascii) return write_ntv2_ascii(result);
  return write_ntv2(result, big_endian ? std::endian::big : std::endian::little);
}

}  // namespace

GridFormat format_for(const std::string& output) {
  const std::string extension = lower(std::filesystem::path{output}.extension().string());
  if (extension == ".gsb") return GridFormat::ntv2;
  if (extension == ".gsa") return GridFormat::ntv2_ascii;
  if (extension == ".tif" || extension == ".tiff") return GridFormat::tiff;
  if (extension == ".gtx") return GridFormat::gtx;
  if (extension == ".igngrid") return GridFormat::native;
  throw UsageError{
      tr("{file}: the name must end in .gsb, .gsa, .tif, .gtx or .igngrid, which gives the format",
         {{"file", output}})};
}

Converted convert(const std::string& path, const Conversion& conversion, const Notes& note) {
  const GridFormat format = conversion.format;
  GridFile source = open_grid(path);
  const bool horizontal = conversion.horizontal || is_ntv2(format);
  refuse_nonsense(path, source, format, horizontal);
  conversion.datums.apply(source);
  const Reshaping how{.bounds = conversion.bounds,
                      .step = conversion.step,
                      .to_offsets = horizontal && source.kind() == GridKind::geocentric_translation,
                      .keep_spline = format == GridFormat::native};
  if (how.to_offsets || (is_ntv2(format) && !is_ntv2(source.format))) require_ellipsoids(source, path);
  warn_of_damage(source, path, note);

  Reshaped reshaped = reshape(source, how);
  GridFile& result = reshaped.file;
  if (result.subgrids.empty()) throw UsageError{path + ": " + tr("--bounds is outside the grid")};
  refuse_what_does_not_fit(path, result, format);
  for (const std::string& line : reshaped.notes) note(line);
  const auto error = reshaped.resampled ? Pair{source, result}.compare() : std::nullopt;
  Converted converted{encode(result, source, format, conversion.big_endian, path, note)};
  if (!error) return converted;
  const Argument summary{"summary", error->summary()};
  converted.resampling = how.to_offsets ? tr("resampled; error against the GR3D method: {summary}", {summary})
                         : source.first().spline_window != 0
                             ? tr("resampled; error against the spline: {summary}", {summary})
                             : tr("resampled; error against the source: {summary}", {summary});
  return converted;
}

}  // namespace proj_ign::grids
