#include "identify/match.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "identify/datums.h"
#include "systems/proj.h"

namespace proj_ign {
namespace {

// In metres.
constexpr double exact = 0.02;
/// Rounded constants stay under this.
constexpr double tolerance = 1;
/// MapInfo once lacked IGN's Clarke ellipsoid, and its users bent the parallels to make up for the English
/// one.
constexpr double mean_tolerance_on_a_stand_in = 1.5;
constexpr double far_off = 5000;

/// Degrees by which the middle of a layer may lie outside its system.
constexpr double overhang = 3;
constexpr std::size_t max_named = 6;

struct Gap {
  double worst = INFINITY;
  double mean = INFINITY;
};

struct Comparison {
  const Locator* locator;
  Gap gap;
  const System& system() const { return locator->system(); }
};

double ellipsoid_gap(const Ellipsoid& a, const Ellipsoid& b) {
  return std::max(std::abs(a.a - b.a), std::abs(a.b() - b.b()));
}

batch::Pipeline projection_on(const Definition& definition, const Ellipsoid& ellipsoid) {
  return batch::Pipeline{cat("+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad +step ",
                             definition.projection, " +a=", ellipsoid.a, " +f=", ellipsoid.f)};
}

/// Between the coordinates that the two give to the same places, all over the system's area.
Gap gap_between(const batch::Pipeline& projection, double unit, const Locator& locator,
                const std::vector<Area>& areas) {
  constexpr int side = 7;
  std::vector<double> x;
  std::vector<double> y;
  for (const Area& area : areas) {
    for (int i = 0; i < side * side; ++i) {
      const auto [row, column] = std::div(i, side);
      x.push_back(std::lerp(area.west, area.east, (column + 0.5) / side));
      y.push_back(std::lerp(area.south, area.north, (row + 0.5) / side));
    }
  }
  auto their_x = x;
  auto their_y = y;
  locator.project(x, y);
  run_flat(projection, their_x, their_y);
  Gap gap{0, 0};
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double distance = std::hypot(their_x[i] / unit - x[i], their_y[i] / unit - y[i]);
    gap = {std::max(gap.worst, distance), gap.mean + distance / static_cast<double>(x.size())};
  }
  return x.empty() || std::isnan(gap.mean) ? Gap{} : gap;
}

std::string labels_of(const std::vector<Comparison>& comparisons) {
  std::string text;
  for (std::size_t i = 0; i < std::min(comparisons.size(), max_named); ++i)
    text += cat(i > 0 ? ", " : "", comparisons[i].system().label());
  return comparisons.size() > max_named ? cat(text, " and ", comparisons.size() - max_named, " more") : text;
}

std::string distance_text(double metres) {
  return cat(rounded(metres, metres < 0.1 ? 3 : metres < 100 ? 1 : 0), " m");
}

class Matcher {
 public:
  Matcher(const Definition& definition, std::optional<Vec3> centre, FrenchSystems& systems)
      : definition_{definition}, centre_{centre}, systems_{systems}, datum_{datum_named(definition.datum)} {}

  Verdict run() {
    describe();
    if (projected() && definition_.projection.empty()) return refuse("no French system uses this projection");
    compare();
    std::vector<Comparison> matches;
    std::copy_if(all_.begin(), all_.end(), std::back_inserter(matches),
                 [&](const Comparison& c) { return is_close(c); });
    if (datum_) {
      keep_named_datum(matches);
    } else {
      keep_likely_datums(matches);
    }
    if (matches.empty()) return refuse(why_none());
    const auto other_frame = [&](const Comparison& c) {
      return c.system().frame != matches[0].system().frame;
    };
    if (std::any_of(matches.begin(), matches.end(), other_frame)) {
      return refuse(cat("the file does not say which datum it is on, and it could be ", labels_of(matches)));
    }
    return accept(matches[0]);
  }

 private:
  bool projected() const { return definition_.geometry == Geometry::projected; }
  void say(std::string reason) { verdict_.reasons.push_back(std::move(reason)); }
  Verdict refuse(std::string reason) {
    say(std::move(reason));
    return std::move(verdict_);
  }

  void describe() {
    const Ellipsoid& ellipsoid = definition_.ellipsoid;
    say(cat("read from ", definition_.origin, ": ", excerpt(definition_.name), ", on ",
            definition_.datum.empty() ? "an unnamed datum" : cat("the datum ", excerpt(definition_.datum))));
    say(cat("ellipsoid a = ", rounded(ellipsoid.a, 3), " m, b = ", rounded(ellipsoid.b(), 3), " m; ",
            projected() ? (definition_.projection.empty() ? definition_.method : definition_.projection)
            : definition_.geometry == Geometry::geocentric ? "geocentric"
                                                           : angles_text()));
  }

  std::string angles_text() const {
    return cat(definition_.unit == 1     ? "degrees"
               : definition_.unit == 0.9 ? "grads"
                                         : "angles",
               " from ",
               definition_.meridian == 0 ? "Greenwich" : cat(rounded(definition_.meridian, 9), "° east"));
  }

  Gap gap_to(const Locator& locator, const std::optional<batch::Pipeline>& projection) {
    const System& system = locator.system();
    if (projection) return gap_between(*projection, definition_.unit, locator, systems_.french_part(system));
    if (definition_.unit != system.unit_size) return {};
    const double metres =
        Angle::from_degrees(std::abs(definition_.meridian - system.meridian)).radians() * system.ellipsoid.a;
    return {metres, metres};
  }

  void compare() {
    std::optional<batch::Pipeline> projection;
    if (projected()) projection = projection_on(definition_, definition_.ellipsoid);
    for (const Locator& locator : systems_.all(definition_.geometry))
      all_.push_back({&locator, gap_to(locator, projection)});
    const auto rank = [](const Comparison& c) {
      return std::pair{std::max(c.gap.worst, exact), !c.system().code.starts_with("EPSG:")};
    };
    std::stable_sort(all_.begin(), all_.end(), [&](auto& a, auto& b) { return rank(a) < rank(b); });
  }

  bool is_close(const Comparison& c) const {
    const double gap = ellipsoid_gap(definition_.ellipsoid, c.system().ellipsoid);
    return gap < tolerance &&
           (c.gap.worst <= tolerance || (gap > exact && c.gap.mean <= mean_tolerance_on_a_stand_in));
  }

  void keep_named_datum(std::vector<Comparison>& matches) {
    const auto other = [&](const Comparison& c) {
      return !datum_->frames.contains(c.system().frame) && !datum_->codes.contains(c.system().datum_code);
    };
    // Lambert-93 is French whatever satellite datum it is said to be on; a UTM zone is anybody's.
    const auto french_only = [&](const Comparison& c) {
      return definition_.projection.starts_with("+proj=lcc") && !c.system().territory.empty() &&
             c.system().knows_ellipsoidal_heights();
    };
    if (!matches.empty() && std::all_of(matches.begin(), matches.end(), other) && french_only(matches[0])) {
      say(cat("the datum is given as ", datum_->name, ", but this projection is only used on ",
              matches[0].system().datum_name));
      datum_.reset();
      matches.resize(1);
      return;
    }
    std::erase_if(matches, other);
  }

  void keep_likely_datums(std::vector<Comparison>& matches) {
    std::erase_if(matches, [&](const Comparison& c) { return !agrees_on_shift(definition_, c.system()); });
    const auto prefer = [&](const auto& wanted) {
      if (std::any_of(matches.begin(), matches.end(), wanted)) std::erase_if(matches, std::not_fn(wanted));
    };
    prefer([&](const Comparison& c) { return mentions_frame(definition_, c.system()); });
    prefer([&](const Comparison& c) { return !c.system().dynamic; });
    prefer([&](const Comparison& c) { return holds_centre(*c.locator, 0); });
    // GRS 80 and WGS 84 differ by 0.1 mm, which programs keep.
    prefer([&](const Comparison& c) {
      return ellipsoid_gap(definition_.ellipsoid, c.system().ellipsoid) < 5e-5;
    });
  }

  bool holds_centre(const Locator& locator, double margin) const {
    if (!centre_ || definition_.geometry == Geometry::geocentric) return true;
    const Vec3 place = locator.locate(locator.system().unit_size * *centre_);
    return any_contains(locator.system().areas, place.x, place.y, margin);
  }

  std::string why_none() {
    std::vector<Comparison> twins;
    for (const Comparison& c : all_) {
      const bool comparable = projected() ? c.gap.worst < far_off : is_close(c);
      if (!comparable || c.system().dynamic) continue;
      if (!projected() ||
          gap_to(*c.locator, projection_on(definition_, c.system().ellipsoid)).worst <= tolerance)
        twins.push_back(c);
    }
    const auto on_named = [&](const Comparison& c) {
      return datum_ && datum_->frames.contains(c.system().frame);
    };
    if (!twins.empty() && std::none_of(twins.begin(), twins.end(), on_named)) {
      const std::string oddity = datum_               ? cat("datum, ", datum_->name, ',')
                                 : is_close(twins[0]) ? "shift to WGS 84"
                                                      : "ellipsoid";
      if (!projected()) return cat("its ", oddity, " is not that of a French system");
      return cat("its ", oddity,
                 " is not that of a French system with this projection. If the file is mislabelled, the "
                 "candidates are ",
                 labels_of(twins));
    }
    if (!projected())
      return cat("no French system has this datum and ellipsoid, with ",
                 definition_.geometry == Geometry::geographic ? angles_text() : "these units");
    const auto named = std::find_if(
        all_.begin(), all_.end(), [&](const Comparison& c) { return on_named(c) && c.gap.worst < far_off; });
    const Comparison& closest = named != all_.end() ? *named : all_.front();
    if (closest.gap.worst > far_off) return "this is not a French system";
    return cat("the closest French system is ", closest.system().label(), ", but this definition is up to ",
               distance_text(closest.gap.worst), " off it",
               ellipsoid_gap(definition_.ellipsoid, closest.system().ellipsoid) >= tolerance
                   ? ", on another ellipsoid"
                   : "");
  }

  Verdict accept(const Comparison& found) {
    const System& system = found.system();
    const std::string code = datum_ ? code_on_datum(system, *datum_) : system.code;
    const std::string label = load_system(code).label();
    if (found.gap.worst <= exact) {
      say(cat("these are the figures of ", label));
    } else {
      say(cat("this approximates ", label, ", to ", distance_text(found.gap.mean), " on average and ",
              distance_text(found.gap.worst), " at worst"));
    }
    if (!datum_ && !mentions_frame(definition_, system))
      say("the datum is deduced from the figures: no other French system has them");
    if (!definition_.claimed_code.empty() && definition_.claimed_code != code)
      say(cat("the file calls itself ", definition_.claimed_code));
    if (!holds_centre(*found.locator, overhang)) {
      std::vector<Comparison> fits;
      for (const Fit& fit : systems_.fitting(*centre_)) fits.push_back({fit.locator});
      return refuse(cat("but the data, around ", rounded(centre_->x, 3), ' ', rounded(centre_->y, 3),
                        ", is far outside that system", fits.empty() ? "" : ": it fits ", labels_of(fits)));
    }
    verdict_.code = code;
    if (definition_.vertical_name.empty()) return std::move(verdict_);
    if (const auto altitudes = altitudes_of(definition_)) {
      verdict_.code += '+' + (code.starts_with("EPSG:") && altitudes->starts_with("EPSG:")
                                  ? altitudes->substr(altitudes->find(':') + 1)
                                  : *altitudes);
    } else {
      say(cat("its altitudes, ", excerpt(definition_.vertical_name),
              ", are not French ones, and are left out"));
    }
    return std::move(verdict_);
  }

  const Definition& definition_;
  std::optional<Vec3> centre_;
  FrenchSystems& systems_;
  std::optional<NamedDatum> datum_;
  std::vector<Comparison> all_;
  Verdict verdict_;
};

}  // namespace

Verdict match(const Definition& definition, std::optional<Vec3> centre, FrenchSystems& systems) {
  return Matcher{definition, centre, systems}.run();
}

}  // namespace proj_ign
