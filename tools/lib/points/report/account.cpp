#include "points/report/account.h"

#include <utility>

#include "base/wording.h"
#include "report/page.h"

namespace proj_ign::points {
namespace {

using report::Facts;

std::string dialect_of(const Passage& passage) {
  const Layout& layout = passage.layout;
  if (!passage.container.empty()) return passage.container;
  const char separator = layout.dialect.separator;
  std::vector<std::string> parts{cat(name_of(passage.encoding)),
                                 separator == Dialect::none ? tr("one point on each line")
                                 : separator == ' '         ? tr("spaces between cells")
                                 : separator == '\t'
                                     ? tr("tabs between cells")
                                     : tr("'{separator}' between cells", {{"separator", separator}}),
                                 layout.style.decimal == ',' ? tr("decimal comma") : tr("decimal point")};
  if (layout.preamble_lines > 0)
    parts.push_back(
        trn("{count} line above the points", "{count} lines above the points", layout.preamble_lines));
  return joined(parts, ", ");
}

std::string columns_of(const Layout& layout, const Reading& reading) {
  const auto name_of = [&](const Field& field) {
    std::vector<std::string> names;
    for (const std::size_t column : field.columns()) names.push_back(layout.name_of(column));
    return field.is_reversed
               ? tr("{column}, counted to the west or the south", {{"column", joined(names, " + ")}})
               : joined(names, " + ");
  };
  if (reading.repeats_position) return tr("height in {z}", {{"z", layout.name_of(reading.z.value_or(0))}});
  const Argument x{"x", name_of(reading.x)};
  const Argument y{"y", name_of(reading.y)};
  const Argument unit{
      "unit", description_of(&reading == layout.readings.data() ? layout.written_as : reading.x.unit)};
  std::string text =
      reading.is_in_one_cell()
          ? (reading.has_y_first
                 ? tr("points in {x}, with the latitude or the northing first, in {unit}", {x, unit})
                 : tr("points in {x}, in {unit}", {x, unit}))
      : layout.geometry == Geometry::projected
          ? tr("easting in {x}, northing in {y}, in {unit}", {x, y, unit})
      : layout.geometry == Geometry::geographic
          ? tr("longitude in {x}, latitude in {y}, in {unit}", {x, y, unit})
          : tr("X in {x}, Y in {y}, in {unit}", {x, y, unit});
  if (!reading.z) return text;
  const Argument z{"z", layout.name_of(*reading.z)};
  return cat(text, tr("; "),
             layout.geometry == Geometry::geocentric ? tr("Z in {z}", {z}) : tr("height in {z}", {z}));
}

Facts passage_facts(const Passage& passage) {
  Facts facts;
  if (!passage.has_system_per_row) facts.text("from", passage.request.source.code());
  facts.text("to", passage.request.target.code());
  facts.text("encoding", name_of(passage.encoding));
  facts.text("separator", cat(passage.layout.dialect.separator));
  facts.text("decimal", cat(passage.layout.style.decimal));
  std::vector<std::string> columns;
  for (const Reading& reading : passage.layout.readings) columns.push_back(reading.text());
  facts.texts("columns", columns);
  facts.text("from_unit", name_of(passage.layout.written_as));
  facts.text("to_unit", name_of(passage.written_in));
  facts.flag("converts_heights", passage.request.converts_heights);
  std::vector<Facts> operations;
  for (const Passage::Use& use : passage.operations) {
    Facts& each = operations.emplace_back();
    each.text("from", use.source.code());
    each.text("name", use.operation.name);
    if (use.operation.accuracy) each.number("accuracy", std::round(*use.operation.accuracy * 1e6) / 1e6);
    each.texts("grids", use.operation.grids());
    each.count("points", use.points);
  }
  facts.list("operations", operations);
  return facts;
}

}  // namespace

std::vector<report::Page::Row> reading_of(const Passage& passage, bool with_remedies) {
  const Layout& layout = passage.layout;
  std::vector<report::Page::Row> rows{{tr("Read as"), dialect_of(passage)}};
  for (const Reading& reading : layout.readings) rows.push_back({tr("Columns"), columns_of(layout, reading)});
  if (passage.puts_easting_first) rows.back()[1] += tr("; ") + tr("the output has the easting first");
  if (!passage.heights.empty()) rows.push_back({tr("Heights"), passage.heights});
  if (layout.system) rows.push_back({tr("System"), layout.name_of(*layout.system)});
  for (const std::size_t column : layout.labels) rows.push_back({tr("System"), layout.name_of(column)});
  if (layout.epoch) rows.push_back({tr("Epoch"), layout.name_of(*layout.epoch)});
  if (passage.epoch) rows.push_back({tr("Epoch"), cat(*passage.epoch)});
  for (const Note& note : layout.notes)
    rows.push_back({tr("Note"), with_remedies ? note.with_remedy() : note.text});
  return rows;
}

std::string accuracy_of(const route::Operation& operation) {
  if (!operation.accuracy) return tr("unknown");
  return *operation.accuracy == 0 ? tr("exact") : cat(rounded(*operation.accuracy, 3), " m");
}

std::string summary_of(const route::Operation& operation) {
  const Argument name{"name", operation.name};
  const Argument accuracy{"accuracy", accuracy_of(operation)};
  const auto grids = operation.grids();
  return grids.empty() ? tr("{name}; accuracy: {accuracy}", {name, accuracy})
                       : trn("{name}; accuracy: {accuracy}; grid: {grids}",
                             "{name}; accuracy: {accuracy}; grids: {grids}", grids.size(),
                             {name, accuracy, {"grids", joined(grids, ", ")}});
}

std::string totals_of(const Outcome& outcome) {
  return cat(
      trn("{count} point converted", "{count} points converted", outcome.converted),
      outcome.without_position > 0 ? ", " + trn("{count} row without a position",
                                                "{count} rows without a position", outcome.without_position)
                                   : "",
      outcome.refused > 0 ? ", " + trn("{count} line refused", "{count} lines refused", outcome.refused)
                          : "");
}

Facts facts_of(const Outcome& outcome) {
  Facts facts;
  facts.count("converted", outcome.converted);
  facts.count("refused", outcome.refused);
  facts.count("without_position", outcome.without_position);
  facts.texts("losses", outcome.losses);
  std::vector<Facts> items;
  items.reserve(outcome.passages.size());
  for (const Passage& passage : outcome.passages) items.push_back(passage_facts(passage));
  facts.list("passages", std::exchange(items, {}));
  for (const RefusedLine& refused : outcome.refusals) {
    Facts& each = items.emplace_back();
    each.count("line", refused.line);
    each.text("cause", refused.cause);
    each.text("text", refused.text);
  }
  facts.list("refusals", std::exchange(items, {}));
  for (const auto& [line, position, has_height, details] : outcome.points) {
    Facts& each = items.emplace_back();
    each.count("line", line);
    each.number("x", position.x);
    each.number("y", position.y);
    if (has_height) each.number("z", position.z);
    if (outcome.passages[0].request.with_precision) {
      each.text("precision", details.precision);
      each.text("vertical_precision", details.vertical_precision);
    }
    if (!outcome.passages[0].request.with_factors) continue;
    each.number("convergence_deg", details.convergence);
    each.number("alteration_mm_km", details.alteration);
  }
  if (!items.empty()) facts.list("points", std::move(items));
  return facts;
}

}  // namespace proj_ign::points
