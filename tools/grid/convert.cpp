// proj-ign grid convert
#include <algorithm>
#include <cmath>
#include <memory>

#include "base/files.h"
#include "base/text.h"
#include "grid/commands.h"
#include "grid/compare.h"
#include "grid/console.h"
#include "grid/datum_flags.h"
#include "grid/formats.h"
#include "grid/input.h"
#include "grid/names.h"
#include "grid/ntv2_header.h"
#include "grid/reshape.h"
#include "grid/tiff.h"

namespace proj_ign {
namespace {

struct ConvertOptions {
  std::string input;
  std::string output;
  std::string endian;
  std::string bounds;
  std::optional<double> step;
  bool horizontal = false;
  DatumFlags datums;
};

GridFormat format_of(const std::string& output) {
  const std::string extension = lower(std::filesystem::path{output}.extension().string());
  if (extension == ".gsb") return GridFormat::ntv2;
  if (extension == ".gsa") return GridFormat::ntv2_ascii;
  if (extension == ".tif" || extension == ".tiff") return GridFormat::tiff;
  if (extension == ".gtx") return GridFormat::gtx;
  if (extension == ".igngrid") return GridFormat::native;
  throw UsageError{
      cat(output, ": the name must end in .gsb, .gsa, .tif, .gtx or .igngrid, which gives the format")};
}

bool is_ntv2(GridFormat format) { return format == GridFormat::ntv2 || format == GridFormat::ntv2_ascii; }

Reshaping reshaping_of(const ConvertOptions& options, GridFormat format) {
  if (options.step && *options.step <= 0) throw UsageError{"--step must be a positive number of degrees"};
  Reshaping how{.step = options.step, .keep_spline = format == GridFormat::native};
  if (!options.bounds.empty()) {
    const auto limits = option_numbers("--bounds", options.bounds, "WEST,SOUTH,EAST,NORTH");
    if (limits[0] >= limits[2] || limits[1] >= limits[3]) {
      throw UsageError{"--bounds: WEST must be less than EAST, and SOUTH less than NORTH"};
    }
    how.bounds = {limits[0], limits[1], limits[2], limits[3]};
  }
  return how;
}

void refuse_nonsense(const std::string& path, const GridFile& source, GridFormat format, bool horizontal) {
  const GridKind kind = source.kind();
  if (kind == GridKind::vertical && horizontal) {
    throw UsageError{cat(path,
                         ": a vertical grid such as a geoid changes heights, and NTv2 or --horizontal holds "
                         "only shifts of longitude and latitude: write .tif or .gtx")};
  }
  if (kind != GridKind::vertical && format == GridFormat::gtx) {
    throw UsageError{cat(path, ": GTX holds one height per node, and this grid holds ", kind_name(kind),
                         ": write .gsb or .tif")};
  }
  if (kind == GridKind::geocentric_translation && horizontal && source.subgrids.size() > 1) {
    throw UsageError{cat(path,
                         ": several grids of translations cannot become horizontal offsets at once: keep one "
                         "with --bounds or --step, in a .tif")};
  }
}

/// What PROJ would misread, were it written.
void refuse_what_does_not_fit(const std::string& path, const GridFile& result, GridFormat format) {
  if (result.subgrids.size() > 1 && (format == GridFormat::gtx || format == GridFormat::native)) {
    throw UsageError{cat(path, ": this format holds one grid, not ", result.subgrids.size(),
                         ": --step merges nested grids, and --bounds chooses among separate ones")};
  }
  for (const Subgrid& subgrid : result.subgrids) {
    const Grid& grid = subgrid.grid;
    const auto refuse = [&](auto misread, std::string_view found, std::string_view cause) {
      const auto at = std::ranges::find_if(grid.values, misread);
      if (at == grid.values.end()) return;
      const auto node = static_cast<std::size_t>(at - grid.values.begin()) / grid.bands();
      throw DataError{path, cat(found, " at ", node_name(grid.lattice, node), ", ", cause)};
    };
    if (format == GridFormat::gtx) {
      refuse([](double value) { return std::abs(value) > max_gtx_value; },
             cat("more than ", max_gtx_value, " m"), "which in a GTX means no data: write .tif");
    } else if (grid.kind != GridKind::vertical && format != GridFormat::native) {
      refuse([](double value) { return std::isnan(value); }, "no data",
             "and PROJ would apply the mark of a hole as a shift: leave it out with --bounds");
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

std::string encode(GridFile& result, const GridFile& source, GridFormat format,
                   const ConvertOptions& options) {
  if (format == GridFormat::native) return write_native(result);
  if (format == GridFormat::gtx) return write_gtx(result.first());
  if (format == GridFormat::tiff) {
    if (!result.source.stated() || !result.target.stated()) {
      note(cat(options.input,
               " does not state both its datums, so neither does the TIFF. PROJ reads it all the same; "
               "--from and --to add them"));
    }
    turn_codes_into_accuracies(result);
    return write_tiff(result);
  }
  for (const std::string& line : fill_ntv2_header(result, source)) note(line);
  if (format == GridFormat::ntv2_ascii) return write_ntv2_ascii(result);
  return write_ntv2(result, options.endian == "big" ? std::endian::big : std::endian::little);
}

int convert(const ConvertOptions& options) {
  const GridFormat format = format_of(options.output);
  if (!options.endian.empty() && format != GridFormat::ntv2)
    throw UsageError{"--endian applies to .gsb only"};
  Reshaping how = reshaping_of(options, format);
  refuse_overwriting(options.input, options.output);

  GridFile source = open_grid(options.input);
  const bool horizontal = options.horizontal || is_ntv2(format);
  refuse_nonsense(options.input, source, format, horizontal);
  options.datums.apply(source);
  how.to_offsets = horizontal && source.kind() == GridKind::geocentric_translation;
  if (how.to_offsets) {
    require_ellipsoids(source, options.input, "turning translations into horizontal offsets");
  } else if (is_ntv2(format) && !is_ntv2(source.format)) {
    require_ellipsoids(source, options.input, "an NTv2 header");
  }
  warn_of_damage(source, options.input);

  Reshaped reshaped = reshape(source, how);
  GridFile& result = reshaped.file;
  if (result.subgrids.empty()) {
    throw UsageError{cat(options.input, ": --bounds ", options.bounds, " is outside the grid")};
  }
  refuse_what_does_not_fit(options.input, result, format);
  for (const std::string& line : reshaped.notes) note(line);
  const auto error = reshaped.resampled ? Pair{source, result}.compare() : std::nullopt;
  write_file(options.output, encode(result, source, format, options));
  if (error) {
    const char* method = how.to_offsets                      ? "the GR3D method"
                         : source.first().spline_window != 0 ? "the spline"
                                                             : "the source";
    print(cat(options.output, ": resampled; error against ", method, ": ", error->summary()));
  }
  return 0;
}

}  // namespace

void add_convert(Command& parent) {
  const auto options = std::make_shared<ConvertOptions>();
  Command command = parent.subcommand("convert", "Write a grid as NTv2, Geodetic TIFF or GTX");
  command.option("IN", options->input, "A grid in any known format").required().shown_as("");
  command.option("OUT", options->output, "Its extension gives the format: .gsb, .gsa, .tif, .gtx or .igngrid")
      .required()
      .shown_as("");
  command.option("--endian", options->endian, "Byte order of a .gsb; little by default")
      .one_of({"little", "big"});
  command.option("--step", options->step, "Resample at this step").shown_as("DEGREES");
  command.option("--bounds", options->bounds, "Keep the cells that cover this box, in degrees")
      .shown_as("WEST,SOUTH,EAST,NORTH");
  command.flag("--horizontal", options->horizontal,
               "Write geocentric translations as horizontal offsets, as NTv2 always does");
  options->datums.declare(command);
  command.example(
      "proj-ign grid convert gr3df97a.txt ntf_r93.gsb\n"
      "  proj-ign grid convert RAF20.tac brittany.tif --bounds=-5.2,47.2,-1,49");
  command.action([options] { return convert(*options); });
}

}  // namespace proj_ign
