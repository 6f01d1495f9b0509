#include "datasets/database/table.h"

#include <algorithm>

#include "base/wording.h"
#include "datasets/database/geometry_blob.h"
#include "datasets/editing/fields.h"
#include "datasets/editing/number.h"
#include "points/headings.h"

namespace proj_ign::datasets::database {
namespace {

/// Empty for NULL.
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

/// Reads some rows, transforms them together, then has one UPDATE ask for their new values.
class RowConverter {
 public:
  RowConverter(const Connection& connection, const Table& table, const GeometryColumn& column, LayerJob& job,
               std::optional<std::int32_t> srid)
      : connection_{connection}, table_{table}, column_{column}, job_{job}, srid_{srid} {
    define("proj_ign_geometry", 1, [](sqlite3_context* context, int, sqlite3_value** arguments) {
      auto& self = *static_cast<RowConverter*>(sqlite3_user_data(context));
      const Row& row = self.rows_[self.index_of(arguments[0])];
      if (!row.is_null)
        sqlite3_result_blob64(context, self.batch_.bytes.data() + row.start, row.size, nullptr);
    });
    define("proj_ign_field", 3, [](sqlite3_context* context, int, sqlite3_value** arguments) {
      auto& self = *static_cast<RowConverter*>(sqlite3_user_data(context));
      const Value& value = self.cells_[2 * self.job_.field_pairs.size() * self.index_of(arguments[0]) +
                                       static_cast<std::size_t>(sqlite3_value_int(arguments[1]))]
                               .value;
      if (const auto* text = std::get_if<std::string>(&value))
        return sqlite3_result_text(context, text->c_str(), -1, nullptr);
      if (const auto* integer = std::get_if<std::int64_t>(&value))
        return sqlite3_result_int64(context, *integer);
      if (const auto* real = std::get_if<double>(&value)) return sqlite3_result_double(context, *real);
      sqlite3_result_value(context, arguments[2]);
    });
  }

  ConvertedColumn run(const std::function<void(double)>& advanced) {
    std::string selected = quoted_name(column_.column);
    std::string set = cat(selected, " = proj_ign_geometry(", table_.key, ')');
    for (int rank = 0; const FieldPair& pair : job_.field_pairs) {
      for (const std::string& name : {quoted_name(pair.x.name), quoted_name(pair.y.name)}) {
        selected += ", " + name;
        set += cat(", ", name, " = proj_ign_field(", table_.key, ", ", rank++, ", ", name, ')');
      }
    }
    const std::string table = quoted_name(table_.name);
    Statement select = connection_.prepare(cat("SELECT ", table_.key, ", ", selected, " FROM ", table,
                                               " WHERE ", table_.key, " >= ? ORDER BY 1"));
    // OR FAIL, because a table's own ON CONFLICT REPLACE would delete rows.
    Statement update = connection_.prepare(
        cat("UPDATE OR FAIL ", table, " SET ", set, " WHERE ", table_.key, " BETWEEN ? AND ?"));
    std::size_t done = 0;
    for (std::int64_t next = INT64_MIN;; next = rows_.back().id + 1) {
      batch_.clear();
      fields_.clear();
      rows_.clear();
      cells_.clear();
      for (select.with({next}); !batch_.is_full() && select.step();) add(select);
      select.reset();
      if (rows_.empty()) break;
      transform();
      if (srid_) update.with({rows_.front().id, rows_.back().id}).step();
      advanced(static_cast<double>(done += rows_.size()) /
               static_cast<double>(job_.layer.features.value_or(done)));
      if (!batch_.is_full() || rows_.back().id == INT64_MAX) break;
    }
    report_unconverted_rows(job_, fields_.unconverted_rows);
    return converted_;
  }

 private:
  struct Row {
    std::int64_t id;
    std::size_t start;
    std::size_t size;
    bool is_null;
  };
  struct Cell {
    std::optional<Number> old;
    int type;
    bool is_added = false;
    /// None if it stays.
    Value value;
  };

  void define(const char* name, int arguments, void (*function)(sqlite3_context*, int, sqlite3_value**)) {
    sqlite3_create_function(connection_.handle(), name, arguments, SQLITE_UTF8 | SQLITE_DIRECTONLY, this,
                            function, nullptr, nullptr);
  }

  std::size_t index_of(sqlite3_value* key) {
    const std::int64_t id = sqlite3_value_int64(key);
    if (last_ + 1 < rows_.size() && rows_[last_ + 1].id == id) return ++last_;
    return last_ = static_cast<std::size_t>(
               std::ranges::lower_bound(rows_.begin(), rows_.end() - 1, id, {}, &Row::id) - rows_.begin());
  }

  void check_system(std::int64_t id, std::string_view blob) {
    // A program that gives a layer another system may leave the old one in every geometry.
    const auto srid = srid_in(blob).value_or(0);
    if (srid > 0 && srid != first_srid_.value_or(srid) &&
        (srid != column_.srid || first_srid_ != column_.srid)) {
      throw DatasetError{"doubtful_system",
                         tr("feature {id} has the system number {own}, and those before it have {others}",
                            {{"id", id}, {"own", srid}, {"others", first_srid_.value_or(0)}})};
    }
    if (srid > 0) first_srid_ = srid;
  }

  void add(const Statement& row) {
    if (row.type(0) != SQLITE_INTEGER)
      throw DatasetError{"not_converted", tr("its rows have no key that is a whole number")};
    const std::int64_t id = row.integer(0);
    const std::size_t start = batch_.bytes.size();
    const bool is_null = row.type(1) == SQLITE_NULL;
    const std::string_view blob = geometry_in(row, 1);
    check_system(id, blob);
    append_geometry_of(id, blob, batch_.bytes, batch_.runs);
    batch_.end_geometry();
    rows_.push_back({id, start, batch_.bytes.size() - start, is_null});
    for (int at = 2; at < 2 + 2 * std::ssize(job_.field_pairs); at += 2) {
      for (const int axis : {0, 1}) {
        const int type = row.type(at + axis);
        const auto old = type == SQLITE_TEXT ? read_value(row.text(at + axis))
                         : type == SQLITE_FLOAT || type == SQLITE_INTEGER
                             ? std::optional{Number{row.real(at + axis)}}
                             : std::nullopt;
        cells_.push_back({old, type});
      }
      cells_.back().is_added = fields_.add(cells_[cells_.size() - 2].old, cells_.back().old);
    }
  }

  void transform() {
    const LayerTransform& transform = *job_.transform;
    if (const auto refused = batch_.transform(transform))
      refuse_feature(cat(rows_[refused->index].id), refused->cause);
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const Bounds bounds = batch_.bounds_of(i);
      converted_.bounds.add(bounds);
      converted_.geometries += bounds.is_empty() ? 0 : 1;
      set_header({batch_.bytes.data() + rows_[i].start, rows_[i].size}, srid_.value_or(0), bounds,
                 transform.converts_heights());
    }
    fields_.transform(transform);
    for (std::size_t i = 0; i < cells_.size(); i += 2) {
      const auto point = cells_[i + 1].is_added ? fields_.next() : std::nullopt;
      for (std::size_t axis = 0; point && axis < 2; ++axis) {
        Cell& cell = cells_[i + axis];
        const Number old = cell.old.value_or(Number{});
        const double value = axis == 0 ? point->x : point->y;
        const Precision precision =
            precision_of(old, transform, job_.field_pairs[i / 2 % job_.field_pairs.size()]);
        cell.value = cell.type == SQLITE_TEXT      ? Value{number_text(value, precision, old.mark)}
                     : precision.rounded > 0       ? Value{value}
                     : cell.type == SQLITE_INTEGER ? Value{static_cast<std::int64_t>(std::llround(value))}
                                                   : Value{std::round(value)};
      }
    }
  }

  const Connection& connection_;
  const Table& table_;
  const GeometryColumn& column_;
  LayerJob& job_;
  std::optional<std::int32_t> srid_;
  std::optional<std::int32_t> first_srid_;
  GeometryBatch batch_;
  FieldBatch fields_;
  std::vector<Row> rows_;
  std::vector<Cell> cells_;
  std::size_t last_ = 0;
  ConvertedColumn converted_;
};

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
    if (is_geometry || type.empty() || has("blob")) blob_columns.push_back(row[0]);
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

ConvertedColumn convert_rows(const Connection& connection, const Table& table, const GeometryColumn& column,
                             LayerJob& job, std::optional<std::int32_t> srid,
                             const std::function<void(double)>& advanced) {
  return RowConverter{connection, table, column, job, srid}.run(advanced);
}

}  // namespace proj_ign::datasets::database
