// A sample with its header, if it has one: what each column says, by its name and by its cells.
#pragma once

#include <vector>

#include "points/layout/layout.h"

namespace proj_ign::points {

class Table {
 public:
  /// `header` may be null. All four outlive it.
  Table(const Sample& its_sample, const Sample::Row* header, const Expectation& its_expectation,
        const LayoutOptions& its_options);

  const Heading& heading(std::size_t column) const;
  bool has_header() const { return !headings_.empty(); }
  bool has_angles() const { return expected.geometry == Geometry::geographic; }

  /// With the unit and the direction of its heading, and the minutes and seconds that the headings give it.
  Field field(std::size_t column) const;
  /// With the columns of hemispheres that are surely its own. None if they belong the other way round.
  std::optional<Reading> with_hemispheres(Reading reading) const;

  /// The pairs of columns that the header names.
  std::vector<Reading> named_readings() const;
  /// Neighbouring columns, in both orders, and angles over several cells.
  std::vector<Reading> positional_readings(bool in_both_orders) const;
  /// Of a column of whole points: one, or two if their order is open.
  std::vector<Reading> cell_readings(std::size_t column) const;
  /// As --columns gives it. None if a name is not in the header. Throws UsageError.
  std::optional<Reading> given_reading(const std::string& text) const;
  /// By its number from 1, or by its name.
  std::optional<std::size_t> column_called(std::string_view name) const;

  std::optional<Vec3> point(const Sample::Row& row, const Reading& reading) const {
    return read_point(row.cells, reading, sample.style, expected.geometry == Geometry::geocentric);
  }

  const Sample& sample;
  const Expectation& expected;
  const LayoutOptions& options;

 private:
  std::optional<std::size_t> part_after(std::size_t column, std::size_t previous, AnglePart part) const;
  std::optional<std::size_t> letters_of(const Field& field, Axis axis) const;
  void add_groups(const std::vector<std::size_t>& columns, std::size_t size,
                  std::vector<Reading>& readings) const;

  const Sample::Row* header_;
  std::vector<Heading> headings_;
};

}  // namespace proj_ign::points
