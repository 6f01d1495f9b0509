#include "grids/theme.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "base/text.h"

namespace proj_ign::grids {
namespace {

Box around(const std::vector<Box>& boxes) {
  Box all = boxes.front();
  for (const Box& box : boxes) {
    all = {std::min(all.west, box.west), std::min(all.south, box.south), std::max(all.east, box.east),
           std::max(all.north, box.north)};
  }
  return all;
}

Box box_of(const GridFile& file) {
  std::vector<Box> boxes;
  boxes.reserve(file.subgrids.size());
  for (const Subgrid& subgrid : file.subgrids) boxes.push_back(subgrid.grid.lattice.box());
  return around(boxes);
}

Vec3 mean_translation(const Grid& grid) {
  Vec3 sum;
  double count = 0;
  for (std::size_t i = 0; i < grid.values.size(); i += 3) {
    const Vec3 translation{grid.values[i], grid.values[i + 1], grid.values[i + 2]};
    if (std::isnan(dot(translation, translation))) continue;
    sum = sum + translation;
    ++count;
  }
  return sum / std::max(count, 1.0);
}

/// The mean is hundreds of metres, and would hide the few that the grid exists to correct.
Theme translation_theme(const GridFile& file) {
  const Vec3 mean = mean_translation(file.first());
  const auto sample = [&file, mean](double longitude, double latitude) -> std::optional<Pixel> {
    const auto at = file.locate(longitude, latitude);
    const auto values = at ? at->values() : std::nullopt;
    if (!values) return std::nullopt;
    const Vec3 shift =
        east_north_up(Vec3{(*values)[0], (*values)[1], (*values)[2]} - mean, longitude, latitude);
    return Pixel{std::hypot(shift.x, shift.y), shift.x, shift.y};
  };
  return {tr("Horizontal shift left by the mean translation ({x}, {y}, {z} m)",
             {{"x", fixed(mean.x, 2)}, {"y", fixed(mean.y, 2)}, {"z", fixed(mean.z, 2)}}),
          tr("metres"),
          box_of(file),
          sample,
          even_scale,
          true};
}

/// The precision of the nearest node, which is the one that Circé reports.
template <class OfNode>
auto nearest(const GridFile& file, OfNode of_node) {
  return [&file, of_node](double longitude, double latitude) -> std::optional<Pixel> {
    const auto at = file.locate(longitude, latitude);
    if (!at) return std::nullopt;
    const double value =
        of_node(*at->subgrid, at->subgrid->grid.lattice.nearest_node(at->position), latitude);
    return value > 0 ? std::optional{Pixel{value}} : std::nullopt;
  };
}

/// From each class's bound to its name; an infinite bound stands for "no info".
Scale named_scale(const std::map<double, std::string>& names) {
  constexpr Colour grey = 0xB0B0B0;
  const std::size_t known = names.size() - names.count(HUGE_VAL);
  Scale scale;
  for (const auto& [bound, name] : names) {
    const double fraction =
        static_cast<double>(scale.size()) / static_cast<double>(std::max<std::size_t>(known, 2) - 1);
    scale.push_back({bound, bound == HUGE_VAL ? grey : ramp(1 - 0.85 * fraction), name});
  }
  return scale;
}

Theme code_theme(const GridFile& file) {
  const auto bound_of = [kind = file.kind()](int code) {
    return std::fmin(precision_class(kind, code).metres, HUGE_VAL);
  };
  const std::vector<std::uint8_t>& codes = file.first().precision_codes;
  std::map<double, std::string> names;
  for (const int code : std::set<int>{codes.begin(), codes.end()})
    names[bound_of(code)] = tr(cat(precision_class(file.kind(), code).name).c_str());
  const auto of_node = [bound_of](const Subgrid& subgrid, std::size_t node, double) {
    return bound_of(subgrid.grid.precision_codes[node]);
  };
  return {tr("Precision class of the nearest node"), tr("class"), box_of(file), nearest(file, of_node),
          [names](double, double) { return named_scale(names); }};
}

Theme accuracy_theme(const GridFile& file) {
  const bool seconds = file.accuracy_unit == AccuracyUnit::arc_second;
  const double factor = file.accuracy_unit == AccuracyUnit::unknown ? 1 : 100;
  const auto of_node = [=](const Subgrid& subgrid, std::size_t node, double latitude) {
    if (subgrid.accuracies.empty()) return 0.0;
    const double* first = &subgrid.accuracies[node * subgrid.accuracy_bands()];
    const Offset metres = seconds ? metres_per_second(grs80, latitude) : Offset{1, 1};
    // Seconds are rounded, and 5 cm must not fall in the class above.
    constexpr double rounding = 0.995;
    return rounding * factor *
           std::max(first[0] * metres.longitude, first[subgrid.accuracy_bands() - 1] * metres.latitude);
  };
  const auto scale = [](double least, double greatest) {
    constexpr std::size_t most_classes = 16;
    std::map<double, std::string> names;
    for (double bound = round_step(greatest); bound >= least && names.size() < most_classes;
         bound = round_step(bound / 3)) {
      names[bound] = tr("up to {bound}", {{"bound", rounded(bound, 9)}});
    }
    return named_scale(names);
  };
  return {tr("Accuracy of the nearest node"), factor == 1 ? tr("unit not stated") : tr("centimetres"),
          box_of(file), nearest(file, of_node), scale};
}

}  // namespace

Theme shift_theme(const GridFile& file) {
  if (file.kind() == GridKind::geocentric_translation) return translation_theme(file);
  const bool vertical = file.kind() == GridKind::vertical;
  const auto sample = [vertical, displacement = Displacement{file, file}](
                          double longitude, double latitude) -> std::optional<Pixel> {
    const auto shift = displacement.at(longitude, latitude);
    if (!shift) return std::nullopt;
    return Pixel{vertical ? shift->z : std::hypot(shift->x, shift->y), shift->x, shift->y};
  };
  return {vertical ? tr("Vertical offset") : tr("Horizontal shift"),
          tr("metres"),
          box_of(file),
          sample,
          even_scale,
          !vertical};
}

std::optional<Theme> precision_theme(const GridFile& file) {
  if (!file.first().precision_codes.empty()) return code_theme(file);
  const bool stated = std::ranges::any_of(file.subgrids, [](const Subgrid& subgrid) {
    return std::ranges::any_of(subgrid.accuracies, [](double value) { return value > 0; });
  });
  return stated ? std::optional{accuracy_theme(file)} : std::nullopt;
}

Theme difference_theme(const Pair& pair, bool vertical, const Comparison& comparison) {
  const auto sample = [&pair, vertical](double longitude, double latitude) -> std::optional<Pixel> {
    const auto gap = pair.gap_at(longitude, latitude);
    if (!gap) return std::nullopt;
    return Pixel{1000 * (vertical ? gap->difference.z : gap->size)};
  };
  return {tr("Difference: {summary}", {{"summary", comparison.summary()}}), tr("millimetres"),
          around(pair.shared_boxes()), sample, logarithmic_scale};
}

}  // namespace proj_ign::grids
