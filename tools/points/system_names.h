// Names of systems as people write them: "Lambert zone II" and "lambert 2" are one name.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace proj_ign {

std::vector<std::string> name_words(std::string_view name);

/// Those words run together.
std::string name_key(std::string_view name);

}  // namespace proj_ign
