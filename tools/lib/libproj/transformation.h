#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "libproj/chooser.h"
#include "libproj/pipeline.h"

namespace proj_ign::libproj {

/// From one CRS to another: PROJ's candidate operations, and the choice among them for each point.
class Transformation {
 public:
  /// Throws DataError.
  Transformation(const CrsText& source, const CrsText& target, bool east_first,
                 const SearchPath& search_path);

  /// As proj_ign_transform.
  std::size_t transform(const Points& points, unsigned threads) const noexcept;

  const std::vector<batch::Operation>& operations() const { return operations_; }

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
  std::vector<batch::Operation> operations_;
  std::optional<Chooser> chooser_;
};

}  // namespace proj_ign::libproj
