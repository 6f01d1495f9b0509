#include "migrate/migrate.h"

#include <algorithm>
#include <atomic>
#include <future>
#include <mutex>
#include <utility>

#include "base/error.h"
#include "base/os.h"
#include "gdal/session.h"
#include "migrate/earlier_results.h"
#include "migrate/own_files.h"
#include "migrate/worker.h"
#include "report/checksum.h"

namespace proj_ign::migrate {
namespace {

void check_places(const Settings& settings, const fs::path& source) {
  const fs::path& destination = settings.destination;
  if (is_inside(destination, source))
    throw UsageError{
        tr("the destination is inside the source, which is never written to: choose another folder")};
  if (exists(destination) ? !is_directory(destination) : datasets::is_name_of_file(destination)) {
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
    Worker worker{settings, destination};
    for (std::size_t i = next++; i < items.size(); i = next++) {
      double own_share = 0;
      const auto advance = [&](double now) {
        const std::lock_guard lock{telling};
        now = std::clamp(now, own_share, 1.0);  // a database may be converted twice
        share += (now - std::exchange(own_share, now)) * weight(items[i]) / total;
        observer.advanced(done, items.size(), done == items.size() ? 1 : std::min(share, 1.0));
      };
      results[i] = worker.migrate(items[i], advance);
      {
        const std::lock_guard lock{telling};
        ++done;
        observer.finished(results[i].entries, results[i].is_resumed);
      }
      advance(1);
    }
  };
  std::vector<std::future<void>> workers;
  while (workers.size() < std::min<std::size_t>(settings.threads, items.size()))
    workers.push_back(std::async(std::launch::async, work));
  for (std::future<void>& worker : workers) worker.get();
  return results;
}

void write_record(const Record& record, Destination& destination) {
  const fs::path staging = destination.new_staging_folder();
  os::Audience audience;
  audience.narrow_to(fs::path{record.destination} / ledger_name);
  OutputSet set;
  for (const auto& [name, text] : {std::pair{table_name, record.csv()}, {page_name, record.html()}}) {
    os::File::to_write(staging / name).write(text);
    audience.restrict(staging / name);
    set.files.push_back({name, report::Sha256::of(staging / name), Destination::stamp_of(staging / name)});
  }
  destination.publish(staging, nullptr, set);
}

std::vector<std::string> idle_patterns(std::vector<std::string> patterns, const Inventory& inventory) {
  std::erase_if(patterns, [&](const std::string& pattern) {
    return std::ranges::any_of(inventory.items,
                               [&](const Item& item) { return matches(pattern, item.path()); }) ||
           std::ranges::any_of(inventory.folders,
                               [&](const auto& folder) { return matches(pattern, folder.first); });
  });
  return patterns;
}

}  // namespace

Record migrate(const Settings& settings, Observer& observer) {
  const Inventory inventory = take_inventory(settings);
  const fs::path source = fs::canonical(settings.source);
  check_places(settings, source);
  Planner planner{settings};
  Record record{source.string(), fs::weakly_canonical(fs::absolute(settings.destination)).string(),
                planner.target_label(), os::date_and_time(), settings.is_dry_run};
  if (record.destination.size() > 1 && record.destination.ends_with('/')) record.destination.pop_back();
  for (const auto& patterns : {settings.excluded, planner.patterns()}) {
    for (const std::string& pattern : idle_patterns(patterns, inventory))
      record.warnings.push_back(tr("the pattern {pattern} matches no file", {{"pattern", pattern}}));
  }
  Destination destination{record.destination, source, inventory};
  for (const char* name : {page_name, table_name}) destination.check_free(name, nullptr);
  gdal::set_proj_folders([] {
    const auto folders = libproj::patched_search_path();
    return std::vector<fs::path>{folders.begin(), folders.end()};
  });
  if (!settings.is_dry_run) destination.open();

  std::vector<Result> results = migrate_items(settings, inventory, destination, observer);
  record.entries = earlier_entries(destination, inventory, planner);
  observer.finished(record.entries, false);
  for (Result& result : results) std::ranges::move(result.entries, std::back_inserter(record.entries));
  record.other_files = destination.other_files();
  if (settings.is_dry_run) return record;
  write_record(record, destination);
  for (const fs::path& folder : inventory.empty_folders) {
    if (!is_inside(record.destination / folder, source)) destination.make_folders(folder);
  }
  return record;
}

}  // namespace proj_ign::migrate
