#include "migrate/migrate.h"

#include <algorithm>

#include <utility>

#include "base/error.h"
#include "base/language.h"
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

std::vector<std::string> idle_patterns(std::vector<std::string> patterns, const Inventory& inventory,
                                       const std::vector<Entry>& entries) {
  std::erase_if(patterns, [&](const std::string& pattern) {
    return std::ranges::any_of(entries, [&](const Entry& entry) { return matches(pattern, entry.file); }) ||
           std::ranges::any_of(inventory.folders,
                               [&](const auto& folder) { return matches(pattern, folder.first); });
  });
  return patterns;
}

}  // namespace

Record migrate(const Settings& settings, Observer& observer) {
  std::error_code error;
  const fs::path source = fs::canonical(settings.source, error);
  if (error) throw DataError{settings.source, cause_of(error)};
  check_places(settings, source);
  Planner planner{settings};
  Record record{source.string(), fs::weakly_canonical(fs::absolute(settings.destination)).string(),
                planner.target_label(), os::date_and_time(), settings.is_dry_run};
  if (record.destination.size() > 1 && record.destination.ends_with('/')) record.destination.pop_back();
  gdal::set_proj_folders([] {
    const auto folders = libproj::patched_search_path();
    return std::vector<fs::path>{folders.begin(), folders.end()};
  });
  const Inventory inventory = survey_tree(settings);
  Destination destination{record.destination, source, inventory};
  for (const char* name : {page_name, table_name}) destination.check_free(name, nullptr);
  if (!settings.is_dry_run) destination.open();

  std::vector<Entry> entries = Tree{settings, inventory, destination}.migrate(observer);
  record.entries = earlier_entries(destination, inventory, planner);
  observer.finished(record.entries, false);
  for (const auto& patterns : {settings.excluded, planner.patterns()}) {
    for (const std::string& pattern : idle_patterns(patterns, inventory, entries))
      record.warnings.push_back(tr("the pattern {pattern} matches no file", {{"pattern", pattern}}));
  }
  std::ranges::move(entries, std::back_inserter(record.entries));
  record.other_files = destination.other_files();
  if (settings.is_dry_run) return record;
  write_record(record, destination);
  for (const fs::path& folder : inventory.empty_folders) {
    if (!is_inside(record.destination / folder, source)) destination.make_folders(folder);
  }
  return record;
}

}  // namespace proj_ign::migrate
