// Which French systems a definition could be, by what it computes rather than by its name.
#pragma once

#include <optional>
#include <vector>

#include "registry/registry.h"

namespace proj_ign::registry {

/// A definition, less its names.
struct Figures {
  Geometry geometry = Geometry::projected;
  Ellipsoid ellipsoid;
  double meridian = 0;  // degrees east of Greenwich
  /// Of the coordinates, in metres or degrees.
  double unit = 1;
  /// None for a method that no French system uses.
  std::optional<Projection> projection;
  std::optional<Helmert> to_wgs84;
};

/// In metres. A gap below the first is none, and rounded constants stay below the second.
inline constexpr double exact_gap = 0.02;
inline constexpr double rounding_gap = 1;

/// MapInfo once lacked IGN's Clarke ellipsoid, and its users bent the parallels to make up for the English
/// one. They stay within this many metres on average.
inline constexpr double stand_in_gap = 1.5;

/// Between the coordinates that a definition and a system give to the same places.
struct Comparison {
  const System* system;
  double worst;
  double mean;
};

/// The listed systems of a geometry, each under its usual code. The mainland's and EPSG's come first.
std::vector<const System*> listed_systems(Geometry geometry);

/// The frame of the system's datum, which may be a shared one.
inline const Frame& datum_frame(const System& system) {
  return *(system.shared_frame != nullptr ? system.shared_frame : system.frame);
}

/// The parts of these areas, of a system on this frame, that are French territory.
std::vector<Box> french_part(const Frame* frame, std::span<const Box> boxes);
bool is_in_france(double longitude, double latitude);

double ellipsoid_gap(const Ellipsoid& one, const Ellipsoid& other);

Comparison compare(const Figures& figures, const System& system);

/// With each listed system, the closest first.
std::vector<Comparison> compare_with_all(const Figures& figures);

/// Whether the definition is that system, maybe with rounded constants.
bool is_close(const Figures& figures, const Comparison& comparison);

/// False if the definition's shift to WGS 84 is further than `metres` from every one published for the frame.
bool agrees_on_shift(const Figures& figures, const System& system, double metres);

/// Whether it states a shift that IGN has published for the frame, or for any French one. Zeros count only
/// for a frame that needs no shift.
bool states_published_shift(const Figures& figures, const Frame* frame);

/// The listed systems that is_close() accepts, in any unit, the closest first. It takes a few microseconds if
/// there is none.
std::vector<const System*> close_systems(const Figures& figures);

/// The one French system that a definition is if its datum has no name. Null if it states a shift of its own,
/// or if other countries have the same figures.
const System* recognised(const Figures& figures);

}  // namespace proj_ign::registry
