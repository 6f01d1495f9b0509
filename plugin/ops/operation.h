// The PROJ operations, free of PROJ: parameters in, forward and inverse out.
#pragma once

#include <memory>
#include <optional>
#include <stdexcept>

#include "geodesy/coordinates.h"
#include "ops/parameters.h"

namespace proj_ign {

/// There is no answer, for any point. The message says why.
class NoTransformation : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Immutable, so that threads may share one. A point outside a grid gets no result. A grid that cannot be
/// read throws DataError: from the constructor if it was given as a path, else for each point.
class Operation {
 public:
  virtual ~Operation() = default;
  virtual std::optional<Vec3> forward(Vec3 point) const = 0;
  virtual std::optional<Vec3> inverse(Vec3 point) const = 0;
};

using OperationMaker = std::unique_ptr<Operation> (*)(const Parameters&);

std::unique_ptr<Operation> make_ign_helmert(const Parameters& parameters);
std::unique_ptr<Operation> make_ign_gr3d(const Parameters& parameters);
std::unique_ptr<Operation> make_ign_height(const Parameters& parameters);
std::unique_ptr<Operation> make_ign_refuse(const Parameters& parameters);

}  // namespace proj_ign
