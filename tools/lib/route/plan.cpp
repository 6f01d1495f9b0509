#include "route/plan.h"

#include <array>
#include <utility>

#include "base/error.h"
#include "ops/shared_grid.h"
#include "route/height_change.h"

namespace proj_ign::route {
namespace {

using registry::Altitude;
using registry::Frame;
using Does = Plan::HeightStage::Does;

/// Between two shared datums, a system counts as on its shared frame.
FrameEnd end_of(const Horizontal& system, const Horizontal& other) {
  return {system.shared_frame != nullptr && !other.is_french() ? system.shared_frame : system.frame,
          system.is_of_ignf()};
}

class Planner {
 public:
  explicit Planner(const Request& request)
      : request_{request},
        source_{end_of(request.source.horizontal, request.target.horizontal)},
        target_{end_of(request.target.horizontal, request.source.horizontal)},
        ends_{source_.frame, target_.frame},
        here_{source_} {}

  std::optional<Plan> run() {
    if (source_.frame == nullptr || target_.frame == nullptr) return std::nullopt;
    const auto epoch = request_.target_epoch;
    auto position =
        epoch ? epoch_change(*source_.frame, *target_.frame, *epoch) : frame_change(source_, target_);
    if (!changes_kind_of_height()) {
      if (auto finer = readjustment(request_.source.horizontal, request_.target.horizontal)) position = finer;
    }
    if (!position && source_.frame->territory != nullptr && target_.frame->territory != nullptr)
      refuse_pair();
    if (!position) return std::nullopt;
    plan_.position = std::move(*position);
    if (plan_.position.in_france_only) keep_within_border();
    if (!plan_heights()) return std::nullopt;
    return std::move(plan_);
  }

 private:
  /// A surface or a levelling serves every version of its frame, so PROJ's clients do not readjust around it.
  bool changes_kind_of_height() const {
    const auto& source = request_.source.altitudes;
    const auto& target = request_.target.altitudes;
    return request_.converts_heights && (source || target) && !(source && target && source->is(*target));
  }

  [[noreturn]] void refuse_pair() const {
    throw DataError{tr("no transformation is known from {source} to {target}",
                       {{"source", request_.source.label()}, {"target", request_.target.label()}})};
  }

  void keep_within(std::function<bool(double, double)> test) {
    plan_.is_at_home = [test = std::move(test), earlier = plan_.is_at_home](double longitude,
                                                                            double latitude) {
      return test(longitude, latitude) && (!earlier || earlier(longitude, latitude));
    };
  }

  void keep_within_border() {
    for (const registry::Territory& territory : registry::territories()) {
      if (territory.border.empty()) continue;
      keep_within([grid = SharedGrid{cat(territory.border), GridKind::vertical}.get()](double longitude,
                                                                                       double latitude) {
        return grid->at(Angle::from_degrees(longitude), Angle::from_degrees(latitude)).has_value();
      });
    }
  }

  bool move_to(FrameEnd end, Does does) {
    auto change = frame_change(std::exchange(here_, end), end);
    if (!change) return false;
    if (!change->moves_points) return true;
    for (Stage& stage : change->stages) plan_.heights.push_back({std::move(stage), does});
    return true;
  }

  bool add(HeightChange change, Does way_there) {
    if (!move_to({change.frame}, way_there)) return false;
    if (!change.home.empty())
      keep_within([boxes = change.home](double longitude, double latitude) {
        return any_contains(boxes, longitude, latitude);
      });
    plan_.heights.push_back({std::move(change.stage), Does::offsets_height});
    return true;
  }

  bool add_geoid(const Altitude& altitude, Towards towards, Does way_there) {
    auto change = by_geoid(altitude, towards, ends_);
    if (!change && !altitude.shared)
      throw DataError{tr("IGN publishes no transformation for {system}", {{"system", altitude.name}})};
    return change && add(std::move(*change), way_there);
  }

  void plan_own_geoid(const Altitude& altitude, bool is_copied) {
    auto change = has_own_geoid(altitude) ? by_geoid(altitude, Towards::ellipsoid, ends_) : std::nullopt;
    if (!change || source_.frame == target_.frame) return;
    if (change->frame == source_.frame && plan_.position.moves_points) plan_.lift = change->stage;
    if (is_copied) plan_.class_of_copy = std::move(change->stage);
  }

  bool plan_heights() {
    const auto& source = request_.source.altitudes;
    const auto& target = request_.target.altitudes;
    const bool same = source && target && source->is(*target);
    plan_.copies_height = same || !request_.converts_heights;
    if (source && source->altitude != nullptr && (same || !target)) plan_own_geoid(*source->altitude, same);
    if (plan_.copies_height || (!source && !target)) return true;

    const Altitude* from = source ? source->altitude : nullptr;
    const Altitude* to = target ? target->altitude : nullptr;
    if ((source && from == nullptr) || (target && to == nullptr)) return false;
    const auto is_european = [](const Altitude* altitude) {
      return altitude == nullptr || (altitude->shared && !has_own_geoid(*altitude));
    };
    if (source_.frame->territory == nullptr && target_.frame->territory == nullptr && is_european(from) &&
        is_european(to))
      keep_within_border();
    if (from != nullptr && to != nullptr) {
      if (auto levelling = by_levelling(*from, *to))
        return add(std::move(*levelling), Does::carries_altitude);
    }
    if (from != nullptr && !add_geoid(*from, Towards::ellipsoid, Does::carries_altitude)) return false;
    if (to != nullptr) return add_geoid(*to, Towards::altitude, Does::moves_height);
    const std::size_t before = plan_.heights.size();
    if (!move_to(target_, Does::moves_height)) return false;
    plan_.has_no_height_class = plan_.heights.size() > before;
    return true;
  }

  const Request& request_;
  FrameEnd source_;
  FrameEnd target_;
  std::array<const Frame*, 2> ends_;
  /// Where the stages of the heights have taken the points so far.
  FrameEnd here_;
  Plan plan_;
};

}  // namespace

std::vector<std::string> Operation::grids() const {
  std::vector<std::string> names;
  for (const Part& part : parts) {
    if (!part.grid.empty() && std::ranges::find(names, part.grid) == names.end()) names.push_back(part.grid);
  }
  return names;
}

Operation Plan::account() const {
  Operation operation{.accuracy = 0};
  std::vector<std::string> names;
  double accuracy = 0;
  const auto add = [&](const Stage& stage) {
    if (std::ranges::find(names, stage.name) != names.end()) return;
    names.push_back(stage.name);
    accuracy += stage.accuracy;
    if (operation.problem.empty()) operation.problem = stage.problem;
    for (const Way& way : stage.ways) {
      for (const Term& term : way.terms) operation.parts.push_back({term.text, term.grid});
    }
  };
  for (const Stage& stage : position.stages) add(stage);
  for (const HeightStage& each : heights) add(each.stage);
  operation.name = names.empty() ? tr("No change of datum") : joined(names, " + ");
  operation.accuracy = accuracy;
  return operation;
}

std::optional<Plan> plan_for(const Request& request) { return Planner{request}.run(); }

}  // namespace proj_ign::route
