#include "points/layout/layout.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/encoding.h"
#include "base/wording.h"
#include "points/layout/evidence.h"
#include "points/layout/loose_positions.h"
#include "points/layout/statements.h"

namespace proj_ign::points {
namespace {

using Row = Sample::Row;

/// Turns a proposal into a whole layout.
class Builder {
 public:
  Builder(const Opening& opening, Sample sample, Proposal proposal, const Expectation& expected,
          const LayoutOptions& options)
      : opening_{opening},
        sample_{std::move(sample)},
        proposal_{std::move(proposal)},
        expected_{expected},
        options_{options} {
    if (proposal_.header_row) header_ = &sample_.rows[*proposal_.header_row];
    const auto has_mark = [&](const Row& row) {
      return point_in(row) && row.cell(first().x.columns().at(first().x.parts.size())).find_first_of(".,") !=
                                  std::string_view::npos;
    };
    if (!options.decimal && !first().is_in_one_cell() && std::ranges::any_of(sample_.rows, has_mark))
      sample_.style = sample_.style_in(first().columns());
    find_first_point();
    describe_text();
  }

  /// Unless `accounts`, only the first reading is looked at, and nothing is doubted.
  Layout build(bool candidates_fit, bool accounts) {
    // A row of units is the second line of the header.
    Row header = header_ != nullptr ? *header_ : Row{};
    std::vector<std::string> names(header.cells.size());
    for (std::size_t i = 0; units_ != nullptr && i < names.size(); ++i)
      header.cells[i].text = names[i] = cat(header.cell(i), " (", units_->cell(i), ')');
    const Table table{sample_, header_ != nullptr ? &header : nullptr, expected_, options_};
    for (Candidate& candidate : proposal_.candidates) take_headings(table, candidate.reading);

    Inquiry inquiry{table, sample_.probes(first_point_), {}, opening_.file, first_line(), layout_};
    for (std::size_t i = first_point_; i < sample_.rows.size(); ++i) {
      if (!sample_.rows[i].comment) inquiry.rows.push_back(&sample_.rows[i]);
    }
    std::vector<Candidate>& candidates = proposal_.candidates;
    const auto is_denied = [&](const Candidate& each) {
      return expected_.source != nullptr &&
             table.heading(each.reading.x.column).stated_system.contradicts(*expected_.source);
    };
    if (!std::ranges::all_of(candidates, is_denied)) std::erase_if(candidates, is_denied);
    layout_.evidence = evidence_for(inquiry, first(), candidates_fit);
    layout_.readings = {first()};
    if (layout_.evidence < options_.least_evidence) return std::move(layout_);
    std::vector<const Row*> titles;
    for (std::size_t i = 0; i < first_point_; ++i) {
      const char* const start = sample_.rows[i].record.text.data();
      if (start != layout_.header.data() && start != layout_.units_row.data())
        titles.push_back(&sample_.rows[i]);
    }
    read_statements(inquiry, first(), titles, opening_.caption);
    if (accounts) account_for_row(inquiry, candidates_fit, titles);
    for (std::size_t column = 0; !accounts && column < sample_.width; ++column) {
      if (const Mention& stated = table.heading(column).stated_altitudes;
          stated.says_something() && !layout_.stated_altitudes.says_something())
        layout_.stated_altitudes = stated;
    }
    collect_points(inquiry);
    return std::move(layout_);
  }

 private:
  const Reading& first() const { return proposal_.candidates.front().reading; }
  std::optional<Vec3> point_in(const Row& row) const {
    return read_point(row.cells, first(), sample_.style, expected_.geometry == Geometry::geocentric);
  }
  std::size_t first_line() const {
    return sample_.rows[std::min(first_point_, sample_.rows.size() - 1)].line;
  }

  void account_for_row(const Inquiry& inquiry, bool candidates_fit, const std::vector<const Row*>& titles) {
    const auto check_statements = [&] {
      const auto doubt = contradiction_in(inquiry, titles, opening_.caption);
      if (doubt && !inquiry.is_given()) throw Doubt{*doubt};
      if (doubt) layout_.notes.push_back({doubt->question, Note::Kind::warning});
    };
    try {
      layout_.readings.clear();
      find_all_points(inquiry, proposal_.candidates, candidates_fit);
      if (candidates_fit) check_coordinates(inquiry);
      if (!options_.epoch_column.empty()) layout_.epoch = given_column(inquiry.table, options_.epoch_column);
      find_heights(inquiry);
    } catch (const Doubt&) {
      // Its answer would be --columns, after which a wrong system is only noted.
      if (layout_.readings.empty()) layout_.readings = {first()};
      check_statements();
      throw;
    }
    check_statements();
    if (expected_.needs_epoch && !layout_.epoch) layout_.epoch = find_epoch(inquiry);
    refuse_shared_columns();
    refuse_points_in_preamble();
    note_titles(titles);
    find_names(inquiry.table);
    for (std::size_t column = 0; !inquiry.is_given() && column < sample_.width; ++column)
      layout_.examined.push_back(layout_.is_read(column) || sample_.content(column).has_long_numbers);
  }

  void find_names(const Table& table) {
    const auto rank = [&](std::size_t column) {
      const bool is_before = column < first().columns()[0];
      return table.heading(column).role == Role::name ? 0
             : is_before                              ? 1
             : sample_.content(column).has_numbers    ? 3
                                                      : 2;
    };
    for (std::size_t column = 0; column < sample_.width; ++column) {
      // Some formats have a flag before the name.
      const bool is_flag = sample_.content(column).is_constant;
      if (!layout_.is_read(column) && !is_flag && rank(column) < (layout_.names ? rank(*layout_.names) : 3))
        layout_.names = column;
    }
  }

  /// Readings that were found before the header was.
  void take_headings(const Table& table, Reading& reading) const {
    if (!table.has_header() || (proposal_.header_row && units_ == nullptr)) return;
    for (Field* field : {&reading.x, &reading.y}) {
      const Field named = table.field(field->column);
      field->unit = named.unit;
      field->is_reversed = named.is_reversed;
      if (field->parts.empty()) field->parts = named.parts;
    }
    if (!reading.is_in_one_cell()) reading = table.with_hemispheres(reading).value_or(reading);
  }

  void find_first_point() {
    const std::vector<Row>& rows = sample_.rows;
    if (proposal_.header_row) {
      first_point_ = *proposal_.header_row + 1;
      const auto is_unit = [&](const Field& field) {
        return unit_in(rows[first_point_].cell(field.column)).has_value();
      };
      if (first_point_ < rows.size() && is_unit(first().x) && is_unit(first().y))
        units_ = &rows[first_point_++];
      return;
    }
    const Start start = start_of(sample_, first(), expected_.geometry);
    first_point_ = start.first_point;
    if (start.header) header_ = &rows[*start.header];
  }

  void describe_text() {
    layout_ = {expected_.geometry, sample_.dialect, sample_.style, sample_.usual_width};
    layout_.dialect.has_fixed_columns = options_.has_fixed_columns;
    layout_.by_position = proposal_.by_position;
    const std::string_view text = opening_.text;
    layout_.preamble = first_point_ < sample_.rows.size()
                           ? std::string_view{text.data(), sample_.rows[first_point_].record.text.data()}
                           : text;
    layout_.preamble_lines = first_line() - opening_.first_line;
    if (units_ != nullptr) layout_.units_row = units_->record.text;
    const auto loose = proposal_.loose_header_row;
    const Row* header =
        header_ == nullptr && loose && *loose < first_point_ ? &sample_.rows[*loose] : header_;
    if (header == nullptr) return;
    layout_.header = header->record.text;
    layout_.header_cells = header->cells;
    layout_.header_is_aligned = header == header_;
    for (std::size_t i = 0; header == header_ && i < header->cells.size(); ++i)
      layout_.headings.push_back(as_utf8(header->cell(i)));
  }

  std::size_t given_column(const Table& table, const std::string& name) const {
    if (const auto column = table.column_called(name)) return *column;
    throw DataError{opening_.file, tr("no column is called {name}", {{"name", excerpt(name)}})};
  }

  std::optional<std::size_t> find_epoch(const Inquiry& inquiry) const {
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < sample_.width; ++column) {
      if (inquiry.table.heading(column).role == Role::epoch) columns.push_back(column);
    }
    if (const auto z = layout_.readings[0].z; columns.empty() && layout_.by_position && z)
      columns.push_back(*z + 1);
    std::erase_if(columns, [&](std::size_t column) {
      return inquiry.is_read(column) || std::ranges::none_of(inquiry.numbers_in(column), is_epoch);
    });
    return columns.size() == 1 ? std::optional{columns[0]} : std::nullopt;
  }

  /// Several heights may share one position.
  void refuse_shared_columns() const {
    std::map<std::size_t, std::string> uses;
    const auto use = [&](std::optional<std::size_t> column, const std::string& how) {
      if (column && uses.emplace(*column, how).first->second != how)
        throw UsageError{tr("{column} is given twice", {{"column", layout_.name_of(*column)}})};
    };
    use(layout_.epoch, "epoch");
    for (std::size_t i = 0; i < layout_.readings.size(); ++i) {
      const Reading& reading = layout_.readings[i];
      for (std::size_t place = 0; const std::size_t column : reading.columns())
        use(column, cat(place++, reading.x.text(), ',', reading.y.text()));
      use(reading.z, cat('z', i));
    }
  }

  /// A stray quote in a title or in the header would take them in.
  void refuse_points_in_preamble() const {
    Records lines{layout_.preamble, {}};
    std::vector<Cell> cells;
    for (std::size_t line = opening_.first_line; const auto record = lines.next(); ++line) {
      split_cells(record->text, layout_.dialect, cells, Sample::max_columns);
      const auto point = is_comment(record->text) ? std::nullopt
                                                  : read_point(cells, layout_.readings[0], layout_.style,
                                                               expected_.geometry == Geometry::geocentric);
      if (point && expected_.fits(*point)) {
        throw Doubt{
            opening_.file,
            line,
            tr("this line looks like a point, but it is above the header or after a stray quote: correct it"),
            {{{"--skip", cat(line)}, tr("to copy the lines up to this one as they are")}}};
      }
    }
  }

  /// A title is rewritten if it names the source alone.
  void note_titles(const std::vector<const Row*>& titles) {
    for (const Row* title : titles) {
      const std::string_view text = title->record.text;
      const Argument line{"line", title->line};
      const auto is_other = [&](const Mention& each) {
        return expected_.source == nullptr || each.contradicts(*expected_.source);
      };
      if (std::ranges::any_of(mentions_in(text), is_other) && !is_given()) {
        std::erase(layout_.titles, text);
        layout_.notes.push_back({tr("line {line} names a system, and is left as it is", {line})});
      }
      if (has_loose_position(text, expected_.fits, expected_.geometry))
        layout_.notes.push_back(
            {tr("line {line}, above the points, has coordinates that are left as they are", {line}),
             title->comment ? Note::Kind::warning : Note::Kind::loss});
    }
    if (const auto card = stacked_position_in(opening_.text, expected_.fits, expected_.geometry))
      layout_.notes.push_back(
          {tr("line {line} and the next have an X and a Y outside the table, which are left as they are",
              {{"line", opening_.first_line + card->line}}),
           Note::Kind::loss});
  }

  bool is_given() const { return !options_.columns.empty(); }

  void collect_points(const Inquiry& inquiry) {
    const Reading& reading = layout_.readings[0];
    layout_.written_as = reading.x.unit;
    for (const Row* row : inquiry.rows) {
      const auto point = inquiry.table.point(*row, reading);
      if (point && layout_.sample_points.empty() && !reading.is_in_one_cell())
        layout_.written_as = read_field(row->cells, reading.y, Axis::latitude, sample_.style).unit;
      if (point) layout_.sample_points.push_back(*point);
    }
  }

  const Opening& opening_;
  Sample sample_;
  Proposal proposal_;
  const Expectation& expected_;
  const LayoutOptions& options_;
  const Row* header_ = nullptr;
  const Row* units_ = nullptr;
  std::size_t first_point_ = 0;
  Layout layout_;
};

std::vector<Sample> samples_of(const Opening& opening, Geometry geometry, const LayoutOptions& options) {
  std::vector<Sample> samples;
  for (const Dialect dialect :
       possible_dialects(opening.text, geometry == Geometry::geographic, options.separator)) {
    Sample& guess = samples.emplace_back(opening.text, dialect, opening.first_line);
    if (options.decimal) guess.style = {*options.decimal, *options.decimal == '.' ? ',' : '.'};
  }
  for (const Row& row : samples.back().rows) {
    if (row.record.text.size() > max_record_bytes)
      throw DataError{opening.file, row.line, tr(record_too_long)};
  }
  return samples;
}

/// A heading outranks a guess. Then the more points in the area the better, over all the rows, and a cell of
/// its own for each coordinate.
auto merit_of(const Sample& sample, const Proposal& proposal, const Expectation& expected) {
  const Reading& reading = proposal.candidates.front().reading;
  const auto in_area = std::ranges::count_if(sample.rows, [&](const Row& row) {
    const auto point =
        row.comment ? std::nullopt
                    : read_point(row.cells, reading, sample.style, expected.geometry == Geometry::geocentric);
    return point && expected.fits(*point);
  });
  const bool is_whole_line =
      sample.dialect.separator == Dialect::none ||
      (reading.is_in_one_cell() && sample.usual_width == 1 && sample.content(0).has_bare_pairs);
  return std::tuple{!proposal.by_position, in_area, !is_whole_line};
}

/// The first of the samples in which most points pass; null if none does.
std::pair<const Sample*, Proposal> best_of(const std::vector<Sample>& samples, const Expectation& expected,
                                           const LayoutOptions& options, Strictness strictness) {
  std::pair<const Sample*, Proposal> best;
  for (const Sample& guess : samples) {
    Proposal proposal = propose_columns(guess, expected, options, strictness);
    // Neither another dialect nor numbers that fit nothing make coordinates of a table of sums.
    if (!proposal.other_quantity.empty() && best.first == nullptr &&
        (proposal.candidates.empty() || strictness >= Strictness::numbers)) {
      proposal.candidates.clear();
      return {nullptr, std::move(proposal)};
    }
    if (proposal.candidates.empty()) {
      // A comma may be a decimal mark, but any other separator is believed, unless points fit without it.
      if (strictness != Strictness::in_area && guess.usual_width > 1 && guess.dialect.delimited() &&
          guess.dialect.separator != ',')
        break;
      // The header is believed: another dialect would only cut its columns at the wrong places.
      if (proposal.header_row && best.first == nullptr && guess.dialect.delimited() &&
          guess.rows[*proposal.header_row].cells.size() == guess.usual_width)
        break;
      continue;
    }
    const bool is_better = best.first == nullptr || (strictness == Strictness::in_area
                                                         ? merit_of(guess, proposal, expected) >
                                                               merit_of(*best.first, best.second, expected)
                                                         : proposal.fits() > best.second.fits());
    if (is_better) best = {&guess, std::move(proposal)};
  }
  return best;
}

}  // namespace

bool Layout::is_read(std::size_t column) const {
  return column == epoch || column == system || std::ranges::count(labels, column) > 0 ||
         std::ranges::any_of(readings, [&](const Reading& reading) {
           return reading.z == column || std::ranges::count(reading.columns(), column) > 0;
         });
}

std::string Layout::name_of(std::size_t column) const {
  if (column >= headings.size() || headings[column].empty())
    return tr("column {number}", {{"number", column + 1}});
  return tr("column {number} ({heading})",
            {{"number", column + 1}, {"heading", printable(first_characters(headings[column], 40))}});
}

std::vector<Layout> plausible_layouts(const Opening& opening, const Expectation& expected,
                                      const LayoutOptions& options, bool must_fit) {
  const auto samples = samples_of(opening, expected.geometry, options);
  auto [chosen, proposal] =
      best_of(samples, expected, options, must_fit ? Strictness::in_area : Strictness::numbers);
  std::vector<Layout> layouts;
  for (; !proposal.candidates.empty(); proposal.candidates.erase(proposal.candidates.begin())) {
    Layout layout = Builder{opening, *chosen, proposal, expected, options}.build(must_fit, false);
    if (layout.evidence != Evidence::none) layouts.push_back(std::move(layout));
  }
  return layouts;
}

Layout find_layout(const Opening& opening, const Expectation& expected, const LayoutOptions& options) {
  const auto samples = samples_of(opening, expected.geometry, options);
  for (const Strictness strictness :
       {Strictness::in_area, Strictness::in_another_area, Strictness::numbers, Strictness::digits}) {
    const auto [chosen, proposal] = best_of(samples, expected, options, strictness);
    if (chosen == nullptr && !proposal.other_quantity.empty()) {
      throw NoPoints{opening.file,
                     tr("no points: its numbers are under headings such as {heading}, which are not those of "
                        "coordinates. If they are coordinates, name them with --columns",
                        {{"heading", proposal.other_quantity}})};
    }
    if (chosen == nullptr) continue;
    Layout layout =
        Builder{opening, *chosen, proposal, expected, options}.build(strictness == Strictness::in_area, true);
    if (layout.evidence >= options.least_evidence) return layout;
  }

  const auto rows = samples.back().probes();
  if (rows.empty()) throw NoPoints{opening.file, tr("the file holds no points")};
  const Argument text{"text", excerpt(rows.front()->record.text)};
  throw NoPoints{opening.file, rows.front()->line,
                 options.columns.empty()
                     ? tr("no points from here on: no two columns hold coordinates in {text}", {text})
                     : tr("no points from here on: the --columns hold no coordinates in {text}", {text})};
}

}  // namespace proj_ign::points
