// Takes points through the steps, a block at a time.

HWY_BEFORE_NAMESPACE();
namespace proj_ign::vector::HWY_NAMESPACE {

static void apply(const Affine& step, Block& block) {
  for (std::size_t i = 0; i < block.count; i += lanes) store(block, i, image(step, load(block, i)));
}

static void apply(const Meridian& step, Block& block) {
  for (std::size_t i = 0; i < block.count; i += lanes) {
    const Mask valid = hn::And(within(block.x[i], max_longitude), within(block.y[i], max_latitude));
    block.x.set(i, checked_longitude(valid, block.x[i] + all(step.offset)));
  }
}

static void apply(const Save& step, Block& block) {
  const Column& column = block.coordinate(step.coordinate);
  for (std::size_t i = 0; i < block.count; i += lanes) block.saved[step.slot].set(i, column[i]);
}

/// A declined point stays declined.
static void apply(const Restore& step, Block& block) {
  Column& column = block.coordinate(step.coordinate);
  for (std::size_t i = 0; i < block.count; i += lanes) {
    column.set(i, declined_unless(hn::IsFinite(column[i]), block.saved[step.slot][i]));
  }
}

/// std::visit would call through functions that lack this instruction set.
template <std::size_t... Kinds>
HWY_INLINE void apply_all(std::span<const Step> steps, Block& block, std::index_sequence<Kinds...>) {
  for (const Step& step : steps) {
    (void)((step.index() == Kinds && (apply(*std::get_if<Kinds>(&step), block), true)) || ...);
  }
}

static void apply_all(std::span<const Step> steps, Block& block) {
  apply_all(steps, block, std::make_index_sequence<std::variant_size_v<Step>>{});
}

HWY_INLINE Mask succeeded(const Block& block, std::size_t i) {
  return hn::And(hn::IsFinite(block.x[i] + block.y[i] + block.z[i]), hn::Eq(block.epoch[i], block.epoch[i]));
}

/// Lanes beyond the last point repeat it.
static void fill(Column& column, const double* values, std::size_t first, std::size_t count,
                 double otherwise) {
  if (values == nullptr) {
    for (std::size_t i = 0; i < count; i += lanes) column.set(i, all(otherwise));
    return;
  }
  std::size_t i = 0;
  for (; i + lanes <= count; i += lanes) {
    column.set(i, hn::LoadU(d, values + first + i));
    // The block after next arrives while this one is computed. A prefetch cannot fault.
    hwy::Prefetch(values + first + i + 2 * block_size);
  }
  if (i < count) column.set(i, all(values[first + count - 1]));
  for (; i < count; ++i) column.values[i] = values[first + i];
}

static std::size_t deliver(const Block& block, const Arrays& points, std::size_t first, std::size_t count,
                           std::uint8_t* declined) {
  std::size_t refusals = 0;
  for (std::size_t i = 0; i < count; i += lanes) {
    const Mask valid = succeeded(block, i);
    if (HWY_LIKELY(i + lanes <= count && hn::AllTrue(d, valid))) {
      hn::StoreU(block.x[i], d, points.x + first + i);
      hn::StoreU(block.y[i], d, points.y + first + i);
      if (points.z != nullptr) hn::StoreU(block.z[i], d, points.z + first + i);
      continue;
    }
    std::uint8_t bits[8] = {};
    hn::StoreMaskBits(d, valid, bits);
    for (std::size_t j = i; j < std::min(i + lanes, count); ++j) {
      if ((bits[0] >> (j - i) & 1) == 0) {
        declined[first + j] = 1;
        ++refusals;
        continue;
      }
      points.x[first + j] = block.x.values[j];
      points.y[first + j] = block.y.values[j];
      if (points.z != nullptr) points.z[first + j] = block.z.values[j];
    }
  }
  return refusals;
}

static std::size_t run(std::span<const Step> steps, const Arrays& points, std::uint8_t* declined) {
  std::fill_n(declined, points.count, 0);
  std::size_t refusals = 0;
  Block block;
  for (std::size_t first = 0; first < points.count; first += block_size) {
    const std::size_t count = std::min(block_size, points.count - first);
    block.count = hwy::RoundUpTo(count, lanes);
    fill(block.x, points.x, first, count, 0);
    fill(block.y, points.y, first, count, 0);
    fill(block.z, points.z, first, count, 0);
    fill(block.epoch, points.epoch, first, count, HUGE_VAL);
    apply_all(steps, block);
    refusals += deliver(block, points, first, count, declined);
  }
  return refusals;
}

static bool run_one(std::span<const Step> steps, double* point) {
  Block block;
  block.count = lanes;
  store(block, 0, all(Vec3{point[0], point[1], point[2]}));
  block.epoch.set(0, all(point[3]));
  apply_all(steps, block);
  if (!hn::AllTrue(d, succeeded(block, 0))) return false;
  point[0] = block.x.values[0];
  point[1] = block.y.values[0];
  point[2] = block.z.values[0];
  return true;
}

static void count_cuts(std::span<const double> cuts, std::int32_t weight, std::span<const double> values,
                       std::int32_t* sums) {
  std::size_t i = 0;
  for (; i + lanes <= values.size(); i += lanes) {
    const V value = hn::LoadU(d, values.data() + i);
    V sum = all(0);
    for (const double cut : cuts) sum = sum + hn::IfThenElseZero(hn::Ge(value, all(cut)), all(weight));
    hn::StoreU(hn::DemoteTo(Indices{}, sum) + hn::LoadU(Indices{}, sums + i), Indices{}, sums + i);
  }
  for (; i < values.size(); ++i) {
    for (const double cut : cuts) sums[i] += values[i] >= cut ? weight : 0;
  }
}

}  // namespace proj_ign::vector::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
