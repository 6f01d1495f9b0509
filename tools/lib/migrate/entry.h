// What became of a layer, or of a file that has none.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "geodesy/box.h"

namespace proj_ign::migrate {

enum class Status : std::uint8_t { converted, copied, left_out };

/// In the words of the record, so that a later run can give it again.
struct Entry {
  std::string file;
  std::string layer;
  Status status = Status::copied;
  /// Why it was left out, and what to do.
  std::string reason;
  std::string source_crs;
  std::string evidence;
  std::string target_crs;
  std::string route;
  std::string grids;
  std::string accuracy;
  std::string features_before;
  std::string features_after;
  std::string control_source;
  std::string control_result;
  std::string control_gap;
  std::string output;
  std::string source_sha256;
  std::string output_sha256;
  std::string notes;
  /// In degrees.
  std::optional<Box> extent;

  void note(const std::string& sentence) {
    if (notes.find(sentence) == std::string::npos) notes += (notes.empty() ? "" : "; ") + sentence;
  }
  void leave_out(std::string why) {
    status = Status::left_out;
    reason = std::move(why);
    features_after = control_source = control_result = control_gap = output = output_sha256 = notes = "";
  }
};

struct Column {
  const char* name;
  std::string Entry::*text;
};

/// Every text of an entry, in the order of migration.csv.
inline constexpr std::array columns{Column{"file", &Entry::file},
                                    Column{"layer", &Entry::layer},
                                    Column{"reason", &Entry::reason},
                                    Column{"source_crs", &Entry::source_crs},
                                    Column{"evidence", &Entry::evidence},
                                    Column{"target_crs", &Entry::target_crs},
                                    Column{"route", &Entry::route},
                                    Column{"grids", &Entry::grids},
                                    Column{"accuracy_m", &Entry::accuracy},
                                    Column{"features_before", &Entry::features_before},
                                    Column{"features_after", &Entry::features_after},
                                    Column{"control_source", &Entry::control_source},
                                    Column{"control_result", &Entry::control_result},
                                    Column{"control_gap_mm", &Entry::control_gap},
                                    Column{"output", &Entry::output},
                                    Column{"source_sha256", &Entry::source_sha256},
                                    Column{"output_sha256", &Entry::output_sha256},
                                    Column{"notes", &Entry::notes}};

}  // namespace proj_ign::migrate
