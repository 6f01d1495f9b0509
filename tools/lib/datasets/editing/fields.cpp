#include "datasets/editing/fields.h"

#include <algorithm>
#include <cmath>

#include "base/wording.h"
#include "points/layout/headings.h"

namespace proj_ign::datasets {
namespace {

/// Whether a field with this name would lie once it is converted.
bool names_old_system(const std::string& name, const LayerTransform& transform) {
  const points::Heading heading = points::read_heading(name);
  const bool has_angles = transform.source().horizontal.geometry == Geometry::geographic;
  if (heading.family == points::Family::angles && has_angles && transform.changes_unit()) return true;
  // X_2019 has a year, and X_GPS says how a point was measured.
  if (heading.system == "gps") return has_angles;
  if (!std::ranges::all_of(heading.system, is_digit)) return true;
  return heading.system == "84" || "EPSG:" + heading.system == transform.source().horizontal.code;
}

Argument listed(const std::vector<std::string>& names) { return {"fields", printable(joined(names, ", "))}; }

}  // namespace

void add_field_pair(LinkedFields& linked, const std::array<std::string, 2>& names) {
  const auto named = [&](const std::string& name) {
    return std::ranges::find_if(linked.numbers,
                                [&](const auto& each) { return lower(each.first.name) == lower(name); });
  };
  const auto x = named(names[0]);
  const auto y = named(names[1]);
  if (x == linked.numbers.end() || y == linked.numbers.end() || x == y) return;
  const auto is_one_of_them = [&](const std::string& name) {
    return name == x->first.name || name == y->first.name;
  };
  if (std::ranges::any_of(linked.pairs, [&](const FieldPair& pair) {
        return is_one_of_them(pair.x.name) || is_one_of_them(pair.y.name);
      }))
    return;
  linked.pairs.push_back({x->first, y->first, x->second && y->second});
  std::erase_if(linked.other_coordinates, is_one_of_them);
}

void plan_fields(LayerJob& job) {
  const LayerTransform& transform = *job.transform;
  const LinkedFields& linked = job.layer.fields;
  if (transform.converts_heights() && !linked.heights.empty())
    job.lose("old_coordinates",
             tr("these fields still hold the old heights: {fields}", {listed(linked.heights)}));
  if (!transform.moves_points()) return;
  std::vector<std::string> converted;
  std::vector<std::string> keys;
  std::vector<std::string> naming = linked.system_names;
  std::vector<std::string> stale;
  for (const FieldPair& pair : linked.pairs) {
    const bool cannot_hold = transform.gives_angles() && (pair.x.is_integer || pair.y.is_integer);
    auto& names = pair.x.is_key || pair.y.is_key ? keys
                  : names_old_system(pair.x.name, transform) || names_old_system(pair.y.name, transform)
                      ? naming
                  : cannot_hold ? stale
                                : converted;
    names.insert(names.end(), {pair.x.name, pair.y.name});
    if (&names == &converted) job.field_pairs.push_back(pair);
  }
  // Beside a projected geometry, degrees on a modern frame are as true as they were.
  const route::Horizontal& source = transform.source().horizontal;
  const bool are_plain_degrees =
      source.geometry == Geometry::geographic && source.knows_ellipsoidal_heights && transform.changes_unit();
  for (const std::string& name : linked.other_coordinates)
    (are_plain_degrees || names_old_system(name, transform) ? naming : stale).push_back(name);
  if (!converted.empty()) job.note(tr("these fields follow their point: {fields}", {listed(converted)}));
  if (!keys.empty())
    job.note(tr("these fields repeat the point, but stay because of a key: {fields}", {listed(keys)}));
  if (!naming.empty()) job.note(tr("these fields name the old system, and stay: {fields}", {listed(naming)}));
  if (!linked.measures.empty())
    job.note(
        tr("these lengths, areas or angles are not computed again: {fields}", {listed(linked.measures)}));
  if (!stale.empty())
    job.lose("old_coordinates",
             tr("these fields still hold coordinates in the old system: {fields}", {listed(stale)}));
}

void report_unconverted_rows(LayerJob& job, std::size_t rows) {
  if (rows == 0) return;
  std::vector<std::string> names;
  for (const FieldPair& pair : job.field_pairs) names.insert(names.end(), {pair.x.name, pair.y.name});
  job.lose("old_coordinates",
           trn("in {count} row, the fields {fields} do not give a point that can be converted, and stay",
               "in {count} rows, the fields {fields} do not give a point that can be converted, and stay",
               rows, {listed(names)}));
}

bool FieldBatch::add(const std::optional<Number>& x, const std::optional<Number>& y) {
  if (is_marker(x ? &*x : nullptr, y ? &*y : nullptr)) return false;
  if (!x || !y) {
    ++unconverted_rows;
    return false;
  }
  points_.x.push_back(x->value);
  points_.y.push_back(y->value);
  points_.z.push_back(0);
  return true;
}

void FieldBatch::transform(const LayerTransform& transform) {
  if (points_.size() > 0) transform.apply(points_, false);
}

std::optional<Vec3> FieldBatch::next() {
  const Vec3 point{points_.x.at(next_), points_.y.at(next_)};
  ++next_;
  if (!std::isnan(point.x)) return point;
  ++unconverted_rows;
  return std::nullopt;
}

void FieldBatch::clear() {
  for (auto* axis : {&points_.x, &points_.y, &points_.z}) axis->clear();
  next_ = 0;
}

}  // namespace proj_ign::datasets
