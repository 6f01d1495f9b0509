// Run by the build: writes how files spell the registry's systems and PROJ's datums, so that `identify` and
// `migrate` need no PROJ for them. tools/lib/datasets/crs/spellings.cpp reads it.
// usage: spell SPELLINGS_TSV
#include <iostream>
#include <set>

#include "base/error.h"
#include "base/files.h"
#include "base/wording.h"
#include "libproj/catalogue.h"

namespace proj_ign {
namespace {

std::string system_lines(libproj::Catalogue& catalogue) {
  std::set<std::string> codes;
  for (const registry::System& system : registry::systems()) codes.emplace(system.code);
  for (const registry::AltitudeCode& altitude : registry::altitude_codes()) codes.emplace(altitude.code);
  std::string lines;
  for (const std::string& code : codes) {
    const auto texts = catalogue.texts_of(code);
    if (!texts) continue;
    lines += cat("system ", code, '\t', texts->name, '\t', texts->wkt1, '\t', texts->esri_wkt, '\t',
                 texts->wkt2, '\t', texts->proj_string, '\t', texts->has_north_first ? "1" : "", '\t',
                 texts->has_ellipsoidal_height ? "1" : "", '\n');
  }
  return lines;
}

std::string datum_lines(const patch::Database& database) {
  std::string lines;
  for (const auto& row : database.query(R"(
      WITH spelling (auth_name, code, text) AS (
        SELECT auth_name, code, name FROM geodetic_datum
        UNION SELECT auth_name, code, replace(name, ' ensemble', '') FROM geodetic_datum
        UNION SELECT auth_name, code, iif(alt_name GLOB 'D_*', substr(alt_name, 3), alt_name) FROM alias_name
          WHERE table_name = 'geodetic_datum')
      SELECT text, name, auth_name || ':' || code FROM spelling JOIN geodetic_datum USING (auth_name, code)
      WHERE name NOT LIKE 'Not specified%' AND auth_name NOT IN ('ESRI', 'PROJ'))"))
    lines += cat("datum ", key_of(row[0].value_or("")), '\t', row[1].value_or(""), '\t', row[2].value_or(""),
                 '\n');
  return lines;
}

std::string altitude_lines(const patch::Database& database) {
  std::string lines;
  for (const auto& row : database.query(R"(
      SELECT crs.auth_name || ':' || crs.code, crs.name, datum.name, alt_name FROM vertical_crs crs
      JOIN vertical_datum datum ON (datum.auth_name, datum.code) = (datum_auth_name, datum_code)
      LEFT JOIN alias_name alias ON (table_name, alias.auth_name, alias.code) = ('vertical_datum', datum.auth_name, datum.code))")) {
    const std::string code = row[0].value_or("");
    if (registry::find(registry::altitude_codes(), &registry::AltitudeCode::code, code) == nullptr) continue;
    for (std::size_t i = 1; i < row.size(); ++i) {
      if (const auto& name = row[i]) lines += cat("altitude ", key_of(*name), '\t', code, '\n');
    }
  }
  return lines;
}

}  // namespace
}  // namespace proj_ign

int main(int argc, char** argv) {
  using namespace proj_ign;
  try {
    if (argc != 2) return 2;
    libproj::Catalogue catalogue;
    write_file(argv[1], system_lines(catalogue) + datum_lines(catalogue.database()) +
                            altitude_lines(catalogue.database()));
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "spell: " << error.what() << '\n';
    return 1;
  }
}
