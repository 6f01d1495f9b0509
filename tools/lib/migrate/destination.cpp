#include "migrate/destination.h"

#include <algorithm>
#include <set>

#include "base/error.h"
#include "base/files.h"
#include "migrate/own_files.h"
#include "report/checksum.h"

namespace proj_ign::migrate {
namespace {

bool is_there(const fs::path& path) {
  std::error_code ignored;
  return exists(symlink_status(path, ignored));
}

bool has_file(const OutputSet& set, const fs::path& path) {
  return std::ranges::count(set.files, path, &OutputSet::File::path) > 0;
}

[[noreturn]] void refuse_taken(const fs::path& file) {
  throw DatasetError{"name_taken", tr("{file} exists, and migrate did not write it as it is now: move it "
                                      "away, or choose another destination",
                                      {{"file", file}})};
}

}  // namespace

Destination::Destination(fs::path folder, fs::path source, const Inventory& inventory)
    : folder_{std::move(folder)}, source_{std::move(source)}, inventory_{inventory} {
  load_ledger();
}

Destination::~Destination() {
  std::error_code ignored;
  if (ledger_.is_open()) remove_all(folder_ / staging_name, ignored);
}

std::string Destination::stamp_of(const fs::path& file) {
  std::error_code error;
  const std::string stamp =
      cat(file_size(file, error), ' ', last_write_time(file, error).time_since_epoch().count());
  return error ? "" : stamp;
}

void Destination::load_ledger() {
  sets_ = read_ledger(folder_ / ledger_name);
  // A set is forgotten once each of its files is gone, or is the very one that a later set has.
  std::set<fs::path> settled;
  std::vector<OutputSet> kept;
  for (std::size_t i = sets_.size(); i-- > 0;) {
    OutputSet& set = sets_[i];
    bool is_needed = false;
    bool is_all_there = true;
    for (const OutputSet::File& file : set.files) {
      is_needed = is_needed || (!settled.contains(file.path) && is_there(folder_ / file.path));
      is_all_there = is_all_there && stamp_of(folder_ / file.path) == file.stamp;
    }
    for (const OutputSet::File& file : set.files) {
      if (is_all_there) settled.insert(file.path);
    }
    if (is_needed) kept.push_back(std::move(set));
  }
  sets_.assign(std::make_move_iterator(kept.rbegin()), std::make_move_iterator(kept.rend()));
  by_source_.clear();
  by_path_.clear();
  for (const OutputSet& set : sets_) {
    by_source_.emplace(set.source, &set);
    for (const OutputSet::File& file : set.files) by_path_.emplace(file.path, &file);
  }
}

void Destination::open() {
  make_folders({});
  if (!locked_folder_.emplace(os::File::to_read(folder_)).try_lock()) {
    throw DataError{
        tr("another migration is writing in {folder}: wait for it to end, or choose another destination",
           {{"folder", folder_}})};
  }
  load_ledger();  // another run may have ended since
  const fs::path staging = folder_ / staging_name;
  remove_all(staging);
  make_folder(staging);
  std::error_code ignored;
  permissions(staging, fs::perms::group_all | fs::perms::others_all, fs::perm_options::remove, ignored);
  std::string lines = ledger_heading();
  for (const OutputSet& set : sets_) lines += ledger_line(set);
  // It names files and gives points, as the record does.
  os::Audience audience = inventory_.audience;
  audience.narrow_to(folder_ / ledger_name);
  write_file(staging / ledger_name, lines);
  audience.restrict(staging / ledger_name);
  rename(staging / ledger_name, folder_ / ledger_name);
  ledger_.open(folder_ / ledger_name, std::ios::binary | std::ios::app);
}

void Destination::make_folders(const fs::path& folder) const {
  const fs::path whole = folder_ / folder;
  if (is_there(whole)) return;
  if (!folder.empty()) make_folders(folder.parent_path());
  make_folder(whole);
  if (const auto found = inventory_.folders.find(folder); found != inventory_.folders.end())
    found->second.restrict(whole);
}

bool Destination::is_intact(const OutputSet::File& file) const {
  const fs::path whole = folder_ / file.path;
  const std::string stamp = stamp_of(whole);
  return !stamp.empty() && is_inside(whole, folder_) &&
         (stamp == file.stamp || report::Sha256::of(whole) == file.sha256);
}

std::vector<const OutputSet*> Destination::sets_of(const Item* item) const {
  std::set<std::string> sources{item != nullptr ? item->path() : ""};
  for (const fs::path& file : item != nullptr ? item->dataset.files : datasets::Files{})
    sources.insert((item->folder / file).generic_string());
  std::vector<const OutputSet*> sets;
  for (const std::string& source : sources) {
    for (auto [at, last] = by_source_.equal_range(source); at != last; ++at) sets.push_back(at->second);
  }
  return sets;
}

bool Destination::is_ours(const fs::path& path, const Item* item) const {
  return std::ranges::any_of(sets_of(item), [&](const OutputSet* set) {
    const auto file = std::ranges::find(set->files, path, &OutputSet::File::path);
    return file != set->files.end() && is_intact(*file);
  });
}

const OutputSet* Destination::latest(const std::string& source) const {
  const auto [first, last] = by_source_.equal_range(source);
  return first == last ? nullptr : std::prev(last)->second;
}

bool Destination::keep(const Item& item, const std::string& signature) {
  const OutputSet* set = latest(item.path());
  if (set == nullptr || set->signature != signature ||
      !std::ranges::all_of(set->files, [&](auto& file) { return is_intact(file); }))
    return false;
  const std::lock_guard lock{publishing_};
  for (const OutputSet::File& file : set->files) current_.emplace(file.path, set->source);
  remove_replaced(&item, *set, false);  // in case a kill came first
  return true;
}

fs::path Destination::new_staging_folder() const {
  fs::path staging = folder_ / staging_name / os::unique_name();
  make_folder(staging);
  return staging;
}

void Destination::check_free(const fs::path& path, const Item* item) const {
  if (is_there(folder_ / path) && !is_ours(path, item)) refuse_taken(folder_ / path);
}

bool Destination::is_index(const fs::path& path, const OutputSet& set) const {
  return std::ranges::count(datasets::indexes_of(set.files.back().path.filename()), path.filename()) > 0;
}

void Destination::check_names(const Item* item, const OutputSet& set) const {
  for (const OutputSet::File& file : set.files) {
    const fs::path whole = folder_ / file.path;
    if (!is_inside(whole, folder_) || is_inside(whole, source_))
      throw DataError{
          tr("{file} would be written in the source, or outside the destination", {{"file", whole}})};
    // Two datasets of one name may share their .prj.
    if (!file.sha256.empty() && is_intact(file)) continue;
    if (const auto other = current_.find(file.path); other != current_.end()) {
      throw DatasetError{"name_taken",
                         tr("{file} is also the name of the result of {other}: rename one of them",
                            {{"file", file.path}, {"other", other->second}})};
    }
    if (!is_index(file.path, set)) check_free(file.path, item);
  }
  // A log holds edits, and would be played into the new file.
  for (const fs::path& log : datasets::logs_of(set.files.back().path)) {
    if (std::error_code error; file_size(folder_ / log, error) > 0 && !error) check_free(log, item);
  }
}

std::vector<fs::path> Destination::set_indexes_aside(const OutputSet& set) const {
  std::vector<fs::path> names;
  const OutputSet::File& main_file = set.files.back();
  for (const fs::path& name : datasets::indexes_of(main_file.path.filename())) {
    const fs::path path = main_file.path.parent_path() / name;
    if (!is_there(folder_ / path) || current_.contains(path)) continue;
    const auto [first, last] = by_path_.equal_range(path);
    if (std::any_of(first, last, [&](const auto& known) { return is_intact(*known.second); })) continue;
    fs::path aside = path.string() + ".stale";
    for (int number = 2; is_there(folder_ / aside); ++number)
      aside = cat(path.string(), '.', number, ".stale");
    rename(folder_ / path, folder_ / aside);
    names.push_back(aside);
  }
  return names;
}

void Destination::remove_replaced(const Item* item, const OutputSet& set, bool has_same_name) {
  if (!ledger_.is_open()) return;
  for (const OutputSet* old : sets_of(item)) {
    if (old == &set || old->files.empty() ||
        (old->files.back().path == set.files.back().path) != has_same_name)
      continue;
    std::vector<OutputSet::File> left{old->files.rbegin(), old->files.rend()};
    std::erase_if(left, [&](const OutputSet::File& file) {
      return has_file(set, file.path) || current_.contains(file.path) || !is_there(folder_ / file.path) ||
             is_inside(folder_ / file.path, source_);
    });
    // A result under another name stays whole if any part of it was edited.
    const auto is_unedited = [&](const OutputSet::File& file) { return is_intact(file); };
    if (!has_same_name && !std::ranges::all_of(left, is_unedited)) continue;
    for (const OutputSet::File& file : left) {
      if (is_unedited(file)) remove(folder_ / file.path);
    }
  }
}

std::vector<fs::path> Destination::publish(const fs::path& staging, const Item* item, const OutputSet& set) {
  const std::lock_guard lock{publishing_};
  check_names(item, set);
  std::vector<fs::path> set_aside;
  if (!staging.empty()) {
    // The ledger comes first, so that after a kill the next run knows these files for its own.
    if (!(ledger_ << ledger_line(set) << std::flush))
      throw DataError{tr("{file} cannot be written: is the disk full?", {{"file", folder_ / ledger_name}})};
    const fs::path folder = item != nullptr ? item->folder : "";
    const fs::path main_file = folder_ / set.files.back().path;
    set_aside = set_indexes_aside(set);
    // The file that programs open goes first and comes last, so a dataset is never seen in part.
    if (set.files.size() > 1) remove(main_file);
    remove_replaced(item, set, true);
    for (const OutputSet::File& file : set.files) {
      make_folders(file.path.parent_path());
      rename(staging / (folder.empty() ? file.path : file.path.lexically_relative(folder)),
             folder_ / file.path);
    }
    remove_replaced(item, set, false);
  } else if (item != nullptr) {
    // These would be replaced or removed.
    for (const OutputSet* old : sets_of(item)) {
      for (const OutputSet::File& file : old->files) current_.emplace(file.path, set.source);
    }
  }
  for (const OutputSet::File& file : set.files) current_.emplace(file.path, set.source);
  return set_aside;
}

std::vector<OutputSet> Destination::earlier_results() const {
  std::vector<OutputSet> results;
  std::set<fs::path> listed;
  for (std::size_t i = sets_.size(); i-- > 0;) {
    OutputSet left = sets_[i];
    std::erase_if(left.files, [&](const OutputSet::File& file) {
      return current_.contains(file.path) || !is_there(folder_ / file.path) ||
             !listed.insert(file.path).second;
    });
    if (!left.source.empty() && !left.files.empty()) results.push_back(std::move(left));
  }
  return results;
}

std::vector<std::string> Destination::other_files() const {
  std::vector<std::string> names;
  std::error_code error;
  for (fs::recursive_directory_iterator at{folder_, fs::directory_options::skip_permission_denied, error},
       end;
       !error && at != end; at.increment(error)) {
    const fs::path path = at->path().lexically_relative(folder_);
    std::error_code ignored;
    if (path == staging_name || at->path() == source_) {
      at.disable_recursion_pending();
    } else if (path != ledger_name && !at->is_directory(ignored) && !current_.contains(path) &&
               !by_path_.contains(path)) {
      names.push_back(path.generic_string());
    }
  }
  std::ranges::sort(names);
  return names;
}

}  // namespace proj_ign::migrate
