#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "proj_ign/batch.hpp"

namespace proj_ign::batch {

/// Any PROJ string, run forward on arrays: by the kernels, and by PROJ for the steps or the points that they
/// leave. It needs neither a proj.db nor the module, may be shared between threads, and starts none.
class Pipeline {
 public:
  /// `data_folder`, unless empty, is where PROJ finds the grids of its own steps.
  explicit Pipeline(std::string_view text, const std::string& data_folder = {});
  Pipeline(Pipeline&&) noexcept;
  Pipeline& operator=(Pipeline&&) noexcept;
  ~Pipeline();

  /// Transforms in place, fills `points.status`, which is required, and returns how many points failed.
  /// Those keep their coordinates.
  std::size_t run(const Points& points) const;

  bool vectorised() const;

  /// Why every point fails, such as a missing grid, with the cure. Otherwise empty.
  const std::string& problem() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace proj_ign::batch
