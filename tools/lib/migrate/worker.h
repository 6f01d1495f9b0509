#pragma once

#include <functional>
#include <vector>

#include "migrate/planner.h"
#include "migrate/tree.h"

namespace proj_ign::migrate {

/// Changes whenever one of the dataset's files does.
std::string version_of(const datasets::Dataset& dataset);

/// The files are relative to the folder. Throws DataError.
std::vector<Checksum> checksums_of(const fs::path& folder, const datasets::Files& files);

/// Of the file that the registry's grid has now. Empty if there is none.
std::string checksum_of_grid(const std::string& name);

/// Takes datasets from the source to the destination, one at a time.
class Worker {
 public:
  explicit Worker(Tree& tree) : tree_{tree}, planner_{tree.settings} {}

  /// Whatever goes wrong is in the entries.
  Result migrate(const Item& item, const std::function<void(double)>& advanced);

 private:
  class Run;

  Tree& tree_;
  Planner planner_;
};

}  // namespace proj_ign::migrate
