// From GDAL's CRSs to datums.
#include <cpl_conv.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>

#include "base/text.h"
#include "grids/gdal/bridge.h"

namespace proj_ign::grids::gdal {
namespace {

struct Releaser {
  void operator()(OGRSpatialReferenceH crs) const { OSRRelease(crs); }
};
using Crs = std::unique_ptr<std::remove_pointer_t<OGRSpatialReferenceH>, Releaser>;

std::string epsg_code(OGRSpatialReferenceH crs) {
  if (text_of(OSRGetAuthorityName(crs, nullptr)) != "EPSG") return "";
  return "EPSG:" + text_of(OSRGetAuthorityCode(crs, nullptr));
}

bool in_greenwich_degrees(OGRSpatialReferenceH crs) {
  return OSRGetPrimeMeridian(crs, nullptr) == 0 &&
         std::abs(OSRGetAngularUnits(crs, nullptr) - std::numbers::pi / 180) < 1e-9;
}

Datum datum_of(OGRSpatialReferenceH crs) {
  Datum datum{text_of(OSRGetName(crs)), epsg_code(crs)};
  if (datum.crs == "EPSG:4275" || text_of(OSRGetAuthorityCode(crs, nullptr)) == "NTF") return Datum::ntf();
  if (datum.crs == "EPSG:4171" || datum.crs == "EPSG:4964") datum.name = Datum::rgf93().name;
  if (datum.crs.empty()) {
    const std::array<const char*, 2> options{"FORMAT=WKT2", nullptr};
    char* wkt = nullptr;
    OSRExportToWktEx(crs, &wkt, options.data());
    datum.crs = text_of(wkt);
    CPLFree(wkt);
  }
  // GDAL fills the gaps of a CRS with WGS 84, which the file has not stated.
  if (datum.crs.find("unretrievable") != std::string::npos) return {};
  if (OSRIsVertical(crs) == 0) {
    datum.semi_major = OSRGetSemiMajor(crs, nullptr);
    datum.semi_minor = OSRGetSemiMinor(crs, nullptr);
  }
  return datum;
}

Crs crs_from_code(const std::string& code) {
  // GDAL would also take a file name or a URL, but not inside a URN.
  const std::size_t colon = code.find(':');
  const auto plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter == ':';
  };
  if (std::ranges::count(code, ':') != 1 || !std::ranges::all_of(code, plain)) return nullptr;
  Crs crs{OSRNewSpatialReference(nullptr)};
  std::string authority = code.substr(0, colon);
  for (char& letter : authority) letter = static_cast<char>(std::toupper(letter));
  const std::string urn = cat("urn:ogc:def:crs:", authority, ':', code.substr(colon));
  return OSRSetFromUserInput(crs.get(), urn.c_str()) == OGRERR_NONE ? std::move(crs) : nullptr;
}

/// `side` is "source" or "target".
std::optional<Datum> stated_datum(GDALDatasetH dataset, const std::string& side) {
  if (const std::string code = item(dataset, side + "_crs_epsg_code"); !code.empty()) {
    const Crs crs = crs_from_code("EPSG:" + code);
    // The code may be newer than this PROJ.
    return crs ? datum_of(crs.get()) : Datum{"", "EPSG:" + code};
  }
  std::string wkt = item(dataset, side + "_crs_wkt");
  const Crs crs{OSRNewSpatialReference(nullptr)};
  char* start = wkt.data();
  if (wkt.empty() || OSRImportFromWkt(crs.get(), &start) != OGRERR_NONE) return std::nullopt;
  return datum_of(crs.get());
}

}  // namespace

std::optional<ResolvedCrs> resolve_crs(const std::string& code) {
  start();
  const Crs crs = crs_from_code(code);
  if (!crs || OSRIsProjected(crs.get()) != 0 || OSRIsCompound(crs.get()) != 0) return std::nullopt;
  ResolvedCrs resolved{datum_of(crs.get()), OSRIsVertical(crs.get()) != 0};
  if (OSRIsGeographic(crs.get()) != 0) {
    if (!in_greenwich_degrees(crs.get())) return std::nullopt;
    resolved.geographic_crs = epsg_code(crs.get());
  }
  return resolved;
}

void read_datums(GDALDatasetH dataset, GridKind kind, GridFile& file, Findings& findings) {
  Datum index;
  OGRSpatialReferenceH crs = GDALGetSpatialRef(dataset);
  if (crs != nullptr &&
      (OSRIsProjected(crs) != 0 || (OSRIsGeographic(crs) != 0 && !in_greenwich_degrees(crs)))) {
    findings.fatal({}, tr("nodes not placed by longitude and latitude"), excerpt(text_of(OSRGetName(crs))),
                   tr("degrees from Greenwich"));
  }
  if (crs != nullptr && OSRIsGeographic(crs) != 0) {
    index = datum_of(crs);
    file.index_crs = epsg_code(crs);
  }
  const bool by_source = kind != GridKind::geocentric_translation && !file.between_altitudes;
  file.source = stated_datum(dataset, "source").value_or(by_source ? index : Datum{});
  file.target = stated_datum(dataset, "target").value_or(Datum{});

  const auto on_index = [&](const Datum& datum) {
    return std::abs(datum.semi_major - index.semi_major) < 0.01;
  };
  if (kind == GridKind::geocentric_translation && index.ellipsoid() && file.target.ellipsoid() &&
      !on_index(file.target)) {
    findings.fatal({}, tr("translations not placed as in GR3D"),
                   tr("nodes in {text}", {{"text", excerpt(index.name)}}),
                   tr("nodes in the target, {text}", {{"text", excerpt(file.target.name)}}));
  }
}

}  // namespace proj_ign::grids::gdal
