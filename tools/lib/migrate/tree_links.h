// Where the paths of a project or of a VRT lead. No file is opened to find out.
#pragma once

#include <functional>
#include <string>

#include "datasets/links.h"
#include "migrate/planner.h"
#include "migrate/tree.h"

namespace proj_ign::migrate {

struct Location {
  /// Relative to the root. None if it is outside the source.
  std::optional<fs::path> path;
  /// The dataset that has this file, or the zip that holds it.
  const Item* item = nullptr;
  bool is_folder = false;
};

/// `path` is as the dataset `from` writes it.
Location locate(const Inventory& inventory, const Item& from, const std::string& path,
                const std::string& layer);

/// Those of one dataset.
class TreeLinks final : public datasets::Links {
 public:
  /// It gives the entries of a dataset that is not done, since it is this one or names this one.
  using Foresee = std::function<std::vector<Entry>(const Item&)>;

  TreeLinks(const Tree& tree, const Item& item, Planner& planner, Foresee foresee)
      : tree_{tree}, item_{item}, planner_{planner}, foresee_{std::move(foresee)} {}

  /// Changes with whatever its references lead to.
  std::string signature();

  datasets::Link follow(const std::string& path, const std::string& layer) override;
  std::string with_new_root(std::string text) const override;
  std::optional<route::Crs> system_in(const std::string& text) override;
  bool contradicts(const std::string& text, const route::Crs& system) override;
  route::Crs target_for(const route::Horizontal& source, std::optional<Vec3> point) override;
  const datasets::LayerTransform& transform(const route::Crs& source, const route::Crs& target) override;

 private:
  std::optional<Entry> entry_at(const Location& location, const std::string& layer);
  std::optional<route::Crs> system_of(const std::optional<SystemName>& name);
  const identify::Verdict& verdict_on(const std::string& text);
  std::string path_to(const fs::path& whole, const std::string& old) const;

  const Tree& tree_;
  const Item& item_;
  Planner& planner_;
  Foresee foresee_;
  std::map<std::string, identify::Verdict> verdicts_;
};

}  // namespace proj_ign::migrate
