#include "points/sheets/formulas.h"

#include <algorithm>
#include <cctype>
#include <utility>

#include "base/wording.h"

namespace proj_ign::points {
namespace {

bool is_in_word(char letter) {
  const auto byte = static_cast<unsigned char>(letter);
  return std::isalnum(byte) != 0 || byte >= 0x80 || letter == '$' || letter == '_' || letter == '\\';
}

/// Takes a word, or a name in quotes, from the start of `text`.
std::string take_word(std::string_view& text, bool has_points) {
  std::string word;
  if (text.starts_with("$'")) text.remove_prefix(1);
  if (text.find_first_of("'\"") != 0) {
    while (!text.empty() && (is_in_word(text[0]) || (has_points && text[0] == '.'))) {
      word += text[0];
      text.remove_prefix(1);
    }
    return word;
  }
  for (const char quote = text[0]; !text.empty() && text[0] == quote;) {
    const std::size_t end = std::min(text.find(quote, 1), text.size());
    word += cat(word.empty() ? "" : cat(quote), text.substr(1, end - 1));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return word;
}

}  // namespace

std::string column_letters(std::size_t column) {
  return (column >= 26 ? column_letters(column / 26 - 1) : "") + static_cast<char>('A' + column % 26);
}

std::optional<std::size_t> column_of_reference(std::string_view reference) {
  if (reference.starts_with('$')) reference.remove_prefix(1);
  std::size_t column = 0;
  std::size_t letters = 0;
  for (; letters < std::min<std::size_t>(reference.size(), 3) && reference[letters] >= 'A' &&
         reference[letters] <= 'Z';
       ++letters)
    column = column * 26 + static_cast<std::size_t>(reference[letters] - 'A') + 1;
  const bool is_one =
      letters > 0 && std::all_of(reference.begin() + letters, reference.end(),
                                 [](char letter) { return is_digit(letter) || letter == '$'; });
  return is_one ? std::optional{column - 1} : std::nullopt;
}

bool sums_up_column(std::string_view formula, std::size_t column) {
  constexpr std::string_view functions =
      " SUM AVERAGE MIN MAX COUNT COUNTA MEDIAN SUBTOTAL AGGREGATE STDEV STDEVP ";
  const std::size_t opening = formula.find('(');
  if (opening == npos) return false;
  const std::string_view name = formula.substr(0, opening);
  if (functions.find(cat(' ', name.substr(name.find('=') + 1), ' ')) == npos) return false;
  std::string_view range = formula.substr(opening + 1);
  range.remove_prefix(std::min(range.find_first_not_of("0123456789,; "), range.size()));
  if (range.starts_with("[.")) range.remove_prefix(2);
  // The totals of a table name their column.
  if (name == "SUBTOTAL" && range.find('[') != npos) return true;
  return range.find(':') != npos && column_of_reference(range.substr(0, range.find(':'))) == column;
}

std::size_t Formulas::add(Column own, std::string_view formula, bool is_open_formula, std::size_t shift) {
  constexpr std::size_t max_uses = 100;
  constexpr std::size_t max_formulas = 10'000;
  const Use anything{"*", 0, SIZE_MAX};
  const char after_sheet = is_open_formula ? '.' : '!';
  std::set<Use> uses;
  if (numbers_.size() >= max_formulas) uses = {anything};
  if (is_open_formula) formula.remove_prefix(formula.find('=') + 1);
  std::string sheet;
  std::optional<Use> range_start;
  for (bool is_in_brackets = false; !formula.empty() && !uses.contains(anything);) {
    const char first = formula[0];
    const std::size_t before = formula.size();
    std::string word = take_word(formula, !is_in_brackets);
    if (formula.size() == before) {
      is_in_brackets = first == '[' || (is_in_brackets && first != ']');
      // The column of a table, or another workbook.
      if (is_in_brackets && !is_open_formula) uses.insert(anything);
      formula.remove_prefix(1);
    } else if (formula.starts_with(after_sheet)) {
      if (range_start && first != '\'') uses.insert(anything);
      sheet = lower(word.starts_with('$') ? word.substr(1) : word);
      if (sheet.find(':') != npos) sheet = "*";
      formula.remove_prefix(1);
    } else if (formula.starts_with('(')) {
      if (word == "INDIRECT" || word == "OFFSET") uses.insert(anything);
    } else if (first != '"' && word != "TRUE" && word != "FALSE") {
      const auto column = column_of_reference(word);
      const bool is_in_range = range_start || formula.starts_with(':');
      if (is_digit(first) && !is_in_range) continue;
      // A name, or whole rows.
      Use use =
          column && (is_in_range || is_digit(word.back())) ? Use{sheet, *column, *column + shift} : anything;
      if (range_start)
        use = {range_start->sheet == use.sheet ? use.sheet : "*", std::min(range_start->first, use.first),
               std::max(range_start->last, use.last)};
      range_start = formula.starts_with(':') ? std::optional{use} : std::nullopt;
      if (!range_start) sheet.clear();
      uses.insert(uses.size() < max_uses ? use : anything);
    }
  }
  return numbers_.try_emplace({own, std::move(uses)}, numbers_.size()).first->second;
}

void Formulas::add_loss(const std::string& sheet, std::size_t column, std::size_t row) {
  constexpr std::size_t max_named = 5;
  if (lost_++ < max_named) first_lost_.push_back(cat(printable(sheet), '!', column_letters(column), row));
}

void Formulas::settle(const std::vector<std::string>& sheets) {
  std::map<std::string, std::size_t> ranks;
  for (std::size_t rank = 0; rank < sheets.size(); ++rank) ranks.emplace(lower(sheets[rank]), rank);
  for (std::size_t before = SIZE_MAX;
       !changed_.empty() && std::exchange(before, stale_.size()) != stale_.size();) {
    for (const auto& [formula, number] : numbers_) {
      const auto& [own, uses] = formula;
      const auto has_changed = [&, own_sheet = own.first](const Use& use) {
        const auto rank = ranks.find(use.sheet);
        if (!use.sheet.empty() && rank == ranks.end()) return true;
        const std::size_t sheet = use.sheet.empty() ? own_sheet : rank->second;
        const auto next = changed_.lower_bound({sheet, use.first});
        return next != changed_.end() && *next <= Column{sheet, use.last};
      };
      if (stale_.contains(number) || std::ranges::none_of(uses, has_changed)) continue;
      stale_.insert(number);
      changed_.insert(own);
    }
  }
}

std::vector<Note> Formulas::notes() const {
  std::vector<Note> notes;
  if (!stale_.empty()) {
    notes.push_back({tr("some formulas depend on the coordinates, and are computed again when a spreadsheet "
                        "opens the workbook: save it "
                        "there before another program reads it"),
                     Note::Kind::warning});
  }
  if (lost_ == 0) return notes;
  notes.push_back({trn("{count} formula is replaced by its converted value: {cells}",
                       "{count} formulas are replaced by their converted values: {cells}", lost_,
                       {{"cells", joined(first_lost_, ", ") + (lost_ > first_lost_.size() ? "..." : "")}}),
                   Note::Kind::loss});
  return notes;
}

}  // namespace proj_ign::points
