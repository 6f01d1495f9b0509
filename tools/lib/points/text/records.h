// Text into records, and records into cells. UTF-8 and Windows-1252 are both handled as bytes, so that
// whatever is not a coordinate goes through untouched.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "base/message.h"

namespace proj_ign::points {

inline constexpr std::size_t max_record_bytes = std::size_t{1} << 20U;
inline constexpr const char* record_too_long = translatable("the line is longer than the limit of 1 MiB");

/// What a space may join, in a file whose cells are themselves separated by spaces.
enum class Spacing : std::uint8_t {
  nothing,
  thousands,  // 2 428 456,78
  angles,     // 48° 23' 24" N
};

struct Dialect {
  /// A space stands for any run of spaces and tabs.
  char separator = ' ';
  Spacing spacing = Spacing::nothing;
  /// Of a sheet, where formulas refer to columns: none is removed or inserted.
  bool has_fixed_columns = false;

  /// The separator of a text whose lines are each one cell, such as "Point 1, X=95655.15, Y=2398672.67".
  static constexpr char none = '\n';

  bool delimited() const { return separator != ' '; }
};

struct Record {
  std::string_view text;
  /// LF, CRLF, CR, or nothing at the end of the file.
  std::string_view ending;
  /// More than one when a quoted cell holds line breaks.
  std::size_t lines = 1;
};

class Records {
 public:
  /// Unless `complete`, more text follows, and a record that it could change is held back.
  Records(std::string_view text, Dialect dialect, bool complete = true);

  std::optional<Record> next();
  /// Where the next record starts.
  std::size_t offset() const { return offset_; }

 private:
  /// The next occurrence of one byte, searched for again only once it is passed.
  struct Seeker {
    char byte;
    std::size_t found;
    std::size_t from(std::string_view text, std::size_t start) {
      if (found < start) found = text.find(byte, start);
      return found;
    }
  };

  std::optional<Record> next_of_any_kind();
  std::size_t line_end(std::size_t start);
  std::optional<std::size_t> record_end();

  std::string_view text_;
  Dialect dialect_;
  bool complete_;
  std::size_t offset_ = 0;
  Seeker line_feed_;
  Seeker carriage_return_;
  Seeker quote_;
};

struct Cell {
  /// A part of the record, without padding or enclosing quotes.
  std::string_view text;
  bool quoted = false;
};

/// Replaces `cells` with the first `limit` cells of a record.
void split_cells(std::string_view record, Dialect dialect, std::vector<Cell>& cells,
                 std::size_t limit = SIZE_MAX);

/// Nothing but spaces, separators and empty quotes.
bool is_empty_record(std::string_view record, Dialect dialect);

/// Starts with *, //, # or "% ". A # or a * may also start a point's name, which only reading the record can
/// tell.
bool is_comment(std::string_view record);
bool may_be_a_name(std::string_view record);

}  // namespace proj_ign::points
