// What a list says of its own system and altitudes: in its headings, in a column, or in its titles.
#pragma once

#include "points/layout/whole_row.h"

namespace proj_ign::points {

/// Gives the layout its labels, its titles and its stated system. `titles` are the rows above the header, and
/// `caption` is the name of the sheet.
void read_statements(const Inquiry& inquiry, const Reading& first,
                     const std::vector<const Sample::Row*>& titles, const std::string& caption);

/// The question to ask if one of them contradicts the source system. The layout has its readings.
std::optional<Doubt> contradiction_in(const Inquiry& inquiry, const std::vector<const Sample::Row*>& titles,
                                      const std::string& caption);

/// Whether a row that has no position is about the system, as a footer may be. "Borne NTF" is a point.
bool is_about_system(std::string_view row);

}  // namespace proj_ign::points
