#include "points/layout.h"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <set>

#include "base/error.h"
#include "base/text.h"
#include "grid/findings.h"
#include "points/columns.h"

namespace proj_ign {
namespace {

using Row = Sample::Row;

/// Turns the chosen pair of columns into a whole layout.
class Builder {
 public:
  Builder(const std::string& file, Sample sample, const Proposal& proposal, const Expectation& expected,
          const LayoutOptions& options)
      : file_{file},
        sample_{std::move(sample)},
        expected_{expected},
        options_{options},
        reading_{proposal.candidates.front().reading},
        header_{proposal.header_row ? &sample_.rows[*proposal.header_row] : nullptr} {
    layout_.by_position = proposal.by_position;
    layout_.usual_width = sample_.usual_width();
    if (const NumberStyle own = sample_.style_in({reading_.x, reading_.y}); !options.decimal && has_marks()) {
      sample_.style = own;
    }
    find_first_point(proposal.header_row);
    probes_ = sample_.probes(first_point_);
  }

  void refuse_rivals(const std::vector<Candidate>& candidates) const {
    if (candidates.size() < 2) return;
    const bool angles = expected_.geometry == Geometry::geographic;
    std::string message = "the coordinates can be read in more than one way; choose with";
    for (const Candidate& candidate : candidates) {
      const Reading& rival = candidate.reading;
      const auto z = rival.z ? rival.z : height_after(rival);
      message += cat("\n  --columns ", rival.x + 1, ',', rival.y + 1, z ? cat(',', *z + 1) : "", "  for ",
                     angles ? "longitude" : "X", " in ", name_of_column(rival.x), " and ",
                     angles ? "latitude" : "Y", " in ", name_of_column(rival.y));
    }
    throw DataError{file_, first_line(), message};
  }

  Layout build(std::string_view text) {
    layout_.geometry = expected_.geometry;
    layout_.dialect = sample_.dialect;
    layout_.style = sample_.style;
    layout_.x = reading_.x;
    layout_.y = reading_.y;
    layout_.unit = layout_.written_as = reading_.unit;
    layout_.z = reading_.z ? reading_.z : find_height();
    if (expected_.needs_epoch) layout_.epoch = find_epoch();
    read_height_heading();
    refuse_shared_columns();

    const bool has_points = first_point_ < sample_.rows.size();
    layout_.preamble =
        has_points
            ? text.substr(
                  0, static_cast<std::size_t>(sample_.rows[first_point_].record.text.data() - text.data()))
            : text;
    layout_.preamble_lines = first_line() - 1;
    if (header_ != nullptr && !header_->comment) layout_.header = header_->record.text;
    if (units_ != nullptr) layout_.units_row = units_->record.text;
    for (const auto column : {std::optional{layout_.x}, std::optional{layout_.y}, layout_.z, layout_.epoch}) {
      if (column) layout_.column_names.push_back(name_of_column(*column));
    }
    collect_points();

    return std::move(layout_);
  }

 private:
  bool has_marks() const {
    return std::any_of(sample_.rows.begin(), sample_.rows.end(), [&](const Row& row) {
      return sample_.point(row, reading_) &&
             row.cell(reading_.x).find_first_of(".,") != std::string_view::npos;
    });
  }

  std::size_t first_line() const {
    return sample_.rows[std::min(first_point_, sample_.rows.size() - 1)].line;
  }

  std::string name_of_column(std::size_t column) const {
    const bool named = header_ != nullptr && !header_->cell(column).empty();
    return cat("column ", column + 1,
               named ? cat(" (", printable(header_->cell(column).substr(0, 40)), ')') : "");
  }

  /// A line above the first good point is a title, unless it has something of a point.
  bool is_damaged_point(const Row& row, const Row& good) const {
    if (row.comment) return false;
    const auto digits = [](std::string_view cell) {
      return std::count_if(cell.begin(), cell.end(), is_digit);
    };
    for (const std::size_t column : {reading_.x, reading_.y}) {
      const std::string_view cell = row.cell(column);
      const bool as_many = digits(cell) > 0 && 2 * digits(cell) >= digits(good.cell(column));
      if (row.cells.size() == good.cells.size() && as_many && 2 * digits(cell) > std::ssize(cell))
        return true;
      const double expected = read_coordinate(good.cell(column), reading_.unit, sample_.style).value;
      for (const Cell& any : row.cells) {
        const Coordinate found = read_coordinate(any.text, reading_.unit, sample_.style);
        const bool near = std::abs(found.value - expected) <= std::abs(expected) / 2;
        if (found.fault == nullptr && near && digits(any.text) > 2) return true;
      }
    }
    return false;
  }

  void find_first_point(std::optional<std::size_t> header_row) {
    const std::vector<Row>& rows = sample_.rows;
    if (header_row) {
      first_point_ = *header_row + 1;
    } else {
      const auto good = std::find_if(rows.begin(), rows.end(), [&](const Row& row) {
        return !row.comment && sample_.point(row, reading_);
      });
      if (good == rows.end()) return;
      const auto first =
          std::find_if(rows.begin(), good, [&](const Row& row) { return is_damaged_point(row, *good); });
      first_point_ = static_cast<std::size_t>(first - rows.begin());
      // A point that has been commented out is no header.
      if (first_point_ > 0 && (first - 1)->cells.size() == good->cells.size() &&
          !sample_.point(*(first - 1), reading_))
        header_ = &*(first - 1);
    }
    if (header_row && first_point_ < rows.size()) read_units_row(rows[first_point_]);
  }

  void read_units_row(const Row& row) {
    const auto unit = unit_in(row.cell(reading_.x));
    if (!unit || !unit_in(row.cell(reading_.y))) return;
    units_ = &row;
    ++first_point_;
    if (!options_.unit && is_angle(*unit) == is_angle(reading_.unit)) reading_.unit = *unit;
  }

  std::vector<double> numbers_in(std::size_t column) const {
    std::vector<double> numbers;
    for (const Row* row : probes_) {
      const Coordinate number = read_coordinate(row->cell(column), Unit::m, sample_.style);
      if (number.fault == nullptr) numbers.push_back(number.value);
    }
    return numbers;
  }

  std::optional<std::size_t> height_after(const Reading& reading) const {
    const std::size_t column = std::max(reading.x, reading.y) + 1;
    const auto numbers = numbers_in(column);
    const auto plausible =
        static_cast<std::size_t>(std::count_if(numbers.begin(), numbers.end(), is_plausible_height));
    const bool found = expected_.needs_height ? !numbers.empty() : 2 * plausible > numbers.size();
    return found ? std::optional{column} : std::nullopt;
  }

  std::size_t given_column(const std::string& name) const {
    if (const auto column = column_called(name, header_)) return *column;
    throw DataError{file_, cat("no column is called ", excerpt(name))};
  }

  std::vector<std::size_t> columns_with(Role role) const {
    std::vector<std::size_t> columns;
    const auto headings = header_ != nullptr ? headings_of(*header_) : std::vector<Heading>{};
    for (std::size_t i = 0; i < headings.size(); ++i) {
      if (headings[i].role == role && i != reading_.x && i != reading_.y) columns.push_back(i);
    }
    return columns;
  }

  std::optional<std::size_t> find_height() const {
    if (options_.columns.size() > 2) return given_column(options_.columns[2]);
    if (!options_.columns.empty()) return std::nullopt;
    auto named = columns_with(Role::height);
    if (layout_.by_position && named.empty()) return height_after(reading_);
    if (named.size() > 1)
      std::erase_if(named, [&](std::size_t column) { return numbers_in(column).empty(); });
    if (named.size() > 1 && expected_.needs_height) {
      throw DataError{file_, header_->line,
                      cat("the height could be ", name_of_column(named[0]), " or ", name_of_column(named[1]),
                          ": choose with --columns ", reading_.x + 1, ',', reading_.y + 1, ",N")};
    }
    return named.empty() ? std::nullopt : std::optional{named[0]};
  }

  std::optional<std::size_t> find_epoch() const {
    if (!options_.epoch_column.empty()) return given_column(options_.epoch_column);
    auto columns = columns_with(Role::epoch);
    if (columns.empty() && layout_.by_position && layout_.z) columns.push_back(*layout_.z + 1);
    std::erase_if(columns, [&](std::size_t column) {
      const auto years = numbers_in(column);
      return std::none_of(years.begin(), years.end(), is_epoch);
    });
    return columns.size() == 1 ? std::optional{columns[0]} : std::nullopt;
  }

  void read_height_heading() {
    if (reading_.z) layout_.height_unit = reading_.unit;
    if (reading_.z || !layout_.z || header_ == nullptr) return;
    const Heading heading = read_heading(header_->cell(*layout_.z));
    layout_.height = heading.height;
    const auto unit = units_ != nullptr ? unit_in(units_->cell(*layout_.z)) : heading.unit;
    if (unit && !is_angle(*unit)) layout_.height_unit = *unit;
  }

  void refuse_shared_columns() const {
    std::set<std::size_t> seen;
    for (const auto column : {std::optional{layout_.x}, std::optional{layout_.y}, layout_.z, layout_.epoch}) {
      if (column && !seen.insert(*column).second)
        throw UsageError{cat(name_of_column(*column), " is given twice")};
    }
  }

  void collect_points() {
    for (std::size_t i = first_point_; i < sample_.rows.size(); ++i) {
      const Row& row = sample_.rows[i];
      const auto point = row.comment ? std::nullopt : sample_.point(row, reading_);
      if (!point) continue;
      if (layout_.sample_points.empty()) {
        layout_.written_as = read_coordinate(row.cell(reading_.y), reading_.unit, sample_.style).unit;
      }
      layout_.sample_points.push_back(*point);
    }
  }

  const std::string& file_;
  Sample sample_;
  const Expectation& expected_;
  const LayoutOptions& options_;
  Reading reading_;
  const Row* header_;
  const Row* units_ = nullptr;
  std::size_t first_point_ = 0;
  std::vector<const Row*> probes_;
  Layout layout_;
};

/// In decimal degrees, the first and the third decimal are 6 or more in four values out of ten. If varied
/// values never have that, they are minutes and seconds.
void refuse_packed_angles(const std::string& file, const Layout& layout) {
  if (layout.written_as != Unit::deg) return;
  std::set<long long> distinct;
  std::bitset<10> tens_of_minutes;
  std::bitset<10> tens_of_seconds;
  for (const Vec3& point : layout.sample_points) {
    for (const double angle : {point.x, point.y}) {
      const long long digits = std::llround(std::fmod(std::abs(angle), 1) * 1e9) / 100'000 % 10'000;
      distinct.insert(digits);
      tens_of_minutes.set(static_cast<std::size_t>(digits / 1000));
      tens_of_seconds.set(static_cast<std::size_t>(digits / 10 % 10));
    }
  }
  const bool varied = distinct.size() >= 12 && tens_of_minutes.count() >= 5 && tens_of_seconds.count() >= 4;
  if (!varied || ((tens_of_minutes | tens_of_seconds) >> 6).any()) return;
  throw DataError{file, layout.preamble_lines + 1,
                  "the angles could be decimal degrees, but all of them read as packed degrees, minutes and "
                  "seconds too (D.MMSS): choose with --from-unit deg or --from-unit packed-dms"};
}

std::vector<Sample> samples_of(const std::string& file, std::string_view text, Geometry geometry,
                               const LayoutOptions& options) {
  std::vector<Sample> samples;
  for (const Dialect dialect : possible_dialects(text, geometry == Geometry::geographic, options.separator)) {
    Sample& guess = samples.emplace_back(text, dialect, options.skipped_lines);
    if (options.decimal) guess.style = {*options.decimal, *options.decimal == '.' ? ',' : '.'};
  }
  for (const Row& row : samples.back().rows) {
    if (row.record.text.size() > max_record_bytes) throw DataError{file, row.line, record_too_long};
  }
  return samples;
}

/// Over all the rows, where a proposal has only tried a few dozen.
std::ptrdiff_t points_in_area(const Sample& sample, const Proposal& proposal, const Expectation& expected) {
  return std::count_if(sample.rows.begin(), sample.rows.end(), [&](const Row& row) {
    const auto point = row.comment ? std::nullopt : sample.point(row, proposal.candidates.front().reading);
    return point && expected.fits(*point);
  });
}

/// The first of the samples in which most points pass; null if none does.
std::pair<const Sample*, Proposal> best_of(const std::vector<Sample>& samples, const Expectation& expected,
                                           const LayoutOptions& options, Strictness strictness) {
  std::pair<const Sample*, Proposal> best;
  for (const Sample& guess : samples) {
    Proposal proposal = propose_columns(guess, expected, options, strictness);
    // A file of tabs may have runs of them, or spaces, on a few lines.
    const bool tied =
        strictness == Strictness::in_area && best.first != nullptr && proposal.fits() == best.second.fits();
    if (tied ? points_in_area(guess, proposal, expected) > points_in_area(*best.first, best.second, expected)
             : proposal.fits() > best.second.fits()) {
      best = {&guess, std::move(proposal)};
    }
  }
  return best;
}

}  // namespace

std::vector<Layout> plausible_layouts(const std::string& file, std::string_view sample,
                                      const Expectation& expected) {
  const LayoutOptions none;
  const auto samples = samples_of(file, sample, expected.geometry, none);
  auto [chosen, proposal] = best_of(samples, expected, none, Strictness::in_area);
  std::vector<Layout> layouts;
  for (; !proposal.candidates.empty(); proposal.candidates.erase(proposal.candidates.begin())) {
    layouts.push_back(Builder{file, *chosen, proposal, expected, none}.build(sample));
  }
  return layouts;
}

Layout find_layout(const std::string& file, std::string_view sample, const Expectation& expected,
                   const LayoutOptions& options) {
  const auto samples = samples_of(file, sample, expected.geometry, options);
  for (const Strictness strictness :
       {Strictness::in_area, Strictness::in_another_area, Strictness::numbers, Strictness::digits}) {
    const auto [chosen, proposal] = best_of(samples, expected, options, strictness);
    if (chosen == nullptr) continue;
    Builder builder{file, *chosen, proposal, expected, options};
    if (strictness == Strictness::in_area) builder.refuse_rivals(proposal.candidates);
    Layout layout = builder.build(sample);
    if (!options.unit) refuse_packed_angles(file, layout);
    return layout;
  }

  const auto rows = samples.back().probes();
  if (rows.empty()) throw DataError{file, "the file holds no points"};
  throw DataError{
      file, rows.front()->line,
      cat("no points from here on: ", options.columns.empty() ? "no two columns" : "none of the --columns",
          " hold coordinates in ", excerpt(rows.front()->record.text))};
}

}  // namespace proj_ign
