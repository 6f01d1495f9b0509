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

/// Takes datasets from the source to the destination, one at a time.
class Worker {
 public:
  Worker(const Settings& settings, std::filesystem::path root, Destination& destination)
      : settings_{settings}, root_{std::move(root)}, destination_{destination}, planner_{settings} {}

  /// Whatever goes wrong is in the entries.
  Result migrate(const Item& item, const std::function<void(double)>& advanced);

 private:
  std::vector<Task> plan(Job& job);
  std::string signature_of(const Job& job, const std::vector<Task>& tasks) const;
  /// These give the name of the main file, or none if every layer is left out.
  std::filesystem::path write(const Job& job, std::vector<Task>& tasks);
  std::filesystem::path write_vectors(const Job& job, std::vector<Task>& tasks);
  void deliver(const Job& job, std::vector<Task>& tasks, const std::filesystem::path& main_file,
               const std::string& signature);

  const Settings& settings_;
  std::filesystem::path root_;
  Destination& destination_;
  Planner planner_;
};

}  // namespace proj_ign::migrate
