// A dBASE table that has no shapefile. A field that is too narrow for the new numbers is widened.
#include <algorithm>

#include "base/encoding.h"
#include "base/wording.h"
#include "files/binary.h"
#include "files/dbase_layout.h"
#include "files/edits.h"
#include "points/sheets/sheet_file.h"

namespace proj_ign::points {
namespace {

using Storage = DbaseColumn::Storage;

/// Gives the rows in order, many with one reading.
class DbaseRows {
 public:
  DbaseRows(const Spool& bytes, const DbaseLayout& layout) : bytes_{bytes}, layout_{layout} {}

  std::string_view at(std::size_t row) {
    constexpr std::size_t block_size = std::size_t{1} << 17U;
    if ((row - first_ + 1) * layout_.row_size > block_.size())
      block_ = bytes_.part(layout_.start_of(first_ = row), block_size);
    return std::string_view{block_}.substr((row - first_) * layout_.row_size, layout_.row_size);
  }

 private:
  const Spool& bytes_;
  const DbaseLayout& layout_;
  std::size_t first_ = 0;
  std::string block_;
};

class DbaseReader final : public OneSheetReader {
 public:
  DbaseReader(const Spool& bytes, const DbaseLayout& layout) : layout_{layout}, rows_{bytes, layout} {}

  bool next_row(SheetRow& row) override {
    if (next_ > layout_.rows) return false;
    row = {.number = next_++};
    const std::string_view bytes = row.number > 0 ? rows_.at(row.number - 1) : "";
    if (bytes.starts_with('*')) return true;  // deleted
    for (const DbaseColumn& column : layout_.columns) {
      SheetCell& cell =
          row.cells.emplace_back(SheetCell{row.cells.size(), row.number == 0 ? column.name : ""});
      if (row.number == 0) continue;
      std::string_view text = bytes.substr(column.offset, column.width);
      text = trim(text.substr(0, text.find('\0')));
      if (column.storage == Storage::text) cell.text = as_utf8(text);
      // Stars stand for no value.
      if (column.storage == Storage::decimal && text.find_first_not_of('*') != npos)
        cell.text = as_utf8(text);
      if (column.storage == Storage::decimal && parse_number(text)) cell.type = SheetCell::Type::number;
      if (column.storage != Storage::other || text.size() != 8 || !std::ranges::all_of(text, is_digit) ||
          text[0] == '0')
        continue;
      cell.text = cat(text.substr(0, 4), '-', text.substr(4, 2), '-', text.substr(6));
      cell.type = SheetCell::Type::date;
    }
    return true;
  }

 private:
  const DbaseLayout& layout_;
  DbaseRows rows_;
  std::size_t next_ = 0;
};

class DbaseFile final : public SheetFile {
 public:
  explicit DbaseFile(const Spool& bytes)
      : SheetFile{{tr("a dBASE table"), ".dbf"}},
        bytes_{bytes},
        layout_{bytes.part(0, DbaseLayout::max_header_size), bytes.size(), tr("the table")},
        formats_{layout_.columns},
        whole_digits_(formats_.size()) {}

  std::unique_ptr<SheetReader> reader() override { return std::make_unique<DbaseReader>(bytes_, layout_); }

  void change(const SheetRow& row, std::span<const CellChange> changes, bool /*is_above_points*/) override {
    for (const CellChange& change : changes) {
      DbaseColumn& format = formats_.at(change.column);
      if (row.number == 0) {
        rename(format, change.text);
        continue;
      }
      edits_.add({row.number, row.number, change.column, change.text.empty() ? " " : change.text});
      if (format.storage != Storage::decimal || !change.is_number) {
        format.width = std::max(format.width, change.text.size());
        continue;
      }
      // A field that holds the millimetre keeps its decimals.
      const std::size_t point = change.text.find('.');
      if (point != npos && format.decimals + 2 < change.text.size() - point)
        format.decimals = change.text.size() - point - 1;
      whole_digits_[change.column] =
          std::max(whole_digits_[change.column], fixed(parse_number(change.text).value_or(0), 0).size());
      format.width = std::max(format.width,
                              whole_digits_[change.column] + (format.decimals > 0 ? format.decimals + 1 : 0));
    }
  }

  std::vector<Note> write(Sink& sink, const Passage& /*passage*/) override {
    constexpr std::size_t block_size = std::size_t{1} << 17U;
    std::string out = layout_.header_for(formats_);
    DbaseRows rows{bytes_, layout_};
    std::vector<std::string> cells(formats_.size());
    std::size_t done = 0;
    const auto write_rows = [&](std::size_t end) {
      for (; done < end; ++done) {
        layout_.append_row(out, rows.at(done), formats_, cells);
        std::ranges::fill(cells, "");
        if (out.size() > block_size) sink.write(std::exchange(out, {}));
      }
    };
    edits_.for_each([&](const Edit& edit) {
      write_rows(edit.begin - 1);
      std::string& cell = cells[edit.kind] = edit.text;
      const DbaseColumn& format = formats_[edit.kind];
      if (const auto number = format.storage == Storage::decimal ? parse_number(cell) : std::nullopt)
        cell = fixed(*number, static_cast<int>(format.decimals));
    });
    write_rows(layout_.rows);
    sink.write(out);
    bytes_.copy(layout_.start_of(layout_.rows), bytes_.size(),
                [&](std::string_view end) { sink.write(end); });
    return {};
  }

 private:
  /// A name has ten letters at most, and is its own.
  void rename(DbaseColumn& format, std::string name) {
    constexpr std::size_t longest = 10;
    if (name.empty()) return;
    std::erase_if(name, [](char letter) { return letter != '_' && plain_words({&letter, 1}).empty(); });
    if (name.starts_with("altitude_")) name.replace(0, name.find('_'), "Z");
    name.resize(std::min(name.size(), longest));
    const auto is_taken = [&] {
      return std::ranges::any_of(
          formats_, [&](auto& other) { return &other != &format && lower(other.name) == lower(name); });
    };
    for (int number = 2; is_taken(); ++number)
      name = cat(name.substr(0, longest - 1 - cat(number).size()), '_', number);
    format.name = name;
  }

  const Spool& bytes_;
  DbaseLayout layout_;
  std::vector<DbaseColumn> formats_;
  std::vector<std::size_t> whole_digits_;
  /// Each has the number of its row for its place, and its column for its kind.
  Edits edits_;
};

}  // namespace

bool is_dbase(std::string_view head) {
  constexpr std::size_t shortest_header = 65;
  constexpr std::string_view versions = "\x03\x30\x31\x83\x8B\xF5";
  return head.size() >= shortest_header && versions.find(head[0]) != npos &&
         load<std::uint16_t>(&head[8]) >= shortest_header && load<std::uint8_t>(&head[2]) <= 12 &&
         head[7] == 0 && std::string_view{"CNFDLM"}.find(head[43]) != npos;
}

std::unique_ptr<SheetFile> open_dbase(const Spool& bytes) { return std::make_unique<DbaseFile>(bytes); }

}  // namespace proj_ign::points
