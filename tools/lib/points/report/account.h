// An outcome in words, as a page and as data.
#pragma once

#include <string>
#include <vector>

#include "points/outcome.h"
#include "report/facts.h"

namespace proj_ign::points {

/// How the file was read: for each line, a subject and what was found.
std::vector<std::vector<std::string>> reading_of(const Passage& passage, bool with_remedies = false);

/// One line: the operation's name, accuracy and grids.
std::string summary_of(const route::Operation& operation);

/// "2 points converted, 1 line refused"
std::string totals_of(const Outcome& outcome);

std::string accuracy_of(const route::Operation& operation);

report::Facts facts_of(const Outcome& outcome);

}  // namespace proj_ign::points
