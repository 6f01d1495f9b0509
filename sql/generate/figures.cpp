#include "figures.h"

#include "base/text.h"

namespace proj_ign::generate {
namespace {

/// Hands out a row's cells from left to right.
class Cells {
 public:
  explicit Cells(const Database::Row& row) : row_{row} {}

  std::string text() { return row_.at(next_++).value_or(""); }
  std::optional<double> maybe_number() { return parse_number(text()); }
  double number() { return maybe_number().value(); }
  Vec3 vector() { return {number(), number(), number()}; }
  Angle degrees() { return Angle::from_degrees(maybe_number().value_or(0)); }
  FrameEllipsoid ellipsoid() { return {{number(), 1 / number()}, text()}; }
  Helmert set() { return {vector(), Angle::from_arc_seconds(1).radians() * vector(), number() / 1e6}; }

 private:
  const Database::Row& row_;
  std::size_t next_ = 0;
};

}  // namespace

std::vector<Shift> read_shifts(const Database& figures) {
  std::vector<Shift> shifts;
  for (const Database::Row& row : figures.query(R"(
      WITH shape AS (
        SELECT ign_frame.id AS frame, semi_major, inverse_flattening, steps
        FROM ign_frame JOIN ign_ellipsoid ON ign_ellipsoid.id = ellipsoid)
      SELECT id, a.semi_major, a.inverse_flattening, a.steps, b.semi_major, b.inverse_flattening, b.steps,
        x, y, z, rx, ry, rz, s, dx, dy, dz, drx, dry, drz, ds, epoch, lower(grid), is_level, french_part_of,
        way_back, refines, side, boundary, coalesce(longitude, (west + east) / 2),
        coalesce(latitude, (south + north) / 2)
      FROM ign_shift JOIN shape a ON a.frame = source JOIN shape b ON b.frame = target
      LEFT JOIN ign_area ON ign_area.frame = source GROUP BY id ORDER BY ign_shift.rowid)")) {
    Cells cells{row};
    Shift shift{cells.text(),         cells.ellipsoid(), cells.ellipsoid(),   cells.set(),  cells.set(),
                cells.maybe_number(), cells.text(),      cells.number() != 0, cells.text(), cells.text(),
                cells.text(),         cells.text(),      cells.degrees()};
    if (row.back()) shift.place = {cells.degrees(), cells.degrees()};
    shifts.push_back(std::move(shift));
  }
  return shifts;
}

Epochs read_epochs(const Database& figures) {
  const auto rows = figures.query("SELECT first, last, usual FROM ign_epochs");
  Cells cells{rows.at(0)};
  return {cells.number(), cells.number(), cells.number()};
}

std::vector<Incline> read_inclines(const Database& figures) {
  std::vector<Incline> inclines;
  for (const Database::Row& row : figures.query(R"(
      SELECT grid, offset, longitude, latitude, north_slope, east_slope, west, south, east - west, north - south
      FROM ign_levelling JOIN ign_altitude ON id = target WHERE north_slope IS NOT NULL)")) {
    Cells cells{row};
    inclines.push_back({cells.text(),
                        cells.number(),
                        {cells.degrees(), cells.degrees()},
                        Angle::from_arc_seconds(cells.number()),
                        Angle::from_arc_seconds(cells.number()),
                        {cells.number(), cells.number(), cells.number(), cells.number(), 2, 2}});
  }
  return inclines;
}

}  // namespace proj_ign::generate
