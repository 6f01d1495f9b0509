#include "migrate/destination.h"

#include <algorithm>
#include <iomanip>
#include <sstream>

#include "base/error.h"
#include "base/files.h"
#include "base/os.h"
#include "migrate/inventory.h"
#include "report/checksum.h"

namespace proj_ign::migrate {
namespace fs = std::filesystem;
namespace {

constexpr const char* ledger_name = ".migration-ledger";
constexpr const char* workshops_name = ".migration-work";
constexpr std::string_view ledger_mark = "delivery-1";

std::string stamp_of(const fs::path& file) {
  std::error_code error;
  const std::string stamp =
      cat(file_size(file, error), ' ', last_write_time(file, error).time_since_epoch().count());
  return error ? "" : stamp;
}

std::string ledger_line(const Delivery& delivery) {
  std::ostringstream out;
  out << ledger_mark << ' ' << std::quoted(delivery.source) << std::quoted(delivery.signature) << ' '
      << delivery.files.size() << ' ' << delivery.entries.size() << ' ';
  for (const auto& [path, sha256, stamp] : delivery.files)
    out << path << std::quoted(sha256) << std::quoted(stamp);
  for (const Entry& entry : delivery.entries) {
    for (const Column& column : columns) out << std::quoted(entry.*column.text);
    const Box box = entry.extent.value_or(Box{});
    out << cat(' ', static_cast<int>(entry.status), ' ', box.west, ' ', box.south, ' ', box.east, ' ',
               box.north, ' ');
  }
  return out.str() + "end\n";
}

/// None at the end, or at a line that a kill has cut short.
std::optional<Delivery> read_delivery(std::istream& in) {
  Delivery delivery;
  std::string word;
  std::size_t files = 0;
  std::size_t entries = 0;
  in >> word >> std::quoted(delivery.source) >> std::quoted(delivery.signature) >> files >> entries;
  if (word != ledger_mark) return std::nullopt;
  for (; in && files > 0; --files) {
    auto& [path, sha256, stamp] = delivery.files.emplace_back();
    in >> path >> std::quoted(sha256) >> std::quoted(stamp);
  }
  for (; in && entries > 0; --entries) {
    Entry& entry = delivery.entries.emplace_back();
    for (const Column& column : columns) in >> std::quoted(entry.*column.text);
    int status = 0;
    Box box;
    in >> status >> box.west >> box.south >> box.east >> box.north;
    entry.status = static_cast<Status>(std::clamp(status, 0, static_cast<int>(Status::left_out)));
    if (box != Box{}) entry.extent = box;
  }
  return in >> word && word == "end" ? std::optional{delivery} : std::nullopt;
}

}  // namespace

Destination::Destination(fs::path folder) : folder_{std::move(folder)} { read_ledger(); }

void Destination::read_ledger() {
  deliveries_.clear();
  std::ifstream ledger{folder_ / ledger_name, std::ios::binary};
  while (auto delivery = read_delivery(ledger)) deliveries_[delivery->source].push_back(*delivery);
}

Destination::~Destination() {
  std::error_code ignored;
  if (ledger_.is_open()) remove_all(folder_ / workshops_name, ignored);
}

void Destination::open(const fs::path& source) {
  source_ = source;
  make_folder(folder_);
  if (!locked_folder_.emplace(os::File::to_read(folder_)).try_lock()) {
    throw DataError{
        tr("another migration is writing in {folder}: wait for it to end, or choose another destination",
           {{"folder", folder_}})};
  }
  read_ledger();  // another run may have ended since
  remove_all(folder_ / workshops_name);
  std::string lines;
  for (auto& [name, deliveries] : deliveries_) {
    const auto is_there = [&](const Delivery::File& file) {
      return stamp_of(folder_ / file.path) == file.stamp;
    };
    if (std::ranges::all_of(deliveries.back().files, is_there))
      deliveries.erase(deliveries.begin(), deliveries.end() - 1);
    for (const Delivery& delivery : deliveries) lines += ledger_line(delivery);
  }
  write_file(folder_ / ledger_name, lines);
  ledger_.open(folder_ / ledger_name, std::ios::binary | std::ios::app);
}

bool Destination::is_intact(const Delivery::File& file) const {
  const fs::path whole = folder_ / file.path;
  const std::string stamp = stamp_of(whole);
  return !stamp.empty() && is_inside(whole, folder_) &&
         (stamp == file.stamp || report::Sha256::of(whole) == file.sha256);
}

bool Destination::is_ours(const fs::path& path, const std::string& source) const {
  const auto found = deliveries_.find(source);
  return found != deliveries_.end() && std::ranges::any_of(found->second, [&](const Delivery& delivery) {
           const auto file = std::ranges::find(delivery.files, path, &Delivery::File::path);
           return file != delivery.files.end() && is_intact(*file);
         });
}

std::optional<std::vector<Entry>> Destination::earlier(const std::string& source,
                                                       const std::string& signature) const {
  const auto found = deliveries_.find(source);
  if (found == deliveries_.end()) return std::nullopt;
  const Delivery& latest = found->second.back();
  const bool holds = latest.signature == signature &&
                     std::ranges::all_of(latest.files, [&](auto& file) { return is_intact(file); });
  return holds ? std::optional{latest.entries} : std::nullopt;
}

bool Destination::has_files_from(const std::string& source) const {
  const auto found = deliveries_.find(source);
  return found != deliveries_.end() && std::ranges::any_of(found->second.back().files, [&](auto& file) {
           return !stamp_of(folder_ / file.path).empty();
         });
}

void Destination::check_free(const fs::path& path, const std::string& source) const {
  const fs::path whole = folder_ / path;
  if (exists(symlink_status(whole)) && !is_ours(path, source)) {
    throw DataError{
        tr("{file} exists, and migrate did not write it as it is now: move it away, or choose another "
           "destination",
           {{"file", whole}})};
  }
}

fs::path Destination::new_workshop() const {
  fs::path workshop = folder_ / workshops_name / os::unique_name();
  make_folder(workshop);
  return workshop;
}

std::vector<Delivery::File> Destination::files_in(const fs::path& workshop, const fs::path& folder,
                                                  const fs::path& main_file) {
  std::vector<Delivery::File> files;
  for (const auto& entry : fs::recursive_directory_iterator{workshop}) {
    if (entry.is_regular_file())
      files.push_back({folder / entry.path().lexically_relative(workshop), report::Sha256::of(entry.path()),
                       stamp_of(entry.path())});
  }
  std::ranges::sort(files, {}, [&](auto& file) {
    return std::pair{file.path == folder / main_file, file.path};
  });
  return files;
}

void Destination::publish(const fs::path& workshop, const fs::path& folder, const Delivery& delivery) {
  const std::lock_guard lock{publishing_};
  for (const Delivery::File& file : delivery.files) {
    const fs::path whole = folder_ / file.path;
    if (!is_inside(whole, folder_) || is_inside(whole, source_))
      throw DataError{
          tr("{file} would be written in the source, or outside the destination", {{"file", whole}})};
    // Two datasets of one name share their .prj.
    if (!is_intact(file)) check_free(file.path, delivery.source);
  }
  // The ledger comes first, so that after a kill the next run knows these files for its own.
  if (!(ledger_ << ledger_line(delivery) << std::flush))
    throw DataError{tr("{file} cannot be written: is the disk full?", {{"file", folder_ / ledger_name}})};
  // The file that programs open goes first and comes last, so a dataset is never seen in part.
  if (const auto found = deliveries_.find(delivery.source); found != deliveries_.end()) {
    for (const Delivery& old : found->second) {
      std::for_each(old.files.rbegin(), old.files.rend(), [&](const Delivery::File& file) {
        if (is_intact(file) && !is_inside(folder_ / file.path, source_)) remove(folder_ / file.path);
      });
    }
  }
  for (const Delivery::File& file : delivery.files) {
    const fs::path whole = folder_ / file.path;
    make_folder(whole.parent_path());
    if (!exists(whole))
      rename(workshop / (folder.empty() ? file.path : file.path.lexically_relative(folder)), whole);
  }
}

}  // namespace proj_ign::migrate
