// The rows of a table, converted in batches.
#include <algorithm>
#include <future>

#include "datasets/database/geometry_blob.h"
#include "datasets/database/table.h"
#include "datasets/editing/fields.h"

namespace proj_ign::datasets::database {
namespace {

/// Some rows of a table, which are transformed together.
class RowBatch {
 public:
  explicit RowBatch(const LayerJob& job) : job_{job} {}

  bool is_empty() const { return rows_.empty(); }
  bool is_full() const { return geometries_.is_full(); }
  std::size_t size() const { return rows_.size(); }
  std::int64_t first_id() const { return rows_.front().id; }
  std::int64_t last_id() const { return rows_.back().id; }
  std::size_t unconverted_rows() const { return fields_.unconverted_rows; }

  void clear() {
    geometries_.clear();
    fields_.clear();
    rows_.clear();
    cells_.clear();
  }

  /// It has its key, its geometry, and then the fields of each pair.
  void add(const Statement& row) {
    const std::int64_t id = row.integer(0);
    const std::size_t start = geometries_.bytes.size();
    const bool is_null = row.type(1) == SQLITE_NULL;
    append_geometry_of(id, geometry_in(row, 1), geometries_.bytes, geometries_.runs);
    geometries_.end_geometry();
    rows_.push_back({id, start, geometries_.bytes.size() - start, is_null});
    for (int at = 2; at < 2 + 2 * std::ssize(job_.field_pairs); ++at) {
      const int type = row.type(at);
      const auto old = type == SQLITE_TEXT                              ? read_value(row.text(at))
                       : type == SQLITE_FLOAT || type == SQLITE_INTEGER ? std::optional{Number{row.real(at)}}
                                                                        : std::nullopt;
      cells_.push_back({old, type});
      if (at % 2 == 1) cells_.back().is_added = fields_.add(cells_[cells_.size() - 2].old, old);
    }
  }

  void transform(std::int32_t srid, ConvertedColumn& column) {
    const LayerTransform& transform = *job_.transform;
    if (const auto refused = geometries_.transform(transform))
      refuse_feature(cat(rows_[refused->index].id), refused->cause);
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const Bounds bounds = geometries_.bounds_of(i);
      column.bounds.add(bounds);
      column.geometries += bounds.is_empty() ? 0 : 1;
      set_header({geometries_.bytes.data() + rows_[i].start, rows_[i].size}, srid, bounds,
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
        if (cell.type == SQLITE_TEXT) {
          cell.value = number_text(value, precision, old.mark);
        } else if (cell.type == SQLITE_INTEGER && precision.rounded == 0) {
          cell.value = static_cast<std::int64_t>(std::llround(value));
        } else {
          cell.value = precision.rounded > 0 ? value : std::round(value);
        }
      }
    }
  }

  /// The SQL function of a key; or of a key, the rank of a field, and its old value.
  void give_value(sqlite3_context* context, std::span<sqlite3_value*> arguments) {
    const std::int64_t id = sqlite3_value_int64(arguments[0]);
    if (++last_asked_ >= rows_.size() || rows_[last_asked_].id != id)
      last_asked_ = static_cast<std::size_t>(
          std::ranges::lower_bound(rows_.begin(), rows_.end() - 1, id, {}, &Row::id) - rows_.begin());
    if (const Row& row = rows_[last_asked_]; arguments.size() == 1) {
      if (!row.is_null)
        sqlite3_result_blob64(context, geometries_.bytes.data() + row.start, row.size, nullptr);
      return;
    }
    const Value& value = cells_[2 * job_.field_pairs.size() * last_asked_ +
                                static_cast<std::size_t>(sqlite3_value_int(arguments[1]))]
                             .value;
    if (const auto* text = std::get_if<std::string>(&value))
      return sqlite3_result_text(context, text->c_str(), -1, nullptr);
    if (const auto* integer = std::get_if<std::int64_t>(&value))
      return sqlite3_result_int64(context, *integer);
    if (const auto* real = std::get_if<double>(&value)) return sqlite3_result_double(context, *real);
    sqlite3_result_value(context, arguments[2]);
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

  const LayerJob& job_;
  GeometryBatch geometries_;
  FieldBatch fields_;
  std::vector<Row> rows_;
  std::vector<Cell> cells_;
  std::size_t last_asked_ = 0;
};

/// One UPDATE asks a batch for its new values, while another thread transforms the next.
class RowConverter {
 public:
  RowConverter(const Connection& connection, const Table& table, const GeometryColumn& column, LayerJob& job)
      : connection_{connection},
        table_{table},
        column_{column},
        job_{job},
        batches_{RowBatch{job}, RowBatch{job}} {
    const auto give = [](sqlite3_context* context, int count, sqlite3_value** arguments) {
      static_cast<RowConverter*>(sqlite3_user_data(context))
          ->ready_->give_value(context, {arguments, static_cast<std::size_t>(count)});
    };
    sqlite3_create_function(connection.handle(), "proj_ign_value", -1, SQLITE_UTF8 | SQLITE_DIRECTONLY, this,
                            give, nullptr, nullptr);
  }
  RowConverter(const RowConverter&) = delete;
  RowConverter& operator=(const RowConverter&) = delete;
  ~RowConverter() {
    sqlite3_create_function(connection_.handle(), "proj_ign_value", -1, SQLITE_UTF8, nullptr, nullptr,
                            nullptr, nullptr);
  }

  ConvertedColumn run(std::optional<std::int32_t> srid, const std::function<void(double)>& advanced) {
    std::string selected = quoted_name(column_.column);
    std::string set = cat(selected, " = proj_ign_value(", table_.key, ')');
    for (int rank = 0; const FieldPair& pair : job_.field_pairs) {
      for (const std::string& name : {quoted_name(pair.x.name), quoted_name(pair.y.name)}) {
        selected += ", " + name;
        set += cat(", ", name, " = proj_ign_value(", table_.key, ", ", rank++, ", ", name, ')');
      }
    }
    const std::string table = quoted_name(table_.name);
    Statement select = connection_.prepare(cat("SELECT ", table_.key, ", ", selected, " FROM ", table,
                                               " WHERE ", table_.key, " >= ? ORDER BY 1"));
    // OR FAIL, because a table's own ON CONFLICT REPLACE would delete rows.
    Statement update = connection_.prepare(
        cat("UPDATE OR FAIL ", table, " SET ", set, " WHERE ", table_.key, " BETWEEN ? AND ?"));
    ConvertedColumn converted;
    const auto start = [&](RowBatch& batch) {
      return std::async(batch.is_full() ? std::launch::async : std::launch::deferred,
                        [&] { batch.transform(srid.value_or(0), converted); });
    };
    read(select, INT64_MIN, batches_[0]);
    std::future<void> transforming = start(batches_[0]);
    for (std::size_t turn = 0, done = 0; !batches_.at(turn).is_empty(); turn = 1 - turn) {
      ready_ = &batches_.at(turn);
      RowBatch& next = batches_.at(1 - turn);
      next.clear();
      if (ready_->is_full() && ready_->last_id() < INT64_MAX) read(select, ready_->last_id() + 1, next);
      transforming.get();
      transforming = start(next);
      if (srid) update.with({ready_->first_id(), ready_->last_id()}).step();
      done += ready_->size();
      advanced(static_cast<double>(done) / static_cast<double>(job_.layer.features.value_or(done)));
    }
    report_unconverted_rows(job_, batches_[0].unconverted_rows() + batches_[1].unconverted_rows());
    return converted;
  }

 private:
  void read(Statement& select, std::int64_t first_id, RowBatch& batch) {
    for (select.with({first_id}); !batch.is_full() && select.step(); batch.add(select)) {
      if (select.type(0) != SQLITE_INTEGER)
        throw DatasetError{"not_converted", tr("its rows have no key that is a whole number")};
      // A program that gives a layer another system may leave the old one in every geometry.
      const auto srid = srid_in(geometry_in(select, 1)).value_or(0);
      if (srid > 0 && srid != first_srid_.value_or(srid)) {
        throw DatasetError{
            "doubtful_system",
            tr("feature {id} has the system number {own}, and those before it have {others}",
               {{"id", select.integer(0)}, {"own", srid}, {"others", first_srid_.value_or(0)}})};
      }
      if (srid > 0) first_srid_ = srid;
    }
    select.reset();
  }

  const Connection& connection_;
  const Table& table_;
  const GeometryColumn& column_;
  LayerJob& job_;
  std::array<RowBatch, 2> batches_;
  RowBatch* ready_ = nullptr;
  std::optional<std::int32_t> first_srid_;
};

}  // namespace

ConvertedColumn convert_rows(const Connection& connection, const Table& table, const GeometryColumn& column,
                             LayerJob& job, std::optional<std::int32_t> srid,
                             const std::function<void(double)>& advanced) {
  return RowConverter{connection, table, column, job}.run(srid, advanced);
}

}  // namespace proj_ign::datasets::database
