#include "host/french.h"

#include <algorithm>
#include <cmath>

#include "base/locations.h"
#include "host/crs_reader.h"
#include "vector/definition.h"

namespace proj_ign::host {
namespace {

bool has_french_cone(PJ* pipeline) {
  return std::ranges::any_of(
      vector::steps_of(parameters_of(pipeline), vector::Direction::forward), [](auto& step) {
        if (step.name != "lcc") return false;
        const Parameters parameters = step.parameters();
        const double latitude = parameters.number("lat_0", 0);
        const double easting = parameters.number("x_0", 0);
        const double northing = parameters.number("y_0", 0);
        return std::ranges::any_of(registry::systems(), [&](const registry::System& system) {
          return system.is_french_projection && system.projection &&
                 std::abs(system.projection->latitude - latitude) < 1e-6 &&
                 std::abs(system.projection->easting - easting) < 1 &&
                 std::abs(system.projection->northing - northing) < 1;
        });
      });
}

bool is_on_french_frame(const CrsReader& reader, const PJ* crs) {
  const PJ_TYPE type = crs == nullptr ? PJ_TYPE_UNKNOWN : reader.type_of(crs);
  if (type == PJ_TYPE_COMPOUND_CRS)
    return is_on_french_frame(
        reader,
        reader.own(PROJ_IGN_CALL(reader.library, proj_crs_get_sub_crs)(reader.context, crs, 0)).get());
  const auto figures = crs == nullptr ? std::nullopt : reader.figures_of(crs);
  if (!figures) return false;
  const registry::System* system = registry::system_of(reader.code_of(crs));
  const registry::Frame* frame =
      system != nullptr ? &registry::datum_frame(*system)
                        : reader
                              .datum_of(crs, reader.code_of(crs).empty() && figures->projection &&
                                                 !registry::close_systems(*figures).empty())
                              .frame;
  return frame != nullptr && frame->territory != nullptr;
}

}  // namespace

bool is_french(const Library& library, PJ* pipeline) {
  if (has_french_cone(pipeline)) return true;
  const CrsReader reader{library, head_of(pipeline).context};
  const PJ_TYPE type = reader.type_of(pipeline);
  if (type < PJ_TYPE_CONVERSION || type > PJ_TYPE_OTHER_COORDINATE_OPERATION) return false;
  return is_on_french_frame(
             reader,
             reader.own(PROJ_IGN_CALL(library, proj_get_source_crs)(reader.context, pipeline)).get()) ||
         is_on_french_frame(
             reader, reader.own(PROJ_IGN_CALL(library, proj_get_target_crs)(reader.context, pipeline)).get());
}

bool is_french_selector(const Library& library, PJ* pipeline) {
  const auto is_border = [](const std::string& word) {
    return std::ranges::any_of(registry::territories(), [&](const registry::Territory& territory) {
      return !territory.border.empty() && word == "grids=" + portable_grid_file(territory.border);
    });
  };
  // The selectors of Europe's altitudes have a mask at each end, and need not come first.
  return std::ranges::count_if(parameters_of(pipeline), is_border) == 1 && is_french(library, pipeline);
}

}  // namespace proj_ign::host
