// The block of points, and elementary functions on vectors.
// Like the other -inl.h files, it has no include guard: kernels.cpp reads it once per instruction set.

HWY_BEFORE_NAMESPACE();
namespace proj_ign::vector::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Doubles = hn::ScalableTag<double>;
using Indices = hn::Rebind<std::int32_t, Doubles>;
using V = hn::Vec<Doubles>;
using Mask = hn::Mask<Doubles>;
constexpr Doubles d;
constexpr std::size_t lanes = hn::MaxLanes(d);

/// Small enough that a block and its scratch columns stay in the first-level cache from step to step.
constexpr std::size_t block_size = 128;

/// One coordinate of every point of a block. The padding keeps columns from sharing cache sets.
struct alignas(64) Column {
  double values[block_size + 8];

  HWY_INLINE V operator[](std::size_t i) const { return hn::Load(d, values + i); }
  HWY_INLINE void set(std::size_t i, V v) { hn::Store(v, d, values + i); }
};

struct Block {
  std::size_t count;  // a multiple of `lanes`
  Column x, y, z, epoch;
  Column saved[saved_slots];

  Column& coordinate(std::size_t index) { return index == 0 ? x : index == 1 ? y : z; }
};

HWY_INLINE V all(double value) { return hn::Set(d, value); }

/// False for NaN.
HWY_INLINE Mask within(V v, double limit) { return hn::Le(hn::Abs(v), all(limit)); }

HWY_INLINE V declined_unless(Mask valid, V v) {
  return hn::IfThenElse(valid, v, all(std::numeric_limits<double>::quiet_NaN()));
}

/// Estrin's scheme: its short chains of dependent operations keep the processor busy.
template <std::size_t First, std::size_t Count, std::size_t Terms>
HWY_INLINE V estrin(const Polynomial<Terms>& polynomial, const V* powers) {
  if constexpr (Count == 1) {
    return all(polynomial[First]);
  } else {
    constexpr std::size_t level = std::bit_width(Count - 1) - 1;
    constexpr std::size_t half = std::size_t{1} << level;
    return hn::MulAdd(estrin<First + half, Count - half>(polynomial, powers), powers[level],
                      estrin<First, half>(polynomial, powers));
  }
}

template <std::size_t Terms>
HWY_INLINE V evaluate(const Polynomial<Terms>& polynomial, V x) {
  static_assert(Terms <= 17);
  if constexpr (Terms == 4) {
    return hn::MulAdd(
        hn::MulAdd(hn::MulAdd(all(polynomial[3]), x, all(polynomial[2])), x, all(polynomial[1])), x,
        all(polynomial[0]));
  }
  const V x2 = x * x;
  const V x4 = x2 * x2;
  const V powers[] = {x, x2, x4, x4 * x4};
  // The constant comes last, so that it is rounded into the sum only once.
  return hn::MulAdd(estrin<1, Terms - 1>(polynomial, powers), x, all(polynomial[0]));
}

struct SinCos {
  V sin, cos;
};

/// Up to a quarter of a turn either way.
HWY_INLINE SinCos sin_cos(V angle) {
  const V square = angle * angle;
  return {angle * evaluate(sine_terms, square), evaluate(cosine_terms, square)};
}

HWY_INLINE SinCos doubled(SinCos half) {
  const V twice = half.sin + half.sin;
  return {twice * half.cos, hn::NegMulAdd(twice, half.sin, all(1))};
}

/// Up to half a turn either way.
HWY_INLINE SinCos sin_cos_of_longitude(V angle) { return doubled(sin_cos(angle * all(0.5))); }

/// Up to max_hyperbolic.
HWY_INLINE SinCos sinh_cosh(V x) { return {x * evaluate(sinh_terms, x * x), evaluate(cosh_terms, x * x)}; }
HWY_INLINE V small_atanh(V x) { return x * evaluate(atanh_terms, x * x); }

/// Up to max_tangent.
HWY_INLINE V small_atan(V x) { return x * evaluate(arctangent_terms, x * x); }

/// NaN at the origin.
HWY_INLINE V atan2(V y, V x) {
  const Mask steep = hn::Gt(hn::Abs(y), hn::Abs(x));
  const V small = hn::Abs(hn::IfThenElse(steep, x, y));
  const V large = hn::Abs(hn::IfThenElse(steep, y, x));
  // Beyond 22.5°, the angle is measured from the diagonal.
  const Mask far = hn::Gt(small, large * all(max_tangent));
  V angle = small_atan((small - hn::IfThenElseZero(far, large)) / (large + hn::IfThenElseZero(far, small))) +
            hn::IfThenElseZero(far, all(quarter_turn / 2));
  angle = hn::IfThenElse(steep, all(quarter_turn) - angle, angle);
  angle = hn::IfThenElse(hn::Lt(x, all(0)), all(2 * quarter_turn) - angle, angle);
  return hn::CopySign(angle, y);
}

struct V3 {
  V x, y, z;
};

HWY_INLINE V3 all(Vec3 v) { return {all(v.x), all(v.y), all(v.z)}; }
HWY_INLINE V3 load(const Block& block, std::size_t i) { return {block.x[i], block.y[i], block.z[i]}; }

HWY_INLINE void store(Block& block, std::size_t i, V3 point) {
  block.x.set(i, point.x);
  block.y.set(i, point.y);
  block.z.set(i, point.z);
}

HWY_INLINE V dot_plus(Vec3 row, V3 point, double offset) {
  return hn::MulAdd(all(row.x), point.x,
                    hn::MulAdd(all(row.y), point.y, hn::MulAdd(all(row.z), point.z, all(offset))));
}

HWY_INLINE V3 image(const Affine& map, V3 point) {
  return {dot_plus(map.rows[0], point, map.offset.x), dot_plus(map.rows[1], point, map.offset.y),
          dot_plus(map.rows[2], point, map.offset.z)};
}

}  // namespace proj_ign::vector::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
