#include "datasets/database/sqlite.h"
#include "datasets/qgis/places.h"
#include "datasets/qgis/project.h"

namespace proj_ign::datasets::qgis {

void move_labels(const fs::path& database, const MovedLayers& layers, LayerJob& job) {
  using database::quoted_name;
  const database::Connection connection{database, database::Connection::Access::copy};
  connection.run("BEGIN");
  std::size_t lost = 0;
  for (const auto& [table, transform] : layers) {
    for (const char* pair :
         {"labeling_position", "diagram_position", "callouts_origin", "callouts_destination"}) {
      if (!connection.has_column(table, cat(pair, 'x')) || !connection.has_column(table, cat(pair, 'y')))
        continue;
      const std::string both = cat(pair, "x, ", pair, 'y');
      std::vector<std::pair<std::int64_t, Vec3>> rows;
      auto reading = connection.prepare(cat("SELECT rowid, ", both, " FROM ", quoted_name(table), " WHERE ",
                                            pair, "x + ", pair, "y NOT NULL"));
      while (reading.step()) rows.emplace_back(reading.integer(0), Vec3{reading.real(1), reading.real(2)});
      auto writing = connection.prepare(
          cat("UPDATE ", quoted_name(table), " SET (", both, ") = (?, ?) WHERE rowid = ?"));
      for (const auto& [row, old] : rows) {
        const auto point = Mover{*transform}.point(old);
        point ? void(writing.with({point->x, point->y, row}).step()) : void(++lost);
      }
    }
  }
  connection.run("COMMIT");
  if (lost > 0)
    job.lose(
        "old_coordinates",
        trn("{count} label was moved outside the area of its layer, and keeps its old position",
            "{count} labels were moved outside the area of their layer, and keep their old positions", lost));
}

}  // namespace proj_ign::datasets::qgis
