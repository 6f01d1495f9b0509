// Leica's GSI: lines of words such as "81..10+0000000095655150". A word has its index, four letters of which
// the last is its unit, a sign, and 8 or 16 digits.
#include <algorithm>
#include <cmath>

#include "base/encoding.h"
#include "base/wording.h"
#include "files/edits.h"
#include "files/remark.h"
#include "points/sheets/sheet_file.h"

namespace proj_ign::points {
namespace {

constexpr std::size_t unit_place = 5;
constexpr std::size_t sign_place = 6;

bool is_word(std::string_view word) {
  return word.size() > sign_place && is_digit(word[0]) && is_digit(word[1]) &&
         (word[sign_place] == '+' || word[sign_place] == '-');
}

bool is_whole(std::string_view word) {
  return word.size() == sign_place + 9 || word.size() == sign_place + 17;
}

class GsiReader final : public OneSheetReader {
 public:
  explicit GsiReader(const Spool& bytes) : bytes_{bytes} {}

  bool next_row(SheetRow& row) override {
    if (number_ == 0) {
      row = row_of(number_++, {"point", "X", "Y", "Z", "X_station", "Y_station", "Z_station"});
      return true;
    }
    auto line = lines_ ? lines_->next() : std::nullopt;
    if (!line) {
      start_ += lines_ ? lines_->offset() : 0;
      block_ = bytes_.part(start_, max_record_bytes);
      line = lines_.emplace(block_, Dialect{}, start_ + block_.size() == bytes_.size()).next();
      if (!line && !block_.empty()) refuse_line(number_, tr(record_too_long));
      if (!line) return false;
    }
    row = {.number = number_++};
    for (std::string_view rest = line->text; !rest.empty();) {
      std::string_view word = rest.substr(0, rest.find(' '));
      rest.remove_prefix(std::min(word.size() + 1, rest.size()));
      word.remove_prefix(std::min(word.find_first_not_of("*\xEF\xBB\xBF"), word.size()));
      if (is_word(word)) read_word(word, row);
    }
    std::ranges::sort(row.cells, {}, &SheetCell::column);
    if (std::ranges::adjacent_find(row.cells, {}, &SheetCell::column) != row.cells.end())
      refuse_line(row.number, tr("it has one word twice"));
    // An instrument writes zeros for a position that it has not computed.
    for (const std::size_t x : {1U, 4U}) {
      const auto is_zero = [&](const SheetCell& cell) {
        return (cell.column == x || cell.column == x + 1) && parse_number(cell.text) == 0.0;
      };
      if (std::ranges::count_if(row.cells, is_zero) < 2) continue;
      std::erase_if(row.cells, [&](const SheetCell& cell) {
        return cell.column >= x && cell.column <= x + 2 && parse_number(cell.text) == 0.0;
      });
    }
    return true;
  }

 private:
  void read_word(std::string_view word, SheetRow& row) const {
    const std::string_view digits = word.substr(sign_place + 1);
    if (word.starts_with("11") && row.cells.empty())
      return row.cells.push_back(
          {0, as_utf8(digits.substr(std::min(digits.find_first_not_of('0'), digits.size() - 1)))});
    if (word[0] != '8' || word[1] < '1' || word[1] > '6' || digits.ends_with("--")) return;
    const char unit = word[unit_place];
    if (unit == '1' || unit == '7')
      refuse_line(row.number, tr("its coordinates are in feet: export them in metres"));
    const int decimals = unit == '6' ? 4 : unit == '8' ? 5 : 3;
    const auto count = is_whole(word) && std::ranges::all_of(digits, is_digit)
                           ? parse_number(word.substr(sign_place))
                           : std::nullopt;
    const std::uint64_t begin = start_ + static_cast<std::size_t>(word.data() - block_.data());
    row.cells.push_back({.column = static_cast<std::size_t>(word[1] - '0'),
                         .text = count ? fixed(*count / std::pow(10, decimals), decimals) : as_utf8(word),
                         .type = count ? SheetCell::Type::number : SheetCell::Type::text,
                         .begin = begin,
                         .end = begin + word.size(),
                         .detail = decimals});
  }

  const Spool& bytes_;
  std::size_t number_ = 0;
  std::uint64_t start_ = 0;
  std::string block_;
  std::optional<Records> lines_;
};

class GsiFile final : public SheetFile {
 public:
  explicit GsiFile(const Spool& bytes)
      : SheetFile{{tr("a Leica GSI file"), "", false, true}}, bytes_{bytes} {}

  std::unique_ptr<SheetReader> reader() override { return std::make_unique<GsiReader>(bytes_); }

  void change(const SheetRow& row, std::span<const CellChange> changes, bool /*is_above_points*/) override {
    if (row.number == 0) return;
    std::vector<std::pair<const SheetCell*, const CellChange*>> words;
    for (const CellChange& change : changes)
      words.emplace_back(&*std::ranges::find(row.cells, change.column, &SheetCell::column), &change);
    std::ranges::sort(words, {}, [](const auto& word) { return word.first->begin; });
    for (const auto& [cell, change] : words) {
      const auto metres = parse_number(change->text);
      // No program knows the index of a marked word.
      if (!metres) {
        edits_.add({cell->begin, cell->begin, 0, "*"});
        continue;
      }
      std::string digits = cat(std::llround(std::abs(*metres) * std::pow(10, cell->detail)));
      const std::size_t width = cell->end - cell->begin - sign_place - 1;
      if (digits.size() > width)
        throw DatasetError{"not_converted", tr("the new coordinates of line {line} do not fit the 8 digits "
                                               "of GSI-8: export the file as GSI-16",
                                               {{"line", row.number}})};
      edits_.add({cell->begin + sign_place, cell->end, 0,
                  cat(*metres < 0 ? '-' : '+', std::string(width - digits.size(), '0'), digits)});
    }
  }

  std::vector<Note> write(Sink& sink, const Passage& /*passage*/) override {
    edits_.apply(reading(bytes_), [&](std::string_view bytes) { sink.write(bytes); });
    return {{tr("any measured angles and distances are left as they are")}};
  }

 private:
  const Spool& bytes_;
  Edits edits_;
};

}  // namespace

bool is_gsi(std::string_view head) {
  const auto words = split(head.substr(0, 2000), " \r\n*\xEF\xBB\xBF");
  const auto count =
      std::ranges::count_if(words, [](const std::string& word) { return is_word(word) && is_whole(word); });
  return count >= 2 && 2 * count > std::ssize(words);
}

std::unique_ptr<SheetFile> open_gsi(const Spool& bytes) { return std::make_unique<GsiFile>(bytes); }

}  // namespace proj_ign::points
