// What became of a layer, or of a file that has none.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "datasets/format.h"

namespace proj_ign::migrate {

using datasets::Category;

enum class Status : std::uint8_t { converted, copied, left_out };

/// As migration.csv and JSON have it.
inline const char* name_of(Status status) {
  return std::array{"converted", "copied", "left out"}.at(static_cast<std::size_t>(status));
}

struct SystemName {
  /// Empty for a user's own definition.
  std::string code;
  /// With its code, in the user's language.
  std::string name;
};

inline SystemName system_name(const route::Crs& crs) {
  return {crs.horizontal.code.empty() ? "" : crs.code(), crs.label()};
}

struct Checksum {
  std::string name;
  /// Empty if the file was not read.
  std::string sha256;

  bool operator==(const Checksum&) const = default;
};

struct Entry {
  std::string file;
  std::string layer;
  Status status = Status::copied;
  Category category = Category::known;
  /// Why it was left out, and what to do.
  std::optional<Remark> reason;
  std::optional<SystemName> source_crs;
  std::string evidence;
  std::optional<SystemName> target_crs;
  std::string route;
  std::vector<Checksum> grids;
  std::optional<double> accuracy;  // metres
  std::optional<std::size_t> features_before;
  std::optional<std::size_t> features_after;
  /// Of a raster.
  std::optional<std::array<int, 2>> size_before;
  std::optional<std::array<int, 2>> size_after;
  std::optional<datasets::ControlPoint> control;
  std::string output;
  std::vector<Checksum> source_files;
  std::vector<Checksum> output_files;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  std::vector<Remark> losses;
  /// In degrees.
  std::optional<Box> extent;

  /// It was meant to be left out, or else it is all there.
  bool is_complete() const { return losses.empty() && (!reason || reason->code == "excluded"); }
};

}  // namespace proj_ign::migrate
