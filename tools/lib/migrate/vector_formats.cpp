#include "migrate/vector_formats.h"

#include <array>
#include <cmath>

#include "base/os.h"
#include "base/text.h"
#include "base/wording.h"

namespace proj_ign::migrate {
namespace {

/// MapInfo holds a coordinate as one of two billion steps between the bounds. These are round, and so are
/// the steps, as GDAL rounds what it reads: 0.1 mm, or 1 mm for a layer that is over 160 km wide.
std::string mapinfo_bounds(const Task& task) {
  const Carrier& carrier = *task.carrier;
  const route::Horizontal& system = carrier.target().horizontal;
  const double unit = system.geometry == Geometry::geographic ? 0.1 : 10'000;
  const Box& area = system.areas.at(0);
  const Box places = task.entry.extent.value_or(area);
  std::array x{places.west, places.east, places.west, places.east};
  std::array y{places.south, places.south, places.north, places.north};
  std::array<double, 4> z{};
  route::Locator{system}.coordinates(x, y, z);
  const auto [west, east] = std::ranges::minmax(x);
  const auto [south, north] = std::ranges::minmax(y);
  const double needed = 0.55 * std::max(east - west, north - south) / system.unit + unit;
  const double half = unit * std::pow(10, std::max(1.0, std::ceil(std::log10(needed / unit))));
  const auto middle = [&](double low, double high) {
    return std::round((low + high) / 2 / system.unit / unit) * unit;
  };
  return cat(fixed(middle(west, east) - half, 1), ',', fixed(middle(south, north) - half, 1), ',',
             fixed(middle(west, east) + half, 1), ',', fixed(middle(south, north) + half, 1));
}

/// As iconv calls it. GDAL leaves the bytes of any other as they are.
std::string mapinfo_encoding(const std::filesystem::path& file) {
  const std::string header = mapinfo_header(file);
  const std::size_t at = header.find("charset");
  const std::string name = at == npos ? "" : key_of(split(header.substr(at, 80) + " none", " \t\r\n").at(1));
  if (name == "windowslatin1") return "CP1252";
  if (name == "windowslatin2") return "CP1250";
  if (name == "utf8") return "UTF-8";
  if (name.starts_with("iso8859")) return "ISO-8859-" + name.substr(7);
  return name.starts_with("codepage") ? "CP" + name.substr(8) : "";
}

/// The 32nd byte of a .shp gives its kind of shape, which GDAL's type of layer does not always tell.
bool is_multipatch(const std::filesystem::path& file) {
  std::array<char, 36> header{};
  os::File::to_read(file).read(header.data(), header.size());
  return header[32] == 31;
}

}  // namespace

std::string mapinfo_header(const std::filesystem::path& file) {
  std::string start(std::size_t{1} << 16U, '\0');
  start.resize(os::File::to_read(file).read(start.data(), start.size()));
  return lower(start);
}

std::string vector_driver_for(const std::string& source_driver) {
  const bool is_kept = source_driver == shapefile || source_driver == mapinfo || source_driver == "GeoJSON" ||
                       source_driver == "FlatGeobuf";
  return is_kept ? source_driver : cat(geopackage);
}

CPLStringList layer_options(const Job& job, const Task& task, OGRLayer& layer, const std::string& driver) {
  CPLStringList options;
  const auto set = [&](const char* name, const char* value) {
    if (value != nullptr && *value != '\0') options.SetNameValue(name, value);
  };
  if (driver == shapefile) {
    if (is_multipatch(job.input())) set("SHPT", "MULTIPATCH");
    if (job.item.file_with(".qix") != nullptr) set("SPATIAL_INDEX", "YES");
  } else if (driver == mapinfo) {
    set("ENCODING", mapinfo_encoding(job.input()).c_str());
    if (task.carrier != nullptr) set("BOUNDS", mapinfo_bounds(task).c_str());
  } else if (driver == "GeoJSON") {
    const bool angles =
        task.carrier != nullptr && task.carrier->target().horizontal.geometry == Geometry::geographic;
    set("COORDINATE_PRECISION", angles ? "10" : "6");
    for (const char* name : {"NATIVE_DATA", "NATIVE_MEDIA_TYPE"})
      set(name, layer.GetMetadataItem(name, "NATIVE_DATA"));
  } else if (driver == "FlatGeobuf") {
    set("SPATIAL_INDEX", "NO");  // it would reorder the features, and drop those without a geometry
  } else {
    const bool has_field = layer.GetLayerDefn()->GetFieldIndex("fid") >= 0;
    set("FID", *layer.GetFIDColumn() != '\0' ? layer.GetFIDColumn() : has_field ? "gpkg_fid" : "");
    set("GEOMETRY_NAME", layer.GetGeometryColumn());
    for (const char* name : {"IDENTIFIER", "DESCRIPTION"}) set(name, layer.GetMetadataItem(name));
  }
  return options;
}

}  // namespace proj_ign::migrate
