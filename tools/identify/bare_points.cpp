#include "identify/bare_points.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/error.h"
#include "points/text_input.h"

namespace proj_ign {
namespace {

/// A few stray points do not rule a system out.
constexpr double least_share = 0.9;

}  // namespace

Listing systems_fitting(const std::vector<Vec3>& points, Geometry geometry, FrenchSystems& systems) {
  struct Tally {
    std::size_t near = 0;
    std::size_t in_zone = 0;
    double longitude = 0;
    double latitude = 0;
  };
  std::map<const Locator*, Tally> tallies;  // in the registry's order
  for (const Vec3& point : points) {
    for (const Fit& fit : systems.fitting(geometry, point)) {
      Tally& tally = tallies[fit.locator];
      tally = {tally.near + 1, tally.in_zone + (fit.in_zone ? 1 : 0), tally.longitude + fit.longitude,
               tally.latitude + fit.latitude};
    }
  }
  const auto enough = [&](std::size_t count) {
    return static_cast<double>(count) >= least_share * static_cast<double>(points.size());
  };
  Listing listing;
  for (const bool in_zone : {true, false}) {
    for (const auto& [locator, tally] : tallies) {
      if (!enough(tally.near) || enough(tally.in_zone) != in_zone) continue;
      const auto mean = [count = static_cast<double>(tally.near)](double sum) {
        return std::round(sum / count * 100) / 100;
      };
      listing.codes.push_back(locator->system().code);
      listing.reasons.push_back(cat("  ", locator->system().label(), ": around ",
                                    place_name(mean(tally.longitude), mean(tally.latitude)),
                                    in_zone ? "" : ", past the limit of its zone"));
    }
  }
  return listing;
}

Listing systems_fitting(const std::string& file, FrenchSystems& systems) {
  const TextInput input{file};
  Listing all;

  for (const Geometry geometry : {Geometry::geocentric, Geometry::projected, Geometry::geographic}) {
    // Small numbers are in some Lambert zone, but are far likelier to be angles, or no coordinates at all.
    const auto fits = [&](Vec3 point) {
      return FrenchSystems::geometry_of(point) == geometry && !systems.fitting(geometry, point).empty();
    };
    const Unit unit = geometry == Geometry::geographic ? Unit::deg : Unit::m;

    for (const Layout& layout : plausible_layouts(input.name(), input.sample(), {geometry, unit, fits})) {
      const Listing listing = systems_fitting(layout.sample_points, geometry, systems);
      if (listing.codes.empty()) continue;
      all.reasons.push_back(cat("the first ", layout.sample_points.size(), " points, in ",
                                layout.column_names[0], " and ", layout.column_names[1],
                                layout.unit != unit ? cat(", in ", description_of(layout.unit)) : "",
                                ", fit"));
      all.reasons.insert(all.reasons.end(), listing.reasons.begin(), listing.reasons.end());
      std::copy_if(
          listing.codes.begin(), listing.codes.end(), std::back_inserter(all.codes),
          [&](const std::string& code) { return std::count(all.codes.begin(), all.codes.end(), code) == 0; });
    }
    if (geometry == Geometry::geocentric && !all.codes.empty()) break;
  }

  return all;
}

}  // namespace proj_ign
