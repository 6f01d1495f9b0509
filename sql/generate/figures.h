// The registry's figures, as the generator needs them. sql/schema.sql says what each one means.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "geodesy/ellipsoid.h"
#include "geodesy/helmert.h"
#include "grid/grid.h"
#include "registry/database.h"

namespace proj_ign::generate {

struct FrameEllipsoid {
  Ellipsoid shape;
  std::string steps;
};

struct Shift {
  std::string id;
  FrameEllipsoid source;
  FrameEllipsoid target;
  Helmert set;
  Helmert rates;
  std::optional<double> epoch;
  std::string grid;
  bool is_level = false;
  std::string french_part_of;
  std::string way_back;
  std::string refines;
  std::string side;
  Angle boundary;
  /// The middle of its islands, if the registry has one.
  std::optional<Geographic> place;
};

std::vector<Shift> read_shifts(const Database& figures);

struct Epochs {
  double first = 0;
  double last = 0;
  double usual = 0;
};

Epochs read_epochs(const Database& figures);

/// A levelling that is given by an offset and two slopes.
struct Incline {
  std::string grid;
  double offset = 0;
  Geographic origin;
  Angle north_slope;
  Angle east_slope;
  /// Of the target's area, with its corners for nodes.
  Lattice area;
};

std::vector<Incline> read_inclines(const Database& figures);

}  // namespace proj_ign::generate
