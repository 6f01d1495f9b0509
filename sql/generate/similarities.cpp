#include "similarities.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/text.h"
#include "vector/affine.h"
#include "vector/helmert_words.h"

namespace proj_ign::generate {
namespace {

using registry::Shift;
using registry::Side;
using vector::Affine;
using vector::helmert_words;

/// Stands for a scale of 0, with which PROJ would not invert a step.
constexpr double nothing = 1e-300;

Affine matrix_of(const Helmert& set) {
  return Affine::similarity(1 + set.scale_difference, set.rotation, set.translation);
}

StockStep one_set(const Shift& shift) {
  const Helmert& set = shift.set;
  // PROJ's product of scale and rotation is under 0.01 mm for these.
  if (shift.epoch) {
    return {vector::drifting_words(set, shift.rates, *shift.epoch) + " +ign=helmert"};
  }
  if (set == Helmert{set.translation}) return {cat("+proj=helmert", helmert_words(set, ""), " +ign=helmert")};
  // IGN's formula written out, which PROJ then inverts exactly.
  const auto [x, y, z] = set.translation;
  std::string words = cat("+proj=affine +xoff=", x, " +yoff=", y, " +zoff=", z);
  for (int i = 1; const Vec3& row : matrix_of(set).rows) {
    words += cat(" +s", i, "1=", row.x, " +s", i, "2=", row.y, " +s", i, "3=", row.z);
    ++i;
  }
  return {words + " +ign=helmert"};
}

/// PROJ's Helmert that is closest to `map`, and equal to it at `anchor`.
Helmert helmert_like(const Affine& map, Vec3 anchor) {
  const auto& [a, b, c] = map.rows;
  const double scale = (a.x + b.y + c.z) / 3;
  const Vec3 turn = Vec3{c.y - b.z, a.z - c.x, b.x - a.y} / 2;
  const Vec3 image = map.linear_part(anchor) + map.offset;
  return {image - (scale * anchor + cross(turn, anchor)), turn / scale, scale - 1};
}

/// Applies `change` on one side of the shift's boundary. PROJ has no condition, so the change is a yearly
/// rate, and the epoch is 1 on that side and 0 on the other: adding 1.5 × 2^52 rounds a distance to it.
StockSteps on_one_side(const Shift& shift, const Affine& change) {
  const double angle = Angle::from_degrees(shift.boundary).radians();
  const bool is_parallel = shift.side == Side::north || shift.side == Side::south;
  const double scale = shift.side == Side::north || shift.side == Side::east ? 5e-8 : -5e-8;
  const Vec3 normal =
      is_parallel ? Vec3{0, 0, scale} : Vec3{-scale * std::sin(angle), scale * std::cos(angle), nothing};
  const double level =
      is_parallel ? shift.target->ellipsoid.to_geocentric({{}, Angle::from_radians(angle)}).z * scale : 0;
  constexpr std::string_view rounding = "6755399441055744";
  const Vec3 anchor = shift.target->ellipsoid.to_geocentric(shift.place.value());
  return {
      {"+proj=set +v_4=0"},
      {"+proj=push +v_3"},
      {cat("+proj=affine +zoff=", 0.5 - level, " +s31=", normal.x, " +s32=", normal.y, " +s33=", normal.z)},
      {cat("+proj=affine +zoff=", rounding)},
      {"+proj=axisswap +order=1,2,4,3"},
      {"+proj=pop +v_3"},
      {cat("+proj=helmert", helmert_words(helmert_like(change, anchor), "d"), " +t_epoch=", rounding,
           " +convention=position_vector")}};
}

/// An epoch above `limit` overflows to infinity, which a Helmert step takes for its own epoch. That step then
/// writes `result_of_none` less the epoch into z, from where it is swapped back.
StockSteps mirror_epoch(double limit, double none, double result_of_none) {
  constexpr double year = 1e297;
  constexpr double margin = 0.001;
  const double zero = std::numeric_limits<double>::max() - (limit + margin) * year;
  return {{cat("+proj=affine +s33=", nothing, " +toff=", zero, " +tscale=", year)},
          {cat("+proj=helmert +z=", result_of_none, " +dz=", -1 / year, " +t_epoch=", zero + none * year)},
          {"+proj=set +v_4=0"},
          {"+proj=axisswap +order=1,2,4,3"}};
}

}  // namespace

StockSteps similarity_steps(const Shift& shift) {
  if (shift.way_back != nullptr)
    return on_the_way_there({one_set(shift)}) + on_the_way_back({one_set(*shift.way_back)});
  // Clients that take one operation for a whole layer, as QGIS does, get each island's set too.
  StockSteps there;
  StockSteps back;
  for (const Shift& other : registry::shifts()) {
    if (other.refines != &shift) continue;
    const Affine change = matrix_of(other.set).after(matrix_of(shift.set).inverse().value());
    there = there + on_one_side(other, change);
    back = back + on_one_side(other, change.inverse().value());
  }
  if (there.empty()) return {one_set(shift)};
  return StockSteps{one_set(shift), {"+proj=push +v_4"}} + on_the_way_there(there) + on_the_way_back(back) +
         StockSteps{{"+proj=pop +v_4"}};
}

StockSteps epoch_steps(const registry::Epochs& epochs) {
  // The first mirror leaves the years before the usual epoch, and the second a date again.
  StockSteps check = StockSteps{{"+proj=push +v_3"}} + mirror_epoch(epochs.last, epochs.usual, 0) +
                     mirror_epoch(epochs.usual - epochs.first, 0, epochs.usual) +
                     StockSteps{{"+proj=pop +v_3"}};
  for (StockStep& step : check) step.words += " +ign=epoch";
  check[1].words +=
      cat(" +ign_first=", epochs.first, " +ign_last=", epochs.last, " +ign_usual=", epochs.usual);
  return StockSteps{{"+proj=push +v_4"}} + on_the_way_there(check);
}

Vec3 lean_of(const Shift& shift, const Geographic& place) {
  constexpr double rise = 1000;
  const auto back = [&](double height) {
    const Vec3 point = shift.target->ellipsoid.to_geocentric({place.longitude, place.latitude, height});
    const Geographic result = shift.source->ellipsoid.to_geographic(shift.set.inverse(point));
    return Vec3{result.longitude.radians(), result.latitude.radians()};
  };
  return (back(rise) - back(0)) / rise;
}

}  // namespace proj_ign::generate
