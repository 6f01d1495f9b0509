#include "transform/precision.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "base/error.h"
#include "grid/precision.h"
#include "ops/ign_gr3d.h"
#include "ops/ign_height.h"

namespace proj_ign {
namespace {

/// Upper bounds in metres, and Circé's own words for them.
constexpr std::array<std::pair<double, std::string_view>, 9> classes{{
    {0.01, "< 1 cm"},
    {0.02, "< 2 cm"},
    {0.05, "< 5 cm"},
    {0.1, "5 / 10 cm"},
    {0.2, "10 / 20 cm"},
    {0.5, "20 / 50 cm"},
    {1, "0.5 / 1 m"},
    {2, "1 / 2 m"},
    {5, "2 / 5 m"},
}};
constexpr double unknown = INFINITY;

double bound_of(std::optional<double> code) {
  return code ? precision_bound(static_cast<int>(*code)).value_or(unknown) : unknown;
}

std::string_view label_of(double bound) {
  const auto* found =
      std::find_if(classes.begin(), classes.end(), [&](auto& row) { return bound <= row.first + 1e-9; });
  return found != classes.end() ? found->second : "no info";
}

/// The registry's row for a Helmert step, known by its translation: source, target, precision code.
std::optional<SqlRow> shift_of(const batch::StepDefinition& step) {
  const Parameters parameters = step.parameters();
  const auto size = [&](const char* axis) {
    return cat(std::abs(parameters.number(cat(axis, step.name == "affine" ? "off" : ""), 0)));
  };
  const auto rows = query(
      "SELECT source, target, precision_code FROM ign_shift WHERE grid IS NULL AND "
      "abs(abs(x) - ?1) + abs(abs(y) - ?2) + abs(abs(z) - ?3) < 1e-9",
      {size("x"), size("y"), size("z")});
  return rows.empty() ? std::nullopt : std::optional{rows[0]};
}

bool shifts_datum(const batch::StepDefinition& step) {
  return step.name == "ign_gr3d" || step.name == "helmert" || step.has("ign=helmert");
}

}  // namespace

Classifier::Classifier(const Request& request, const RouteOperation& operation) {
  add_datum_steps(request, operation);
  if (request.converts_heights) add_height_steps(request, operation);
}

void Classifier::add_datum_steps(const Request& request, const RouteOperation& operation) {
  const std::string& source = request.source.system.frame;
  const std::string& target = request.target.system.frame;
  std::set<std::string> frames;
  const std::span steps{operation.steps};
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (steps[i].name == "ign_gr3d") {
      // The nodes are placed in the newer frame: after the step, or before its inverse.
      const IgnGr3dSettings settings = read_ign_gr3d(steps[i].parameters());
      Steps to_nodes{steps.begin(),
                     steps.begin() + static_cast<std::ptrdiff_t>(steps[i].inverse ? i : i + 1)};
      to_nodes.push_back(
          {"cart", true, {"proj=cart", cat("a=", settings.target.a), cat("f=", settings.target.f)}});
      horizontal_.grids.push_back(
          {settings.grid.get(), batch::Pipeline{batch::pipeline_of(to_nodes), data_folders()}});
      for (const SqlRow& row : query("SELECT source, target FROM ign_shift WHERE lower(grid) = lower(?1)",
                                     {grid_of(steps[i]).value_or("")})) {
        frames.insert(row.begin(), row.end());
      }
    } else if (const auto shift = shifts_datum(steps[i]) ? shift_of(steps[i]) : std::nullopt) {
      horizontal_.constants.push_back(bound_of(parse_number((*shift)[2])));
      frames.insert({(*shift)[0], (*shift)[1]});
    }
  }
  if (request.target_epoch) horizontal_.constants.push_back(plate_motion_accuracy);

  const bool dynamic = request.source.system.dynamic || request.target.system.dynamic;
  const bool chained = horizontal_.constants.size() + horizontal_.grids.size() > 1;
  const bool all_igns = source == target || (frames.contains(source) && frames.contains(target));
  if (all_igns && !chained) return;
  // Circé prints no class for a route through ITRF2014. It offers none of the others, which get their
  // accuracy's.
  horizontal_ = {};
  if (!all_igns || !dynamic) horizontal_.constants = {operation.accuracy.value_or(unknown)};
}

void Classifier::add_height_steps(const Request& request, const RouteOperation& operation) {
  const auto& source = request.source.altitudes;
  const auto& target = request.target.altitudes;
  if (!source && !target) return;
  std::set<std::optional<std::string>> seen;
  const std::span steps{operation.steps};
  for (std::size_t i = 0; i < steps.size(); ++i) {
    // A grid may be read again, for the height that goes into the change of datum.
    if (steps[i].name != "ign_height" || !seen.insert(lower(grid_of(steps[i]).value())).second) continue;
    if (!query("SELECT 1 FROM ign_levelling WHERE grid = ?1 AND precision_code", {*grid_of(steps[i])})
             .empty())
      continue;
    vertical_.grids.push_back({read_ign_height(steps[i].parameters()).get(),
                               batch::Pipeline{batch::pipeline_of(steps.first(i)), data_folders()}});
  }
  const bool changes_datum = request.source.system.frame != request.target.system.frame;
  if (source && target && !source->id.empty() && source->id == target->id) {
    // The altitude is copied, and Circé gives the class of its geoid grid all the same.
    vertical_ = {};
    if (!changes_datum) return;
    try {
      const auto grids =
          query("SELECT lower(grid) FROM ign_surface WHERE altitude = ?1 AND role = 'current'", {source->id});
      if (!grids.empty()) vertical_.grids.push_back({SharedGrid{grids[0][0], GridKind::vertical}.get()});
    } catch (const DataError&) {
      vertical_.constants = {unknown};  // it is not installed, and the route does without
    }
    return;
  }
  if (source && target) {
    for (const SqlRow& row :
         query("SELECT precision_code FROM ign_levelling WHERE precision_code AND target IN (?1, ?2)",
               {source->id, target->id})) {
      vertical_.constants.push_back(bound_of(parse_number(row[0])));
    }
  }
  // Circé has no class for an ellipsoidal height that went through a change of datum after its geoid grid.
  const auto last_geoid =
      std::find_if(steps.rbegin(), steps.rend(), [](auto& step) { return step.name == "ign_height"; });
  const bool shifted_after = !target && std::any_of(steps.rbegin(), last_geoid, shifts_datum);
  if (shifted_after || (vertical_.grids.empty() && vertical_.constants.empty()))
    vertical_.constants.push_back(unknown);
}

void Classifier::Terms::classify(const PointBlock& input, std::span<PointDetails> details,
                                 std::string_view PointDetails::*label) const {
  if (constants.empty() && grids.empty()) return;
  double constant = 0;
  for (const double bound : constants) constant += bound * bound;
  std::vector<double> squares(input.size(), constant);
  for (const GridStep& step : grids) {
    PointBlock at{input.x, input.y, input.z, input.epoch};
    std::vector<batch::Status> status(input.size());
    if (step.to_nodes) step.to_nodes->run({at.x, at.y, at.z, at.epoch, status});
    for (std::size_t i = 0; i < input.size(); ++i) {
      const auto code = step.to_nodes ? step.grid->precision_code_at(Angle::from_radians(at.x[i]),
                                                                     Angle::from_radians(at.y[i]))
                                      : step.grid->precision_code_at(Angle::from_degrees(input.longitude[i]),
                                                                     Angle::from_degrees(input.latitude[i]));
      squares[i] += std::pow(bound_of(code), 2);
    }
  }
  for (std::size_t i = 0; i < input.size(); ++i) details[i].*label = label_of(std::sqrt(squares[i]));
}

void Classifier::classify(const PointBlock& input, std::span<PointDetails> details) const {
  horizontal_.classify(input, details, &PointDetails::precision);
  vertical_.classify(input, details, &PointDetails::vertical_precision);
}

}  // namespace proj_ign
