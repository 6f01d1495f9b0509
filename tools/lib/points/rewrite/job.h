// The conversion of text that has one layout.
#pragma once

#include <cmath>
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

/// What the settings say of the layout. Throws UsageError.
LayoutOptions layout_options(const Settings& settings, const route::Horizontal* source);

class Job {
 public:
  /// Works out the layout, and plans the route. Without a source, each row names its own. Without a target,
  /// it is the CC zone of the points. Throws UsageError or DataError.
  Job(const Settings& settings, const std::optional<route::Crs>& source,
      const std::optional<route::Crs>& target, const Opening& opening, Encoding encoding, Hints& hints,
      route::Elsewhere& elsewhere);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  /// May run on several threads at once.
  void convert(Batch& batch) const;

  /// Its views last only as long as the opening.
  const Layout& layout() const { return layout_; }
  const OutputStyle& style() const { return style_; }
  const RowWriter& writer() const { return *writer_; }
  /// With no operations yet.
  Passage passage() const;

 private:
  void find_layout_for(const std::vector<route::Crs>& sources, Hints& hints);
  void locate_points(const route::Horizontal& source);
  OutputStyle style_for(const route::Horizontal& source) const;
  bool has_chosen_columns() const { return !settings_.columns.empty() || !settings_.format.empty(); }
  route::Request request_from(const route::Crs& source) const;
  RowSystem system_for(const route::Crs& source) const;
  const RowSystem& system_of(std::string_view cell) const;
  void run_routes(Batch& batch) const;

  Settings settings_;
  route::Crs target_;
  bool picks_zone_;
  bool by_row_;
  Opening opening_;
  Encoding encoding_;
  route::Elsewhere& elsewhere_;
  /// For rows without their own.
  std::optional<double> epoch_;
  PointTest fits_;
  Layout layout_;
  /// The middle of the sample's points, in degrees. NaN if they are nowhere.
  Vec3 place_{NAN, NAN};

  /// By the text of their cells. An empty one is the source's.
  mutable std::map<std::string, RowSystem, std::less<>> systems_;
  mutable std::mutex naming_;
  const RowSystem* first_system_ = nullptr;

  OutputStyle style_;
  std::optional<Labels> labels_;
  std::unique_ptr<RowReader> reader_;
  std::unique_ptr<RowWriter> writer_;
};

}  // namespace proj_ign::points
