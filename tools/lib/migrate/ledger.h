// The list of what migrations have written in a destination. docs/formats.md gives its format.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "migrate/entry.h"

namespace proj_ign::migrate {

/// The files made from one dataset.
struct OutputSet {
  struct File {
    /// Relative to the destination.
    std::filesystem::path path;
    std::string sha256;
    /// Its size and time.
    std::string stamp;
  };

  /// The dataset, relative to the source. Empty for the record.
  std::string source;
  /// Changes with the dataset's files. Empty if it is not known.
  std::string source_version;
  /// Changes with whatever the result depends on. Empty if the result is to be made again.
  std::string signature;
  /// The last is the one that programs open.
  std::vector<File> files;
  std::vector<Entry> entries;
};

/// In the order in which they were written, less any line that a kill has cut short. None if there is no such
/// file. Throws DataError for a later version.
std::vector<OutputSet> read_ledger(const std::filesystem::path& file);

/// The first line, and one for a set. Both end with a line feed.
std::string ledger_heading();
std::string ledger_line(const OutputSet& set);

/// The same from a ledger of version 1.
std::vector<OutputSet> read_first_ledger(std::istream& in);

}  // namespace proj_ign::migrate
