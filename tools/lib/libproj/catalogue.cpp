#include "libproj/catalogue.h"

#include <proj_experimental.h>

#include <array>
#include <cmath>

#include "base/error.h"
#include "base/locations.h"
#include "base/os.h"
#include "libproj/candidates.h"
#include "libproj/foreign_route.h"
#include "patch/cache.h"

namespace proj_ign::libproj {
namespace {

std::string code_of(const PJ* object) {
  const char* authority = proj_get_id_auth_name(object, 0);
  return authority != nullptr ? cat(authority, ':', proj_get_id_code(object, 0)) : "";
}

/// Of a geographic CRS.
double degrees_per_unit(const Context& context, const PJ* crs) {
  const Object axes{proj_crs_get_coordinate_system(context, crs)};
  double radians = 0;
  proj_cs_get_axis_info(context, axes.get(), 0, nullptr, nullptr, nullptr, &radians, nullptr, nullptr,
                        nullptr);
  const double degrees = Angle::from_radians(radians).degrees();
  return std::abs(degrees - 1) < 1e-9 ? 1 : std::abs(degrees - 0.9) < 1e-9 ? 0.9 : degrees;
}

double meridian_of(const Context& context, const PJ* crs) {
  double longitude = 0;
  double radians = 0;
  proj_prime_meridian_get_parameters(context, Object{proj_get_prime_meridian(context, crs)}.get(), &longitude,
                                     &radians, nullptr);
  return Angle::from_radians(longitude * radians).degrees();
}

/// East first at both ends.
std::string conversion(const Context& context, const PJ* source, const PJ* target) {
  const Object first{proj_list_get(context, plan(context, source, target).get(), 0)};
  const Object east_first{proj_normalize_for_visualization(context, first.get())};
  const char* text =
      east_first ? proj_as_proj_string(context, east_first.get(), PJ_PROJ_5, nullptr) : nullptr;
  if (text == nullptr)
    throw DataError{
        tr("PROJ cannot compute the projection of {system}", {{"system", proj_get_name(source)}})};
  return text;
}

class ProjPlane final : public route::Plane {
 public:
  ProjPlane(const Context& context, const PJ* crs, const PJ* base, const SearchPath& search_path)
      : inverse_{conversion(context, crs, base), search_path},
        text_{conversion(context, base, crs)},
        forward_{text_, search_path},
        unit_{degrees_per_unit(context, base)},
        meridian_{meridian_of(context, base)} {
    if (!inverse_.problem().empty()) throw DataError{proj_get_name(crs), inverse_.problem()};
  }

  void unproject(std::span<double> x, std::span<double> y) const override {
    run(inverse_, x, y);
    for (double& longitude : x) longitude = std::remainder(longitude * unit_ + meridian_, 360);
    for (double& latitude : y) latitude *= unit_;
  }

  void project(std::span<double> x, std::span<double> y) const override {
    for (double& longitude : x) longitude = (longitude - meridian_) / unit_;
    for (double& latitude : y) latitude /= unit_;
    run(forward_, x, y);
  }

  std::string text() const override { return text_; }

 private:
  static void run(const Pipeline& pipeline, std::span<double> x, std::span<double> y) {
    std::vector<Status> status(x.size());
    if (pipeline.run({.x = x, .y = y, .status = status}) == 0) return;
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (!succeeded(status[i])) x[i] = y[i] = NAN;
    }
  }

  Pipeline inverse_;
  std::string text_;
  Pipeline forward_;
  double unit_;
  double meridian_;
};

}  // namespace

SearchPath patched_search_path() {
  SearchPath folders = patch::search_path(patch::own_database());
  folders.emplace_back(proj_context_get_user_writable_directory(Context{{}}, 0));
  const std::string listed = variable("PROJ_DATA").value_or(variable("PROJ_LIB").value_or(""));
  for (const std::string& folder : split(listed, os::path_separator)) folders.emplace_back(folder);
  return folders;
}

const SearchPath& Catalogue::search_path() {
  std::call_once(searching_, [this] { search_path_ = patched_search_path(); });
  return search_path_;
}

const Context& Catalogue::context() {
  if (!context_) context_ = std::make_unique<Context>(search_path());
  return *context_;
}

const patch::Database& Catalogue::database() {
  if (!database_) database_ = std::make_unique<patch::Database>(search_path().front() / "proj.db");
  return *database_;
}

Object Catalogue::object_of(const std::string& code) {
  const std::size_t colon = code.find(':');
  return Object{proj_create_from_database(context(), code.substr(0, colon).c_str(), code.c_str() + colon + 1,
                                          PJ_CATEGORY_CRS, 0, nullptr)};
}

std::shared_ptr<const route::Plane> Catalogue::plane_of(const std::string& text) {
  Object crs = read_crs(context(), {text});
  if (proj_get_type(crs.get()) == PJ_TYPE_COMPOUND_CRS)
    crs.reset(proj_crs_get_sub_crs(context(), crs.get(), 0));
  if (proj_get_type(crs.get()) == PJ_TYPE_BOUND_CRS) crs.reset(proj_get_source_crs(context(), crs.get()));
  const Object base{proj_crs_get_geodetic_crs(context(), crs.get())};
  return std::make_shared<ProjPlane>(context(), crs.get(), base.get(), search_path());
}

route::Horizontal Catalogue::horizontal_of(const PJ* crs) {
  route::Horizontal system{code_of(crs), proj_get_name(crs)};
  if (const auto* own = registry::system_of(system.code)) return route::horizontal_of(*own);
  switch (proj_get_type(crs)) {
    case PJ_TYPE_PROJECTED_CRS:
      system.other_projection = plane_of(system.code);
      break;
    case PJ_TYPE_GEOGRAPHIC_2D_CRS:
    case PJ_TYPE_GEOGRAPHIC_3D_CRS:
      system.geometry = Geometry::geographic;
      system.unit = degrees_per_unit(context(), crs);
      break;
    case PJ_TYPE_GEOCENTRIC_CRS:
      system.geometry = Geometry::geocentric;
      break;
    default:
      throw UsageError{
          tr("{code} is not a projected, geographic or geocentric system; altitudes follow one, as in "
             "EPSG:2154+5720",
             {{"code", system.code}})};
  }
  system.three_dimensional =
      proj_cs_get_axis_count(context(), Object{proj_crs_get_coordinate_system(context(), crs)}.get()) == 3;
  if (system.geometry != Geometry::projected) system.meridian = meridian_of(context(), crs);
  double major = 0;
  double minor = 0;
  proj_ellipsoid_get_parameters(context(), Object{proj_get_ellipsoid(context(), crs)}.get(), &major, &minor,
                                nullptr, nullptr);
  system.ellipsoid = Ellipsoid::from_axes(major, minor);
  system.areas = {area_of_use(context(), crs).value_or(whole_world)};

  const Object datum{proj_crs_get_datum_forced(context(), crs)};
  system.datum_code = code_of(datum.get());
  system.datum_name = proj_get_name(datum.get());
  if (const auto* frame = registry::frame_of(system.datum_code)) {
    system.put_on(*frame);
  } else {
    system.knows_ellipsoidal_heights = !database()
                                            .query(
                                                "SELECT 1 FROM geodetic_crs WHERE datum_auth_name || ':' || "
                                                "datum_code = ? AND type = 'geographic 3D'",
                                                {system.datum_code})
                                            .empty();
  }
  return system;
}

route::Vertical Catalogue::vertical_of(const PJ* crs) {
  const std::string code = code_of(crs);
  if (proj_get_type(crs) != PJ_TYPE_VERTICAL_CRS)
    throw UsageError{tr("{code} is not a system of altitudes", {{"code", code}})};
  const auto* own = registry::find(registry::altitude_codes(), &registry::AltitudeCode::code, code);
  route::Vertical vertical =
      own != nullptr ? route::vertical_of(*own->altitude) : route::Vertical{"", proj_get_name(crs)};
  vertical.code = code;
  return vertical;
}

std::optional<route::Crs> Catalogue::crs(const std::string& code) {
  const Object whole = object_of(code);
  if (!whole) return std::nullopt;
  if (proj_get_type(whole.get()) == PJ_TYPE_COMPOUND_CRS) {
    const auto part = [&](int index) { return Object{proj_crs_get_sub_crs(context(), whole.get(), index)}; };
    return route::Crs{horizontal_of(part(0).get()), vertical_of(part(1).get())};
  }
  route::Crs found{horizontal_of(whole.get())};
  found.ellipsoidal = found.horizontal.three_dimensional;
  return found;
}

std::optional<route::Vertical> Catalogue::vertical(const std::string& code) {
  const Object crs = object_of(code);
  return crs ? std::optional{vertical_of(crs.get())} : std::nullopt;
}

std::optional<std::string> Catalogue::code_like(const std::string& code, const std::string& name) {
  const auto rows = database().query(
      "SELECT DISTINCT auth_name || ':' || code FROM crs_view WHERE lower(auth_name || ':' || code) = "
      "lower(?) "
      "OR (auth_name = 'EPSG' AND NOT deprecated AND lower(name) = lower(?))",
      {code, name});
  return rows.size() == 1 ? rows[0][0] : std::nullopt;
}

std::unique_ptr<route::ForeignRoute> Catalogue::plan(const route::Request& request) {
  return foreign_route(request, search_path());
}

std::optional<route::CrsTexts> Catalogue::texts_of(const std::string& text) {
  const Object crs{proj_create(context(), text.c_str())};
  if (!crs || proj_is_crs(crs.get()) == 0) return std::nullopt;
  const auto or_empty = [](const char* written) { return std::string{written != nullptr ? written : ""}; };
  const auto wkt_of = [&](const Object& object, PJ_WKT_TYPE type) {
    constexpr std::array<const char*, 2> options{"MULTILINE=NO", nullptr};
    return or_empty(proj_as_wkt(context(), object.get(), type, options.data()));
  };
  route::CrsTexts texts{or_empty(proj_get_name(crs.get())), wkt_of(crs, PJ_WKT1_GDAL),
                        wkt_of(crs, PJ_WKT1_ESRI), wkt_of(crs, PJ_WKT2_2019),
                        or_empty(proj_as_proj_string(context(), crs.get(), PJ_PROJ_4, nullptr))};
  const Object first{proj_get_type(crs.get()) == PJ_TYPE_COMPOUND_CRS
                         ? proj_crs_get_sub_crs(context(), crs.get(), 0)
                         : proj_clone(context(), crs.get())};
  if (const Object axes{proj_crs_get_coordinate_system(context(), first.get())}) {
    const char* name = nullptr;
    proj_cs_get_axis_info(context(), axes.get(), 0, &name, nullptr, nullptr, nullptr, nullptr, nullptr,
                          nullptr);
    // By its name, since both axes of a polar projection point north.
    const std::string axis = lower(or_empty(name));
    texts.has_north_first = axis.ends_with("latitude") || axis == "northing";
    texts.has_ellipsoidal_height = proj_cs_get_axis_count(context(), axes.get()) == 3 &&
                                   proj_get_type(first.get()) != PJ_TYPE_GEOCENTRIC_CRS;
  }
  if (const Object flat{texts.has_ellipsoidal_height ? proj_crs_demote_to_2D(context(), nullptr, crs.get())
                                                     : nullptr}) {
    texts.wkt1 = wkt_of(flat, PJ_WKT1_GDAL);
    if (texts.esri_wkt.empty()) texts.esri_wkt = wkt_of(flat, PJ_WKT1_ESRI);
  }
  return texts;
}

}  // namespace proj_ign::libproj
