// A file that is not a text of points, seen as sheets of cells. Each row is converted as a line of text is,
// and the cells that have changed are then replaced where they lie.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "files/spool.h"
#include "points/outcome.h"
#include "points/text/streams.h"

namespace proj_ign::points {

struct SheetCell {
  enum class Type : std::uint8_t { text, number, boolean, date, time };

  /// From 0.
  std::size_t column = 0;
  /// In UTF-8. Numbers have a decimal point, and dates and times are as in ISO 8601.
  std::string text;
  Type type = Type::text;
  /// It stands for this many cells side by side.
  std::size_t repeat = 1;
  std::optional<std::string> formula;

  /// These are the format's own: where the cell and its value are in the file, and what else it must know
  /// again.
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
  std::uint64_t value_begin = 0;
  std::uint64_t value_end = 0;
  std::int64_t detail = 0;
};

struct SheetRow {
  /// From 0.
  std::size_t sheet = 0;
  /// It grows from row to row.
  std::size_t number = 0;
  /// From left to right.
  std::vector<SheetCell> cells;
  /// The file holds it once with the row above, whose changes are its own.
  bool is_repetition = false;
};

struct CellChange {
  std::size_t column;
  /// Empty for a cell that is cleared.
  std::string text;
  bool is_number;
};

struct Sheet {
  std::string name;
  bool is_hidden = false;
  /// Of its first row. A format whose headings are in no row of its own gives them the number 0.
  std::size_t first_number = 1;
};

class SheetReader {
 public:
  virtual ~SheetReader() = default;
  /// Leaves the rest of the sheet at hand. None after the last.
  virtual std::optional<Sheet> next_sheet() = 0;
  /// False at the end of the sheet.
  virtual bool next_row(SheetRow& row) = 0;
};

/// Its errors are DatasetErrors. One thread may read while another changes.
class SheetFile {
 public:
  struct Traits {
    /// For messages: "an Excel workbook".
    std::string name;
    /// Of the files that can hold it, as in ".xlsx .xltx". Empty if it is text, which any name suits.
    std::string_view extensions;
    bool is_workbook = false;
    bool holds_only_metres = false;
  };

  explicit SheetFile(Traits its_traits) : traits{std::move(its_traits)} {}
  virtual ~SheetFile() = default;

  /// Each starts from the top.
  virtual std::unique_ptr<SheetReader> reader() = 0;
  /// It is given each row that is not empty, in order, with its changes from left to right.
  virtual void change(const SheetRow& row, std::span<const CellChange> changes, bool is_above_points) = 0;
  /// The file with those changes. `passage` is that of its last list.
  virtual std::vector<Note> write(Sink& sink, const Passage& passage) = 0;
  /// The number that the user knows a row by. It is asked for the rows in order.
  virtual std::size_t number_of(const SheetRow& row) { return row.number; }

  const Traits traits;
};

/// `bytes` outlive the result. Null for a zip archive that is not such a workbook.
std::unique_ptr<SheetFile> open_xlsx(const Spool& bytes);
std::unique_ptr<SheetFile> open_ods(const Spool& bytes);
std::unique_ptr<SheetFile> open_dbase(const Spool& bytes);
std::unique_ptr<SheetFile> open_gsi(const Spool& bytes);
std::unique_ptr<SheetFile> open_landxml(const Spool& bytes);

/// By the first bytes of a file.
bool is_dbase(std::string_view head);
bool is_gsi(std::string_view head);
bool is_landxml(std::string_view head);

/// Of a file that has one sheet.
class OneSheetReader : public SheetReader {
 public:
  std::optional<Sheet> next_sheet() final {
    return std::exchange(has_started_, true) ? std::nullopt : std::optional{Sheet{.first_number = 0}};
  }

 private:
  bool has_started_ = false;
};

/// A row of headings.
inline SheetRow row_of(std::size_t number, const std::vector<std::string>& texts) {
  SheetRow row{.number = number};
  for (const std::string& text : texts) row.cells.push_back({row.cells.size(), text});
  return row;
}

}  // namespace proj_ign::points
