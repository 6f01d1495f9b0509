#include "transform/job.h"

#include <array>

#include "base/error.h"
#include "transform/circe_format.h"

namespace proj_ign {
namespace {

constexpr std::array geometry_names{"projected", "geographic", "geocentric"};

std::optional<Unit> unit_for(const std::string& name, const System& system) {
  const auto unit = unit_named(name);
  if (unit && is_angle(*unit) != (system.geometry == Geometry::geographic)) {
    throw UsageError{cat(system.label(), " cannot be in ", description_of(*unit))};
  }
  return unit;
}

Request request_for(const Options& options, const Crs& source, const Crs& target) {
  Request request{source, target, false, std::nullopt, options.precision, options.factors};
  if ((options.epoch || !options.epoch_column.empty()) && !source.system.dynamic && !target.system.dynamic) {
    throw UsageError{"only ITRF coordinates have an epoch"};
  }
  if (options.to_epoch && !target.system.dynamic)
    throw UsageError{"--to-epoch needs an ITRF system after --to"};
  if (source.system.dynamic) request.target_epoch = options.to_epoch;
  return request;
}

/// From a static frame, the only epoch is that of the result.
std::optional<double> epoch_for(const Options& options, const Request& request) {
  if (request.source.system.dynamic || !options.to_epoch) return options.epoch;
  if (options.epoch || !options.epoch_column.empty())
    throw UsageError{cat(request.source.label(), " has no epoch: give --to-epoch alone")};
  return options.to_epoch;
}

LayoutOptions layout_options(const Options& options, const System& source) {
  LayoutOptions given{.unit = unit_for(options.from_unit, source),
                      .skipped_lines = static_cast<std::size_t>(options.skip.value_or(0)),
                      .epoch_column = options.epoch_column};
  if (!options.separator.empty())
    given.separator = options.separator == "tab"     ? '\t'
                      : options.separator == "space" ? ' '
                                                     : options.separator[0];
  if (!options.decimal.empty()) given.decimal = options.decimal[0];
  if (!options.format.empty()) {
    const CirceFormat format = read_circe_format(options.format);
    if (format.geometry != source.geometry) {
      throw UsageError{cat(options.format, " is for ",
                           geometry_names[static_cast<std::size_t>(format.geometry)], " coordinates, and ",
                           source.label(), " is ",
                           geometry_names[static_cast<std::size_t>(source.geometry)])};
    }
    given.columns = format.columns;
    if (!given.unit) given.unit = format.unit;
  } else if (!options.columns.empty()) {
    std::vector<Cell> cells;
    split_cells(options.columns, {','}, cells);
    for (const Cell& cell : cells) given.columns.emplace_back(cell.text);
    const bool geocentric = source.geometry == Geometry::geocentric;
    if (cells.size() < (geocentric ? 3U : 2U) || cells.size() > 3)
      throw UsageError{geocentric ? "--columns takes X,Y,Z" : "--columns takes X,Y or X,Y,HEIGHT"};
  }
  return given;
}

Layout layout_for(const Options& options, const Request& request, const Locator& locator,
                  const std::string& file, std::string_view sample, bool has_epoch, Hints& hints) {
  const System& source = request.source.system;
  const std::vector<Area> france = french_areas();
  const Expectation expected{source.geometry,
                             source.unit,
                             [&](Vec3 point) {
                               const Vec3 place = locator.locate(point);
                               return any_contains(source.areas, place.x, place.y) &&
                                      any_contains(request.target.system.areas, place.x, place.y,
                                                   max_datum_shift);
                             },
                             [&](Vec3 point) {
                               const Vec3 place = locator.locate(point);
                               return any_contains(france, place.x, place.y);
                             },
                             [&](Vec3 point) { return hints.fit_elsewhere(source, point); },
                             request.source.has_heights() || request.target.has_heights(),
                             request.needs_epoch() && (!has_epoch || !options.epoch_column.empty())};
  Layout layout = find_layout(file, sample, expected, layout_options(options, source));
  if (!options.format.empty()) layout.height = read_circe_format(options.format).height;
  if (request.needs_epoch() && !has_epoch && !layout.epoch) {
    throw UsageError{
        "ITRF coordinates move with their plate, and need an epoch: give --epoch YEAR or --epoch-column "
        "COLUMN"};
  }
  return layout;
}

Request with_heights(Request request, const HeightPlan& heights) {
  request.converts_heights = heights.use != HeightUse::copied;
  return request;
}

OutputStyle style_for(const Options& options, const Request& request, const Layout& layout,
                      const HeightPlan& heights, Encoding encoding) {
  const System& target = request.target.system;
  // Sexagesimal angles stay so.
  const bool sexagesimal = layout.written_as >= Unit::dms && layout.written_as <= Unit::packed_dm;
  const Unit unit = unit_for(options.to_unit, target)
                        .value_or(target.unit == Unit::deg && sexagesimal ? layout.written_as : target.unit);
  return {target.geometry,
          unit,
          options.resolution.value_or(OutputStyle{}.resolution),
          heights.use,
          request.target_epoch,
          options.precision,
          options.factors,
          encoding == Encoding::windows1252};
}

}  // namespace

Job::Job(const Options& options, const Crs& source, const Crs& target, const std::string& file,
         std::string_view sample, Encoding encoding, Hints& hints)
    : encoding_{encoding},
      source_{source.system},
      target_{target.system},
      request_{request_for(options, source, target)},
      epoch_{epoch_for(options, request_)},
      layout_{layout_for(options, request_, source_, file, sample, epoch_.has_value(), hints)},
      heights_{plan_heights(source, target, layout_.z.has_value(), layout_.height,
                            !options.columns.empty() || !options.format.empty())},
      route_{with_heights(request_, heights_), source_, target_},
      style_{style_for(options, request_, layout_, heights_, encoding)},
      reader_{layout_, heights_.use, epoch_},
      writer_{layout_, style_} {}

void Job::convert(Batch& batch) const {
  reader_.read(batch.input, batch.rows, batch.points);
  if (batch.rows.too_long) return;
  route_.run(batch.points);
  batch.output =
      encoded(writer_.write(batch.input, batch.rows, batch.points, batch.buffer), encoding_, batch.encoded);
}

Vec3 Job::input_point(const Batch& batch, std::size_t row) const {
  const auto value = [&](Part part, Unit unit) {
    const CellSpan& cell = batch.rows.rows[row][part];
    return read_coordinate(std::string_view{batch.input}.substr(cell.begin, cell.end - cell.begin), unit,
                           layout_.style)
        .value;
  };
  return {value(Part::x, layout_.unit), value(Part::y, layout_.unit), value(Part::z, layout_.height_unit)};
}

}  // namespace proj_ign
