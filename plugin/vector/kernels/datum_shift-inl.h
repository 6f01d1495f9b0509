// A change of datum, as the small difference that it makes to geographic coordinates.
//
// Take the point of the target ellipsoid that has the source's longitude and latitude φ. The displaced point
// is u to the north of it and w above it, along its own axes. Its latitude is φ + δ, where
//     u cos δ - w sin δ = ∫ M(φ + s) cos(δ - s) ds, for s from 0 to δ,
// and M is the radius of the meridian. Expanding to the third order leaves less than 0.1 µm up to the limits
// below.

HWY_BEFORE_NAMESPACE();
namespace proj_ign::vector::HWY_NAMESPACE {

constexpr double max_latitude_shift = 5e-4;  // 3 km
constexpr double max_longitude_shift = 1.5e-3;

/// What each point's shift needs, whatever the displacement.
struct Surroundings {
  Column sin_longitude, cos_longitude, sin, cos;
  Column from_axis;
  Column north, up;  // u and w with no displacement
  Column meridian_radius;
};

HWY_INLINE SinCos short_sin_cos(V angle) {
  const V square = angle * angle;
  return {angle * evaluate(short_sine_terms, square), evaluate(short_cosine_terms, square)};
}

HWY_INLINE void survey(const DatumShift& step, Block& block, std::size_t count, Surroundings& around) {
  for (std::size_t i = 0; i < count; i += lanes) {
    const SinCos turn = doubled(short_sin_cos(block.x[i] * all(0.5)));
    around.sin_longitude.set(i, turn.sin);
    around.cos_longitude.set(i, turn.cos);
    const Mask valid = hn::And(within(block.y[i], max_geocentric_latitude), within(block.z[i], max_height));
    block.x.set(i, checked_longitude(valid, block.x[i]));
  }
  for (std::size_t i = 0; i < count; i += lanes) {
    const auto [sin, cos] = short_sin_cos(block.y[i]);
    const V square = sin * sin;
    around.sin.set(i, sin);
    around.cos.set(i, cos);
    around.from_axis.set(i, (evaluate(step.normal_radius, square) + block.z[i]) * cos);
    around.north.set(i, sin * cos * evaluate(step.northward, square));
    around.up.set(i, evaluate(step.upward, square) + block.z[i]);
    around.meridian_radius.set(i, evaluate(step.meridian_radius, square));
  }
}

/// A displacement along the parallel, away from the axis, and along the axis.
HWY_INLINE V3 turned(const Surroundings& around, std::size_t i, V3 displacement) {
  const V sin = around.sin_longitude[i];
  const V cos = around.cos_longitude[i];
  return {hn::MulSub(displacement.y, cos, displacement.x * sin),
          hn::MulAdd(displacement.x, cos, displacement.y * sin), displacement.z};
}

/// The changes of longitude and latitude, and the new height.
HWY_INLINE V3 shift(const DatumShift& step, const Surroundings& around, std::size_t i, V3 displacement) {
  const V sin = around.sin[i];
  const V cos = around.cos[i];
  auto [east, out, z] = turned(around, i, displacement);
  const V tangent = east / (around.from_axis[i] + out);
  const V tangent2 = tangent * tangent;
  out = hn::MulAdd(east * tangent, hn::NegMulAdd(tangent2, all(1. / 8), all(0.5)), out);

  const V u = hn::NegMulAdd(out, sin, hn::MulAdd(z, cos, around.north[i]));
  const V w = hn::MulAdd(out, cos, hn::MulAdd(z, sin, around.up[i]));
  const V curvature = all(1) / (around.meridian_radius[i] + w);
  const V slope = u * curvature;
  const V e2_sin = all(step.target_e2) * sin;
  const V e2_sin2 = e2_sin * sin;
  // M' / 2 (M + w), then 1 / 3 + M'' / 6 M.
  const V second =
      e2_sin * cos * hn::MulAdd(e2_sin2, all(1.5), all(1.5)) * around.meridian_radius[i] * curvature;
  const V third = all(1. / 3 + step.target_e2 / 2) - e2_sin2;
  const V bulge = hn::NegMulAdd(slope, hn::MulAdd(slope, all(1. / 8), second * all(1. / 3)), all(0.5));
  return {hn::NegMulAdd(tangent2 * all(1. / 3), tangent, tangent),
          hn::NegMulAdd(slope * slope, hn::MulAdd(third, slope, second), slope),
          hn::MulAdd(u * slope, bulge, w)};
}

HWY_INLINE void finish(const DatumShift& step, Block& block, std::size_t i, V3 change) {
  Mask valid = hn::And(within(change.x, max_longitude_shift), within(change.y, max_latitude_shift));
  if (!step.keeps_height) {
    block.z.set(i, change.z);
    valid = hn::And(valid, within(change.z, max_height));
  }
  block.x.set(i, checked_longitude(valid, block.x[i] + change.x));
  block.y.set(i, block.y[i] + change.y);
}

static void shift_by_parameters(const DatumShift& step, Block& block) {
  Surroundings around;
  survey(step, block, block.count, around);
  for (std::size_t i = 0; i < block.count; i += lanes) {
    const V from_axis = around.from_axis[i];
    const V along_normal = evaluate(step.normal_radius, around.sin[i] * around.sin[i]);
    const V3 geocentric{from_axis * around.cos_longitude[i], from_axis * around.sin_longitude[i],
                        hn::MulAdd(along_normal, all(1 - step.source_e2), block.z[i]) * around.sin[i]};
    finish(step, block, i, shift(step, around, i, image(step.displacement, geocentric)));
  }
}

/// What a shift by a grid keeps for each point of a block.
struct GridSearch {
  Surroundings around;
  Cells cells;
  Translations found;
  /// From each point to where it was looked up.
  Column east, north;
  /// Radians per metre along the parallel and the meridian.
  Column per_east, per_north;
};

/// Up to this change of longitude or latitude, 250 m, the third order is less than 0.3 µm.
constexpr double max_short_shift = 4e-5;

/// As `shift`, to the second order and without its divisions.
HWY_INLINE V3 short_shift(const DatumShift& step, const GridSearch& search, std::size_t i, V3 displacement) {
  const Surroundings& around = search.around;
  const V sin = around.sin[i];
  const V cos = around.cos[i];
  const auto [east, out, z] = turned(around, i, displacement);
  const V tangent = east * search.per_east[i];
  const V outward = hn::MulAdd(east * all(0.5), tangent, out);
  const V u = hn::NegMulAdd(outward, sin, hn::MulAdd(z, cos, around.north[i]));
  const V rise = hn::MulAdd(outward, cos, z * sin);
  const auto shrunk = [](V angle, V growth) {
    return hn::MulAdd(angle, hn::MulSub(growth, growth, growth), angle);
  };
  const V slope = shrunk(u * search.per_north[i], hn::MulAdd(out, cos, z * sin) * search.per_north[i]);
  return {shrunk(tangent, out * search.per_east[i]),
          hn::NegMulAdd(slope * slope, sin * cos * all(1.5 * step.target_e2), slope),
          hn::MulAdd(u * all(0.5), slope, around.up[i] + rise)};
}

/// Beyond the grid, a point takes the first guess or is declined.
HWY_INLINE V3 shift_at_depth(const DatumShift& step, const Surroundings& around, std::size_t i, V3 inner,
                             V depth) {
  const Mask inside = hn::Gt(depth, all(rim));
  const V3 guess = all(step.displacement.offset);
  const Mask guessed = hn::Lt(depth, all(step.guesses_outside ? -rim : -HUGE_VAL));
  return shift(step, around, i,
               {hn::IfThenElse(inside, inner.x, declined_unless(guessed, guess.x)),
                hn::IfThenElse(inside, inner.y, guess.y), hn::IfThenElse(inside, inner.z, guess.z)});
}

/// Metres by which a look-up may err because it is not quite where the point arrives.
constexpr double settled = 1e-6;

/// As GeocentricShift, for the lanes that are not `done`. A point that has settled keeps its look-up, so no
/// result depends on the other lanes.
static HWY_NOINLINE void settle(const DatumShift& step, const Locator& locator, GridSearch& search,
                                Block& block, std::size_t i, Mask done) {
  constexpr int most_look_ups = 6;
  const V3 early = short_shift(step, search, i, search.found[i].translation);
  for (int look_ups = 2;; ++look_ups) {
    const auto [translation, steepness] = search.found[i];
    const V3 change = shift(step, search.around, i, translation);
    const V depth = locator.depth(block.x[i] + change.x, block.y[i] + change.y);
    const Mask again =
        hn::Ge(locator.span(change.x - search.east[i], change.y - search.north[i]) * steepness, all(settled));
    if (hn::AllFalse(d, again) || look_ups == most_look_ups) {
      const V3 late =
          shift_at_depth(step, search.around, i, translation, declined_unless(hn::Not(again), depth));
      return finish(step, block, i,
                    {hn::IfThenElse(done, early.x, late.x), hn::IfThenElse(done, early.y, late.y),
                     hn::IfThenElse(done, early.z, late.z)});
    }
    search.east.set(i, hn::IfThenElse(again, change.x, search.east[i]));
    search.north.set(i, hn::IfThenElse(again, change.y, search.north[i]));
    locator.locate(block.x[i] + search.east[i], block.y[i] + search.north[i], search.cells, i);
    interpolate(*step.grid, search.cells, i, i + lanes, search.found);
  }
}

HWY_INLINE void shift_by_grid(const DatumShift& step, Block& block, std::size_t count) {
  const Locator locator{step.grid->lattice, sizeof(TranslationTable::Node)};
  GridSearch search;
  for (std::size_t i = 0; i < count; i += lanes) locator.locate(block.x[i], block.y[i], search.cells, i);
  interpolate(*step.grid, search.cells, 0, count, search.found);
  survey(step, block, count, search.around);
  if (step.inverse) {
    for (std::size_t i = 0; i < count; i += lanes) {
      const auto [x, y, z] = search.found[i].translation;
      finish(step, block, i,
             shift_at_depth(step, search.around, i, {hn::Neg(x), hn::Neg(y), hn::Neg(z)},
                            locator.depth(block.x[i], block.y[i])));
    }
    return;
  }
  // The translation at the point itself tells within a centimetre where it arrives, unless the grid is steep.
  for (std::size_t i = 0; i < count; i += lanes) {
    const Surroundings& around = search.around;
    const V meridian_radius = around.meridian_radius[i] + around.up[i];
    const V per_both = all(1) / (around.from_axis[i] * meridian_radius);
    search.per_east.set(i, meridian_radius * per_both);
    search.per_north.set(i, around.from_axis[i] * per_both);
    const auto [east, out, z] = turned(around, i, search.found[i].translation);
    search.east.set(i, east * search.per_east[i]);
    search.north.set(i, hn::NegMulAdd(out, around.sin[i], hn::MulAdd(z, around.cos[i], around.north[i])) *
                            search.per_north[i]);
  }
  for (std::size_t i = 0; i < count; i += lanes)
    locator.locate(block.x[i] + search.east[i], block.y[i] + search.north[i], search.cells, i);
  interpolate(*step.grid, search.cells, 0, count, search.found);
  for (std::size_t i = 0; i < count; i += lanes) {
    const auto [translation, steepness] = search.found[i];
    const V3 change = short_shift(step, search, i, translation);
    const V miss = locator.span(change.x - search.east[i], change.y - search.north[i]);
    // The table makes its rim steep.
    const Mask is_settled = hn::Lt((miss + all(1e-7)) * steepness, all(settled));
    const Mask is_short = hn::Le(hn::Max(hn::Abs(change.x), hn::Abs(change.y)), all(max_short_shift));
    const Mask done = hn::And(is_settled, is_short);
    if (HWY_LIKELY(hn::AllTrue(d, done))) {
      finish(step, block, i, change);
    } else {
      settle(step, locator, search, block, i, done);
    }
  }
}

static void apply(const DatumShift& step, Block& block) {
  if (!step.grid) return shift_by_parameters(step, block);
  // Without loops, one point stays in registers.
  if (block.count == lanes) return shift_by_grid(step, block, lanes);
  shift_by_grid(step, block, block.count);
}

}  // namespace proj_ign::vector::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
