#include "points/sheets/text_to_workbook.h"

#include <algorithm>

#include "base/encoding.h"
#include "files/edits.h"
#include "points/sheets/new_workbook.h"
#include "points/text/row_edits.h"
#include "points/text/text_input.h"

namespace proj_ign::points {
namespace {

class SpoolSource final : public Source {
 public:
  explicit SpoolSource(const Spool& bytes) : read_{reading(bytes)} {}
  std::string name() const override { return ""; }
  std::size_t read(char* bytes, std::size_t most) override { return read_(bytes, most); }

 private:
  Edits::Read read_;
};

/// Calls `take` with the number of each row, its cells, and whether it is among the points.
template <class Take>
void for_each_row(const Spool& text, const Passage& passage, Take take) {
  const Dialect dialect = passage.layout.dialect;
  SpoolSource source{text};
  TextInput input{source, passage.encoding};
  std::vector<Cell> cells;
  std::size_t line = 1;
  std::size_t row = 0;
  for (std::string block; input.next_block(dialect, block);) {
    for (Records records{block, dialect}; const auto record = records.next();) {
      split_cells(record->text, dialect, cells);
      const bool is_above = line < passage.first_line;
      // Between spaces, the words of a title are no cells.
      const bool is_prose = (is_comment(record->text) && !may_be_a_name(record->text)) ||
                            (is_above && !dialect.delimited() &&
                             (passage.layout.headings.empty() || line + 1 < passage.first_line));
      if (is_prose) cells = {{record->text}};
      take(++row, cells, !is_above && !is_prose);
      line += record->lines;
    }
  }
}

/// With a decimal point, if it is only digits and a mark.
std::optional<std::string> plain_number(std::string_view cell, char mark) {
  std::string text{cell};
  if (text.find_first_not_of(cat("-0123456789", mark)) != npos) return std::nullopt;
  std::ranges::replace(text, mark, '.');
  return parse_number(text) ? std::optional{text} : std::nullopt;
}

bool shows_as_written(std::string_view number) {
  constexpr std::size_t max_digits = 15;
  if (number.starts_with('-')) number.remove_prefix(1);
  const bool has_decimals = number.find('.') != npos;
  return number.size() <= max_digits + (has_decimals ? 1 : 0) && is_digit(number[0]) &&
         (number[0] != '0' || number.size() == 1 || number[1] == '.') &&
         !(has_decimals && (number.ends_with('0') || number.ends_with('.')));
}

}  // namespace

void write_as_workbook(const Spool& text, const Passage& passage, bool is_ods, Sink& sink) {
  const char mark = passage.layout.style.decimal;
  const auto is_coordinate = [&](std::size_t column) {
    return column >= passage.first_added_column || std::ranges::count(passage.written_columns, column) > 0;
  };
  std::vector<bool> is_text;
  for_each_row(text, passage, [&](std::size_t, const std::vector<Cell>& cells, bool has_point) {
    is_text.resize(std::max(is_text.size(), cells.size()));
    for (std::size_t column = 0; has_point && column < cells.size(); ++column) {
      const auto number =
          is_text[column] || is_coordinate(column) ? std::nullopt : plain_number(cells[column].text, mark);
      if (number && !shows_as_written(*number)) is_text[column] = true;
    }
  });
  NewWorkbook workbook{is_ods};
  workbook.add_sheet({});
  std::vector<SheetCell> values;
  for_each_row(text, passage, [&](std::size_t row, const std::vector<Cell>& cells, bool has_point) {
    values.clear();
    for (std::size_t column = 0; column < cells.size(); ++column) {
      const auto number =
          has_point && !is_text[column] ? plain_number(cells[column].text, mark) : std::nullopt;
      if (number) values.push_back({column, *number, SheetCell::Type::number});
      if (!number && !cells[column].text.empty())
        values.push_back({column, as_utf8(value_of(cells[column]))});
    }
    workbook.add_row(row, values);
  });
  workbook.write(sink);
}

}  // namespace proj_ign::points
