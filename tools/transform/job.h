// The conversion of text that has one layout and one source system.
#pragma once

#include <string>
#include <string_view>

#include "points/text_input.h"
#include "transform/heights.h"
#include "transform/hints.h"
#include "transform/options.h"
#include "transform/route.h"
#include "transform/row_writer.h"

namespace proj_ign {

/// A block of text on its way through, with buffers that serve again for the next one.
struct Batch {
  std::string input;
  Rows rows;
  PointBlock points;
  std::string buffer;
  std::string encoded;
  /// In the file's encoding; a part of one of the buffers.
  std::string_view output;
};

class Job {
 public:
  /// Works out the layout from `sample`, and plans the route. Throws UsageError or DataError.
  Job(const Options& options, const Crs& source, const Crs& target, const std::string& file,
      std::string_view sample, Encoding encoding, Hints& hints);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  /// May run on several threads at once.
  void convert(Batch& batch) const;

  /// The coordinates of a row as they were read.
  Vec3 input_point(const Batch& batch, std::size_t row) const;

  /// Its views last only as long as the sample.
  const Layout& layout() const { return layout_; }
  const Locator& source() const { return source_; }
  const Route& route() const { return route_; }
  const HeightPlan& heights() const { return heights_; }
  const OutputStyle& style() const { return style_; }
  const RowWriter& writer() const { return writer_; }
  Encoding encoding() const { return encoding_; }
  /// For rows without their own.
  std::optional<double> epoch() const { return epoch_; }

 private:
  Encoding encoding_;
  Locator source_;
  Locator target_;
  Request request_;
  std::optional<double> epoch_;
  Layout layout_;
  HeightPlan heights_;
  Route route_;
  OutputStyle style_;
  RowReader reader_;
  RowWriter writer_;
};

}  // namespace proj_ign
