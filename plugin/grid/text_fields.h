// Text grids as people save them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "grid/findings.h"

namespace proj_ign {

/// Undoes what editors and spreadsheets do: UTF-16, a byte-order mark, CR line ends, a final Ctrl-Z, no-break
/// spaces and typographic minus signs.
std::string plain_text(std::string bytes);

/// A finite number with a decimal point or a decimal comma.
std::optional<double> field_number(std::string_view field);

/// Walks plain text field by field. Blanks, semicolons and quotes separate fields, as do commas in a file
/// that has decimal points or quotes its decimal commas. A field that starts with # opens a comment.
class Fields {
 public:
  explicit Fields(std::string_view text);

  /// The next field of this line, or nothing at its end.
  std::string_view next_on_line();
  /// The next field, on whatever line; nothing at the end of the text.
  std::string_view next();
  /// Moves to the next field without taking it.
  void skip_empty_lines();
  /// What is left of this line, less the separators at both ends.
  std::string_view rest_of_line();

  Place place() const { return {line_}; }
  std::size_t line() const { return line_; }
  std::size_t bytes_left() const { return text_.size() - at_; }

 private:
  bool separates(char letter) const;
  std::string_view take_line();

  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t line_ = 1;
  bool commas_separate_ = false;
  bool quoted_ = false;
};

/// How a field that should have been something else is shown in a finding.
std::string field_found(std::string_view field);

}  // namespace proj_ign
