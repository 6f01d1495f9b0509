#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "proj_ign/batch.hpp"

namespace proj_ign::libproj {

using batch::Points;
using batch::Status;

/// Where PROJ looks for proj.db and for the grids of its own steps. Empty stands for its usual places.
using SearchPath = std::vector<std::filesystem::path>;

/// Any PROJ string, run forward on arrays: by the kernels, and by PROJ for the steps or the points that they
/// leave. It needs neither a proj.db nor the module, may be shared between threads, and starts none.
class Pipeline {
 public:
  explicit Pipeline(std::string_view text, const SearchPath& search_path = {});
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

}  // namespace proj_ign::libproj
