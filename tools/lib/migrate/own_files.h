// What a migration keeps at the root of its destination.
#pragma once

namespace proj_ign::migrate {

inline constexpr const char* page_name = "migration.html";
inline constexpr const char* table_name = "migration.csv";
inline constexpr const char* ledger_name = ".migration-ledger";
inline constexpr const char* staging_name = ".migration-work";

}  // namespace proj_ign::migrate
