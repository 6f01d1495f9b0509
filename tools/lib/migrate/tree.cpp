#include "migrate/tree.h"

#include <algorithm>
#include <utility>

#include "migrate/mosaics.h"
#include "migrate/tree_links.h"
#include "migrate/worker.h"
#include "migrate/workers.h"

namespace proj_ign::migrate {
namespace {

constexpr std::uintmax_t large_raster_bytes = 1U << 20U;

void find_references(Inventory& inventory) {
  for (Item& item : inventory.items) {
    const auto references = item.refusal ? nullptr : item.dataset.format->references;
    try {
      if (references != nullptr) item.references = references(item.dataset);
    } catch (const std::exception& error) {
      if (!item.dataset.format->has_separate_layers) item.refusal = remark_on(error);
    }
    for (const datasets::Reference& each : item.references.value_or(std::vector<datasets::Reference>{})) {
      if (each.label_fields.empty() && each.system.empty() && !each.nodata) continue;
      if (const Item* named = locate(inventory, item, each.path, each.layer).item)
        inventory.items[static_cast<std::size_t>(named - inventory.items.data())].described_by.push_back(
            each);
    }
  }
}

}  // namespace

Inventory survey_tree(const Settings& settings) {
  Inventory inventory = take_inventory(settings);
  // Each thread would otherwise keep as much memory as GDAL's whole cache.
  if (std::ranges::any_of(inventory.items, [](const Item& item) {
        return !item.refusal && item.dataset.format->may_be_sheet && item.bytes > large_raster_bytes;
      }))
    os::share_heap();
  find_references(inventory);
  find_mosaics(settings, inventory);
  return inventory;
}

void Tree::add_in_order(const Item& item, std::vector<bool>& seen, std::vector<std::size_t>& order) const {
  std::vector<std::pair<const Item*, std::size_t>> path{{&item, 0}};
  for (seen[index_of(item)] = true; !path.empty();) {
    auto& [own, next] = path.back();
    if (!own->references || next == own->references->size()) {
      order.push_back(index_of(*own));
      path.pop_back();
      continue;
    }
    const datasets::Reference& reference = (*own->references)[next++];
    const Item* named = locate(inventory, *own, reference.path, reference.layer).item;
    if (named == nullptr || !named->references || seen[index_of(*named)]) continue;
    seen[index_of(*named)] = true;
    path.emplace_back(named, 0);
  }
}

std::vector<Entry> Tree::migrate(Observer& observer) {
  const std::vector<Item>& items = inventory.items;
  // Opening a dataset takes about as long as converting this many bytes.
  const auto weight = [](const Item& item) { return 1e5 + static_cast<double>(item.bytes); };
  double total = 0;
  std::vector<std::size_t> plain;
  std::vector<std::size_t> linked;
  std::vector<bool> seen(items.size());
  for (const Item& item : items) {
    total += weight(item);
    if (!item.references) plain.push_back(index_of(item));
    if (item.references && !seen[index_of(item)]) add_in_order(item, seen, linked);
  }
  std::mutex telling;
  std::size_t done = 0;
  double share = 0;
  const auto work = [&](Worker& worker, std::size_t i) {
    double own_share = 0;
    const auto advance = [&](double now) {
      const std::lock_guard lock{telling};
      now = std::clamp(now, own_share, 1.0);  // a database may be converted twice
      share += (now - std::exchange(own_share, now)) * weight(items[i]) / total;
      observer.advanced(done, items.size(), done == items.size() ? 1 : std::min(share, 1.0));
    };
    const Result& result = results_[i].emplace(worker.migrate(items[i], advance));
    {
      const std::lock_guard lock{telling};
      ++done;
      observer.finished(result.entries, result.is_resumed);
    }
    advance(1);
  };
  const auto new_worker = [&] { return Worker{*this}; };
  share_out(plain.size(), settings.threads, new_worker,
            [&](Worker& worker, std::size_t i) { work(worker, plain[i]); });
  share_out(linked.size(), 1, new_worker, [&](Worker& worker, std::size_t i) { work(worker, linked[i]); });
  std::vector<Entry> entries;
  for (std::optional<Result>& result : results_) {
    if (result) std::ranges::move(result->entries, std::back_inserter(entries));
  }
  return entries;
}

const Result* Tree::result_of(const Item& item) const {
  const std::optional<Result>& result = results_[index_of(item)];
  return result ? &*result : nullptr;
}

std::vector<Checksum> Tree::checksums_of_sheet(const Item& item) {
  const std::string key = item.path() + version_of(item.dataset);
  std::unique_lock lock{summing_};
  if (const auto known = checksums_.find(key); known != checksums_.end()) return known->second;
  lock.unlock();
  std::vector<Checksum> sums = checksums_of(item.dataset.folder, item.dataset.files);
  lock.lock();
  return checksums_[key] = std::move(sums);
}

}  // namespace proj_ign::migrate
