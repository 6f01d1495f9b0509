// The folder that a migration fills.
#pragma once

#include <filesystem>
#include <fstream>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "base/os.h"
#include "migrate/inventory.h"
#include "migrate/ledger.h"

namespace proj_ign::migrate {

/// Threads may share one. Its errors are DataErrors.
class Destination {
 public:
  /// Reads the ledger, and writes nothing. Nothing will be written inside `source`.
  Destination(fs::path folder, fs::path source, const Inventory& inventory);
  Destination(const Destination&) = delete;
  Destination& operator=(const Destination&) = delete;
  ~Destination();

  const fs::path& folder() const { return folder_; }

  /// Creates the folder, locks it against other runs, and clears what a killed run has left.
  void open();

  /// The latest that an earlier run made of this dataset. Null if there is none.
  const OutputSet* latest(const std::string& source) const;
  /// Takes that one for this run's, if it has this signature and all its files are as they were written.
  bool keep(const Item& item, const std::string& signature);

  /// An empty folder on the same disk, in which to write a dataset.
  fs::path new_staging_folder() const;
  static std::string stamp_of(const fs::path& file);

  /// Throws if a file of this name exists, and is not as an earlier run made it from this item. The record
  /// has no item.
  void check_free(const fs::path& path, const Item* item) const;
  /// Moves the files into place, and removes what is left of the item's earlier result. In a dry run, without
  /// a staging folder, it only checks their names. Gives the indexes that it has set aside.
  std::vector<fs::path> publish(const fs::path& staging, const Item* item, const OutputSet& set);
  /// With those above it, each as private as the source's.
  void make_folders(const fs::path& folder) const;

  /// What is still there of earlier runs, besides this one's results.
  std::vector<OutputSet> earlier_results() const;
  /// The files that no run has written.
  std::vector<std::string> other_files() const;

 private:
  void load_ledger();
  bool is_intact(const OutputSet::File& file) const;
  /// The earlier results of an item, under the name of any of its files.
  std::vector<const OutputSet*> sets_of(const Item* item) const;
  bool is_ours(const fs::path& path, const Item* item) const;
  bool is_index(const fs::path& path, const OutputSet& set) const;
  void check_names(const Item* item, const OutputSet& set) const;
  std::vector<fs::path> set_indexes_aside(const OutputSet& set) const;
  void remove_replaced(const Item* item, const OutputSet& set, bool has_same_name);

  fs::path folder_;
  fs::path source_;
  const Inventory& inventory_;
  /// As they were at the start. One may have been cut short by a kill, so an earlier one of its source is
  /// kept too.
  std::vector<OutputSet> sets_;
  std::multimap<std::string, const OutputSet*> by_source_;
  std::multimap<fs::path, const OutputSet::File*> by_path_;
  /// The files of this run's results, and the source of each.
  std::map<fs::path, std::string> current_;
  std::optional<os::File> locked_folder_;
  std::mutex publishing_;
  std::ofstream ledger_;
};

}  // namespace proj_ign::migrate
