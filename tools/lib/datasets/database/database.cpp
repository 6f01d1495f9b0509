// GeoPackage and SpatiaLite. The file is copied, and its geometries are updated in the copy.
#include <future>
#include <map>

#include "base/wording.h"
#include "datasets/crs/stated.h"
#include "datasets/database/geometry_blob.h"
#include "datasets/database/table.h"
#include "datasets/formats.h"
#include "datasets/qgis/stored.h"
#include "datasets/raster/raster.h"

namespace proj_ign::datasets {
namespace database {
namespace {

using Access = Connection::Access;

bool has_log(const Dataset& dataset) {
  return std::ranges::any_of(logs_of(dataset.name), [&](const fs::path& log) {
    return std::ranges::count(dataset.files, log) > 0 && file_size(dataset.folder / log) > 0;
  });
}

/// With its log, which SQLite plays into the copy, or undoes from it, when it first reads.
fs::path copy_into(const fs::path& folder, const Dataset& dataset) {
  copy_bytes(dataset.path(), folder / dataset.name);
  if (!has_log(dataset)) return folder / dataset.name;
  for (const fs::path& log : logs_of(dataset.name)) {
    if (std::ranges::count(dataset.files, log) > 0) copy_bytes(dataset.folder / log, folder / log);
  }
  Connection{folder / dataset.name, Access::copy}.run("PRAGMA wal_checkpoint(TRUNCATE)");
  for (const fs::path& log : logs_of(dataset.name)) remove(folder / log);
  return folder / dataset.name;
}

/// The file to read: the source itself, unless it has a log.
struct Readable {
  explicit Readable(const Dataset& dataset)
      : path{has_log(dataset) ? copy_into(scratch.emplace().path(), dataset) : dataset.path()} {}

  std::optional<ScratchFolder> scratch;
  fs::path path;
};

/// What sqlite_master holds, by name in lower case. It is read once, since it has no index.
class Catalogue {
 public:
  struct Entry {
    std::string name;
    std::string type;
    std::string sql;
    std::vector<std::string> triggers;

    bool is_table() const {
      return type == "table" && !lower(sql.substr(0, 15)).starts_with("create virtual");
    }
  };

  explicit Catalogue(const Connection& connection) : schema{geopackage_schema(connection)} {
    if (!schema) schema = spatialite_schema(connection);
    for (const auto& row : connection.rows("SELECT name, type, sql, tbl_name FROM sqlite_master WHERE type "
                                           "<> 'index' ORDER BY type = 'trigger'")) {
      if (row[1] != "trigger") {
        entries[lower(row[0])] = {row[0], row[1], row[2]};
      } else if (!schema->is_own_trigger(lower(row[0]))) {
        entries[lower(row[3])].triggers.push_back(row[0]);
      }
    }
  }

  const Entry& entry(const std::string& name) { return entries[lower(name)]; }

  std::unique_ptr<Schema> schema;
  std::map<std::string, Entry> entries;
};

void check_pages(const fs::path& file) {
  const Connection connection{file, Access::source};
  connection.run("PRAGMA ignore_check_constraints = ON");
  try {
    // It also reports rows that break a constraint, which is the user's own affair.
    for (const auto& row : connection.rows("PRAGMA quick_check(1)")) {
      if (row[0].starts_with("***"))
        refuse_damaged(tr("SQLite reports: {cause}", {{"cause", printable(row[0])}}));
    }
  } catch (const SchemaError&) {
    return;  // it uses a function or a collation of another program
  }
}

class Inspector {
 public:
  Inspector(const fs::path& file, const Inspection& inspection)
      : connection_{file, Access::source}, inspection_{inspection} {}

  std::vector<Layer> run() {
    std::map<std::string, std::vector<GeometryColumn>> registered;
    for (const GeometryColumn& column : catalogue_.schema->columns()) {
      if (const auto& entry = catalogue_.entry(column.table); entry.is_table()) {
        if (registered[lower(column.table)].empty()) order_.push_back(entry.name);
        registered[lower(column.table)].push_back(column);
      }
    }
    std::vector<Layer> rasters = catalogue_.schema->rasters();
    for (const Layer& raster : rasters) registered[lower(raster.name)];
    for (const auto& [key, entry] : catalogue_.entries) {
      if (entry.is_table() && !registered.contains(key) && !key.starts_with("sqlite_") &&
          !catalogue_.schema->is_own_table(key))
        order_.push_back(entry.name);
    }
    for (const std::string& name : order_) add_table(name, registered[lower(name)]);
    for (Layer& raster : rasters) {
      give_system(raster, std::any_cast<std::int64_t>(raster.details));
      layers_.push_back(raster);
    }
    return std::move(layers_);
  }

 private:
  void give_system(Layer& layer, std::int64_t srid) {
    const auto [known, is_new] = systems_.try_emplace(srid);
    Layer& stated = known->second;
    if (const auto row = is_new ? catalogue_.schema->system(srid) : std::nullopt) {
      const std::string origin = tr("its table of systems");
      // As for GDAL, EPSG's code comes before the text beside it.
      if (lower(row->authority) == "epsg")
        state_system(stated, "EPSG:" + row->code, origin, inspection_.elsewhere);
      for (const std::string& text : row->definitions) {
        const bool says_nothing = trim(text).empty() || lower(text) == "undefined" ||
                                  text.substr(0, 30).find("\"Undefined ") != npos;
        if (stated.code || stated.definition || says_nothing) continue;
        stated.fault.reset();
        state_system(stated, text, origin, inspection_.elsewhere);
      }
    }
    layer.code = stated.code;
    layer.definition = stated.definition;
    if (!layer.fault) layer.fault = stated.fault;
  }

  void add_table(const std::string& name, std::vector<GeometryColumn> columns) {
    const Table table{connection_, name};
    for (const std::string& column : table.blob_columns) {
      if (std::ranges::any_of(
              columns, [&](const GeometryColumn& each) { return lower(each.column) == lower(column); }))
        continue;
      Statement first = connection_.prepare(cat("SELECT ", quoted_name(column), " FROM ", quoted_name(name),
                                                " WHERE ", quoted_name(column), " NOT NULL"));
      if (first.step() && first.type(0) == SQLITE_BLOB && is_geometry(first.blob(0)))
        columns.push_back({name, column, srid_in(first.blob(0)).value_or(0), false});
    }
    if (columns.empty())
      describe_rows(connection_, table, "", inspection_.depth,
                    layers_.emplace_back(Layer{name, LayerKind::table}));
    std::vector<std::string> paired;
    for (const GeometryColumn& column : columns) {
      Layer& layer =
          layers_.emplace_back(Layer{&column == columns.data() ? name : cat(name, '(', column.column, ')')});
      layer.details = column;
      try {
        describe_rows(connection_, table, column.column, inspection_.depth, layer);
      } catch (const DatasetError& error) {
        layer.fault = remark_on(error);
      }
      give_system(layer, column.srid);
      // A field follows one geometry alone.
      std::erase_if(layer.fields.pairs,
                    [&](const FieldPair& pair) { return std::ranges::count(paired, pair.x.name) > 0; });
      for (const FieldPair& pair : layer.fields.pairs)
        paired.insert(paired.end(), {pair.x.name, pair.y.name});
    }
    for (Layer& layer : std::span{layers_}.last(columns.size()))
      std::erase_if(layer.fields.other_coordinates,
                    [&](const std::string& field) { return std::ranges::count(paired, field) > 0; });
  }

  Connection connection_;
  const Inspection& inspection_;
  Catalogue catalogue_{connection_};
  std::vector<std::string> order_;
  std::map<std::int64_t, Layer> systems_;
  std::vector<Layer> layers_;
};

class Editor {
 public:
  Editor(const Conversion& conversion, const fs::path& file)
      : conversion_{conversion},
        file_{file},
        connection_{file, conversion.is_dry() ? Access::source : Access::copy} {}

  /// False if a layer has just been left out, and has spoilt the copy.
  bool run() {
    const bool writes = !conversion_.is_dry();
    const std::string mode = connection_.rows("PRAGMA journal_mode").at(0).at(0);
    if (writes) begin(connection_);
    bool is_whole = true;
    for (LayerJob& job : conversion_.jobs) {
      try {
        if (job.is_converted()) convert(job);
      } catch (const DatasetError& error) {
        job.refusal = remark_on(error);
        is_whole = !writes;
        if (writes && dynamic_cast<const SchemaError*>(&error) != nullptr) return false;
      }
    }
    if (!is_whole) return false;
    follow_views();
    if (writes) connection_.run("COMMIT");
    rebuild_stale_indexes();
    if (writes && mode == "wal") connection_.run("PRAGMA journal_mode = WAL");
    return true;
  }

 private:
  using ColumnKey = std::pair<std::string, std::string>;
  struct Change {
    LayerJob* job;
    std::int64_t srid;
  };

  void convert(LayerJob& job) {
    const auto& column = std::any_cast<const GeometryColumn&>(job.layer.details);
    const Table table{connection_, column.table};
    std::optional<std::int32_t> srid;
    if (!conversion_.is_dry()) {
      const auto [known, is_new] = srids_.try_emplace(job.transform->target().code());
      if (is_new)
        known->second = catalogue_.schema->srid_of(job.transform->target(), job.transform->elsewhere());
      srid = known->second;
    }
    const auto rank = static_cast<double>(&job - conversion_.jobs.data());
    const auto [bounds, count] = convert_rows(connection_, table, column, job, srid, [&](double share) {
      conversion_.advanced((rank + share) / static_cast<double>(conversion_.jobs.size()));
    });
    changes_[{lower(column.table), lower(column.column)}] = {&job, srid.value_or(0)};
    if (const auto& triggers = catalogue_.entry(column.table).triggers; !triggers.empty())
      job.note(tr("these triggers are kept, and did not fire: {names}",
                  {{"names", printable(joined(triggers, ", "))}}));
    if (!srid) return;
    if (column.is_registered) catalogue_.schema->relabel(column, *srid, bounds);
    const std::string rtree = catalogue_.schema->rtree_of(column);
    if (catalogue_.entry(rtree + "_node").is_table() &&
        !refit_rtree(connection_, rtree, table, column.column, count))
      stale_indexes_.push_back(column);
  }

  void rebuild_stale_indexes() const {
    if (stale_indexes_.empty()) return;
    const Connection connection{file_, Access::copy_with_indexes};
    begin(connection);
    for (const GeometryColumn& column : stale_indexes_)
      rebuild_rtree(connection, catalogue_.schema->rtree_of(column), {connection, column.table},
                    column.column);
    connection.run("COMMIT");
  }

  /// If anything fails, the copy is thrown away.
  static void begin(const Connection& connection) {
    for (const char* statement :
         {"PRAGMA synchronous = OFF", "PRAGMA journal_mode = OFF", "PRAGMA temp_store = MEMORY", "BEGIN"})
      connection.run(statement);
  }

  /// The column that a view shows, if SQLite can tell.
  std::optional<ColumnKey> origin_of(const GeometryColumn& view) const {
    if (!view.shown_table.empty()) return {{lower(view.shown_table), lower(view.shown_column)}};
    try {
      const Statement row =
          connection_.prepare(cat("SELECT ", quoted_name(view.column), " FROM ", quoted_name(view.table)));
      if (const char* table = sqlite3_column_table_name(row.handle(), 0))
        return {{lower(table), lower(sqlite3_column_origin_name(row.handle(), 0))}};
    } catch (const SchemaError&) {
      return std::nullopt;
    }
    return std::nullopt;
  }

  /// Empty if the view needs another program's functions, or does not end.
  Bounds bounds_of_view(const GeometryColumn& view) const {
    std::size_t allowed = 1000;
    for (const LayerJob& job : conversion_.jobs) allowed += job.layer.features.value_or(0) / 10;
    sqlite3_progress_handler(
        connection_.handle(), 10'000,
        [](void* left) { return --*static_cast<std::size_t*>(left) == 0 ? 1 : 0; }, &allowed);
    Bounds bounds;
    try {
      for (Statement row = connection_.prepare(
               cat("SELECT ", quoted_name(view.column), " FROM ", quoted_name(view.table)));
           row.step();) {
        if (!row.blob(0).empty()) bounds.add(bounds_of_geometry(row.blob(0)));
      }
    } catch (const DataError&) {
      bounds = {};
    }
    sqlite3_progress_handler(connection_.handle(), 0, nullptr, nullptr);
    return bounds;
  }

  /// A view that computes its geometry follows the tables that it names, if they all go the same way.
  void follow_computed_view(const GeometryColumn& view, const std::string& sql) {
    const Change* common = nullptr;
    bool is_sure = !contains(sql, cat(view.srid));
    for (const LayerJob& job : conversion_.jobs) {
      const auto* column = std::any_cast<GeometryColumn>(&job.layer.details);
      if (column == nullptr || column->srid != view.srid) continue;
      const auto change = changes_.find({lower(column->table), lower(column->column)});
      const bool is_named = contains(sql, lower(column->table));
      if (change == changes_.end()) {
        is_sure = is_sure && !is_named;
      } else if (is_named || common == nullptr) {
        is_sure = is_sure && (common == nullptr || common->srid == change->second.srid);
        common = &change->second;
      }
    }
    if (common == nullptr) return;
    if (!is_sure) {
      return common->job->lose("old_coordinates",
                               tr("the view {view} computes its geometry, and keeps the old system: check it",
                                  {{"view", printable(view.table)}}));
    }
    if (!conversion_.is_dry()) catalogue_.schema->relabel(view, common->srid, bounds_of_view(view));
  }

  void follow_views() {
    for (const GeometryColumn& view : catalogue_.schema->columns()) {
      const auto& entry = catalogue_.entry(view.table);
      if (entry.type != "view") continue;
      const std::string sql = lower(entry.sql);
      const auto origin = contains(sql, "union") && view.shown_table.empty() ? std::nullopt : origin_of(view);
      if (!origin) {
        follow_computed_view(view, sql);
      } else if (const auto change = changes_.find(*origin);
                 change != changes_.end() && !conversion_.is_dry()) {
        catalogue_.schema->relabel(view, change->second.srid, bounds_of_view(view));
      }
    }
  }

  const Conversion& conversion_;
  fs::path file_;
  Connection connection_;
  Catalogue catalogue_{connection_};
  std::map<std::string, std::int32_t> srids_;
  std::map<ColumnKey, Change> changes_;
  std::vector<GeometryColumn> stale_indexes_;
};

std::optional<Files> claim(Folder& folder, const fs::path& name) {
  if (!folder.head(name).starts_with("SQLite format 3") && !has_extension(name, ".gpkg .sqlite"))
    return std::nullopt;
  Files files{name};
  for (const char* ending : {"-wal", "-shm", "-journal", ".aux.xml"}) {
    if (const fs::path file = name.string() + ending; folder.find(file.string()) == file)
      files.push_back(file);
  }
  return files;
}

std::vector<Layer> inspect(const Dataset& dataset, const Inspection& inspection) {
  const Readable readable{dataset};
  if (file_size(readable.path) == 0) refuse_damaged(tr("{file} is cut short", {{"file", dataset.name}}));
  std::future<void> checking;
  if (inspection.depth == Depth::fields)
    checking = std::async(std::launch::async, check_pages, readable.path);
  std::vector<Layer> layers = Inspector{readable.path, inspection}.run();
  if (checking.valid()) checking.get();
  for (Layer& layer : layers) {
    if (layer.kind == LayerKind::raster && layers.size() > 1 && inspection.depth == Depth::fields)
      layer.obstacle = tr("this raster shares its file with other layers: save it as a GeoTIFF first");
  }
  return layers;
}

std::optional<std::vector<Reference>> references(const Dataset& dataset) {
  if (!has_extension(dataset.name, ".gpkg")) return std::nullopt;
  const Readable readable{dataset};
  return qgis::stored_references(Connection{readable.path, Connection::Access::source});
}

void edit_projects(const Conversion& conversion) {
  const Dataset& dataset = conversion.dataset;
  const auto job = std::ranges::find_if(
      conversion.jobs, [](const LayerJob& each) { return lower(each.layer.name) == qgis::project_table; });
  if (conversion.links == nullptr || job == conversion.jobs.end()) return;
  if (conversion.is_dry())
    return qgis::edit_stored_projects({Readable{dataset}.path, Connection::Access::source}, conversion, *job);
  const fs::path result = conversion.result(dataset.name);
  qgis::edit_stored_projects(
      {exists(result) ? result : copy_into(conversion.staging, dataset), Connection::Access::copy},
      conversion, *job);
}

Written write(const Conversion& conversion) {
  const Dataset& dataset = conversion.dataset;
  if (conversion.jobs[0].layer.kind == LayerKind::raster && conversion.jobs.size() == 1) {
    const Readable readable{dataset};
    const Dataset alone{
        dataset.format, readable.path.parent_path(), dataset.name, {dataset.name}, dataset.has_namesake};
    return {
        write_raster({alone, conversion.jobs, conversion.staging, conversion.advanced, conversion.resampling})
            .main_file,
        dataset.files};
  }
  const auto is_placed = [](const LayerJob& job) { return job.transform != nullptr && !job.refusal; };
  if (conversion.is_dry()) {
    Editor{conversion, Readable{dataset}.path}.run();
  } else {
    while (std::ranges::any_of(conversion.jobs, is_placed) &&
           !Editor{conversion, copy_into(conversion.staging, dataset)}.run()) {
    }
  }
  if (std::ranges::none_of(conversion.jobs, is_placed) &&
      std::ranges::any_of(conversion.jobs, [](const LayerJob& job) { return job.refusal.has_value(); }))
    return {};
  for (LayerJob& job : conversion.jobs) {
    if (job.refusal)
      job.losses = {
          {"layer_not_converted", tr("it stays in {file} under its own system", {{"file", dataset.name}})}};
  }
  edit_projects(conversion);
  return {dataset.name, dataset.files};
}

}  // namespace
}  // namespace database

constinit const Format database_format{.claim = database::claim,
                                       .inspect = database::inspect,
                                       .write = database::write,
                                       .has_separate_layers = true,
                                       .references = database::references};

}  // namespace proj_ign::datasets
