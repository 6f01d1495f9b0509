// Which band of a Geodetic TIFF holds what.
#include <array>

#include "base/text.h"
#include "grids/gdal/bridge.h"

namespace proj_ign::grids::gdal {
namespace {

struct Type {
  std::string name;
  GridKind kind;
  bool between_altitudes;
  std::vector<std::string> values;
  std::vector<std::string> accuracies;
  /// Of the values, where the bands have no description.
  std::vector<int> positions;
};

std::array<Type, 4> types() {
  return {{
      {"HORIZONTAL_OFFSET",
       GridKind::horizontal_offset,
       false,
       {"longitude_offset", "latitude_offset"},
       {"longitude_offset_accuracy", "latitude_offset_accuracy"},
       {2, 1}},
      {"GEOCENTRIC_TRANSLATION",
       GridKind::geocentric_translation,
       false,
       {"x_translation", "y_translation", "z_translation"},
       {"translation_accuracy"},
       {1, 2, 3}},
      {"VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL",
       GridKind::vertical,
       false,
       {"geoid_undulation"},
       {"geoid_undulation_accuracy"},
       {1}},
      {"VERTICAL_OFFSET_VERTICAL_TO_VERTICAL",
       GridKind::vertical,
       true,
       {"vertical_offset"},
       {"vertical_offset_accuracy"},
       {1}},
  }};
}

std::vector<int> find_bands(GDALDatasetH dataset, const std::vector<std::string>& names) {
  std::vector<int> found;
  for (const std::string& name : names) {
    for (int band = 1; band <= GDALGetRasterCount(dataset); ++band) {
      if (text_of(GDALGetDescription(GDALGetRasterBand(dataset, band))) != name) continue;
      found.push_back(band);
      break;
    }
  }
  return found.size() == names.size() ? found : std::vector<int>{};
}

std::string unit_of(GDALDatasetH dataset, int band) {
  return lower(text_of(GDALGetRasterUnitType(GDALGetRasterBand(dataset, band))));
}

bool is_metre(std::string_view unit) { return unit == "metre" || unit == "meter" || unit == "m"; }

double factor_of(GDALDatasetH dataset, int band, GridKind kind, Findings& findings) {
  const std::string unit = unit_of(dataset, band);
  if (kind != GridKind::horizontal_offset) {
    if (unit.empty() || is_metre(unit)) return 1;
    findings.fatal({}, tr("unknown unit"), excerpt(unit), "metre");
  }
  const double sign = item(GDALGetRasterBand(dataset, band), "positive_value") == "west" ? -1 : 1;
  if (unit.empty() || unit == "arc-second") return sign;
  if (unit == "degree") return sign * 3600;
  if (unit == "radian") return sign * Angle::from_radians(1).arc_seconds();
  findings.fatal({}, tr("unknown unit"), excerpt(unit), tr("arc-second, degree or radian"));
}

AccuracyUnit accuracy_unit(std::string_view unit, GridKind kind) {
  if (kind != GridKind::horizontal_offset || is_metre(unit)) return AccuracyUnit::metre;
  return unit == "arc-second" ? AccuracyUnit::arc_second : AccuracyUnit::unknown;
}

}  // namespace

/// By their descriptions, or else by TYPE and position, as PROJ does.
Bands identify_bands(GDALDatasetH dataset, Findings& findings) {
  const std::string stated = item(dataset, "TYPE");
  const int count = GDALGetRasterCount(dataset);
  const bool described = count > 0 && *GDALGetDescription(GDALGetRasterBand(dataset, 1)) != '\0';
  for (const Type& type : types()) {
    if (!stated.empty() && stated != type.name) continue;
    Bands bands{type.kind, type.between_altitudes, find_bands(dataset, type.values)};
    const bool lone_band = count == 1 && type.kind == GridKind::vertical;
    if (!described && (!stated.empty() || lone_band) && count >= std::ssize(type.positions)) {
      bands.values = type.positions;
    }
    if (bands.values.empty()) continue;
    if (stated.empty()) findings.warning({}, tr("no TYPE in the metadata"), tr("nothing"), type.name);
    for (const int band : bands.values)
      bands.factors.push_back(factor_of(dataset, band, type.kind, findings));
    bands.accuracies = find_bands(dataset, type.accuracies);
    if (!bands.accuracies.empty())
      bands.accuracy_unit = accuracy_unit(unit_of(dataset, bands.accuracies[0]), type.kind);
    return bands;
  }
  findings.fatal({}, tr("not a Geodetic TIFF of a known kind"),
                 tr("TYPE {text} and {number} bands", {{"text", excerpt(stated)}, {"number", count}}),
                 tr("horizontal offsets, geocentric translations or vertical offsets, with their bands"));
}

}  // namespace proj_ign::grids::gdal
