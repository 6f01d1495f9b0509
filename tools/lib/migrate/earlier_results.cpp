#include "migrate/earlier_results.h"

#include <algorithm>
#include <map>

#include "migrate/worker.h"

namespace proj_ign::migrate {
namespace {

/// Why it is no longer right. Empty if nothing is known against it.
std::string staleness_of(const Entry& entry, const OutputSet& set, const Item* source, Planner& planner) {
  const Argument file{"file", set.files.back().path};
  if (entry.target_crs && !planner.is_target(*entry.target_crs))
    return tr("{file} is the result of an earlier run, and is in another system, {system}",
              {file, {"system", entry.target_crs->name}});
  if (source != nullptr && !set.source_version.empty() && set.source_version != version_of(source->dataset))
    return tr("{file} is the result of an earlier run, and its source has changed since", {file});
  for (const auto& [name, sha256] : entry.grids) {
    if (!sha256.empty() && sha256 != checksum_of_grid(name))
      return tr("{file} is the result of an earlier run, and the grid {grid} has changed since",
                {file, {"grid", name}});
  }
  return {};
}

}  // namespace

std::vector<Entry> earlier_entries(const Destination& destination, const Inventory& inventory,
                                   Planner& planner) {
  std::map<std::string, const Item*> items;
  for (const Item& item : inventory.items) items.emplace(item.path(), &item);
  std::vector<Entry> entries;
  for (const OutputSet& set : destination.earlier_results()) {
    for (Entry entry : set.entries) {
      // A layer that was left out is not in the result, unless it is one of its losses.
      if (entry.status == Status::left_out && entry.losses.empty()) continue;
      entry.category = Category::earlier_result;
      entry.output = set.files.back().path.generic_string();
      entry.warnings.clear();
      if (const std::string cause = staleness_of(entry, set, items[set.source], planner); !cause.empty()) {
        entry.status = Status::left_out;
        entry.reason = {"stale", cause};
      } else if (set.source_version.empty() && entry.status == Status::converted) {
        entry.warnings = {tr("an earlier release made it, and may have changed more than its coordinates")};
      }
      entry.notes.push_back(tr("it is the result of an earlier run, and this one has not replaced it"));
      entries.push_back(std::move(entry));
    }
  }
  return entries;
}

}  // namespace proj_ign::migrate
