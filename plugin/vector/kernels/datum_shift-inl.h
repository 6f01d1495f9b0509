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

static void survey(const DatumShift& step, Block& block, Surroundings& around) {
  for (std::size_t i = 0; i < block.count; i += lanes) {
    const SinCos turn = doubled(short_sin_cos(block.x[i] * all(0.5)));
    around.sin_longitude.set(i, turn.sin);
    around.cos_longitude.set(i, turn.cos);
    const Mask valid = hn::And(within(block.y[i], max_geocentric_latitude), within(block.z[i], max_height));
    block.x.set(i, checked_longitude(valid, block.x[i]));
  }
  for (std::size_t i = 0; i < block.count; i += lanes) {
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

/// The changes of longitude and latitude to the first order, which is as good as a first guess is.
HWY_INLINE V3 rough_shift(const Surroundings& around, std::size_t i, V3 displacement) {
  const auto [east, out, z] = turned(around, i, displacement);
  const V u = hn::NegMulAdd(out, around.sin[i], hn::MulAdd(z, around.cos[i], around.north[i]));
  const V meridian_radius = around.meridian_radius[i] + around.up[i];
  const V per_both = all(1) / (around.from_axis[i] * meridian_radius);
  return {east * meridian_radius * per_both, u * around.from_axis[i] * per_both, all(0)};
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

static void shift_by_parameters(const DatumShift& step, Block& block, const Surroundings& around) {
  for (std::size_t i = 0; i < block.count; i += lanes) {
    const V from_axis = around.from_axis[i];
    const V along_normal = evaluate(step.normal_radius, around.sin[i] * around.sin[i]);
    const V3 geocentric{from_axis * around.cos_longitude[i], from_axis * around.sin_longitude[i],
                        hn::MulAdd(along_normal, all(1 - step.source_e2), block.z[i]) * around.sin[i]};
    finish(step, block, i, shift(step, around, i, image(step.displacement, geocentric)));
  }
}

/// As GeocentricShift, with as many look-ups as the steepest cell of the grid needs.
static void shift_by_grid(const DatumShift& step, Block& block, const Surroundings& around) {
  const Locator locator{step.grid->lattice};
  const V3 guess = all(step.displacement.offset);
  Cells cells;
  Column moved_x, moved_y, depth;
  const Column& longitudes = step.inverse ? block.x : moved_x;
  const Column& latitudes = step.inverse ? block.y : moved_y;
  Translations translations;
  for (int round = 0; round < step.look_ups; ++round) {
    for (std::size_t i = 0; !step.inverse && i < block.count; i += lanes) {
      const V3 change = round == 0 ? rough_shift(around, i, guess) : shift(step, around, i, translations[i]);
      moved_x.set(i, block.x[i] + change.x);
      moved_y.set(i, block.y[i] + change.y);
    }
    for (std::size_t i = 0; i < block.count; i += lanes) {
      depth.set(i, locator.locate(longitudes[i], latitudes[i], cells, i));
    }
    interpolate(*step.grid, cells, block.count, translations);
  }
  const V sign = all(step.inverse ? -1 : 1);
  const V beyond = all(step.guesses_outside ? -rim : -HUGE_VAL);
  for (std::size_t i = 0; i < block.count; i += lanes) {
    const Mask inside = hn::Gt(depth[i], all(rim));
    const V3 found = translations[i];
    const V3 displacement{
        hn::IfThenElse(inside, found.x * sign, declined_unless(hn::Lt(depth[i], beyond), guess.x)),
        hn::IfThenElse(inside, found.y * sign, guess.y), hn::IfThenElse(inside, found.z * sign, guess.z)};
    finish(step, block, i, shift(step, around, i, displacement));
  }
}

static void apply(const DatumShift& step, Block& block) {
  Surroundings around;
  survey(step, block, around);
  (step.grid ? shift_by_grid : shift_by_parameters)(step, block, around);
}

}  // namespace proj_ign::vector::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
