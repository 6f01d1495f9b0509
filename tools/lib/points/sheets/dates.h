// The dates and the times of a sheet, between Excel's count of days and ISO 8601.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace proj_ign::points {

/// "2020-03-14" or "2020-03-14T15:30:00", for days since 30 December 1899. None outside the years 1900 to
/// 9999.
std::optional<std::string> date_text(double days);
/// "30:00:00"
std::string time_text(double days);
/// Of such a text, or of a duration such as "PT30H00M00S".
double days_in(std::string_view text, bool is_date);

}  // namespace proj_ign::points
