#include "datasets/database/schema.h"

#include "datasets/crs/spellings.h"

namespace proj_ign::datasets::database {

std::int32_t Schema::srid_of(const route::Crs& crs, route::Elsewhere& elsewhere) const {
  const auto [table, srid, authority, code] = system_table();
  const auto number_in = [&](const std::string& query, std::initializer_list<Value> parameters) {
    Statement statement = connection_.prepare(query);
    return statement.with(parameters).step() ? std::optional{statement.integer(0)} : std::nullopt;
  };
  const auto codes = codes_of(crs);
  const auto number = codes.size() == 1 ? parse_number(codes[0].code) : std::nullopt;
  const auto own = static_cast<std::int64_t>(number.value_or(0));
  if (number) {
    const auto known = number_in(cat("SELECT ", srid, " FROM ", table, " WHERE upper(", authority,
                                     ") = ?1 AND ", code, " = ?2 ORDER BY ", srid, " <> ?2"),
                                 {codes[0].authority, own});
    if (known) return static_cast<std::int32_t>(*known);
  }
  // GDAL too numbers from 100000 the systems that have no code.
  std::int64_t free = number ? own : 100'000;
  while (number_in(cat("SELECT 1 FROM ", table, " WHERE ", srid, " = ?"), {free}))
    free = std::max<std::int64_t>(free + 1, 100'000);
  add_system(free, number ? codes[0].authority : "NONE", number ? own : free, texts_of(crs, elsewhere));
  return static_cast<std::int32_t>(free);
}

}  // namespace proj_ign::datasets::database
