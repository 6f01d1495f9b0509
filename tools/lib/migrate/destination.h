// The folder that a migration fills, and its ledger of what was written there.
#pragma once

#include <filesystem>
#include <fstream>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "base/os.h"
#include "migrate/entry.h"

namespace proj_ign::migrate {

/// The files made from one dataset.
struct Delivery {
  struct File {
    /// Relative to the destination.
    std::filesystem::path path;
    std::string sha256;
    /// Its size and time.
    std::string stamp;
  };

  /// The dataset, relative to the source.
  std::string source;
  /// Changes with the dataset, and with what is asked of it.
  std::string signature;
  /// The last is the one that programs open.
  std::vector<File> files;
  std::vector<Entry> entries;
};

/// Threads may share one. Its errors are DataErrors.
class Destination {
 public:
  /// Reads the ledger, and writes nothing.
  explicit Destination(std::filesystem::path folder);
  Destination(const Destination&) = delete;
  Destination& operator=(const Destination&) = delete;
  ~Destination();

  /// Creates the folder, locks it against other runs, and clears what a killed run has left. Nothing will be
  /// written inside `source`.
  void open(const std::filesystem::path& source);

  /// The entries of an earlier delivery, if it has this signature and all its files are still there.
  std::optional<std::vector<Entry>> earlier(const std::string& source, const std::string& signature) const;
  bool has_files_from(const std::string& source) const;

  /// Throws if a file of this name exists, and is not as an earlier delivery from `source` wrote it.
  void check_free(const std::filesystem::path& path, const std::string& source) const;

  /// An empty folder on the same disk, in which to write a dataset.
  std::filesystem::path new_workshop() const;

  /// The files of a workshop, as they will be in `folder`.
  static std::vector<Delivery::File> files_in(const std::filesystem::path& workshop,
                                              const std::filesystem::path& folder,
                                              const std::filesystem::path& main_file);

  /// Moves the files into place, and removes what is left of the earlier delivery.
  void publish(const std::filesystem::path& workshop, const std::filesystem::path& folder,
               const Delivery& delivery);

 private:
  void read_ledger();
  bool is_intact(const Delivery::File& file) const;
  bool is_ours(const std::filesystem::path& path, const std::string& source) const;

  std::filesystem::path folder_;
  std::filesystem::path source_;
  /// As they were at the start, the latest last. One may have been cut short, so all are kept.
  std::map<std::string, std::vector<Delivery>> deliveries_;
  std::optional<os::File> locked_folder_;
  std::mutex publishing_;
  std::ofstream ledger_;
};

}  // namespace proj_ign::migrate
