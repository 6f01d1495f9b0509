// proj-ign grid convert
#include <algorithm>
#include <cmath>
#include <memory>

#include "base/files.h"
#include "base/text.h"
#include "grid/commands.h"
#include "grid/compare.h"
#include "grid/formats.h"
#include "grid/input.h"
#include "grid/rules.h"
#include "grid/tiff.h"

namespace proj_ign {
namespace {

struct Options {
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

/// IGN's grid, to the last figure and precision code.
bool is_gr3df97a(const GridFile& file) {
  const Grid& grid = file.first();
  const std::string_view codes{reinterpret_cast<const char*>(grid.precision_codes.data()),
                               grid.precision_codes.size()};
  return grid.lattice == Lattice{-5.5, 41, 0.1, 0.1, 156, 111} && file.source.name == Datum::ntf().name &&
         file.target.name == Datum::rgf93().name && fingerprint(grid) == "ef31a17a2d894481" &&
         checksum(codes) == 0xA555852C4C20A97B;
}

class Conversion {
 public:
  explicit Conversion(const Options& options) : options_{options}, format_{format_of(options.output)} {
    if (!options.endian.empty() && format_ != GridFormat::ntv2)
      throw UsageError{"--endian applies to .gsb only"};
    if (options.step && *options.step <= 0) throw UsageError{"--step must be a positive number of degrees"};
    if (!options.bounds.empty()) {
      const auto limits = option_numbers("--bounds", options.bounds, "WEST,SOUTH,EAST,NORTH");
      bounds_ = {limits[0], limits[1], limits[2], limits[3]};
      if (limits[0] >= limits[2] || limits[1] >= limits[3]) {
        throw UsageError{"--bounds: WEST must be less than EAST, and SOUTH less than NORTH"};
      }
    }
    refuse_overwriting(options.input, options.output);
  }

  void run() {
    source_ = open_grid(options_.input);
    options_.datums.apply(source_);
    refuse_nonsense();
    warn_of_damage(source_, options_.input);
    GridFile result = reshape();
    refuse_what_does_not_fit(result);
    const auto error = resampled_ ? Pair{source_, result}.compare() : std::nullopt;
    write_file(options_.output, encode(result));
    if (error) {
      const char* method = to_offsets_                          ? "the GR3D method"
                           : source_.first().spline_window != 0 ? "the spline"
                                                                : "the source";
      print(cat(options_.output, ": resampled; error against ", method, ": ", error->summary()));
    }
  }

 private:
  [[noreturn]] void refuse(std::string_view cause) const {
    throw UsageError{cat(options_.input, ": ", cause)};
  }

  void refuse_nonsense() {
    const GridKind kind = source_.kind();
    const bool horizontal = options_.horizontal || is_ntv2(format_);
    if (kind == GridKind::vertical && horizontal) {
      refuse(
          "a vertical grid such as a geoid changes heights, and NTv2 or --horizontal holds only shifts of "
          "longitude and latitude: write .tif or .gtx");
    }
    if (kind != GridKind::vertical && format_ == GridFormat::gtx) {
      refuse(cat("GTX holds one height per node, and this grid holds ", kind_name(kind),
                 ": write .gsb or .tif"));
    }
    to_offsets_ = horizontal && kind == GridKind::geocentric_translation;
    if (to_offsets_) {
      if (source_.subgrids.size() > 1)
        refuse("nested grids of translations cannot become horizontal offsets");
      require_ellipsoids(source_, options_.input, "turning translations into horizontal offsets");
    } else if (is_ntv2(format_) && !is_ntv2(source_.format)) {
      require_ellipsoids(source_, options_.input, "an NTv2 header");
    }
  }

  void refuse_what_does_not_fit(const GridFile& result) const {
    if (result.subgrids.size() > 1 && (format_ == GridFormat::gtx || format_ == GridFormat::native)) {
      refuse(cat("this format holds one grid, not ", result.subgrids.size(), ": merge them with --step"));
    }
    if (result.kind() == GridKind::vertical || format_ == GridFormat::native) return;
    for (const Subgrid& subgrid : result.subgrids) {
      const Grid& grid = subgrid.grid;
      const auto hole = std::ranges::find_if(grid.values, [](double value) { return std::isnan(value); });
      if (hole == grid.values.end()) continue;
      const auto node = static_cast<std::size_t>(hole - grid.values.begin()) / grid.bands();
      throw DataError{options_.input,
                      cat("no data at ", node_name(grid.lattice, node),
                          ", and PROJ would apply the mark of a hole as a shift: leave it out "
                          "with --bounds")};
    }
  }

  /// The lattice that `part` of a grid is resampled on, if it is.
  std::optional<Lattice> new_lattice(const Grid& grid, const Lattice& part) const {
    if (options_.step) {
      const Lattice lattice = with_step(part, grid.lattice, *options_.step);
      if (!encloses(lattice, part)) {
        note(cat("the step does not divide the extent: the output ends at ",
                 place_name(lattice.east(), lattice.north())));
      }
      return lattice;
    }
    if (grid.spline_window != 0 && format_ != GridFormat::native) return oversample(grid, part).lattice;
    return to_offsets_ ? std::optional{part} : std::nullopt;
  }

  GridFile reshape() {
    GridFile result{format_,
                    false,
                    source_.version,
                    source_.area_of_use,
                    source_.copyright,
                    source_.source,
                    source_.target,
                    source_.index_crs,
                    source_.between_altitudes,
                    source_.accuracies_in_arc_seconds};
    std::vector<std::optional<std::size_t>> kept_as(source_.subgrids.size());
    for (std::size_t i = 0; i < source_.subgrids.size(); ++i) {
      const Subgrid& subgrid = source_.subgrids[i];
      const auto parent = subgrid.parent ? kept_as[*subgrid.parent] : std::nullopt;
      if (subgrid.parent && (!parent || options_.step)) continue;
      std::optional part = subgrid.grid.lattice;
      if (bounds_) {
        // A child is cut where its parent was, and a spline that stays one keeps its windows.
        const bool keeps_spline = format_ == GridFormat::native && !options_.step;
        part = cut(subgrid.grid.lattice, parent ? Box::of(result.subgrids[*parent].grid.lattice) : *bounds_,
                   keeps_spline ? subgrid.grid.spline_window / 2 : 0);
      }
      if (!part) continue;
      const auto lattice = new_lattice(subgrid.grid, *part);
      resampled_ = resampled_ || lattice;
      Subgrid made = !lattice      ? copy_nodes(subgrid, *part)
                     : to_offsets_ ? GeographicShift{source_}.tabulate(*lattice)
                                   : resample(source_, subgrid, *lattice);
      made.parent = parent;
      kept_as[i] = result.subgrids.size();
      result.add(std::move(made));
    }
    if (result.subgrids.empty()) refuse(cat("--bounds ", options_.bounds, " is outside the grid"));
    if (to_offsets_) {
      result.accuracies_in_arc_seconds = true;
      if (!source_.index_crs.empty()) result.target.crs = source_.index_crs;
      result.index_crs = result.source.crs;
    }
    return result;
  }

  void fill_ntv2_header(GridFile& result) const {
    if (is_ntv2(source_.format)) return;
    result.version = result.accuracies_in_arc_seconds ? own_ntv2_version : "NTv2.0";
    for (std::size_t i = 0; i < result.subgrids.size(); ++i) {
      if (result.subgrids[i].name.empty()) result.subgrids[i].name = cat("GRID", i + 1);
    }
    const Lattice& lattice = result.first().lattice;
    if (to_offsets_ && lattice == source_.first().lattice && is_gr3df97a(source_)) {
      result.version = "IGN07_01";  // NT 111, section 2
      result.subgrids[0].name = "FRANCE";
      result.subgrids[0].created = "31/10/07";
    }
  }

  static void note_short_names(const GridFile& result) {
    std::vector names{result.source.name, result.target.name};
    for (const Subgrid& subgrid : result.subgrids) names.push_back(subgrid.name);
    for (const std::string& name : names) {
      if (ntv2_text(name) == name) continue;
      note(cat("NTv2 names have eight ASCII characters: ", excerpt(name), " is written ",
               excerpt(ntv2_text(name))));
    }
  }

  static void turn_codes_into_accuracies(GridFile& result) {
    for (Subgrid& subgrid : result.subgrids) {
      if (subgrid.grid.kind == GridKind::horizontal_offset || !subgrid.accuracies.empty()) continue;
      for (const int code : subgrid.grid.precision_codes)
        subgrid.accuracies.push_back(accuracy_of(subgrid.grid, code));
    }
  }

  std::string encode(GridFile& result) const {
    if (format_ == GridFormat::native) return write_native(result);
    if (format_ == GridFormat::gtx) return write_gtx(result.first());
    if (format_ == GridFormat::tiff) {
      const auto stated = [](const Datum& datum) { return !datum.name.empty() || !datum.crs.empty(); };
      if (!stated(result.source) || !stated(result.target)) {
        note(cat(options_.input,
                 " does not state both its datums, so neither does the TIFF. PROJ reads it all the same; "
                 "--from and --to add them"));
      }
      turn_codes_into_accuracies(result);
      return write_tiff(result);
    }
    fill_ntv2_header(result);
    note_short_names(result);
    if (format_ == GridFormat::ntv2_ascii) return write_ntv2_ascii(result);
    return write_ntv2(result, options_.endian == "big" ? std::endian::big : std::endian::little);
  }

  const Options& options_;
  GridFormat format_;
  std::optional<Box> bounds_;
  GridFile source_;
  bool to_offsets_ = false;
  bool resampled_ = false;
};

}  // namespace

void add_convert(Command& parent) {
  const auto options = std::make_shared<Options>();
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
  command.action([options] {
    Conversion{*options}.run();
    return 0;
  });
}

}  // namespace proj_ign
