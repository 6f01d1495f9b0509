#include "host/crs_reader.h"

#include <array>
#include <cmath>
#include <map>
#include <string_view>

#include "base/text.h"

namespace proj_ign::host {
namespace {

std::string_view view_of(const char* text) { return text == nullptr ? "" : text; }

}  // namespace

std::string CrsReader::code_of(const PJ* object) const {
  const std::string_view authority = view_of(PROJ_IGN_CALL(library, proj_get_id_auth_name)(object, 0));
  return authority.empty()
             ? ""
             : cat(authority, ':', view_of(PROJ_IGN_CALL(library, proj_get_id_code)(object, 0)));
}

CrsReader::Object CrsReader::axes_of(const PJ* crs) const {
  return own(PROJ_IGN_CALL(library, proj_crs_get_coordinate_system)(context, crs));
}

/// The numbers are EPSG's codes of methods and of parameters.
std::optional<Projection> CrsReader::projection_of(const PJ* crs, double meridian) const {
  const Object conversion = own(PROJ_IGN_CALL(library, proj_crs_get_coordoperation)(context, crs));
  if (!conversion) return std::nullopt;
  const char* name = nullptr;
  const char* method = nullptr;
  PROJ_IGN_CALL(library, proj_coordoperation_get_method_info)
  (context, conversion.get(), &name, nullptr, &method);
  const std::string_view code = view_of(method);
  Projection projection;
  if (code == "9807") {
    projection.method = Projection::Method::transverse_mercator;
  } else if (view_of(name) == "Gauss Schreiber Transverse Mercator") {
    projection.method = Projection::Method::gauss_laborde;
  } else if (code != "9801" && code != "9802" && code != "1051") {
    return std::nullopt;
  }

  std::map<std::string, double, std::less<>> values;
  for (int i = PROJ_IGN_CALL(library, proj_coordoperation_get_param_count)(context, conversion.get());
       i-- > 0;) {
    const char* parameter = nullptr;
    double value = 0;
    double unit = 0;
    PROJ_IGN_CALL(library, proj_coordoperation_get_param)
    (context, conversion.get(), i, nullptr, nullptr, &parameter, &value, nullptr, &unit, nullptr, nullptr,
     nullptr, nullptr);
    if (parameter == nullptr) return std::nullopt;
    values[parameter] = value * unit;
  }
  const auto either = [&](const char* one, const char* other, double otherwise = 0) {
    return values.contains(one) ? values[one] : values.contains(other) ? values[other] : otherwise;
  };
  const auto degrees = [&](const char* one, const char* other) {
    return Angle::from_radians(either(one, other)).degrees();
  };
  projection.latitude = degrees("8801", "8821");
  projection.longitude = degrees("8802", "8822") + meridian;
  projection.scale = either("8805", "1038", 1);
  projection.easting = either("8806", "8826");
  projection.northing = either("8807", "8827");
  if (projection.method == Projection::Method::lambert) {
    projection.parallel_1 = degrees("8823", "8801");
    projection.parallel_2 = degrees("8824", "8801");
  }
  return projection;
}

std::optional<registry::Figures> CrsReader::figures_of(const PJ* crs) const {
  const PJ_TYPE type = type_of(crs);
  const bool is_projected = type == PJ_TYPE_PROJECTED_CRS;
  if (!is_projected && type != PJ_TYPE_GEOGRAPHIC_2D_CRS && type != PJ_TYPE_GEOGRAPHIC_3D_CRS)
    return std::nullopt;
  const Object ellipsoid = own(PROJ_IGN_CALL(library, proj_get_ellipsoid)(context, crs));
  const Object meridian = own(PROJ_IGN_CALL(library, proj_get_prime_meridian)(context, crs));
  if (!ellipsoid || !meridian) return std::nullopt;
  double a = 0;
  double b = 0;
  double longitude = 0;
  double unit = 0;
  PROJ_IGN_CALL(library, proj_ellipsoid_get_parameters)(context, ellipsoid.get(), &a, &b, nullptr, nullptr);
  PROJ_IGN_CALL(library, proj_prime_meridian_get_parameters)
  (context, meridian.get(), &longitude, &unit, nullptr);
  registry::Figures figures{is_projected ? Geometry::projected : Geometry::geographic,
                            Ellipsoid::from_axes(a, b), Angle::from_radians(longitude * unit).degrees()};
  if (is_projected) figures.projection = projection_of(crs, figures.meridian);
  return figures;
}

std::optional<Helmert> CrsReader::shift_of(const PJ* crs) const {
  const Object hub = own(PROJ_IGN_CALL(library, proj_get_target_crs)(context, crs));
  const Object shift = own(PROJ_IGN_CALL(library, proj_crs_get_coordoperation)(context, crs));
  std::array<double, 7> v{};
  if (!hub || !shift || view_of(PROJ_IGN_CALL(library, proj_get_name)(hub.get())) != "WGS 84" ||
      PROJ_IGN_CALL(library, proj_coordoperation_get_towgs84_values)(context, shift.get(), v.data(), v.size(),
                                                                     0) == 0)
    return std::nullopt;
  return Helmert{
      {v[0], v[1], v[2]}, Angle::from_arc_seconds(1).radians() * Vec3{v[3], v[4], v[5]}, v[6] / 1e6};
}

CrsReader::Datum CrsReader::datum_of(const PJ* crs, bool searches_by_name) const {
  const Object geodetic = own(PROJ_IGN_CALL(library, proj_crs_get_geodetic_crs)(context, crs));
  const Object datum =
      own(geodetic ? PROJ_IGN_CALL(library, proj_crs_get_datum_forced)(context, geodetic.get()) : nullptr);
  if (!datum) return {true};
  const auto name_of = [&](const PJ* object) {
    return view_of(PROJ_IGN_CALL(library, proj_get_name)(object));
  };
  // EPSG and Esri have datums that stand for an ellipsoid alone.
  const auto judged = [&](const PJ* object) {
    const std::string code = code_of(object);
    const bool is_vague =
        code.empty() || code.starts_with("ESRI:") || name_of(object).starts_with("Not specified");
    const registry::Frame* frame = registry::frame_of(code);
    return Datum{frame != nullptr || !is_vague, frame};
  };
  const std::string name = lower(name_of(datum.get()));
  if (!code_of(datum.get()).empty() || !searches_by_name || name.empty() || name.starts_with("unknown"))
    return judged(datum.get());

  const std::array types{PJ_TYPE_GEODETIC_REFERENCE_FRAME};
  const std::unique_ptr<PJ_OBJ_LIST, decltype(&proj_list_destroy)> found{
      PROJ_IGN_CALL(library, proj_create_from_name)(context, nullptr, name_of(datum.get()).data(),
                                                    types.data(), types.size(), 0, 0, nullptr),
      PROJ_IGN_CALL(library, proj_list_destroy)};
  Datum result;
  for (int i = found ? PROJ_IGN_CALL(library, proj_list_get_count)(found.get()) : 0; i-- > 0;) {
    const Object each = own(PROJ_IGN_CALL(library, proj_list_get)(context, found.get(), i));
    if (!each || !judged(each.get()).is_known || (result.frame != nullptr && !result.is_altered)) continue;
    result = judged(each.get());
    result.is_altered =
        PROJ_IGN_CALL(library, proj_is_equivalent_to)(each.get(), datum.get(), PJ_COMP_EQUIVALENT) == 0;
  }
  return result;
}

}  // namespace proj_ign::host
