#include "points/rewrite/job.h"

#include <algorithm>
#include <cmath>

#include "base/wording.h"
#include "points/layout/circe_format.h"
#include "points/layout/doubt.h"
#include "points/layout/system_column.h"
#include "registry/figures.h"
#include "route/names.h"

namespace proj_ign::points {
namespace {

using route::Crs;
using route::Horizontal;

/// Past this many, a column of systems holds something else.
constexpr std::size_t max_systems = 1000;

Unit own_unit(const Horizontal& system) {
  return system.geometry != Geometry::geographic ? Unit::m : system.unit == 0.9 ? Unit::grad : Unit::deg;
}

std::optional<Unit> checked(std::optional<Unit> unit, const Horizontal& system) {
  if (unit && is_angle(*unit) != (system.geometry == Geometry::geographic))
    throw UsageError{
        tr("{system} cannot be in {unit}", {{"system", system.label()}, {"unit", description_of(*unit)}})};
  return unit;
}

/// From a static frame, the only epoch is that of the result.
std::optional<double> epoch_for(const Settings& settings, const std::vector<Crs>& sources,
                                const Crs& target) {
  const bool from_itrf =
      std::ranges::any_of(sources, [](const Crs& source) { return source.horizontal.has_epochs(); });
  const bool has_own = settings.epoch || !settings.epoch_column.empty();
  if (has_own && !from_itrf && !target.horizontal.has_epochs())
    throw UsageError{tr("only ITRF coordinates have an epoch")};
  if (settings.to_epoch && !target.horizontal.has_epochs())
    throw UsageError{tr("--to-epoch needs an ITRF system after --to")};
  if (from_itrf || !settings.to_epoch) return settings.epoch;
  if (has_own)
    throw UsageError{tr("{system} has no epoch: give --to-epoch alone", {{"system", sources[0].label()}})};
  return settings.to_epoch;
}

}  // namespace

LayoutOptions layout_options(const Settings& settings, const Horizontal* source) {
  LayoutOptions given{.separator = settings.separator,
                      .decimal = settings.decimal,
                      .unit = source != nullptr ? checked(settings.from_unit, *source) : settings.from_unit,
                      .columns = settings.columns,
                      .has_y_first = settings.has_y_first,
                      .epoch_column = settings.epoch_column,
                      .least_evidence = settings.least_evidence,
                      .has_fixed_columns = settings.has_fixed_columns};
  if (settings.format.empty()) return given;
  const CirceFormat format = read_circe_format(settings.format);
  if (source != nullptr && format.geometry != source->geometry) {
    throw UsageError{tr("the format {format} is for another kind of coordinates than those of {system}",
                        {{"format", settings.format}, {"system", source->label()}})};
  }
  given.columns = {joined(format.columns, ",")};
  if (!given.unit) given.unit = format.unit;
  return given;
}

Job::Job(const Settings& settings, const std::optional<Crs>& source, const std::optional<Crs>& target,
         const Opening& opening, Encoding encoding, Hints& hints, route::Elsewhere& elsewhere)
    : settings_{settings},
      target_{target ? *target : route::target_named(settings.to, elsewhere)},
      picks_zone_{!target},
      by_row_{!source || !settings.system_column.empty()},
      opening_{opening},
      encoding_{encoding},
      elsewhere_{elsewhere} {
  const auto column = find_system_column(opening, settings.system_column, settings.separator, elsewhere);
  if (!source && !column) throw UsageError{tr("--from is required (see --help)")};
  std::vector<Crs> sources;
  if (by_row_ && column) {
    for (const auto& [cell, crs] : column->systems) sources.push_back(crs);
    settings_.separator = column->separator;
  }
  if (source) sources.push_back(*source);
  epoch_ = epoch_for(settings, sources, target_);
  find_layout_for(sources, hints);
  // Altitudes that the file names count as a definition.
  const registry::Altitude* stated = layout_.stated_altitudes.only_altitude();
  if (stated != nullptr && layout_.has_heights && !sources[0].has_heights() && target_.has_heights()) {
    for (Crs& each : sources)
      each.altitudes = each.has_heights() ? each.altitudes : route::vertical_of(*stated);
    find_layout_for(sources, hints);
  }
  if (column && layout_.dialect.separator == column->separator) {
    std::erase(layout_.labels, column->column);
    by_row_ ? void(layout_.system = column->column) : layout_.labels.push_back(column->column);
  }
  locate_points(sources[0].horizontal);

  if (source) first_system_ = &(systems_[""] = system_for(sources.back()));
  if (!source && column) first_system_ = &(systems_[column->systems[0].first] = system_for(sources[0]));
  style_ = style_for(sources[0].horizontal);
  const Labels* labels =
      &labels_.emplace(layout_, first_system_->route->request(), has_chosen_columns() || by_row_, elsewhere);
  reader_ = std::make_unique<RowReader>(
      layout_, [this](std::string_view cell) -> const RowSystem& { return system_of(cell); }, fits_, epoch_,
      labels);
  writer_ = std::make_unique<RowWriter>(layout_, style_, labels);
}

OutputStyle Job::style_for(const Horizontal& source) const {
  // Sexagesimal angles stay so.
  const bool sexagesimal = layout_.written_as >= Unit::dms && layout_.written_as <= Unit::packed_dm;
  const Horizontal& to = target_.horizontal;
  const bool changes = layout_.system || !gives_same_numbers(source, to);
  return {.geometry = to.geometry,
          .unit = checked(settings_.to_unit, to)
                      .value_or(own_unit(to) == Unit::deg && sexagesimal ? layout_.written_as : own_unit(to)),
          .resolution = settings_.resolution,
          .heights = first_system_->heights,
          .epoch = first_system_->route->request().target_epoch,
          .with_precision = settings_.with_precision,
          .with_factors = settings_.with_factors,
          .windows1252 = encoding_ == Encoding::windows1252,
          .appends = settings_.appends,
          .system_code = !changes          ? ""
                         : to.code.empty() ? to.name
                                           : to.code,
          .altitudes_name = target_.altitudes ? target_.altitudes->name : "",
          .srid = srid_of(to),
          .target = target_};
}

void Job::locate_points(const Horizontal& source) {
  const route::Locator locator{source};
  std::optional<Box> box;
  for (const Vec3& point : layout_.sample_points) {
    const Vec3 place = locator.locate(point);
    if (!any_contains(source.areas, place.x, place.y)) continue;
    if (!box) box = Box{place.x, place.y, place.x, place.y};
    box->extend_to(place.x, place.y);
  }
  if (box) place_ = {(box->west + box->east) / 2, (box->south + box->north) / 2};
  if (picks_zone_) target_ = route::target_named(settings_.to, elsewhere_, &source, place_.y);
}

void Job::find_layout_for(const std::vector<Crs>& sources, Hints& hints) {
  const Crs& first = sources[0];
  std::vector<route::Locator> locators;
  for (const Crs& source : sources) {
    if (source.horizontal.geometry == first.horizontal.geometry) locators.emplace_back(source.horizontal);
  }
  fits_ = [locators, areas = picks_zone_ ? std::vector{whole_world} : target_.horizontal.areas](Vec3 point) {
    return std::ranges::any_of(locators, [&](const route::Locator& locator) {
      const Vec3 place = locator.locate(point);
      return any_contains(locator.system().areas, place.x, place.y) &&
             any_contains(areas, place.x, place.y, route::max_datum_shift);
    });
  };
  const bool needs_epoch = request_from(first).needs_epoch();
  const Expectation expected{
      first.horizontal.geometry,
      own_unit(first.horizontal),
      fits_,
      [&](Vec3 point) {
        const Vec3 place = locators[0].locate(point);
        return registry::is_in_france(place.x, place.y);
      },
      [&](Vec3 point) { return hints.fit_elsewhere(first.horizontal, point); },
      first.has_heights() || target_.has_heights(),
      first.altitudes     ? HeightKind::altitude
      : first.ellipsoidal ? HeightKind::ellipsoidal
                          : HeightKind::unknown,
      needs_epoch && !epoch_,
      by_row_ ? nullptr : &first,
      [target = route::Locator{target_.horizontal}, this](Vec3 point) {
        const Vec3 place = target.locate(point);
        return picks_zone_ || any_contains(target.system().areas, place.x, place.y);
      },
      first.has_heights() && target_.has_heights() &&
          !(first.altitudes && target_.altitudes && first.altitudes->is(*target_.altitudes))};
  layout_ = find_layout(opening_, expected, layout_options(settings_, &first.horizontal));
  if (!settings_.format.empty()) layout_.readings[0].height = read_circe_format(settings_.format).height;
  if (target_.horizontal.geometry == Geometry::geocentric &&
      std::ranges::any_of(layout_.readings, &Reading::is_in_one_cell))
    throw UsageError{tr("points that are each in one cell cannot be written as geocentric coordinates")};
}

route::Request Job::request_from(const Crs& source) const {
  return {source,
          target_,
          false,
          source.horizontal.has_epochs() ? settings_.to_epoch : std::nullopt,
          settings_.with_precision || settings_.has_report,
          settings_.with_factors};
}

RowSystem Job::system_for(const Crs& source) const {
  route::Request request = request_from(source);
  if (request.needs_epoch() && !epoch_ && !layout_.epoch)
    throw UsageError{
        tr("ITRF coordinates move with their plate, and need an epoch: give --epoch YEAR or --epoch-column "
           "COLUMN")};
  if ((source.horizontal.geometry == Geometry::geocentric) != (layout_.geometry == Geometry::geocentric))
    throw UsageError{tr("geocentric coordinates cannot be in one file with others")};
  const HeightPlan heights = plan_heights(source, target_, opening_, layout_, place_, has_chosen_columns());
  request.converts_heights = heights.use != HeightUse::copied;
  // The heading has said so.
  if (request.converts_heights && layout_.has_heights && !source.altitudes) request.source.ellipsoidal = true;
  return {source.horizontal.geometry, own_unit(source.horizontal), heights, srid_of(source.horizontal),
          std::make_unique<route::Route>(request, elsewhere_)};
}

const RowSystem& Job::system_of(std::string_view cell) const {
  if (!layout_.system) return *first_system_;
  const std::lock_guard lock{naming_};
  if (const auto known = systems_.find(cell); known != systems_.end()) return known->second;
  if (systems_.size() >= max_systems)
    throw DataError{opening_.file, tr("its rows name more than {limit} systems", {{"limit", max_systems}})};
  RowSystem& system = systems_[cat(cell)];
  try {
    if (cell.empty()) throw DataError{tr("it is empty: give --from for such rows")};
    Crs named = crs_in_cell(cell, elsewhere_);
    if (!named.has_heights() && layout_.stated_altitudes.says_something())
      named.altitudes = first_system_->route->request().source.altitudes;
    system = system_for(named);
    if (system.heights.use != HeightUse::copied && first_system_->heights.use == HeightUse::copied)
      throw DataError{tr("the heights of {cell} would be converted, and those of the other rows are not",
                         {{"cell", excerpt(cell)}})};
  } catch (const std::runtime_error& error) {
    system = {.fault = error.what()};
  }
  return system;
}

void Job::run_routes(Batch& batch) const {
  route::PointBlock& points = batch.points;
  if (!layout_.system) return first_system_->route->run(points);
  std::map<const route::Route*, std::vector<std::size_t>> indices;
  for (const PointRow& row : batch.rows.rows) {
    for (std::size_t i = 0; i < row.points && row.system->route; ++i)
      indices[row.system->route.get()].push_back(row.first_point + i);
  }
  points.refusals.assign(points.size(), route::Refusal::failed);
  points.operations.assign(points.size(), 0);
  points.longitude = points.latitude = std::vector<double>(points.size(), NAN);
  points.details.resize(
      settings_.with_precision || settings_.has_report || settings_.with_factors ? points.size() : 0);
  for (const auto& [way, which] : indices) {
    route::PointBlock part = points.some(which);
    way->run(part);
    points.put(which, part);
  }
}

void Job::convert(Batch& batch) const {
  reader_->read(batch.input, batch.rows, batch.points);
  if (batch.rows.too_long) return;
  run_routes(batch);
  batch.output = writer_->write(batch.input, batch.rows, batch.points, batch.buffer);
}

Passage Job::passage() const {
  Passage passage{first_system_->route->request(),
                  layout_.system.has_value(),
                  layout_,
                  encoding_,
                  "",
                  first_system_->heights.account,
                  epoch_,
                  style_.unit,
                  !style_.appends && reorders(layout_, layout_.readings[0], style_)};
  passage.layout.preamble = passage.layout.header = passage.layout.units_row = {};
  passage.layout.header_cells.clear();
  passage.layout.titles.clear();
  writer_->describe_columns(passage);
  passage.request.with_precision = settings_.with_precision;
  return passage;
}

}  // namespace proj_ign::points
