// To and from geocentric coordinates, and the time-dependent Helmert between them.

HWY_BEFORE_NAMESPACE();
namespace proj_ign::vector::HWY_NAMESPACE {

/// 84°. Nearer the poles, PROJ's heights and any longitude lose digits.
constexpr double max_geocentric_latitude = 1.47;

static void apply(const ToGeocentric& step, Block& block) {
  const double e2 = step.ellipsoid.e2();
  for (std::size_t i = 0; i < block.count; i += lanes) {
    const auto [longitude, latitude, height] = load(block, i);
    const auto [sin, cos] = sin_cos(latitude);
    const SinCos turn = sin_cos_of_longitude(longitude);
    const V n = all(step.ellipsoid.a) / hn::Sqrt(hn::NegMulAdd(sin * all(e2), sin, all(1)));
    const Mask valid = hn::And(within(longitude, max_longitude), within(latitude, max_latitude));
    const V from_axis = declined_unless(valid, (n + height) * cos);
    store(block, i, {from_axis * turn.cos, from_axis * turn.sin, hn::MulAdd(n, all(1 - e2), height) * sin});
  }
}

/// As Ellipsoid::to_geographic.
static void apply(const ToGeographic& step, Block& block) {
  const V a = all(step.ellipsoid.a);
  const V e2 = all(step.ellipsoid.e2());
  const V axis_ratio = all(1 - step.ellipsoid.f);
  for (std::size_t i = 0; i < block.count; i += lanes) {
    const auto [x, y, z] = load(block, i);
    const V from_axis2 = hn::MulAdd(x, x, y * y);
    const V from_axis = hn::Sqrt(from_axis2);
    const V rise = z * (axis_ratio + e2 * a / hn::Sqrt(hn::MulAdd(z, z, from_axis2)));
    const V mu_length2 = hn::MulAdd(rise, rise, from_axis2);
    const V per_cube = e2 * a / (mu_length2 * hn::Sqrt(mu_length2));
    const V north = hn::MulAdd(rise * rise * rise, per_cube, z * axis_ratio);
    const V out = axis_ratio * hn::NegMulAdd(from_axis2 * from_axis, per_cube, from_axis);
    const V per_length = all(1) / hn::Sqrt(hn::MulAdd(north, north, out * out));
    const V sin = north * per_length;
    const V height = hn::NegMulAdd(a, hn::Sqrt(hn::NegMulAdd(e2 * sin, sin, all(1))),
                                   hn::MulAdd(from_axis, out * per_length, z * sin));
    const V latitude = atan2(north, out);
    const Mask valid = hn::And(within(height, max_height), within(latitude, max_geocentric_latitude));
    store(block, i, {checked_longitude(valid, atan2(y, x)), latitude, height});
  }
}

HWY_INLINE V3 after(V years, Vec3 value, Vec3 rate) {
  return {hn::MulAdd(years, all(rate.x), all(value.x)), hn::MulAdd(years, all(rate.y), all(value.y)),
          hn::MulAdd(years, all(rate.z), all(value.z))};
}

/// v + r × v.
HWY_INLINE V3 rotated(V3 v, V3 r) {
  return {v.x + hn::MulSub(r.y, v.z, r.z * v.y), v.y + hn::MulSub(r.z, v.x, r.x * v.z),
          v.z + hn::MulSub(r.x, v.y, r.y * v.x)};
}

/// PROJ's formula, X' = T + (1 + D)(X + R × X), which it inverts by negating R.
static void apply(const DriftingHelmert& step, Block& block) {
  const double sign = step.inverse ? -1 : 1;
  const Column& epochs = step.slot ? block.saved[*step.slot] : block.epoch;
  for (std::size_t i = 0; i < block.count; i += lanes) {
    V epoch = epochs[i];
    if (step.rule) {
      const auto possible =
          hn::And(hn::Ge(epoch, all(step.rule->first)), hn::Le(epoch, all(step.rule->last)));
      epoch = hn::IfThenElse(possible, epoch, all(step.rule->usual));
    }
    const V years = hn::IfThenZeroElse(hn::Eq(epoch, all(HUGE_VAL)), epoch - all(step.epoch));
    const V3 t = after(years, step.at_epoch.translation, step.rates.translation);
    const V3 r = after(years, sign * step.at_epoch.rotation, sign * step.rates.rotation);
    const V scale =
        all(1) + hn::MulAdd(years, all(step.rates.scale_difference), all(step.at_epoch.scale_difference));
    const V3 point = load(block, i);
    if (step.inverse) {
      store(block, i,
            rotated({(point.x - t.x) / scale, (point.y - t.y) / scale, (point.z - t.z) / scale}, r));
    } else {
      const V3 turned = rotated(point, r);
      store(block, i,
            {hn::MulAdd(scale, turned.x, t.x), hn::MulAdd(scale, turned.y, t.y),
             hn::MulAdd(scale, turned.z, t.z)});
    }
  }
}

}  // namespace proj_ign::vector::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
