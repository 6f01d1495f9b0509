// The printable record of a run.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "transform/point_map.h"

namespace proj_ign {

struct Report {
  static constexpr std::size_t max_listed = 1000;

  using Facts = std::vector<std::pair<std::string, std::string>>;
  struct Section {
    std::string title;
    Facts facts;
  };
  struct Refused {
    std::size_t line;
    std::string cause;
    std::string text;
  };

  std::string title;
  std::vector<Section> sections;
  std::size_t converted = 0;
  std::size_t refused = 0;
  /// The first max_listed.
  std::vector<Refused> refusals;
  PointMap map;
};

/// "1 point", "2 points".
std::string counted(std::size_t count, std::string_view noun);

/// One page that needs no other file and runs no script.
std::string html_of(const Report& report);

/// As sha256sum prints it.
std::string sha256_of(const std::filesystem::path& file);

}  // namespace proj_ign
