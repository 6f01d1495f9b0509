#include "points/report/report.h"

#include <algorithm>
#include <filesystem>

#include "base/encoding.h"
#include "base/locations.h"
#include "base/wording.h"
#include "points/report/account.h"
#include "report/checksum.h"
#include "report/page.h"

namespace proj_ign::points {
namespace {

using report::Page;

std::string projection_text(const Projection& projection) {
  constexpr std::array methods{translatable("Lambert conformal conic"),
                               translatable("polar stereographic"),
                               translatable("transverse Mercator"),
                               translatable("Gauss-Laborde"),
                               translatable("Lambert azimuthal equal-area"),
                               translatable("Mercator"),
                               translatable("Web Mercator")};
  const bool is_secant =
      projection.method == Projection::Method::lambert && projection.parallel_1 != projection.parallel_2;
  return tr(
      "{method}; origin at latitude {latitude}° and longitude {longitude}° from Greenwich, with X = {x} m "
      "and Y = {y} m; {scale}",
      {{"method", tr(methods.at(static_cast<std::size_t>(projection.method)))},
       {"latitude", rounded(projection.latitude, 9)},
       {"longitude", rounded(projection.longitude, 9)},
       {"x", rounded(projection.easting, 4)},
       {"y", rounded(projection.northing, 4)},
       {"scale", is_secant ? tr("standard parallels {first}° and {second}°",
                                {{"first", rounded(projection.parallel_1, 9)},
                                 {"second", rounded(projection.parallel_2, 9)}})
                           : tr("scale factor {factor}", {{"factor", rounded(projection.scale, 10)}})}});
}

std::vector<Page::Row> system_rows(const route::Crs& crs) {
  const route::Horizontal& system = crs.horizontal;
  std::vector<Page::Row> rows{{tr("System"), crs.label()},
                              {tr("Datum"), system.datum_name},
                              {tr("Ellipsoid"), cat("a = ", rounded(system.ellipsoid.a, 4),
                                                    " m, b = ", rounded(system.ellipsoid.b(), 4), " m")}};
  if (system.meridian != 0)
    rows.push_back(
        {tr("Meridian"), tr("{longitude}° east of Greenwich", {{"longitude", rounded(system.meridian, 9)}})});
  if (system.projection) rows.push_back({tr("Projection"), projection_text(*system.projection)});
  for (const Box& area : system.areas) rows.push_back({tr("Area"), route::box_name(area)});
  return rows;
}

std::vector<Page::Row> operation_rows(const Passage::Use& use) {
  std::vector<Page::Row> rows{{tr("From"), use.source.label()},
                              {tr("Name"), use.operation.name},
                              {tr("Accuracy"), accuracy_of(use.operation)},
                              {tr("Points"), cat(use.points)}};
  for (int number = 0; const auto& [text, grid] : use.operation.parts) {
    if (!text.empty()) rows.push_back({tr("Step {number}", {{"number", ++number}}), text});
    auto file = grid.empty() ? std::nullopt : find_grid_file(native_grid_file(lower(grid)));
    if (!file && !grid.empty()) file = find_grid_file(grid);
    if (!file) continue;
    const Argument name{"file", file->filename()};
    const Argument sum{"sum", report::Sha256::of(*file)};
    rows.push_back({tr("Grid"), file->parent_path() == bundled_grid_folder()
                                    ? tr("{file} (bundled), SHA-256 {sum}", {name, sum})
                                    : tr("{file} (installed), SHA-256 {sum}", {name, sum})});
  }
  return rows;
}

/// Most bundled grids have no classes, and the accuracy of the route then stands for them.
std::string class_text(std::string_view precision, const Passage& passage) {
  if (precision.empty()) return tr("exact");
  if (precision.find_first_of("0123456789") != npos) return cat(precision);
  return passage.operations.size() == 1 && passage.operations[0].operation.accuracy
             ? cat('(', accuracy_of(passage.operations[0].operation), ')')
             : "";
}

void add_points(Page& page, const Passage& passage) {
  if (passage.listed.empty()) return;
  const auto any = [&](auto holds) { return std::ranges::any_of(passage.listed, holds); };
  const bool has_names = any([](const ListedPoint& point) { return !point.name.empty(); });
  const std::size_t before = any([](const ListedPoint& point) { return !point.before[2].empty(); }) ? 3 : 2;
  const std::size_t after = any([](const ListedPoint& point) { return !point.after[2].empty(); }) ? 3 : 2;
  const auto axis = [](Geometry geometry, std::size_t rank) {
    return rank == 2                          ? "Z"
           : geometry == Geometry::geographic ? (rank == 0 ? tr("Longitude") : tr("Latitude"))
           : rank == 0                        ? "X"
                                              : "Y";
  };
  Page::Row headings{has_names ? tr("Point") : tr("Line")};
  for (std::size_t i = 0; i < before; ++i)
    headings.push_back(tr("{axis} before", {{"axis", axis(passage.layout.geometry, i)}}));
  for (std::size_t i = 0; i < after; ++i)
    headings.push_back(tr("{axis} after", {{"axis", axis(passage.request.target.horizontal.geometry, i)}}));
  headings.push_back(tr("Precision"));
  if (passage.request.converts_heights) headings.push_back(tr("Precision of Z"));
  std::vector<Page::Row> rows;
  for (const ListedPoint& point : passage.listed) {
    Page::Row& row = rows.emplace_back(
        Page::Row{point.name.empty() ? cat(point.line) : cat(first_characters(point.name, 60))});
    for (std::size_t i = 0; i < before; ++i) row.push_back(as_utf8(point.before.at(i)));
    for (std::size_t i = 0; i < after; ++i) row.push_back(as_utf8(point.after.at(i)));
    row.push_back(point.before[0].empty() ? "" : class_text(point.details.precision, passage));
    if (passage.request.converts_heights)
      row.push_back(
          point.after[2] == point.before[2] ? "" : class_text(point.details.vertical_precision, passage));
  }
  page.heading(tr("Points"));
  page.table_of_numbers(headings, rows);
  page.paragraph(
      tr("The precision is Circé's class for the transformation at that point, or in brackets the accuracy "
         "of the whole route. It says nothing of the accuracy of the survey."));
}

void add_refusals(Page& page, const Outcome& outcome) {
  if (outcome.refused == 0) return;
  page.heading(tr("Refused lines"));
  std::vector<Page::Row> rows;
  rows.reserve(outcome.refusals.size());
  for (const RefusedLine& refused : outcome.refusals)
    rows.push_back({cat(refused.line), refused.cause, refused.text});
  page.table({tr("Line"), tr("Cause"), tr("Text")}, rows);
  if (const std::size_t more = outcome.refused - rows.size(); more > 0)
    page.paragraph(trn("{count} more line was refused.", "{count} more lines were refused.", more));
}

}  // namespace

std::string html_of(const Outcome& outcome, const Provenance& provenance) {
  const std::string file = std::filesystem::path{provenance.input}.filename().string();
  Page page{provenance.title.empty() ? tr("Transformation of {file}", {{"file", file}}) : provenance.title};
  if (!provenance.reference.empty())
    page.paragraph(tr("Job reference: {reference}", {{"reference", provenance.reference}}));
  page.paragraph(totals_of(outcome) + '.', outcome.refused > 0);
  for (const std::string& loss : outcome.losses) page.paragraph(loss, true);
  if (const auto map = outcome.map.drawing()) page.figure(*map, outcome.map.caption());
  page.heading(tr("Files"));
  page.facts({{tr("Date"), provenance.date},
              {tr("Input"), provenance.input},
              {"SHA-256", provenance.input_sha256},
              {tr("Output"), provenance.output}});
  for (const Passage& passage : outcome.passages) {
    page.heading(tr("Source"));
    auto rows = passage.has_system_per_row ? std::vector<Page::Row>{} : system_rows(passage.request.source);
    std::ranges::copy(reading_of(passage), std::back_inserter(rows));
    page.facts(rows);
    page.heading(tr("Target"));
    rows = system_rows(passage.request.target);
    rows.push_back({tr("Written in"), description_of(passage.written_in)});
    page.facts(rows);
    for (const Passage::Use& use : passage.operations) {
      page.heading(tr("Route"));
      page.facts(operation_rows(use));
    }
    add_points(page, passage);
  }
  if (outcome.converted > Outcome::max_listed)
    page.paragraph(tr("The first {listed} points of {count} are listed. The output has them all.",
                      {{"listed", Outcome::max_listed}, {"count", outcome.converted}}));
  add_refusals(page, outcome);
  page.blanks({tr("Name"), tr("Date"), tr("Signature")});
  return page.html();
}

}  // namespace proj_ign::points
