// From what a layer says of itself to what is done with it.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "identify/identify.h"
#include "migrate/entry.h"
#include "migrate/inventory.h"

namespace proj_ign::migrate {

/// A dataset's layers, each with its job and with the start of its entry.
struct Plan {
  std::vector<datasets::LayerJob> jobs;
  std::vector<Entry> entries;
};

/// One for each thread.
class Planner {
 public:
  /// Throws UsageError or DataError if the settings name no usable system.
  explicit Planner(const Settings& settings);

  /// Its transforms live as long as the planner.
  Plan plan(const Item& item, std::vector<datasets::Layer> layers);

  identify::Systems& systems() { return systems_; }
  identify::Identifier& identifier() { return identifier_; }
  /// With `--to cc`, the first is any zone, and the second is that of a place in degrees.
  const route::Crs& target() const { return target_; }
  route::Crs target_for(const route::Horizontal& source, std::optional<Vec3> place);
  /// Throws DataError.
  const datasets::LayerTransform& transform(const route::Crs& source, const route::Crs& target);
  /// By what a layer says of itself alone.
  identify::Verdict verdict_on_definition(const datasets::Layer& layer);
  /// For the record.
  std::string target_label() const;
  /// Whether a result in this system could be one of this run's.
  bool is_target(const SystemName& system);
  /// Those of --assume.
  std::vector<std::string> patterns() const;

 private:
  struct Assumption {
    /// Empty for any file.
    std::string pattern;
    /// Several if its name is ambiguous.
    std::vector<route::Crs> systems;
  };

  Assumption assumption_of(const std::string& text);
  std::optional<route::Crs> assumed_for(const Item& item, const datasets::Layer& layer);
  identify::Verdict verdict_on(const Item& item, const datasets::Layer& layer);

  /// The zone of a whole mosaic, for `--to cc`. None if it is too tall for one.
  std::optional<route::Crs> target_of_mosaic(const datasets::Lattice& mosaic,
                                             const route::Horizontal& source);
  void choose_route(const Item& item, datasets::LayerJob& job, Entry& entry, const route::Crs& source,
                    const route::Crs* target);
  void plan_layer(const Item& item, datasets::LayerJob& job, Entry& entry, const route::Crs* target);

  const Settings& settings_;
  identify::Systems systems_{[](const std::string&) {}};
  identify::Identifier identifier_;
  bool picks_zone_ = false;
  route::Crs target_;
  std::vector<Assumption> assumptions_;
  std::map<std::string, datasets::LayerTransform> transforms_;
};

}  // namespace proj_ign::migrate
