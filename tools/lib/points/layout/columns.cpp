#include "points/layout/columns.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>

#include "base/text.h"
#include "base/wording.h"
#include "points/layout/evidence.h"

namespace proj_ign::points {
namespace {

using Row = Sample::Row;

/// A header further down than this needs --skip.
constexpr std::size_t max_preamble_rows = 100;

/// A line above the first good point is a title, unless it has something of a point.
bool is_damaged_point(const Sample& sample, const Reading& reading, const Row& row, const Row& good) {
  if (row.comment) return false;
  const auto digits = [](std::string_view cell) { return std::ranges::count_if(cell, is_digit); };
  for (const Field& field : {reading.x, reading.y}) {
    const std::string_view cell = row.cell(field.column);
    const bool as_many = digits(cell) > 0 && 2 * digits(cell) >= digits(good.cell(field.column));
    if (row.cells.size() == good.cells.size() && as_many && 2 * digits(cell) > std::ssize(cell)) return true;
    if (reading.is_in_one_cell()) return digits(cell) > 5 && row.cells.size() == good.cells.size();
    const double expected = read_coordinate(good.cell(field.column), field.unit, sample.style).value;
    for (const Cell& any : row.cells) {
      const Coordinate found = read_coordinate(any.text, field.unit, sample.style);
      const bool near = std::abs(found.value - expected) <= std::abs(expected) / 2;
      if (found.fault == nullptr && near && digits(any.text) > 2) return true;
    }
  }
  return false;
}

class Search {
 public:
  Search(const Sample& sample, const Expectation& expected, const LayoutOptions& options,
         Strictness strictness)
      : sample_{sample},
        expected_{expected},
        bare_{sample, nullptr, expected, options},
        strictness_{strictness},
        probes_{sample.probes()} {}

  Proposal run() const {
    if (!bare_.options.columns.empty()) return as_given();
    const bool in_area = strictness_ == Strictness::in_area;
    std::vector<Reading> in_cells;
    for (std::size_t column = 0; column < sample_.width; ++column)
      std::ranges::move(bare_.cell_readings(column), std::back_inserter(in_cells));
    std::string other_quantity;
    const std::vector<Candidate> whole_points = unless_of_other_quantity(in_cells, other_quantity);
    std::vector<Candidate> positional =
        unless_of_other_quantity(bare_.positional_readings(in_area || bare_.has_angles()), other_quantity);
    const auto header = find_header(std::min(first_passing_row(positional), first_passing_row(whole_points)));
    if (header) {
      const Row& row = sample_.rows[*header];
      Proposal named{by_name(row), header};
      // Between spaces, a heading of two words puts the others out of line.
      const bool aligned = sample_.dialect.delimited() || row.cells.size() == sample_.usual_width;
      if (named.candidates.empty() && !whole_points.empty()) return {whole_points, header, true};
      if (aligned || (!named.candidates.empty() && positional.empty())) return named;
    }
    if (!whole_points.empty()) return {whole_points, std::nullopt, true};
    // Whole points that are elsewhere do not make coordinates of two columns of small numbers.
    if (!in_cells.empty())
      std::erase_if(positional, [&](const Candidate& each) {
        return !sample_.content(each.reading.x.column).has_decimals;
      });
    if (in_area) narrow(positional);
    return {positional, std::nullopt, true, header, other_quantity};
  }

 private:
  Table under(const Row& header) const { return {sample_, &header, expected_, bare_.options}; }

  bool passes(const Row& row, const Reading& reading) const {
    const auto has_digit = [&](const Field& field) {
      return std::ranges::any_of(row.cell(field.column), is_digit);
    };
    if (strictness_ == Strictness::digits) return has_digit(reading.x) && has_digit(reading.y);
    const auto point = bare_.point(row, reading);
    if (!point || strictness_ == Strictness::numbers) return point.has_value();
    const PointTest& test = strictness_ == Strictness::in_area ? expected_.fits : expected_.fits_elsewhere;
    return test && test(*point);
  }

  template <class Predicate>
  std::size_t count(Predicate holds) const {
    return static_cast<std::size_t>(
        std::ranges::count_if(probes_, [&](const Row* row) { return holds(*row); }));
  }

  std::vector<Candidate> scored(const std::vector<Reading>& readings) const {
    Proposal all;
    for (const Reading& reading : readings)
      all.candidates.push_back({reading, count([&](const Row& row) { return passes(row, reading); })});
    const std::size_t best = all.fits();
    std::erase_if(all.candidates, [&](const Candidate& candidate) { return 2 * candidate.fits <= best; });
    return all.candidates;
  }

  /// As scored(), without those that count the rows, or whose headings name something else. `heading` gets
  /// one of those.
  std::vector<Candidate> unless_of_other_quantity(std::vector<Reading> readings, std::string& heading) const {
    std::map<std::size_t, Table> tables;
    std::erase_if(readings, [&](const Reading& reading) {
      if (count([&](const Row& row) { return passes(row, reading); }) == 0) return true;
      // Cells that only have digits are damaged points, unless some words are above them.
      const std::string_view first = probes_[0]->cell(reading.x.column);
      if (strictness_ == Strictness::digits && first.substr(0, 2).find_first_of("0123456789") == npos)
        return true;
      const auto header = start_of(sample_, reading, expected_.geometry).header;
      if (!header) return takes_point_numbers(sample_, reading, expected_.geometry);
      const Row& row = sample_.rows[*header];
      const auto column = other_quantity_in(
          tables.try_emplace(*header, sample_, &row, expected_, bare_.options).first->second, reading);
      if (column) heading = excerpt(row.cell(*column));
      return column || takes_point_numbers(sample_, reading, expected_.geometry);
    });
    return scored(readings);
  }

  bool mostly(const PointTest& test, const Reading& reading, std::size_t among) const {
    return test && 2 * count([&](const Row& row) {
                     const auto point = bare_.point(row, reading);
                     return point && test(*point);
                   }) > among;
  }

  /// The header is believed. But people give the name X to a latitude, since it comes first on their GPS.
  std::vector<Candidate> by_name(const Row& header) const {
    const Table table = under(header);
    const std::vector<Reading> readings = table.named_readings();
    std::vector<Candidate> named = scored(readings);
    if (!table.has_angles() || strictness_ != Strictness::in_area) return named;
    if (!named.empty() && mostly(expected_.in_france, named[0].reading, named[0].fits)) return named;
    for (Reading reading : readings) {
      if (table.heading(reading.x.column).family != Family::letters) continue;
      std::swap(reading.x, reading.y);
      reading.is_misnamed = true;
      for (const Candidate& swapped : scored({reading})) {
        if (named.empty() || mostly(expected_.in_france, reading, swapped.fits)) named.push_back(swapped);
      }
    }
    return named;
  }

  std::size_t first_passing_row(const std::vector<Candidate>& candidates) const {
    if (strictness_ != Strictness::in_area) return sample_.rows.size();
    const auto first = std::ranges::find_if(sample_.rows, [&](const Row& row) {
      return !row.comment &&
             std::ranges::any_of(candidates, [&](auto& each) { return passes(row, each.reading); });
    });
    return static_cast<std::size_t>(first - sample_.rows.begin());
  }

  /// The last row that names a pair of columns before numbers start under them.
  std::optional<std::size_t> find_header(std::size_t first_point) const {
    std::optional<std::size_t> header;
    std::vector<Reading> pairs;
    for (std::size_t i = 0; i < std::min(first_point, max_preamble_rows); ++i) {
      const Row& row = sample_.rows[i];
      if (!row.comment &&
          std::ranges::any_of(pairs, [&](auto& pair) { return bare_.point(row, pair).has_value(); }))
        break;
      if (row.comment && row.cells.size() != sample_.usual_width) continue;
      if (auto named = under(row).named_readings(); !named.empty()) {
        header = i;
        pairs = std::move(named);
      }
    }
    return header;
  }

  std::vector<Candidate> given_under(const Table& table) const {
    const auto reading = table.given_reading(table.options.columns[0]);
    if (!reading) return {};
    std::vector<Reading> readings =
        reading->is_in_one_cell() ? table.cell_readings(reading->x.column) : std::vector{*reading};
    for (Reading& each : readings) each.z = reading->z;
    return scored(readings);
  }

  Proposal as_given() const {
    if (bare_.given_reading(bare_.options.columns[0])) {
      const auto header = find_header(first_passing_row(given_under(bare_)));
      const bool aligned = header && (sample_.dialect.delimited() ||
                                      sample_.rows[*header].cells.size() == sample_.usual_width);
      if (!aligned) return {given_under(bare_), std::nullopt, false, header};
      return {given_under(under(sample_.rows[*header])), header};
    }
    for (std::size_t i = 0; i < std::min(sample_.rows.size(), max_preamble_rows); ++i) {
      const Table table = under(sample_.rows[i]);
      if (table.given_reading(table.options.columns[0])) return {given_under(table), i};
    }
    return {};
  }

  /// Drops the positional readings that another one explains better.
  void narrow(std::vector<Candidate>& candidates) const {
    const auto swapped = [](const Reading& reading) { return reading.x.column > reading.y.column; };
    const auto first = [](const Reading& reading) { return std::min(reading.x.column, reading.y.column); };
    const auto both = [&](const Candidate& c, bool Content::*trait) {
      return sample_.content(c.reading.x.column).*trait && sample_.content(c.reading.y.column).*trait;
    };
    // The two coordinates of a point are written alike.
    const auto is_written_like = [&](std::size_t column, const Candidate& c) {
      return std::ranges::all_of(std::array{&Content::has_decimals, &Content::is_fine}, [&](auto trait) {
        return sample_.content(column).*trait || !both(c, trait);
      });
    };
    const auto is_lettered = [&](const Candidate& c) { return both(c, &Content::has_lettered_angles); };
    if (std::ranges::any_of(candidates, is_lettered)) std::erase_if(candidates, std::not_fn(is_lettered));
    // A height fits some zone too, as a northing.
    const auto is_large = [&](const Candidate& c) {
      return std::min(sample_.content(c.reading.x.column).largest,
                      sample_.content(c.reading.y.column).largest) >= least_map_coordinate;
    };
    if (expected_.geometry == Geometry::projected && std::ranges::any_of(candidates, is_large))
      std::erase_if(candidates, std::not_fn(is_large));
    const auto in_france = [&](const Candidate& c) { return mostly(expected_.in_france, c.reading, c.fits); };
    // A point's number has no decimals.
    const auto after_a_number = [&](const Candidate& c) {
      const auto overlaps = [&](const Candidate& other) {
        return first(other.reading) + 1 == first(c.reading);
      };
      return std::ranges::any_of(candidates, overlaps) &&
             sample_.content(first(c.reading) - 1).has_decimals && is_written_like(first(c.reading) - 1, c);
    };

    std::vector<Candidate> kept;
    for (const Candidate& c : candidates) {
      const auto explains_it = [&](const Candidate& usual) {
        if (swapped(usual.reading) || (in_france(c) && !in_france(usual))) return false;
        if (usual.reading.x.parts.size() != c.reading.x.parts.size()) return false;
        if (first(usual.reading) == first(c.reading)) return true;
        return usual.reading.overlaps(c.reading) && c.reading.x.parts.empty() &&
               is_written_like(usual.reading.x.column, c) && is_written_like(usual.reading.y.column, c);
      };
      if (after_a_number(c) || (swapped(c.reading) && std::ranges::any_of(candidates, explains_it))) continue;
      // Northing first is rare: if the usual order fits another system, that is the likelier story.
      const bool other_system = swapped(c.reading) && expected_.geometry == Geometry::projected &&
                                mostly(expected_.fits_elsewhere, {c.reading.y, c.reading.x}, c.fits);
      if (!other_system) kept.push_back(c);
    }
    // Longitude first needs no confirming; latitude first does, where the other order is possible too.
    if (std::ranges::any_of(kept, [&](const Candidate& c) { return !swapped(c.reading) && in_france(c); }))
      std::erase_if(kept, [&](const Candidate& c) { return !in_france(c); });
    candidates = std::move(kept);
  }

  const Sample& sample_;
  const Expectation& expected_;
  Table bare_;
  Strictness strictness_;
  std::vector<const Row*> probes_;
};

}  // namespace

Start start_of(const Sample& sample, const Reading& reading, Geometry geometry) {
  const std::vector<Row>& rows = sample.rows;
  const auto has_point = [&](const Row& row) {
    return read_point(row.cells, reading, sample.style, geometry == Geometry::geocentric).has_value();
  };
  const auto is_year = [](std::string_view cell) {
    return cell.size() == 4 && (cell.starts_with("19") || cell.starts_with("20"));
  };
  // Amounts are often headed by their years.
  const auto has_years = [&](const Row& row) {
    return is_year(row.cell(reading.x.column)) && is_year(row.cell(reading.y.column)) &&
           sample.content(reading.x.column).largest >= least_map_coordinate;
  };
  const auto good = std::ranges::find_if(
      rows, [&](const Row& row) { return !row.comment && has_point(row) && !has_years(row); });
  if (good == rows.end()) return {};
  const auto index = [&](auto row) { return static_cast<std::size_t>(row - rows.begin()); };
  if (good != rows.begin() && has_years(good[-1])) return {index(good), index(good) - 1};
  const auto start = std::find_if(
      rows.begin(), good, [&](const Row& row) { return is_damaged_point(sample, reading, row, *good); });
  // A header has a name above each point, where a row that lacks its point has nothing.
  const auto lacks_point = [&](const Row& row) {
    return !row.comment && sample.dialect.delimited() && row.cells.size() == good->cells.size() &&
           is_blank_value(row.cell(reading.x.column));
  };
  auto names = start;
  while (names != rows.begin() && lacks_point(names[-1])) --names;
  // A point that has been commented out is no header. Nor is a title such as "Chantier 12".
  const auto is_header = [&](const Row& row) {
    return row.cells.size() == good->cells.size() && !has_point(row) &&
           sample.dialect.separator != Dialect::none && !parse_number(row.cell(reading.x.column)) &&
           !parse_number(row.cell(reading.y.column));
  };
  if (names != rows.begin() && is_header(names[-1])) return {index(names), index(names) - 1};
  return {index(start)};
}

std::size_t Proposal::fits() const {
  std::size_t best = 0;
  for (const Candidate& candidate : candidates) best = std::max(best, candidate.fits);
  return best;
}

Proposal propose_columns(const Sample& sample, const Expectation& expected, const LayoutOptions& options,
                         Strictness strictness) {
  return Search{sample, expected, options, strictness}.run();
}

}  // namespace proj_ign::points
