// Whatever the bytes, each of these ends or throws DataError. libFuzzer and the unit tests share them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace proj_ign::datasets::fuzz {

/// Between the files of one input.
inline constexpr std::string_view separator = "\n--next file--\n";

/// Writes the input as files of these names, then inspects the first and converts it from Lambert II étendu
/// to Lambert-93. Gives the main file of the result, or nothing if no layer was converted.
std::string convert(const std::vector<std::string>& names, std::string_view input);

void shapefile(std::string_view input);
void geojson(std::string_view input);
void gml(std::string_view input);
void mif(std::string_view input);
void tab(std::string_view input);
void edigeo(std::string_view input);
void database(std::string_view input);
/// A file whose name says nothing, so that every format looks at its content.
void any(std::string_view input);
void blob(std::string_view input);
/// The name of a system, and MapInfo's CoordSys.
void system_name(std::string_view input);
void ledger(std::string_view input);
/// A project of QGIS, a VRT or a zip, which is migrated beside a layer `a.geojson`.
void project(std::string_view input);

}  // namespace proj_ign::datasets::fuzz
