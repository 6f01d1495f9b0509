#include "host/arrays.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "host/chunk.h"

namespace proj_ign::host {
namespace {

using Columns = std::array<Strided, 4>;

/// Below this, one point at a time is as fast.
constexpr std::size_t least_count = 4;

std::uintptr_t address_of(const Strided& column, std::size_t i = 0) {
  return reinterpret_cast<std::uintptr_t>(column.first) + (column.count > 1 ? i * column.stride : 0);
}

/// Whether writing a point could change a later one, which PROJ would then read. Members of one array of
/// structs do not.
bool interfere(const Strided& one, const Strided& other, std::size_t count) {
  if (one.count == 0 || other.count == 0 || (one.count == 1 && other.count == 1)) return false;
  const auto end_of = [&](const Strided& column) { return address_of(column, count - 1) + sizeof(double); };
  if (end_of(one) <= address_of(other) || end_of(other) <= address_of(one)) return false;
  const std::uintptr_t apart =
      std::max(address_of(one), address_of(other)) - std::min(address_of(one), address_of(other));
  return one.count == 1 || other.count == 1 || one.stride != other.stride ||
         apart + sizeof(double) > one.stride;
}

bool are_plain(const Columns& columns, std::size_t count) {
  for (std::size_t i = 0; i < columns.size(); ++i) {
    // A stride with its top bit set is a negative one.
    if (columns[i].count > 1 &&
        static_cast<std::ptrdiff_t>(columns[i].stride) < std::ptrdiff_t{sizeof(double)})
      return false;
    for (std::size_t j = 0; j < i; ++j) {
      if (interfere(columns[i], columns[j], count)) return false;
    }
  }
  return true;
}

bool is_worth_it(const Library& library, PJ* operation, PJ_DIRECTION direction, std::size_t count) {
  return count >= least_count && (direction == PJ_FWD || direction == PJ_INV) && library.known_release() &&
         head_of(operation).inverted == 0 && may_run_fused(operation, direction);
}

void read(const Strided& column, std::size_t first, std::span<double> values, double absent) {
  const char* source =
      reinterpret_cast<const char*>(column.first) + (column.count > 1 ? first * column.stride : 0);
  if (column.count <= 1) {
    if (column.count == 1) std::memcpy(&absent, source, sizeof absent);
    std::ranges::fill(values, absent);
  } else if (column.stride == sizeof(double)) {
    std::memcpy(values.data(), source, values.size_bytes());
  } else {
    for (std::size_t i = 0; i < values.size(); ++i)
      std::memcpy(&values[i], source + i * column.stride, sizeof(double));
  }
}

void write(const Strided& column, std::size_t first, std::span<const double> values) {
  if (column.count <= 1) return;
  char* target = reinterpret_cast<char*>(column.first) + first * column.stride;
  if (column.stride == sizeof(double)) {
    std::memcpy(target, values.data(), values.size_bytes());
  } else {
    for (std::size_t i = 0; i < values.size(); ++i)
      std::memcpy(target + i * column.stride, &values[i], sizeof(double));
  }
}

void transform(Chunk& chunk, const Columns& columns, std::size_t count) {
  for (std::size_t first = 0; first < count; first += Chunk::capacity) {
    chunk.size = std::min(Chunk::capacity, count - first);
    for (std::size_t i = 0; i < columns.size(); ++i)
      read(columns[i], first, chunk.column(i), i == 3 ? HUGE_VAL : 0);
    chunk.transform(first + chunk.size == count);
    for (std::size_t i = 0; i < columns.size(); ++i) write(columns[i], first, chunk.column(i));
  }
  // A constant ends up as the last point's.
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (columns[i].count == 1) std::memcpy(columns[i].first, &chunk.column(i).back(), sizeof(double));
  }
}

}  // namespace

std::size_t transform_generic(const Library& library, PJ* operation, PJ_DIRECTION direction,
                              const Columns& columns) {
  Columns present = columns;
  std::size_t count = 0;
  for (Strided& column : present) {
    if (column.first == nullptr) column.count = 0;
    if (column.count > 1) count = count == 0 ? column.count : std::min(count, column.count);
  }
  if (is_worth_it(library, operation, direction, count) && are_plain(present, count)) {
    if (const auto chunk = Chunk::make(library, operation, direction, Chunk::Errors::last)) {
      transform(*chunk, present, count);
      return count;
    }
  }
  const auto& [x, y, z, t] = columns;
  return library.transform_generic(operation, direction, x.first, x.stride, x.count, y.first, y.stride,
                                   y.count, z.first, z.stride, z.count, t.first, t.stride, t.count);
}

int transform_array(const Library& library, PJ* operation, PJ_DIRECTION direction, std::size_t count,
                    PJ_COORD* points) {
  if (is_worth_it(library, operation, direction, count)) {
    if (const auto chunk = Chunk::make(library, operation, direction, Chunk::Errors::combined)) {
      const auto member = [&](std::size_t i) { return Strided{&points->v[i], sizeof(PJ_COORD), count}; };
      transform(*chunk, {member(0), member(1), member(2), member(3)}, count);
      return library.error_of(operation);
    }
  }
  return library.transform_array(operation, direction, count, points);
}

}  // namespace proj_ign::host
