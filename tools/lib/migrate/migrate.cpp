#include "migrate/migrate.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <future>
#include <mutex>
#include <utility>

#include "base/error.h"
#include "base/files.h"
#include "base/os.h"
#include "gdal/offline.h"
#include "migrate/gdal_calls.h"
#include "migrate/worker.h"

namespace proj_ign::migrate {
namespace fs = std::filesystem;
namespace {

constexpr const char* page_name = "migration.html";
constexpr const char* table_name = "migration.csv";
/// In the ledger, the record comes from no dataset.
const std::string no_source;

void check_places(const Settings& settings, const fs::path& source) {
  const fs::path& destination = settings.destination;
  if (is_inside(destination, source))
    throw UsageError{
        tr("the destination is inside the source, which is never written to: choose another folder")};
  if (exists(destination) ? !is_directory(destination) : form_of(destination) != Form::other) {
    throw UsageError{tr(
        "the destination is a folder, in which the files keep their names, and {name} is the name of a file",
        {{"name", destination}})};
  }
}

std::vector<Result> migrate_items(const Settings& settings, const Inventory& inventory,
                                  Destination& destination, Observer& observer) {
  const std::vector<Item>& items = inventory.items;
  // Opening a dataset takes about as long as converting this many bytes.
  const auto weight = [](const Item& item) { return 1e5 + static_cast<double>(item.bytes); };
  double total = 0;
  for (const Item& item : items) total += weight(item);
  std::vector<Result> results(items.size());
  std::atomic<std::size_t> next = 0;
  std::mutex telling;
  std::size_t done = 0;
  double share = 0;
  const auto work = [&] {
    const gdal::Offline offline;
    Worker worker{settings, inventory.root, destination};
    for (std::size_t i = next++; i < items.size(); i = next++) {
      double own_share = 0;
      const auto advance = [&](double now) {
        const std::lock_guard lock{telling};
        share += (now - std::exchange(own_share, now)) * weight(items[i]) / total;
        observer.advanced(done, items.size(), share);
      };
      results[i] = worker.migrate(items[i], advance);
      advance(1);
      const std::lock_guard lock{telling};
      ++done;
      observer.finished(results[i].entries, results[i].is_resumed);
    }
  };
  std::vector<std::future<void>> workers;
  while (workers.size() < std::min<std::size_t>(settings.threads, items.size()))
    workers.push_back(std::async(std::launch::async, work));
  for (std::future<void>& worker : workers) worker.get();
  return results;
}

void write_record(const Record& record, Destination& destination) {
  const fs::path workshop = destination.new_workshop();
  write_file(workshop / page_name, record.html());
  write_file(workshop / table_name, record.csv());
  destination.publish(workshop, {}, {no_source, "", Destination::files_in(workshop, {}, page_name)});
}

}  // namespace

Record migrate(const Settings& settings, Observer& observer) {
  Inventory inventory = take_inventory(settings.source);
  const fs::path source = fs::canonical(settings.source);
  check_places(settings, source);
  Record record{source.string(), fs::weakly_canonical(fs::absolute(settings.destination)).string(),
                Planner{settings}.target_label(), os::date_and_time()};
  std::erase_if(inventory.items,
                [](const Item& item) { return item.path.string().starts_with(".migration-"); });
  for (Item& item : inventory.items) {
    if (item.path == page_name || item.path == table_name)
      item.obstacle = tr("the record of this migration takes its name: rename it");
  }
  Destination destination{record.destination};
  for (const char* name : {page_name, table_name}) destination.check_free(name, no_source);
  set_up_gdal();
  if (!settings.is_dry_run) destination.open(source);

  for (Result& result : migrate_items(settings, inventory, destination, observer))
    std::ranges::move(result.entries, std::back_inserter(record.entries));
  if (settings.is_dry_run) return record;
  write_record(record, destination);
  for (const fs::path& folder : inventory.empty_folders) {
    if (!is_inside(record.destination / folder, source)) make_folder(record.destination / folder);
  }
  return record;
}

}  // namespace proj_ign::migrate
