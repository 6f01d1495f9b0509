// An entry as --json and the ledger have it. docs/migrating.md gives the members.
#pragma once

#include <nlohmann/json.hpp>

#include "migrate/entry.h"

namespace proj_ign::migrate {

using Json = nlohmann::ordered_json;

Json json_of(const Entry& entry);
/// Throws Json::exception.
Entry entry_of(const Json& json);

/// A byte that is not UTF-8 is replaced.
inline std::string one_line(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace proj_ign::migrate
