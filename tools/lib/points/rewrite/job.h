// The conversion of text that has one layout.
#pragma once

#include <map>
#include <mutex>
#include <string>

#include "points/outcome.h"
#include "points/rewrite/hints.h"
#include "points/rewrite/row_writer.h"
#include "points/settings.h"

namespace proj_ign::points {

/// A block of text on its way through, with buffers that serve again for the next one.
struct Batch {
  std::string input;
  Rows rows;
  route::PointBlock points;
  std::string buffer;
  /// A part of the buffer.
  std::string_view output;
};

class Job {
 public:
  /// Works out the layout, and plans the route. Without a source, each row names its own. Throws UsageError
  /// or DataError.
  Job(const Settings& settings, const std::optional<route::Crs>& source, route::Crs target,
      const Opening& opening, Encoding encoding, Hints& hints, route::Elsewhere& elsewhere);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  /// May run on several threads at once.
  void convert(Batch& batch) const;

  /// Its views last only as long as the opening.
  const Layout& layout() const { return layout_; }
  const OutputStyle& style() const { return style_; }
  /// With no operations yet.
  Passage passage() const;

 private:
  route::Request request_from(const route::Crs& source) const;
  RowSystem system_for(const route::Crs& source) const;
  const RowSystem& system_of(std::string_view cell) const;
  void find_layout_for(const std::vector<route::Crs>& sources, Hints& hints);
  void run_routes(Batch& batch) const;

  Settings settings_;
  route::Crs target_;
  Opening opening_;
  Encoding encoding_;
  route::Elsewhere& elsewhere_;
  /// For rows without their own.
  std::optional<double> epoch_;
  PointTest fits_;
  Layout layout_;

  /// By the text of their cells. An empty one is --from.
  mutable std::map<std::string, RowSystem, std::less<>> systems_;
  mutable std::mutex naming_;
  const RowSystem* first_system_ = nullptr;
  /// A column of systems then only repeats --from.
  bool trusts_from_ = true;

  OutputStyle style_;
  std::unique_ptr<RowReader> reader_;
  std::unique_ptr<RowWriter> writer_;
};

}  // namespace proj_ign::points
