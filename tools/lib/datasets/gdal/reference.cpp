#include "datasets/gdal/reference.h"

#include "base/text.h"
#include "gdal/session.h"

namespace proj_ign::datasets {

std::optional<Definition> definition_of_reference(void* reference) {
  if (reference == nullptr) return std::nullopt;
  const gdal::Reference flat{OSRClone(reference)};
  const bool is_3d =
      OSRIsCompound(reference) == 0 && OSRIsGeocentric(reference) == 0 && OSRGetAxesCount(reference) == 3;
  if (is_3d) OSRDemoteTo2D(flat.get(), nullptr);
  char* text = nullptr;
  OSRExportToWkt(flat.get(), &text);
  const gdal::Owner<char*, VSIFree> owner{text};
  if (text == nullptr || *text == '\0') return std::nullopt;
  Definition definition = read_wkt1(text);
  definition.has_ellipsoidal_height = definition.has_ellipsoidal_height || is_3d;
  return definition;
}

std::optional<Definition> definition_of_coordsys(const std::string& clause) {
  const gdal::Session session;
  const gdal::Reference reference{OSRNewSpatialReference(nullptr)};
  OSRImportFromMICoordSys(reference.get(), clause.c_str());
  auto definition = definition_of_reference(reference.get());
  // GDAL calls MapInfo's own unnamed datum on GRS 80 "NAD83".
  if (definition && definition->datum == "North_American_Datum_1983" && clause.find("999") < 40)
    definition->datum.clear();
  return definition;
}

std::optional<Definition> definition_of_arcinfo(const std::string& lines) {
  const gdal::Session session;
  const gdal::Reference reference{OSRNewSpatialReference(nullptr)};
  OSRImportFromESRI(reference.get(), gdal::List{split(lines, "\r\n")});
  return definition_of_reference(reference.get());
}

}  // namespace proj_ign::datasets
