#include "points/layout/list_sample.h"
#include "points/layout/loose_positions.h"

#include <algorithm>
#include <utility>

namespace proj_ign::points {
namespace {

constexpr std::size_t top_lines = 100;
constexpr std::size_t lines_above_rows = 5;
/// Of the rows that fill a column, this many are tried.
constexpr std::size_t tried_rows = 50;

}  // namespace

ListSampler::ListSampler(TextInput& input, std::size_t first_line, bool only_examines)
    : input_{input}, first_line_{first_line}, only_examines_{only_examines}, text_{input.opening()} {}

bool ListSampler::fills_new_column(std::string_view line) {
  constexpr std::size_t least_digits = 3;
  constexpr std::string_view separators = "\t;|,";
  const auto* own = std::ranges::find_if(separators, [&](char mark) { return line.find(mark) != npos; });
  const char separator = own != separators.end() ? *own : ' ';
  bool is_new = false;
  std::size_t column = 0;
  std::size_t digits = 0;
  for (const char letter : line) {
    if (letter == separator) {
      column += separator != ' ' || digits > 0 ? 1 : 0;
      digits = 0;
    } else if (is_digit(letter) && ++digits == least_digits && column < Sample::max_columns) {
      is_new = filled_[column]++ < tried_rows || is_new;
    }
  }
  return is_new;
}

bool ListSampler::next() {
  if (!alone_.empty()) {
    text_ = std::exchange(alone_, {});
    skipped_lines_ = above_alone_;
    return true;
  }
  if (filled_.empty()) {
    filled_.resize(Sample::max_columns);
    for (Records lines{text_, {}}; const auto line = lines.next();) {
      fills_new_column(line->text);
      if (++lines_seen_ <= top_lines) top_ = text_.substr(0, lines.offset());
    }
  }
  std::string rows;
  for (std::string block; rows.empty() && !(block = input_.look_ahead(only_examines_)).empty();) {
    std::size_t kept = 0;
    for (Records lines{block, {}}; const auto line = lines.next(); ++lines_seen_) {
      const std::string_view whole{line->text.data(), line->text.size() + line->ending.size()};
      const bool is_new = fills_new_column(line->text);
      if (is_new && rows.empty()) {
        alone_ = joined(recent_, "");
        above_alone_ = lines_seen_ - recent_.size();
      }
      if (is_new) rows += whole;
      if (!rows.empty() && ++kept <= 10 * top_lines) alone_ += whole;
      if (recent_.size() == lines_above_rows)
        std::rotate(recent_.begin(), recent_.begin() + 1, recent_.end());
      if (recent_.size() < lines_above_rows) recent_.emplace_back();
      recent_.back() = whole;
    }
  }
  text_ = top_ + rows;
  skipped_lines_ = 0;
  return !rows.empty();
}

double median_of(std::vector<double> values) {
  std::ranges::nth_element(values, values.begin() + std::ssize(values) / 2);
  return values[values.size() / 2];
}

Vec3 median_of(const std::vector<Vec3>& positions) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (const Vec3& position : positions) {
    xs.push_back(position.x);
    ys.push_back(position.y);
  }
  const Vec3 median{median_of(xs), median_of(ys)};
  return std::ranges::min(positions, {}, [&](Vec3 each) { return dot(each - median, each - median); });
}

std::vector<PointSet> point_sets_in(const Opening& opening, route::Fits& fits, const LayoutOptions& options,
                                    const ListSampler* sampler) {
  std::vector<PointSet> sets;
  const auto add = [&](Geometry geometry, bool must_fit) {
    if (options.unit && is_angle(*options.unit) != (geometry == Geometry::geographic)) return;
    if (geometry == Geometry::geocentric && !options.columns.empty() &&
        std::ranges::count(options.columns[0], ',') < 2)
      return;
    // Small numbers are in some Lambert zone, but are far likelier to be angles, or no coordinates at all.
    const auto fits_some = [&](Vec3 point) {
      return route::geometry_of(point) == geometry && !fits.of(geometry, point).empty();
    };
    const Unit unit = geometry == Geometry::geographic ? Unit::deg : Unit::m;
    for (Layout& layout : plausible_layouts(opening, {geometry, unit, fits_some}, options, must_fit)) {
      const Reading& reading = layout.readings[0];
      if (layout.sample_points.empty() || (sampler != nullptr && !sampler->allows(layout.header))) continue;
      for (Vec3& point : layout.sample_points) point = reading.x.unit == Unit::grad ? point / 0.9 : point;
      const std::string x = layout.name_of(reading.x.column);
      sets.push_back(
          {must_fit ? geometry : route::geometry_of(layout.sample_points[0]), std::move(layout.sample_points),
           layout.evidence,
           reading.is_in_one_cell()
               ? x
               : tr("{first} and {second}", {{"first", x}, {"second", layout.name_of(reading.y.column)}}),
           layout.stated_system, layout.stated_altitudes});
    }
  };
  if (std::ranges::count_if(opening.text, is_digit) < 4) return sets;
  add(Geometry::geocentric, true);
  if (!sets.empty()) return sets;
  add(Geometry::projected, true);
  add(Geometry::geographic, true);
  if (std::ranges::count(sets, Evidence::headings, &PointSet::evidence) == 0) add(Geometry::projected, false);
  std::ranges::stable_sort(sets, std::greater{}, &PointSet::evidence);
  std::erase_if(sets, [best = sets.empty() ? Evidence::none : sets[0].evidence](const PointSet& set) {
    return set.evidence < best;
  });
  return sets;
}

std::vector<PointSet> point_sets_in(ListSampler& sampler, route::Fits& fits, const LayoutOptions& options) {
  std::vector<PointSet> sets;
  const auto fits_some = [&](Vec3 point) { return !fits.of(Geometry::projected, point).empty(); };
  const auto card = stacked_position_in(sampler.opening().text, fits_some, Geometry::projected);
  while ((sets = point_sets_in(sampler.opening(), fits, options, &sampler)).empty() && sampler.next()) {
  }
  if (card && (sets.empty() || sets[0].evidence == Evidence::numbers))
    return {{.points = {card->point}, .evidence = Evidence::numbers, .is_stacked = true}};
  return sets;
}

std::vector<route::Crs> stated_systems(const PointSet& set) {
  std::vector<route::Crs> systems;
  const bool is_code = !set.stated_system.code.empty();
  for (const registry::System* system : set.stated_system.systems) {
    // The other codes of one system are for its heights, or for its later versions.
    if (system->geometry == set.geometry &&
        (is_code || (system->code == system->usual_code && system->datum.empty())))
      systems.push_back({route::horizontal_of(*system)});
  }
  return systems;
}

std::optional<Vec3> place_of(const std::vector<PointSet>& sets, const route::Horizontal& system,
                             double margin) {
  for (const PointSet& set : sets) {
    if (set.geometry != system.geometry) continue;
    const Vec3 place = route::Locator{system}.locate(system.unit * median_of(set.points));
    if (any_contains(system.areas, place.x, place.y, margin)) return place;
  }
  return std::nullopt;
}

}  // namespace proj_ign::points
