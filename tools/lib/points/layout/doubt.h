#pragma once

#include <string>
#include <vector>

#include "base/error.h"

namespace proj_ign::points {

/// A file can be read in several ways, and the user must choose.
class Doubt : public DataError {
 public:
  struct Answer {
    /// Words of the command line of `transform`, such as {"--columns", "2,3"}.
    std::vector<std::string> options;
    std::string meaning;
  };

  /// The question names no option, so that any command can ask it.
  Doubt(const std::string& file, std::size_t its_line, const std::string& its_question,
        std::vector<Answer> its_answers)
      : DataError{file, its_line, its_question + listed(its_answers)},
        line{its_line},
        question{its_question},
        answers{std::move(its_answers)} {}

  std::size_t line;
  std::string question;
  std::vector<Answer> answers;

 private:
  static std::string listed(const std::vector<Answer>& answers) {
    std::string text = answers.empty() ? "" : tr("; choose with");
    for (const Answer& answer : answers)
      text += cat("\n  ", joined(answer.options, " "), "  ", answer.meaning);
    return text;
  }
};

/// A file, or a sheet of a workbook, holds nothing like coordinates.
class NoPoints : public DataError {
 public:
  using DataError::DataError;
};

}  // namespace proj_ign::points
