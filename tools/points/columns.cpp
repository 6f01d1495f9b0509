#include "points/columns.h"

#include <algorithm>
#include <charconv>

#include "base/text.h"
#include "points/text_input.h"

namespace proj_ign {
namespace {

using Row = Sample::Row;

/// A header further down than this needs --skip.
constexpr std::size_t max_preamble_rows = 100;

bool has_decimals(std::string_view cell) { return cell.find_first_of(".,'") != std::string_view::npos; }
bool has_digit(std::string_view cell) { return std::any_of(cell.begin(), cell.end(), is_digit); }

class Search {
 public:
  Search(const Sample& sample, const Expectation& expected, const LayoutOptions& options,
         Strictness strictness)
      : sample_{sample},
        expected_{expected},
        options_{options},
        strictness_{strictness},
        probes_{sample.probes()},
        unit_{options.unit.value_or(expected.unit)} {}

  Proposal run() const {
    if (!options_.columns.empty()) return as_given();
    std::vector<Candidate> positional = scored(by_position());
    const auto header = find_header(first_passing_row(positional));
    if (header) {
      const Row& row = sample_.rows[*header];
      Proposal named{scored(by_name(row)), header};
      // Between spaces, a heading of two words puts the others out of line.
      const bool aligned = sample_.dialect.delimited() || row.cells.size() == sample_.usual_width();
      if (aligned || (!named.candidates.empty() && positional.empty())) return named;
    }
    if (strictness_ == Strictness::in_area) narrow(positional);
    return {positional, std::nullopt, true};
  }

 private:
  bool geocentric() const { return expected_.geometry == Geometry::geocentric; }

  bool passes(const Row& row, const Reading& reading) const {
    if (strictness_ == Strictness::digits)
      return has_digit(row.cell(reading.x)) && has_digit(row.cell(reading.y));
    const auto point = sample_.point(row, reading);
    if (!point || strictness_ == Strictness::numbers) return point.has_value();
    const PointTest& test = strictness_ == Strictness::in_area ? expected_.fits : expected_.fits_elsewhere;
    return test && test(*point);
  }

  template <class Predicate>
  std::size_t count(Predicate holds) const {
    return static_cast<std::size_t>(
        std::count_if(probes_.begin(), probes_.end(), [&](const Row* row) { return holds(*row); }));
  }

  std::vector<Candidate> scored(const std::vector<Reading>& readings) const {
    Proposal all;
    for (const Reading& reading : readings) {
      all.candidates.push_back({reading, count([&](const Row& row) { return passes(row, reading); })});
    }
    const std::size_t best = all.fits();
    std::erase_if(all.candidates, [&](const Candidate& candidate) { return 2 * candidate.fits <= best; });
    return all.candidates;
  }

  std::vector<Reading> by_position() const {
    std::size_t width = 0;
    for (const Row* row : probes_) width = std::max(width, row->cells.size());
    std::vector<Reading> readings;
    for (std::size_t i = 0; i + 1 < width; ++i) {
      readings.push_back({i, i + 1, geocentric() ? std::optional{i + 2} : std::nullopt, unit_});
    }
    for (std::size_t i = 0; i + 1 < width && !geocentric(); ++i) {
      const bool angles = expected_.geometry == Geometry::geographic;
      if (strictness_ == Strictness::in_area || angles) readings.push_back({i + 1, i, std::nullopt, unit_});
    }
    return readings;
  }

  Unit unit_under(const Heading& heading) const {
    const bool applies = heading.unit && is_angle(*heading.unit) == is_angle(unit_) && !options_.unit;
    return applies ? *heading.unit : unit_;
  }

  std::vector<Reading> by_name(const Row& row) const {
    const std::vector<Heading> headings = headings_of(row);
    const auto with = [&](Role role) {
      std::vector<std::size_t> columns;
      for (std::size_t i = 0; i < headings.size(); ++i) {
        if (headings[i].role == role) columns.push_back(i);
      }
      return columns;
    };
    const auto xs = with(Role::x);
    const auto ys = with(Role::y);
    std::vector<Reading> readings;
    for (const std::size_t x : xs) {
      for (const std::size_t y : ys) {
        const bool twins =
            headings[x].family == headings[y].family && headings[x].qualifier == headings[y].qualifier;
        const bool alone = xs.size() == 1 && ys.size() == 1;
        if ((!twins && !alone) || readings.size() == Sample::max_columns) continue;
        Reading reading{x, y, std::nullopt, unit_under(headings[x])};
        for (const std::size_t z : with(Role::height)) {
          if (geocentric() && !reading.z && headings[z].qualifier == headings[x].qualifier) reading.z = z;
        }
        if (!geocentric() || reading.z) readings.push_back(reading);
      }
    }
    return readings;
  }

  std::size_t first_passing_row(const std::vector<Candidate>& candidates) const {
    if (strictness_ != Strictness::in_area) return sample_.rows.size();
    const auto first = std::find_if(sample_.rows.begin(), sample_.rows.end(), [&](const Row& row) {
      const auto in_row = [&](const Candidate& candidate) { return passes(row, candidate.reading); };
      return !row.comment && std::any_of(candidates.begin(), candidates.end(), in_row);
    });
    return static_cast<std::size_t>(first - sample_.rows.begin());
  }

  /// The last row that names a pair of columns before numbers start under them.
  std::optional<std::size_t> find_header(std::size_t first_point) const {
    std::optional<std::size_t> header;
    std::vector<Reading> pairs;
    for (std::size_t i = 0; i < std::min(first_point, max_preamble_rows); ++i) {
      const Row& row = sample_.rows[i];
      const auto holds_point = [&](const Reading& pair) { return sample_.point(row, pair).has_value(); };
      if (!row.comment && std::any_of(pairs.begin(), pairs.end(), holds_point)) break;
      if (row.comment && row.cells.size() != sample_.usual_width()) continue;
      if (auto named = by_name(row); !named.empty()) {
        header = i;
        pairs = std::move(named);
      }
    }
    return header;
  }

  Proposal as_given() const {
    const auto under = [&](const Row* header) -> std::optional<Reading> {
      std::vector<std::size_t> columns;
      for (const std::string& name : options_.columns) {
        const auto column = column_called(name, header);
        if (!column) return std::nullopt;
        columns.push_back(*column);
      }
      const Unit unit = header != nullptr ? unit_under(read_heading(header->cell(columns[0]))) : unit_;
      return Reading{columns[0], columns[1], geocentric() ? std::optional{columns.at(2)} : std::nullopt,
                     unit};
    };
    if (const auto numbered = under(nullptr)) {
      const auto header = find_header(first_passing_row({{*numbered}}));
      return {scored({header ? under(&sample_.rows[*header]).value_or(*numbered) : *numbered}), header};
    }
    for (std::size_t i = 0; i < std::min(sample_.rows.size(), max_preamble_rows); ++i) {
      if (const auto named = under(&sample_.rows[i])) return {scored({*named}), i};
    }
    return {};
  }

  bool mostly_decimal(std::size_t column) const {
    return 2 * count([&](const Row& row) { return has_decimals(row.cell(column)); }) > probes_.size();
  }

  bool mostly(const PointTest& test, const Reading& reading, std::size_t among) const {
    return test && 2 * count([&](const Row& row) {
                     const auto point = sample_.point(row, reading);
                     return point && test(*point);
                   }) > among;
  }

  /// Drops the positional readings that another one explains better.
  void narrow(std::vector<Candidate>& candidates) const {
    const auto swapped = [](const Reading& reading) { return reading.x > reading.y; };
    const auto first = [](const Reading& reading) { return std::min(reading.x, reading.y); };
    const auto in_france = [&](const Candidate& c) { return mostly(expected_.in_france, c.reading, c.fits); };
    // A point's number has no decimals.
    const auto after_a_number = [&](const Candidate& c) {
      const auto overlaps = [&](const Candidate& other) {
        return first(other.reading) + 1 == first(c.reading);
      };
      return std::any_of(candidates.begin(), candidates.end(), overlaps) &&
             mostly_decimal(first(c.reading) - 1);
    };

    std::vector<Candidate> kept;
    for (const Candidate& c : candidates) {
      const auto explains_it = [&](const Candidate& usual) {
        if (swapped(usual.reading) || (in_france(c) && !in_france(usual))) return false;
        if (first(usual.reading) == first(c.reading)) return true;
        return mostly_decimal(usual.reading.x) || !mostly_decimal(c.reading.x) ||
               !mostly_decimal(c.reading.y);
      };
      if (after_a_number(c) ||
          (swapped(c.reading) && std::any_of(candidates.begin(), candidates.end(), explains_it)))
        continue;
      // Northing first is rare: if the usual order fits another system, that is the likelier story.
      const bool other_system =
          swapped(c.reading) && expected_.geometry == Geometry::projected &&
          mostly(expected_.fits_elsewhere, {c.reading.y, c.reading.x, {}, unit_}, c.fits);
      if (!other_system) kept.push_back(c);
    }
    // Longitude first needs no confirming; latitude first does, where the other order is possible too.
    if (std::any_of(kept.begin(), kept.end(),
                    [&](const Candidate& c) { return !swapped(c.reading) && in_france(c); })) {
      std::erase_if(kept, [&](const Candidate& c) { return !in_france(c); });
    }
    candidates = std::move(kept);
  }

  const Sample& sample_;
  const Expectation& expected_;
  const LayoutOptions& options_;
  Strictness strictness_;
  std::vector<const Row*> probes_;
  Unit unit_;
};

}  // namespace

std::size_t Proposal::fits() const {
  std::size_t best = 0;
  for (const Candidate& candidate : candidates) best = std::max(best, candidate.fits);
  return best;
}

Proposal propose_columns(const Sample& sample, const Expectation& expected, const LayoutOptions& options,
                         Strictness strictness) {
  return Search{sample, expected, options, strictness}.run();
}

std::optional<std::size_t> column_called(const std::string& name, const Row* header) {
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), number);
  if (error == std::errc{} && end == name.data() + name.size() && number >= 1 && number <= max_record_bytes) {
    return number - 1;
  }
  for (std::size_t i = 0; header != nullptr && i < header->cells.size(); ++i) {
    if (lower(as_utf8(header->cell(i))) == lower(trim(name))) return i;
  }
  return std::nullopt;
}

std::vector<Heading> headings_of(const Row& row) {
  std::vector<Heading> headings;
  for (const Cell& cell : row.cells) {
    // 48°23'24"N is not the name of a northing.
    const bool value = !cell.text.empty() && (is_digit(cell.text[0]) || cell.text[0] == '-');
    headings.push_back(value ? Heading{} : read_heading(cell.text));
  }
  return headings;
}

}  // namespace proj_ign
