#include "points/rewrite/journal.h"

#include <algorithm>

#include "base/error.h"
#include "base/wording.h"
#include "points/layout/doubt.h"

namespace proj_ign::points {
namespace {

using route::Refusal;

/// Hints take a tenth of a millisecond each, so a file in the wrong system gets no more than this.
constexpr std::size_t max_hints = 1000;

bool is_refusal(Refusal refusal) { return refusal != Refusal::none; }

}  // namespace

void Journal::note(const Note& note) {
  if (note.kind == Note::Kind::loss) outcome_.losses.push_back(note.text);
  observer_.noted(note);
}

Outcome Journal::outcome(const std::string& file) {
  if (outcome_.converted + outcome_.refused == 0) throw NoPoints{file, tr("the file holds no points")};
  return std::move(outcome_);
}

void Journal::begin(const Job& job, const Source& source, std::size_t line, const std::string& container) {
  source_ = &source;
  line_ = line;
  counts_.clear();
  Passage& passage = outcome_.passages.emplace_back(job.passage());
  passage.container = container;
  passage.first_line = line;
  observer_.began(passage);
  for (const Note& note : passage.layout.notes) {
    if (note.kind == Note::Kind::loss) outcome_.losses.push_back(note.text);
  }
  for (const Box& area : passage.request.source.horizontal.areas) {
    if (area.east > area.west && area.east - area.west < 90) outcome_.map.add_area(area);
  }
}

void Journal::count(const route::Route* route, std::size_t operation, std::size_t points) {
  auto found = std::ranges::find_if(
      counts_, [&](const Count& each) { return each.route == route && each.operation == operation; });
  if (found == counts_.end()) found = counts_.insert(found, {route, operation, 0});
  found->points += points;
  outcome_.converted += points;
}

std::string Journal::cause_of(const Job& job, const Batch& batch, const PointRow& row, std::size_t point) {
  const route::Route& route = *row.system->route;
  const Layout& layout = job.layout();
  std::string cause = route.cause(batch.points, point);
  const Refusal refusal = batch.points.refusals[point];
  const bool is_misplaced = refusal == Refusal::outside_source || refusal == Refusal::outside_target;
  if (!is_misplaced || point != row.first_point || outcome_.refused >= max_hints ||
      row.system->geometry != layout.geometry)
    return cause;
  std::vector<Cell> cells;
  split_cells(std::string_view{batch.input}.substr(row.begin, row.end - row.begin), layout.dialect, cells);
  const auto given =
      read_point(cells, layout.readings[0], layout.style, layout.geometry == Geometry::geocentric);
  return given ? cause + hints_.for_point(route.source(), layout.readings[0], *given) : cause;
}

void Journal::refuse(const Batch& batch, const PointRow& row, std::string cause) {
  RefusedLine refused{source_->number_of(line_ + row.line), std::move(cause)};
  observer_.refused(source_->name(), refused);
  if (outcome_.refused++ >= Outcome::max_listed) return;
  const std::string text = as_utf8(std::string_view{batch.input}.substr(row.begin, row.end - row.begin));
  const std::string_view start = first_characters(text, 200);
  refused.text = cat(start, start.size() < text.size() ? "..." : "");
  outcome_.refusals.push_back(std::move(refused));
}

void Journal::keep(const Job& job, const Batch& batch, const PointRow& row, bool refused) {
  const route::PointBlock& points = batch.points;
  if (settings_.has_report && !refused && listed_ < Outcome::max_listed) {
    for (ListedPoint& point : job.writer().list(batch.input, row, points)) {
      if (!point.before[0].empty() && listed_++ >= Outcome::max_listed) break;
      point.line = source_->number_of(line_ + point.line);
      outcome_.passages.back().listed.push_back(std::move(point));
    }
  }
  for (std::size_t i = row.first_point; i < row.first_point + row.points - row.repeats; ++i) {
    if (settings_.has_report) outcome_.map.add(points.longitude[i], points.latitude[i], refused);
    if (!settings_.keeps_points || refused) continue;
    if (outcome_.points.size() == Outcome::max_points)
      throw DataError{source_->name(),
                      tr("it has more than {limit} points, which is too many to list: give -o",
                         {{"limit", Outcome::max_points}})};
    const double unit = row.system->route->request().target.horizontal.unit;
    outcome_.points.push_back({source_->number_of(line_ + row.line),
                               {points.x[i] / unit, points.y[i] / unit, points.z[i]},
                               job.layout().has_heights || job.style().geometry == Geometry::geocentric,
                               points.details.empty() ? route::PointDetails{} : points.details[i]});
  }
}

void Journal::record(const Job& job, const Batch& batch, std::optional<double> progress) {
  if (batch.rows.too_long) throw DataError{source_->name(), line_ + batch.rows.lines, tr(record_too_long)};
  const route::PointBlock& points = batch.points;
  const std::vector<PointRow>& rows = batch.rows.rows;
  const bool uneventful =
      !job.layout().system && !settings_.has_report && !settings_.keeps_points &&
      std::ranges::none_of(points.refusals, is_refusal) &&
      std::ranges::adjacent_find(points.operations, std::not_equal_to{}) == points.operations.end();
  std::size_t repeats = 0;
  for (const PointRow& row : rows) {
    outcome_.without_position += row.has_no_position ? 1 : 0;
    repeats += row.repeats;
  }
  if (uneventful && points.size() > 0)
    count(rows[0].system->route.get(), points.operations[0], points.size() - repeats);
  auto unread = batch.rows.unread.begin();
  for (std::size_t index = 0; !uneventful && index < rows.size(); ++index) {
    const PointRow& row = rows[index];
    const std::size_t end = row.first_point + row.points;
    std::size_t refused = row.first_point;
    while (refused < end && !is_refusal(points.refusals[refused])) ++refused;
    if (unread != batch.rows.unread.end() && unread->row == index) {
      refuse(batch, row, unread++->cause);
    } else if (refused < end) {
      refuse(batch, row, cause_of(job, batch, row, refused));
    }
    for (std::size_t i = row.first_point; refused == end && i < end - row.repeats; ++i)
      count(row.system->route.get(), points.operations[i], 1);
    keep(job, batch, row, refused < end);
  }
  line_ += batch.rows.lines;
  observer_.advanced(line_ - 1, progress);
}

void Journal::end() {
  Passage& passage = outcome_.passages.back();
  for (const auto& [route, operation, points] : counts_)
    passage.operations.push_back({route->request().source, route->operation(operation), points});
  observer_.ended(passage);
}

}  // namespace proj_ign::points
