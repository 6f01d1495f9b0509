#include "points/layout/circe_format.h"

#include <algorithm>
#include <array>

#include "base/error.h"
#include "base/text.h"
#include "base/wording.h"

namespace proj_ign::points {
namespace {

/// In the order of Geometry.
constexpr std::array<std::string_view, 3> position_letters{"en", "lp", "xyz"};

constexpr std::array<std::pair<std::string_view, Unit>, 5> angle_units{{{"DEGREES", Unit::deg},
                                                                        {"GONS", Unit::grad},
                                                                        {"RADIANS", Unit::rad},
                                                                        {"DMS", Unit::packed_dms},
                                                                        {"DM", Unit::packed_dm}}};

}  // namespace

CirceFormat read_circe_format(std::string_view text) {
  const auto bad = [&](const std::string& cause) {
    return UsageError{tr("{format} is not one of Circé's formats, such as IENH or ILPV.METERS.DMS: {cause}",
                         {{"format", excerpt(text)}, {"cause", cause}})};
  };
  const std::string small = lower(text);
  const std::string fields = small.substr(0, small.find('.'));
  const auto* letters =
      std::find_if(position_letters.begin(), position_letters.end(), [&](std::string_view own) {
        return std::all_of(own.begin(), own.end(), [&](char letter) {
          return std::count(fields.begin(), fields.end(), letter) == 1;
        });
      });
  if (letters == position_letters.end()) throw bad(tr("it needs EN, LP or XYZ"));
  if (fields.find_first_not_of(cat(*letters, "ihvcsd")) != npos) throw bad(tr("a field is unknown"));

  CirceFormat format{.geometry = static_cast<Geometry>(letters - position_letters.begin())};
  for (const char letter : *letters) format.columns.push_back(cat(fields.find(letter) + 1));
  if (const auto height = fields.find_first_of("hv");
      height != npos && format.geometry != Geometry::geocentric) {
    format.columns.push_back(cat(height + 1));
    format.height = fields[height] == 'h' ? HeightKind::ellipsoidal : HeightKind::altitude;
  }
  for (const std::string& word : plain_words(small.substr(fields.size()))) {
    const auto* angle = std::find_if(angle_units.begin(), angle_units.end(),
                                     [&](auto& unit) { return lower(unit.first) == word; });
    if (angle == angle_units.end() && word != "meters") throw bad(tr("a unit is unknown"));
    if (angle != angle_units.end() && format.geometry == Geometry::geographic) format.unit = angle->second;
  }
  return format;
}

std::string circe_format_after(std::string_view text, Geometry geometry, Unit unit, HeightKind height) {
  // Circé reads degree signs under DMS and DM as well.
  if (unit == Unit::dms || unit == Unit::dm) unit = unit == Unit::dms ? Unit::packed_dms : Unit::packed_dm;
  const auto* angle =
      std::find_if(angle_units.begin(), angle_units.end(), [&](auto& own) { return own.second == unit; });
  if (angle == angle_units.end() && unit != Unit::m)
    throw UsageError{tr("Circé's files cannot hold {unit}", {{"unit", description_of(unit)}})};

  const CirceFormat before = read_circe_format(text);
  const std::string_view letters = std::array{"EN", "LP", "XYZ"}[static_cast<std::size_t>(geometry)];
  std::string fields{text.substr(0, text.find('.'))};
  const auto field = [&](std::size_t part) { return std::stoul(before.columns[part]) - 1; };
  fields[field(0)] = letters[0];
  fields[field(1)] = letters[1];
  const char third = geometry == Geometry::geocentric ? 'Z' : height == HeightKind::altitude ? 'V' : 'H';
  if (before.columns.size() > 2) {
    fields[field(2)] = third;
  } else if (geometry == Geometry::geocentric) {
    fields.insert(std::max(field(0), field(1)) + 1, 1, third);
  }
  return cat(fields, ".METERS.", angle != angle_units.end() ? angle->first : "");
}

}  // namespace proj_ign::points
