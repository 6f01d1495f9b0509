// The cells that name the system of their row: each is compared with the source, and then names the target.
#pragma once

#include <array>
#include <map>
#include <mutex>
#include <optional>
#include <string>

#include "points/layout/layout.h"
#include "route/request.h"

namespace proj_ign::points {

/// Threads may share one.
class Labels {
 public:
  struct Verdict {
    /// Why its row cannot be converted; empty if it can.
    std::string fault;
    /// None if the cell stays.
    std::optional<std::string> text;
  };

  /// If `trusts_source`, a cell that names another system is only rewritten.
  Labels(const Layout& layout, route::Request request, bool trusts_source, route::Elsewhere& elsewhere);

  Verdict of(std::size_t column, std::string_view cell) const;
  /// One that names several systems may tell where the points came from, and stays.
  Verdict of_footer(std::string_view text) const;

 private:
  Verdict judge(std::string_view cell, bool is_of_systems) const;

  /// For each column, whether its heading says that it names systems.
  std::vector<bool> is_of_systems_;
  route::Request request_;
  bool trusts_source_;
  route::Elsewhere& elsewhere_;
  mutable std::array<std::map<std::string, Verdict, std::less<>>, 2> known_;
  mutable std::mutex judging_;
};

/// Whether a point has the same numbers in both.
bool gives_same_numbers(const route::Horizontal& one, const route::Horizontal& other);

}  // namespace proj_ign::points
