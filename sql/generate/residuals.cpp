#include "residuals.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "base/locations.h"
#include "base/text.h"

namespace proj_ign::generate {
namespace {

/// Here a Vec3 is a longitude and a latitude in radians, and a height.
using Map = std::function<Vec3(Vec3)>;

constexpr double degree = Angle::from_degrees(1).radians();
constexpr double arc_second = Angle::from_arc_seconds(1).radians();

/// An offset in angles is right at one height only: higher up, the same translation is a smaller angle. So a
/// point is slid east by this many radians for each metre of its height, and there reads a grid whose slope
/// is the correction per metre.
constexpr double slide = 4e-7;

Vec3 geocentric(const Ellipsoid& ellipsoid, Vec3 point) {
  return ellipsoid.to_geocentric({Angle::from_radians(point.x), Angle::from_radians(point.y), point.z});
}

/// With the longitude nearest to `near`.
Vec3 geographic(const Ellipsoid& ellipsoid, Vec3 point, Vec3 near) {
  const Geographic result = ellipsoid.to_geographic(point);
  return {near.x + std::remainder(result.longitude.radians() - near.x, 360 * degree),
          result.latitude.radians(), result.height};
}

/// One direction of the shift.
struct Way {
  const registry::Frame& from;
  const registry::Frame& to;
  Vec3 first_guess;
  bool is_back;

  /// The standard formulas (EPSG method 9604).
  Vec3 molodensky(Vec3 point) const {
    const auto [a, f] = from.ellipsoid;
    const double da = to.ellipsoid.a - a;
    const double df = to.ellipsoid.f - f;
    const double m = from.ellipsoid.meridian_radius(Angle::from_radians(point.y));
    const double n = from.ellipsoid.normal_radius(Angle::from_radians(point.y));
    const double sine = std::sin(point.y);
    const double cosine = std::cos(point.y);
    const double outward = first_guess.x * std::cos(point.x) + first_guess.y * std::sin(point.x);
    const double east = first_guess.y * std::cos(point.x) - first_guess.x * std::sin(point.x);
    const double north =
        first_guess.z * cosine - outward * sine +
        sine * cosine * (n * from.ellipsoid.e2() * da / a + (m / (1 - f) + n * (1 - f)) * df);
    const double up = outward * cosine + first_guess.z * sine - a / n * da + n * (1 - f) * sine * sine * df;
    return point + Vec3{east / ((n + point.z) * cosine), north / (m + point.z), up};
  }

  std::string molodensky_words() const {
    return cat("+proj=molodensky ", from.ellipsoid_words,
               " +da=", std::round((to.ellipsoid.a - from.ellipsoid.a) * 1e4) / 1e4,
               " +df=", to.ellipsoid.f - from.ellipsoid.f, " +dx=", first_guess.x, " +dy=", first_guess.y,
               " +dz=", first_guess.z);
  }

  /// Without a grid, the first guess alone. A point just outside the grid takes the rim's translation.
  Vec3 exact(Vec3 point, const Grid* grid) const {
    const Vec3 start = geocentric(from.ellipsoid, point);
    Vec3 result = geographic(to.ellipsoid, start + first_guess, point);
    for (int round = 0; grid != nullptr && round < 4; ++round) {
      const Vec3 at = is_back ? point : result;
      const Position position = grid->lattice.position_of(at.x / degree, at.y / degree);
      const auto [x, y, z] = grid->interpolate(grid->lattice.clamp(position)).value();
      result = geographic(to.ellipsoid, start + (is_back ? -1 : 1) * Vec3{x, y, z}, point);
    }
    return result;
  }
};

/// The point that `map`, which moves points little, takes to `goal`.
Vec3 preimage(const Map& map, Vec3 goal) {
  Vec3 point = goal;
  for (int round = 0; round < 5; ++round) point = point + (goal - map(point));
  return point;
}

Vec3 node_of(const Lattice& lattice, std::size_t node) {
  // Longitudes mean nothing at the poles.
  constexpr double last_latitude = 89;
  const std::size_t row = node / lattice.columns;
  return {lattice.longitude_of(static_cast<double>(node % lattice.columns)) * degree,
          std::clamp(lattice.latitude_of(static_cast<double>(row)), -last_latitude, last_latitude) * degree};
}

/// Where offsets are tabulated, with the translations that hold there.
struct Region {
  std::string name;
  Lattice lattice;
  std::optional<std::size_t> parent;
  const Grid* grid = nullptr;
};

/// Offsets are rounded to some 0.02 mm, in steps that pack well.
GridFile tabulate(std::span<const Region> regions, GridKind kind, const std::string& title,
                  const std::function<Vec3(const Region&, Vec3)>& offset_at) {
  const auto rounded = [](double value, int bits) {
    return std::ldexp(std::round(std::ldexp(value, bits)), -bits);
  };
  GridFile file{.between_altitudes = true};
  for (const Region& region : regions) {
    Grid grid{kind, title, region.lattice};
    for (std::size_t node = 0; node < region.lattice.nodes(); ++node) {
      const Vec3 offset = offset_at(region, node_of(region.lattice, node));
      if (kind == GridKind::vertical) {
        grid.values.push_back(rounded(offset.z, 16));
      } else {
        grid.values.insert(grid.values.end(),
                           {rounded(offset.x / arc_second, 20), rounded(offset.y / arc_second, 20)});
      }
    }
    file.add({std::move(grid), region.name, region.parent});
  }
  return file;
}

Vec3 offset_in(const GridFile& file, Vec3 point) {
  const GridValues values = file.locate(point.x / degree, point.y / degree).value().values().value();
  return {values[0] * arc_second, values[1] * arc_second};
}

class Derivation {
 public:
  Derivation(const registry::Shift& shift, std::span<const NamedGrid> grids)
      : shift_{shift},
        grids_{grids},
        there_{*shift.source, *shift.target, shift.set.translation, false},
        back_{*shift.target, *shift.source, -1 * shift.set.translation, true} {
    lay_out_regions();
    integrate_departures();
  }

  Residuals run(const std::string& tag) {
    StockSteps there = steps_for(there_);
    StockSteps back = steps_for(back_);
    for (StockSteps* steps : {&there, &back}) {
      for (StockStep& step : *steps) {
        step.words += &step == there.data() ? tag : " +ign=none";
      }
    }
    return {on_the_way_there(there) + on_the_way_back(back), std::move(files_)};
  }

 private:
  /// The world, the grid, a strip to its east in which the slope's integral returns to zero, and finer grids.
  void lay_out_regions() {
    constexpr double coarse = 2;
    constexpr double widest_strip = 60;
    const Lattice& lattice = grids_[0].grid.lattice;
    const double strip_width = std::min(widest_strip, 180 - lattice.east());
    regions_ = {{"world", {-180, -90, coarse, coarse, 181, 91}},
                {grids_[0].name, lattice, 0, &grids_[0].grid},
                {"east",
                 {lattice.east(), lattice.south, coarse, lattice.latitude_step,
                  static_cast<std::size_t>(strip_width / coarse) + 1, lattice.rows},
                 0}};
    for (const NamedGrid& finer : grids_.subspan(1))
      regions_.push_back({finer.name, finer.grid.lattice, 1, &finer.grid});
  }

  /// Leaves `slopes_` empty if the correction is under half a millimetre at 2,500 m.
  void integrate_departures() {
    const Lattice& lattice = regions_[1].lattice;
    std::vector<Vec3> sums(lattice.nodes());
    Vec3 before;
    double largest = 0;
    for (std::size_t node = 0; node < sums.size(); ++node) {
      const Vec3 point = node_of(lattice, node);
      const Vec3 departure = back_.exact(point, nullptr) - back_.exact(point, regions_[1].grid);
      largest = std::max(largest, std::hypot(departure.x * std::cos(point.y), departure.y));
      const double weight = lattice.longitude_step * degree / 2 / (grs80.a * slide);
      if (node % lattice.columns != 0) sums[node] = sums[node - 1] - weight * (before + departure);
      before = departure;
    }
    if (largest * 2500 < 0.0005) return;

    std::vector<Region> regions{regions_.begin(), regions_.begin() + 3};
    regions[0].lattice = {-180, -90, 360, 180, 2, 2};
    const double strip_end = regions[2].lattice.east();
    slopes_ = tabulate(
        regions, GridKind::horizontal_offset, cat(grids_[0].name, ": effect of the height"),
        [&](const Region& region, Vec3 point) {
          const double longitude = point.x / degree;
          const double share = std::min(1.0, (strip_end - longitude) / (strip_end - lattice.east()));
          const Vec3 sum = sums[lattice.nearest_node(lattice.position_of(longitude, point.y / degree))];
          return region.parent ? share * sum : Vec3{};
        });
  }

  /// The formulas' error in height, as a plane over the grid: offset, and slopes in longitude and latitude.
  Vec3 height_plane(const Way& way) const {
    const Lattice& lattice = regions_[1].lattice;
    const auto error = [&](Vec3 point) { return way.exact(point, nullptr).z - way.molodensky(point).z; };
    const Vec3 south_west = node_of(lattice, 0);
    const Vec3 span = node_of(lattice, lattice.nodes() - 1) - south_west;
    const Vec3 middle = south_west + span / 2;
    const double east = (error(middle + Vec3{span.x / 2}) - error(middle - Vec3{span.x / 2})) / span.x;
    const double north = (error(middle + Vec3{0, span.y / 2}) - error(middle - Vec3{0, span.y / 2})) / span.y;
    return {error(middle) - east * middle.x - north * middle.y, east, north};
  }

  StockStep grid_step(std::string_view operation, const std::string& suffix, GridFile file) {
    const std::string name = cat(grids_[0].name, '_', suffix);
    files_[name] = std::move(file);
    return {cat("+proj=", operation, " +grids=", portable_grid_file(name))};
  }

  /// The offsets are read where the point is on the target frame, so that their cells are IGN's own.
  StockSteps steps_for(const Way& way) {
    const double sign = way.is_back ? -1 : 1;
    const Vec3 plane = shift_.is_level ? height_plane(way) : Vec3{};
    const auto offset_at = [&](const Region& region, Vec3 node) {
      const auto lean = [&](Vec3 point) {
        // The world's nodes serve where there is no slope.
        if (slopes_ && region.parent)
          point = point + offset_in(*slopes_, point + Vec3{sign * slide * point.z});
        return point + Vec3{0, 0, plane.x + plane.y * point.x + plane.z * point.y};
      };
      if (way.is_back) {
        return preimage([&](Vec3 point) { return way.molodensky(lean(point)); },
                        way.exact(node, region.grid)) -
               node;
      }
      return way.exact(preimage([&](Vec3 point) { return lean(way.molodensky(point)); }, node), region.grid) -
             node;
    };

    const std::string suffix = way.is_back ? "back" : "there";
    const std::string title = cat(grids_[0].name, ": what Molodensky's formulas leave, on the way ", suffix);
    StockSteps offsets{
        grid_step("hgridshift", suffix, tabulate(regions_, GridKind::horizontal_offset, title, offset_at))};
    if (!shift_.is_level) {
      offsets.push_back(grid_step("vgridshift +multiplier=1", suffix + "_up",
                                  tabulate(regions_, GridKind::vertical, title, offset_at)));
    }

    const std::string levelling =
        shift_.is_level ? cat(" +zoff=", plane.x, " +s31=", plane.y, " +s32=", plane.z) : "";
    StockSteps leaning;
    if (slopes_) {
      leaning = {{cat("+proj=affine +s13=", sign * slide)},
                 grid_step("hgridshift", "slopes", *slopes_),
                 {cat("+proj=affine +s13=", -sign * slide, levelling)}};
    } else if (shift_.is_level) {
      leaning = {{"+proj=affine" + levelling}};
    }
    const StockSteps guess{{way.molodensky_words()}};
    return way.is_back ? offsets + leaning + guess : guess + leaning + offsets;
  }

  const registry::Shift& shift_;
  std::span<const NamedGrid> grids_;
  Way there_;
  Way back_;
  std::vector<Region> regions_;
  std::optional<GridFile> slopes_;
  std::map<std::string, GridFile> files_;
};

}  // namespace

Residuals residuals_of(const registry::Shift& shift, std::span<const NamedGrid> grids) {
  return Derivation{shift, grids}.run(
      cat(" +ign=gr3d +ign_grid=", grids[0].name, grids.size() > 1 ? " +ign_finer=" + grids[1].name : ""));
}

Residuals residuals_after(const registry::Shift& translation, const registry::Shift& shift, Grid grid) {
  const Vec3 via = translation.set.translation;
  registry::Shift whole = shift;
  whole.source = translation.target;
  whole.set.translation = shift.set.translation - via;
  for (std::size_t i = 0; i < grid.values.size(); i += 3) {
    grid.values[i] -= via.x;
    grid.values[i + 1] -= via.y;
    grid.values[i + 2] -= via.z;
  }
  const NamedGrid named{cat(shift.grid, "_from_", lower(whole.source->id)), std::move(grid)};
  const std::string_view ellipsoid = shift.source->ellipsoid_words;
  return Derivation{whole, {&named, 1}}.run(cat(" +ign=gr3d +ign_grid=", shift.grid,
                                                " +ign_via=", ellipsoid.substr(ellipsoid.find('=') + 1),
                                                " +ign_x=", via.x, " +ign_y=", via.y, " +ign_z=", via.z));
}

}  // namespace proj_ign::generate
