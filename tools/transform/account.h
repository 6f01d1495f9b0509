// A job in words, for standard error and for the report.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "transform/job.h"
#include "transform/report.h"

namespace proj_ign {

/// How the file was read.
Report::Facts reading_of(const Job& job);

/// One line: the operation's name, accuracy and grids.
std::string summary_of(const RouteOperation& operation);

/// The systems, and each operation that took points: `counts` of them.
std::vector<Report::Section> sections_of(const Job& job, const std::vector<std::size_t>& counts);

}  // namespace proj_ign
