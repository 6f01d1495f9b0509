#pragma once

#include <functional>
#include <vector>

#include "migrate/destination.h"
#include "migrate/planner.h"

namespace proj_ign::migrate {

struct Result {
  std::vector<Entry> entries;
  /// An earlier run had done it.
  bool is_resumed = false;
};

/// Changes whenever one of the dataset's files does.
std::string version_of(const datasets::Dataset& dataset);

/// Of the file that the registry's grid has now. Empty if there is none.
std::string checksum_of_grid(const std::string& name);

/// Takes datasets from the source to the destination, one at a time.
class Worker {
 public:
  Worker(const Settings& settings, Destination& destination)
      : settings_{settings}, destination_{destination}, planner_{settings} {}

  /// Whatever goes wrong is in the entries.
  Result migrate(const Item& item, const std::function<void(double)>& advanced);

 private:
  class Run;

  const Settings& settings_;
  Destination& destination_;
  Planner planner_;
};

}  // namespace proj_ign::migrate
