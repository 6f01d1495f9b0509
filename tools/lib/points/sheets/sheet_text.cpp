#include "points/sheets/sheet_text.h"

#include <algorithm>

#include "base/wording.h"
#include "points/sheets/formulas.h"
#include "points/sheets/workbook_limits.h"
#include "points/text/row_edits.h"

namespace proj_ign::points {
namespace {

using Type = SheetCell::Type;

/// As "600123,45" has, and 43°36'12,3"N.
bool has_decimal_comma(std::string_view text) {
  GeometryCell geometry;
  return std::ranges::count(text, ',') == 1 && text.find('.') == npos && !read_geometry(text, geometry) &&
         read_coordinate(trim(text), Unit::deg, {','}).fault == nullptr;
}

/// The numbers of a sheet have a decimal point, so its texts are given one too.
void append_cell(std::string& line, const SheetCell& cell) {
  const std::string_view text = cell.text;
  if (cell.formula ? sums_up_column(*cell.formula, cell.column) : text.empty()) return;
  const auto is_plain = [](char letter) {
    return static_cast<unsigned char>(letter) > ';' || is_digit(letter) || letter == '.' || letter == '-' ||
           letter == ' ';
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return void(line += text);
  std::string value =
      text.empty() && cell.value_begin == cell.value_end ? '=' + cell.formula.value_or("") : cell.text;
  if (has_decimal_comma(value)) value[value.find(',')] = '.';
  std::ranges::replace_if(
      value, [](char letter) { return static_cast<unsigned char>(letter) < ' '; }, ' ');
  line += in_quotes(value);
}

}  // namespace

std::string name_of_sheet(const std::string& file, const Sheet& sheet) {
  return sheet.name.empty() ? file : cat(file, '[', printable(sheet.name), ']');
}

const SheetCell* cell_in(const SheetRow& row, std::size_t column) {
  const auto after = std::ranges::upper_bound(row.cells, column, {}, &SheetCell::column);
  return after != row.cells.begin() && column - after[-1].column < after[-1].repeat ? &after[-1] : nullptr;
}

std::vector<SheetCell> changed_cells(const SheetRow& row, std::span<const CellChange> changes) {
  std::vector<SheetCell> cells;
  for (const CellChange& change : changes)
    cells.push_back({change.column, change.text, change.is_number ? Type::number : Type::text});
  for (const SheetCell& cell : row.cells) {
    for (std::size_t i = 0; i < cell.repeat && !cell.text.empty(); ++i) {
      if (std::ranges::count(changes, cell.column + i, &CellChange::column) == 0)
        cells.push_back({cell.column + i, cell.text, cell.type});
    }
  }
  std::erase_if(cells, [](const SheetCell& cell) { return cell.text.empty(); });
  std::ranges::sort(cells, {}, &SheetCell::column);
  return cells;
}

SheetText::SheetText(SheetFile& file, SheetReader& reader, const std::string& file_name, const Sheet& sheet,
                     std::size_t first, Take take)
    : file_{file},
      reader_{reader},
      name_{name_of_sheet(file_name, sheet)},
      caption_{file.traits.is_workbook ? sheet.name : ""},
      take_{std::move(take)},
      next_read_{first},
      next_written_{first} {
  constexpr std::size_t measured_rows = 1000;
  std::vector<Line> lines;
  for (std::size_t bytes = 0; lines.size() < measured_rows && bytes < max_record_bytes * 16;) {
    auto line = next_line();
    if (!line) break;
    width_ = std::max(width_, line->columns);
    bytes += line->bytes;
    lines.push_back(*std::move(line));
  }
  for (Line& line : lines) add(std::move(line));
}

/// Of the next row that is not empty.
std::optional<SheetText::Line> SheetText::next_line() {
  for (Line line; !has_ended_ && !(has_ended_ = !reader_.next_row(line.row));) {
    std::vector<SheetCell>& cells = line.row.cells;
    const auto is_filled = [](const SheetCell& cell) { return !cell.text.empty() || cell.formula; };
    const auto end = std::find_if(cells.rbegin(), cells.rend(), is_filled).base();
    if (end == cells.begin()) continue;
    if (line.row.number < next_read_) {
      if (take_) take_(line.row, {});
      continue;
    }
    if (line.row.number > max_sheet_rows) refuse_sheet_size();
    std::size_t column = 0;
    for (const SheetCell& cell : std::span{cells.begin(), end}) {
      if (cell.column + cell.repeat > max_sheet_columns) refuse_sheet_size();
      for (std::size_t i = 0; i < cell.repeat && is_filled(cell); ++i) {
        line.text.append(cell.column + i - std::exchange(column, cell.column + i), sheet_dialect.separator);
        append_cell(line.text, cell);
        if (line.text.size() > max_record_bytes) refuse_row_size(line.row.number);
      }
      line.bytes += cell.text.size() + (cell.formula ? cell.formula->size() : 0);
    }
    line.columns = column + 1;
    // Cells may be added in those that are empty, just after the others.
    constexpr std::size_t room = 64;
    const std::size_t last = std::max(text_bytes_ == 0 ? Sample::max_columns : width_, line.columns) + room;
    cells.erase(std::find_if(end, cells.end(), [&](const SheetCell& cell) { return cell.column > last; }),
                cells.end());
    if (cells.capacity() > 4 * cells.size() + room) cells.shrink_to_fit();
    line.bytes += cells.size() * sizeof(SheetCell);
    return line;
  }
  return std::nullopt;
}

void SheetText::add(Line line) {
  line.text.append(std::max(width_, line.columns) - line.columns, sheet_dialect.separator);
  const std::size_t before = unread_.size();
  unread_.append(line.row.number - std::exchange(next_read_, line.row.number + 1), '\n').append(line.text) +=
      '\n';
  text_bytes_ += unread_.size() - before;
  if (text_bytes_ > max_unpacked_bytes) refuse_unpacked_size();
  if (!take_) return;
  constexpr std::size_t max_waiting_bytes = std::size_t{256} << 20U;
  const std::lock_guard lock{waiting_lock_};
  if ((waiting_bytes_ += line.bytes) > max_waiting_bytes) refuse_row_size(line.row.number);
  waiting_.push_back(std::move(line));
}

std::size_t SheetText::read(char* bytes, std::size_t most) {
  for (std::size_t held = 0; unread_.size() < most && held < max_record_bytes;) {
    auto line = next_line();
    if (!line) break;
    held += line->bytes;
    add(*std::move(line));
  }
  const std::size_t size = unread_.copy(bytes, most);
  unread_.erase(0, size);
  return size;
}

std::size_t SheetText::number_of(std::size_t line) const {
  const std::lock_guard lock{waiting_lock_};
  const auto found =
      std::ranges::lower_bound(waiting_, line, {}, [](const Line& each) { return each.row.number; });
  return found != waiting_.end() ? file_.number_of(found->row) : line;
}

void SheetText::find_changes(const Line& line, std::string_view converted) {
  changes_.clear();
  if (converted == line.text) return;
  split_cells(line.text, sheet_dialect, before_);
  split_cells(converted, sheet_dialect, after_);
  for (std::size_t column = 0; column < after_.size(); ++column) {
    if (after_[column].text == cell_at(before_, column)) continue;
    std::string text = after_[column].quoted ? value_of(after_[column]) : cat(after_[column].text);
    const SheetCell* old = cell_in(line.row, column);
    const bool was_text = old != nullptr && old->type == Type::text && !old->text.empty();
    if (text.starts_with('*') && old != nullptr) {
      // A formula is worth more than the mark of its row.
      if (old->formula) continue;
      if (after_[column].text.substr(1) == cell_at(before_, column)) text = '*' + old->text;
    } else if (was_text && has_decimal_comma(old->text)) {
      std::ranges::replace(text, '.', ',');
    }
    const bool is_number = !was_text && parse_number(text);
    changes_.push_back({column, std::move(text), is_number});
  }
}

void SheetText::write(std::string_view text) {
  for (Records lines{text, {}}; const auto converted = lines.next(); ++next_written_) {
    std::unique_lock lock{waiting_lock_};
    if (waiting_.empty() || waiting_.front().row.number != next_written_) continue;
    Line line = std::move(waiting_.front());
    waiting_.pop_front();
    waiting_bytes_ -= line.bytes;
    lock.unlock();
    find_changes(line, converted->text);
    take_(line.row, changes_);
  }
}

}  // namespace proj_ign::points
