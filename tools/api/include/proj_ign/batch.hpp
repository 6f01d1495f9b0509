// The C++20 face of batch.h, which documents the details. It is all inline, so any compiler can use the
// library.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "proj_ign/batch.h"

namespace proj_ign::batch {

enum class Status : std::uint8_t {
  done = PROJ_IGN_DONE,
  done_by_proj = PROJ_IGN_DONE_BY_PROJ,
  not_finite = PROJ_IGN_NOT_FINITE,
  outside_grid = PROJ_IGN_OUTSIDE_GRID,
  missing_grid = PROJ_IGN_MISSING_GRID,
  failed = PROJ_IGN_FAILED,
};

constexpr bool succeeded(Status status) { return status <= Status::done_by_proj; }

struct Options {
  bool east_first = false;
  bool three_d = false;
};

using Operation = proj_ign_operation;

/// Arrays of one length. All but x and y may be left empty.
struct Points {
  std::span<double> x;
  std::span<double> y;
  std::span<double> z{};
  std::span<const double> epoch{};
  std::span<Status> status{};
  std::span<std::int32_t> operation{};  // index in Transformation::operations(), or -1
};

/// May be used from several threads at once.
class Transformation {
 public:
  /// Throws std::runtime_error with the cause.
  Transformation(const std::string& source, const std::string& target, Options options = {}) {
    const unsigned flags =
        (options.east_first ? PROJ_IGN_EAST_FIRST : 0) | (options.three_d ? PROJ_IGN_THREE_D : 0);
    std::array<char, 1024> message{};
    handle_.reset(proj_ign_create(source.c_str(), target.c_str(), flags, message.data(), message.size()));
    if (!handle_) throw std::runtime_error{message.data()};
    for (std::int32_t i = 0; const Operation* operation = proj_ign_get_operation(handle_.get(), i); ++i) {
      operations_.push_back(*operation);
    }
  }

  /// Transforms in place and returns how many points failed. 0 threads asks for one per core.
  /// Throws std::invalid_argument if the arrays differ in length.
  std::size_t transform(const Points& points, unsigned threads = 1) const {
    const std::size_t count = points.x.size();
    const auto checked = [count](auto array, bool optional) {
      if (array.size() != count && !(optional && array.empty())) {
        throw std::invalid_argument{"proj-ign: the arrays of points differ in length"};
      }
      return array.empty() ? nullptr : array.data();
    };
    return proj_ign_transform(handle_.get(), count, points.x.data(), checked(points.y, false),
                              checked(points.z, true), checked(points.epoch, true),
                              reinterpret_cast<std::uint8_t*>(checked(points.status, true)),
                              checked(points.operation, true), threads);
  }

  const std::vector<Operation>& operations() const { return operations_; }

 private:
  struct Destroy {
    void operator()(proj_ign_transformation* transformation) const { proj_ign_destroy(transformation); }
  };

  std::unique_ptr<proj_ign_transformation, Destroy> handle_;
  std::vector<Operation> operations_;
};

}  // namespace proj_ign::batch
