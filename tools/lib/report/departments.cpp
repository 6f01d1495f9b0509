#include "report/departments.h"

#include <string>

#include "base/text.h"

namespace proj_ign::report {
namespace {

struct Outline {
  std::string_view number;
  std::string_view name;
  std::string_view rings;
};

std::vector<Drawing::Point> ring_of(std::string_view text) {
  constexpr double steps_per_degree = 100;
  const std::vector<std::string> steps = split(text, " ");
  std::vector<Drawing::Point> ring;
  int x = 0;
  int y = 0;
  for (std::size_t i = 0; i + 1 < steps.size(); i += 2) {
    x += std::stoi(steps[i]);
    y += std::stoi(steps[i + 1]);
    ring.push_back({x / steps_per_degree, y / steps_per_degree});
  }
  return ring;
}

}  // namespace

const std::vector<Department>& departments() {
  static const std::vector<Department> all = [] {
    std::vector<Department> read;
    for (const Outline& outline : std::initializer_list<Outline>{
#include "report/outlines.inc"
         }) {
      read.push_back({outline.number, outline.name});
      for (const std::string& ring : split(outline.rings, ";")) read.back().rings.push_back(ring_of(ring));
    }
    return read;
  }();
  return all;
}

}  // namespace proj_ign::report
