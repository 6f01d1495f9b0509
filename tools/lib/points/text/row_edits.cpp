#include "points/text/row_edits.h"

#include <algorithm>

namespace proj_ign::points {
namespace {

std::string doubled(std::string_view value) {
  std::string text;
  for (const char letter : value) text.append(letter == '"' ? 2 : 1, letter);
  return text;
}

}  // namespace

std::string value_of(const Cell& cell) {
  std::string value;
  for (std::size_t i = 0; i < cell.text.size(); i += cell.quoted && cell.text[i] == '"' ? 2 : 1)
    value += cell.text[i];
  return value;
}

std::string in_quotes(std::string_view value) { return cat('"', doubled(value), '"'); }

void RowEdits::start(std::string_view record) {
  split_cells(record, dialect_, cells_);
  start(record, std::move(cells_));
}

void RowEdits::start(std::string_view record, std::vector<Cell> cells) {
  record_ = record;
  cells_ = std::move(cells);
  edits_.assign(cells_.size(), {});
  appended_.clear();
}

std::string RowEdits::as_new_cell(std::string_view value) const {
  const bool splits =
      value.find(dialect_.separator) != std::string_view::npos ||
      (dialect_.delimited() ? value.find_first_of("\"\r\n") != std::string_view::npos : value.empty());
  return splits ? in_quotes(value) : cat(value);
}

void RowEdits::replace(std::size_t column, std::string_view value) {
  if (column < cells_.size())
    replace_raw(column, cells_[column].quoted ? doubled(value) : as_new_cell(value));
}

void RowEdits::replace_raw(std::size_t column, std::string text) {
  if (column >= cells_.size()) return;
  edits_[column].is_replaced = true;
  edits_[column].text = std::move(text);
}

void RowEdits::remove(std::size_t column) {
  if (dialect_.has_fixed_columns) return replace_raw(column, "");
  if (column < cells_.size()) edits_[column].is_removed = true;
}

void RowEdits::insert_after(std::size_t column, std::string_view value, std::size_t width) {
  if (dialect_.has_fixed_columns) return append(value, width);
  if (column < cells_.size()) edits_[column].after = dialect_.separator + as_new_cell(value);
}

void RowEdits::append(std::string_view value, std::size_t width) {
  if (dialect_.separator == Dialect::none) return void(appended_ += value.empty() ? "" : cat(' ', value));
  if (appended_.empty() && dialect_.delimited())
    appended_.append(width - std::min(width, cells_.size()), dialect_.separator);
  appended_ += dialect_.separator + as_new_cell(value);
}

const char* RowEdits::outer_begin(std::size_t column) const {
  const char* at = cells_[column].text.data();
  while (cells_[column].quoted && *--at != '"') {
  }
  return at;
}

const char* RowEdits::outer_end(std::size_t column) const {
  const char* end = cells_[column].text.data() + cells_[column].text.size();
  return cells_[column].quoted ? std::find(end, record_.data() + record_.size(), '"') + 1 : end;
}

void RowEdits::write_to(std::string& out) const {
  const char* copied = record_.data();
  const auto copy_to = [&](const char* place) {
    if (place > copied) out.append(copied, place);
    copied = std::max(copied, place);
  };
  bool is_first = true;
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    const Edit& edit = edits_[i];
    if (edit.is_removed) {
      // With the separator before it, or after it if no cell is before it.
      copy_to(is_first ? outer_begin(i) : outer_end(i - 1));
      copied = is_first && i + 1 < cells_.size() ? outer_begin(i + 1) : outer_end(i);
    } else if (edit.is_replaced) {
      copy_to(cells_[i].text.data());
      out += edit.text;
      copied += cells_[i].text.size();
    }
    is_first = is_first && edit.is_removed;
    if (edit.after.empty()) continue;
    copy_to(outer_end(i));
    out += edit.after;
  }
  copy_to(record_.data() + record_.size());
  out += appended_;
}

}  // namespace proj_ign::points
