// The projections, as geodesy/ defines them.

HWY_BEFORE_NAMESPACE();
namespace proj_ign::vector::HWY_NAMESPACE {

HWY_INLINE V checked_longitude(Mask valid, V longitude) {
  return declined_unless(hn::And(valid, within(longitude, max_longitude)), longitude);
}

static void apply(const Curve& curve, Block& block) {
  // No store to the block can change a copy, so its terms are spread over the lanes only once.
  const Curve step = curve;
  for (std::size_t i = 0; i < block.count; i += lanes) {
    const V offset = block.y[i] - all(step.centre);
    block.x.set(i, declined_unless(within(offset, step.reach), block.x[i]));
    block.y.set(i, evaluate(step.f, offset));
  }
}

static void apply(const Cone& step, Block& block) {
  if (!step.inverse) {
    for (std::size_t i = 0; i < block.count; i += lanes) {
      const V longitude = block.x[i] - all(step.central_meridian);
      const SinCos angle = sin_cos(longitude * all(step.exponent));
      const V radius = block.y[i];
      block.x.set(i, declined_unless(within(longitude, quarter_turn),
                                     hn::MulAdd(radius, angle.sin, all(step.apex.easting))));
      block.y.set(i, hn::NegMulAdd(radius, angle.cos, all(step.apex.northing)));
    }
    return;
  }
  const V per_angle = all(1 / step.exponent);
  for (std::size_t i = 0; i < block.count; i += lanes) {
    const V across = block.x[i] - all(step.apex.easting);
    const V down = all(step.apex.northing) - block.y[i];
    const V tangent = across / down;
    block.x.set(i, checked_longitude(within(tangent, max_tangent),
                                     hn::MulAdd(small_atan(tangent), per_angle, all(step.central_meridian))));
    // Beyond the apex the radius has the wrong sign, which the curve that follows declines.
    block.y.set(i, hn::CopySign(hn::Sqrt(hn::MulAdd(across, across, down * down)), down));
  }
}

static void apply(const Conformal& step, Block& block) {
  for (std::size_t i = 0; i < block.count; i += lanes) {
    const V latitude = block.y[i];
    const auto [sin, cos] = sin_cos(latitude);
    block.x.set(i, declined_unless(within(latitude, max_latitude), block.x[i]));
    block.y.set(i, hn::MulAdd(sin * cos, evaluate(step.f, sin * sin), latitude));
  }
}

struct Complex {
  V real, imaginary;
};

HWY_INLINE Complex multiply_add(Complex a, Complex b, Complex c) {
  return {hn::NegMulAdd(a.imaginary, b.imaginary, hn::MulAdd(a.real, b.real, c.real)),
          hn::MulAdd(a.imaginary, b.real, hn::MulAdd(a.real, b.imaginary, c.imaginary))};
}

/// ζ + Σ c(j) sin 2jζ by Clenshaw's recurrence, given the functions of twice the parts of ζ.
HWY_INLINE Complex corrected(Complex zeta, SinCos circular, SinCos hyperbolic,
                             const TransverseMercator::Series& series) {
  const Complex twice_cosine{(circular.cos + circular.cos) * hyperbolic.cos,
                             circular.sin * all(-2) * hyperbolic.sin};
  Complex previous{all(series[5]), all(0)};
  Complex sum{hn::MulAdd(twice_cosine.real, previous.real, all(series[4])),
              twice_cosine.imaginary * previous.real};
#pragma GCC unroll 4
  for (int j = 3; j >= 0; --j) {
    const Complex rest{all(series[j]) - previous.real, hn::Neg(previous.imaginary)};
    previous = sum;
    sum = multiply_add(twice_cosine, sum, rest);
  }
  return multiply_add({circular.sin * hyperbolic.cos, circular.cos * hyperbolic.sin}, sum, zeta);
}

/// Both ways stop here, short of the poles.
constexpr double max_transverse_latitude = 1.48;

static void to_plane(const TransverseMercator& projection, Block& block) {
  Column sin_2xi, cos_2xi, sinh_2eta, cosh_2eta;
  for (std::size_t i = 0; i < block.count; i += lanes) {
    const V longitude = (block.x[i] - all(projection.central_meridian)) * all(projection.exponent);
    const V latitude = block.y[i];
    const auto [sin, cos] = sin_cos(latitude);
    const SinCos turn = sin_cos(longitude);
    const V across = cos * turn.sin;  // tanh η
    const V along = cos * turn.cos;   // tan ξ = sin / along
    const V inverse_norm = all(2) / hn::NegMulAdd(across, across, all(1));
    sin_2xi.set(i, sin * along * inverse_norm);
    cos_2xi.set(i, hn::MulSub(along * along, inverse_norm, all(1)));
    sinh_2eta.set(i, across * inverse_norm);
    cosh_2eta.set(i, inverse_norm - all(1));
    const Mask valid = hn::And(within(longitude, max_hyperbolic), within(latitude, max_transverse_latitude));
    block.x.set(i, declined_unless(valid, small_atanh(across)));
    // ξ is close to the latitude, and the tangent of their difference is small.
    block.y.set(i, latitude + small_atan(sin * (cos - along) / hn::MulAdd(cos, along, sin * sin)));
  }
  for (std::size_t i = 0; i < block.count; i += lanes) {
    const Complex zeta = corrected({block.y[i], block.x[i]}, {sin_2xi[i], cos_2xi[i]},
                                   {sinh_2eta[i], cosh_2eta[i]}, projection.to_plane);
    block.x.set(i, hn::MulAdd(zeta.imaginary, all(projection.radius), all(projection.equator.easting)));
    block.y.set(i, hn::MulAdd(zeta.real, all(projection.radius), all(projection.equator.northing)));
  }
}

static void from_plane(const TransverseMercator& projection, Block& block) {
  const V per_metre = all(1 / projection.radius);
  for (std::size_t i = 0; i < block.count; i += lanes) {
    const V eta = (block.x[i] - all(projection.equator.easting)) * per_metre;
    const V xi = (block.y[i] - all(projection.equator.northing)) * per_metre;
    const auto [sinh, cosh] = sinh_cosh(eta);
    const Complex zeta =
        corrected({xi, eta}, doubled(sin_cos(xi)),
                  {(sinh + sinh) * cosh, hn::MulAdd(sinh + sinh, sinh, all(1))}, projection.from_plane);
    const Mask valid = hn::And(within(eta, 0.99 * max_hyperbolic), within(xi, max_transverse_latitude));
    block.x.set(i, declined_unless(valid, zeta.imaginary));
    block.y.set(i, zeta.real);
  }
  const V per_angle = all(1 / projection.exponent);
  for (std::size_t i = 0; i < block.count; i += lanes) {
    const V xi = block.y[i];
    const auto [sin, cos] = sin_cos(xi);
    const V sinh = sinh_cosh(block.x[i]).sin;
    const V tangent = sinh / cos;
    const V from_axis = hn::Sqrt(hn::MulAdd(sinh, sinh, cos * cos));
    block.x.set(
        i, checked_longitude(within(tangent, max_tangent),
                             hn::MulAdd(small_atan(tangent), per_angle, all(projection.central_meridian))));
    block.y.set(i, xi - small_atan(sin * (from_axis - cos) / hn::MulAdd(from_axis, cos, sin * sin)));
  }
}

static void apply(const Transverse& step, Block& block) {
  (step.inverse ? from_plane : to_plane)(step.projection, block);
}

/// Within some 60° of the centre.
static void apply(const EqualArea& step, Block& block) {
  const V centre_sin = all(step.centre_sin);
  const V centre_cos = all(step.centre_cos);
  for (std::size_t i = 0; i < block.count; i += lanes) {
    if (step.inverse) {
      const V x = (block.x[i] - all(step.origin.easting)) * all(1 / step.scale.easting);
      const V y = (block.y[i] - all(step.origin.northing)) * all(1 / step.scale.northing);
      const V up = hn::NegMulAdd(hn::MulAdd(x, x, y * y), all(0.5), all(1));
      const V shrink = hn::Sqrt(hn::MulAdd(up, all(0.5), all(0.5)));
      const V east = x * shrink;
      const V outward = hn::NegMulAdd(y * shrink, centre_sin, up * centre_cos);
      const V from_axis = hn::Sqrt(hn::MulAdd(east, east, outward * outward));
      // Near a pole PROJ's arcsine loses digits, and at the centre it gives the origin as it is.
      const Mask valid =
          hn::And(hn::And(hn::Gt(up, all(0.5)), hn::Lt(up, all(1))), hn::Gt(from_axis, all(0.2)));
      block.x.set(i, checked_longitude(valid, atan2(east, outward) + all(step.central_meridian)));
      block.y.set(i, atan2(hn::MulAdd(y * shrink, centre_cos, up * centre_sin), from_axis));
    } else {
      const V longitude = block.x[i] - all(step.central_meridian);
      const SinCos across = sin_cos(longitude);
      const auto [sin, cos] = sin_cos(block.y[i]);
      const V outward = cos * across.cos;
      const V up = hn::MulAdd(centre_sin, sin, centre_cos * outward);
      const V scale = hn::Sqrt(all(2) / (all(1) + up));
      const Mask valid =
          hn::And(within(longitude, quarter_turn), hn::And(hn::Gt(up, all(0.5)), hn::Gt(cos, all(0.2))));
      block.x.set(i, declined_unless(valid, hn::MulAdd(scale * all(step.scale.easting), cos * across.sin,
                                                       all(step.origin.easting))));
      block.y.set(
          i, hn::MulAdd(scale * all(step.scale.northing), hn::MulSub(centre_cos, sin, centre_sin * outward),
                        all(step.origin.northing)));
    }
  }
}

static void apply(const Mercator& step, Block& block) {
  constexpr double last_latitude = 1.49;  // just beyond the square of web maps
  constexpr double last_isometric = 3.2;
  const V per_metre = all(1 / step.radius);
  for (std::size_t i = 0; i < block.count; i += lanes) {
    if (step.inverse) {
      const V isometric = (block.y[i] - all(step.origin.northing)) * per_metre;
      const Mask valid = within(isometric, last_isometric);
      const V growth = hn::Exp(d, hn::IfThenElseZero(valid, isometric));
      block.x.set(i, checked_longitude(valid, hn::MulAdd(block.x[i] - all(step.origin.easting), per_metre,
                                                         all(step.central_meridian))));
      block.y.set(i, atan2(hn::MulSub(growth, growth, all(1)), growth + growth));
    } else {
      const Mask valid = hn::And(within(block.y[i], last_latitude), within(block.x[i], max_longitude));
      const V latitude = hn::IfThenElseZero(valid, block.y[i]);
      const auto [sin, cos] = sin_cos(hn::Abs(latitude));
      const V isometric = hn::CopySign(hn::Log(d, (all(1) + sin) / cos), latitude);
      const V longitude = checked_longitude(valid, block.x[i] - all(step.central_meridian));
      block.x.set(i, hn::MulAdd(longitude, all(step.radius), all(step.origin.easting)));
      block.y.set(i, hn::MulAdd(isometric, all(step.radius), all(step.origin.northing)));
    }
  }
}

}  // namespace proj_ign::vector::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
