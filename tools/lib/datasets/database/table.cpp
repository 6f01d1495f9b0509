#include "datasets/database/table.h"

#include <algorithm>

#include "datasets/database/geometry_blob.h"
#include "points/layout/headings.h"

namespace proj_ign::datasets::database {
namespace {

/// Of one row in `stride`.
Survey survey_rows(const Connection& connection, const Table& table, const std::string& column,
                   bool with_fields, std::uint64_t stride) {
  Survey survey;
  std::string query = cat("SELECT ", table.key, ", ", column.empty() ? "NULL" : quoted_name(column));
  for (std::size_t i = 0; with_fields && i < table.fields.size(); ++i) {
    survey.add_field(table.fields[i]);
    query += ", " + quoted_name(table.fields[i].name);
  }
  Statement row = connection.prepare(
      cat(query, " FROM ", quoted_name(table.name), " WHERE ", table.key, " >= ? ORDER BY 1"));
  std::string bytes;
  std::vector<VertexRun> runs;
  for (row.with({INT64_MIN}); row.step(); survey.end_feature()) {
    bytes.clear();
    runs.clear();
    const std::int64_t id = row.integer(0);
    append_geometry_of(id, geometry_in(row, 1), bytes, runs);
    add_to(survey, bytes.data(), runs);
    for (std::size_t i = 0; with_fields && i < table.fields.size(); ++i) {
      const int at = static_cast<int>(i) + 2;
      if (row.type(at) == SQLITE_TEXT) survey.add_value(i, row.text(at));
      if (row.type(at) == SQLITE_FLOAT || row.type(at) == SQLITE_INTEGER) survey.add_value(i, row.real(at));
    }
    if (stride > 1 && (column.empty() || survey.has_vertices()) &&
        id < INT64_MAX - static_cast<std::int64_t>(stride))
      row.with({id + static_cast<std::int64_t>(stride)});
  }
  return survey;
}

}  // namespace

Table::Table(const Connection& connection, std::string its_name) : name{std::move(its_name)} {
  std::vector<std::string> keys;
  for (const auto& row : connection.rows(
           R"(SELECT "from" FROM pragma_foreign_key_list(?1) UNION ALL
              SELECT part.name FROM pragma_index_list(?1) list, pragma_index_info(list.name) part WHERE list."unique")",
           {name}))
    keys.push_back(lower(row[0]));
  std::vector<std::string> primary;
  for (const auto& row : connection.rows("SELECT name, lower(type), pk FROM pragma_table_info(?)", {name})) {
    const std::string& type = row[1];
    const auto has = [&](std::string_view word) { return contains(type, word); };
    const bool is_geometry = has("point") || has("linestring") || has("polygon") || has("geom") ||
                             has("curve") || has("surface") || has("circular");
    // CREATE TABLE AS gives INT to a column of points, and NUM to other geometries.
    if (is_geometry || type.empty() || has("blob") || type == "int" || type == "num")
      blob_columns.push_back(row[0]);
    if (row[2] != "0") primary.push_back(row[0]);
    if (!is_geometry && !has("blob"))
      fields.push_back({row[0], row[2] != "0" || std::ranges::count(keys, lower(row[0])) > 0, has("int")});
  }
  try {
    connection.prepare("SELECT _rowid_ FROM " + quoted_name(name));
  } catch (const SchemaError&) {
    // With a key of several columns its rows can be read, but not told apart.
    key = primary.size() == 1 ? quoted_name(primary[0]) : "(0.5)";
  }
}

void describe_rows(const Connection& connection, const Table& table, const std::string& column, Depth depth,
                   Layer& layer) {
  const std::string from = " FROM " + quoted_name(table.name);
  Statement range =
      connection.prepare(cat("SELECT (SELECT min(", table.key, ')', from, "), (SELECT max(", table.key, ')',
                             from, "), ", depth == Depth::system ? "NULL" : "(SELECT count(*)" + from + ')'));
  range.step();
  const bool with_fields = depth == Depth::fields;
  const bool names_coordinates = std::ranges::any_of(table.fields, [](const Field& field) {
    return points::read_heading(field.name).role == points::Role::x;
  });
  // Keys may leave wide gaps, so a small table is read whole.
  const bool reads_all =
      range.type(0) != SQLITE_INTEGER || (column.empty() && names_coordinates) ||
      (depth != Depth::system && range.integer(2) <= static_cast<std::int64_t>(Survey::enough_features));
  const std::uint64_t stride =
      reads_all
          ? 1
          : (static_cast<std::uint64_t>(range.integer(1)) - static_cast<std::uint64_t>(range.integer(0))) /
                    Survey::enough_features +
                1;
  if (!column.empty() || with_fields) {
    Survey survey = survey_rows(connection, table, column, with_fields, stride);
    if (with_fields && stride > 1 && survey.has_points())
      survey = survey_rows(connection, table, column, true, 1);
    survey.describe(layer);
  }
  layer.features =
      depth == Depth::system ? std::nullopt : std::optional{static_cast<std::size_t>(range.integer(2))};
}

std::string_view geometry_in(const Statement& row, int column) {
  if (row.type(column) == SQLITE_NULL) return {};
  if (row.type(column) != SQLITE_BLOB && !row.text(column).empty())
    throw DatasetError{"not_converted",
                       tr("its geometries are stored as text: save it as a GeoPackage first")};
  return row.blob(column);
}

void append_geometry_of(std::int64_t id, std::string_view blob, std::string& bytes,
                        std::vector<VertexRun>& runs) {
  try {
    if (!blob.empty()) append_geometry(blob, bytes, runs);
  } catch (const DatasetError& error) {
    throw DatasetError{{error.code(), tr("feature {id} cannot be converted: {cause}",
                                         {{"id", id}, {"cause", error.what()}})}};
  }
}

}  // namespace proj_ign::datasets::database
