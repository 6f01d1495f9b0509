#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "batch/library/chooser.h"
#include "batch/pipeline.h"

namespace proj_ign::batch {

/// From one CRS to another: PROJ's candidate operations, and the choice among them for each point.
class Route {
 public:
  /// Throws DataError.
  Route(const std::string& source, const std::string& target, Options options, const SearchPath& search_path);

  /// As proj_ign_transform.
  std::size_t transform(const Points& points, unsigned threads) const noexcept;

  const std::vector<Operation>& operations() const { return operations_; }

 private:
  std::size_t transform_chunk(Points points) const noexcept;
  std::size_t run_chosen(const Points& points) const;
  void run_some(const Points& points, std::span<const std::size_t> which, std::int32_t operation) const;
  std::size_t retry_failures(const Points& points) const;

  Context context_;
  bool swaps_source_ = false;
  bool swaps_target_ = false;
  std::vector<Candidate> candidates_;
  std::vector<Pipeline> pipelines_;
  std::vector<Operation> operations_;
  std::optional<Chooser> chooser_;
};

}  // namespace proj_ign::batch
