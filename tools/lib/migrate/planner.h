// From what a layer says of itself to what is done with it.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "identify/identify.h"
#include "migrate/settings.h"
#include "migrate/task.h"

namespace proj_ign::migrate {

/// One for each thread.
class Planner {
 public:
  /// Throws UsageError or DataError if the settings name no usable system.
  explicit Planner(const Settings& settings);

  /// Its carrier lives as long as the planner.
  Task plan(const identify::Layer& layer);

  identify::Systems& systems() { return systems_; }
  identify::Identifier& identifier() { return identifier_; }
  /// For the record.
  std::string target_label() const;

 private:
  identify::Verdict verdict_on(const identify::Layer& layer);
  route::Crs target_for(const route::Horizontal& source, std::optional<Vec3> place) const;
  void choose_route(Task& task, const route::Crs& source);

  const Settings& settings_;
  identify::Systems systems_{[](const std::string&) {}};
  identify::Identifier identifier_;
  route::Fits fits_;
  bool picks_zone_ = false;
  route::Crs target_;
  std::optional<route::Crs> assumed_;
  std::map<std::string, Carrier> carriers_;
};

}  // namespace proj_ign::migrate
