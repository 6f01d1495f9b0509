// The lines by which a list's layout is found. They are its first thousand, unless those hold no point.
#pragma once

#include <string>
#include <vector>

#include "points/layout/layout.h"
#include "points/text/text_input.h"
#include "route/fits.h"

namespace proj_ign::points {

/// Offers one sample after the other, until one has points. Throws DataError.
class ListSampler {
 public:
  /// Unless it `only_examines`, all that it reads is still there for the conversion.
  ListSampler(TextInput& input, std::size_t first_line, bool only_examines);

  /// Valid until next().
  Opening opening() const {
    return {input_.name(), text_, first_line_ + skipped_lines_, input_.source().caption()};
  }
  /// The lines above the sample, which hold no point.
  std::size_t skipped_lines() const { return skipped_lines_; }
  /// A layout that is found under the top of the text holds only if its header is there.
  bool allows(std::string_view header) const {
    return alone_.empty() || (!header.empty() && header.data() < text_.data() + top_.size());
  }

  /// Goes to later rows that have numbers where the earlier ones had none: first under the top of the text,
  /// which may be their header, and then under the lines just above them. False at the end.
  bool next();

 private:
  bool fills_new_column(std::string_view line);

  TextInput& input_;
  std::size_t first_line_;
  bool only_examines_;
  std::string text_;
  std::size_t skipped_lines_ = 0;

  std::string top_;
  std::size_t lines_seen_ = 0;
  /// For each column, how many rows have had a number there.
  std::vector<std::size_t> filled_;
  /// The last lines seen, and the second sample of the rows at hand, with the lines above it.
  std::vector<std::string> recent_;
  std::string alone_;
  std::size_t above_alone_ = 0;
};

/// One way of reading a list, when its system is not known.
struct PointSet {
  Geometry geometry = Geometry::projected;
  /// Of the sample, in metres, degrees or grads as they are written.
  std::vector<Vec3> points;
  Evidence evidence = Evidence::none;
  /// Its columns, for a message.
  std::string columns;
  Mention stated_system;
  Mention stated_altitudes;
  /// It is no table, but has an X above a Y.
  bool is_stacked = false;
};

/// Those under which the points fit some French system, or which the header names. The likeliest is the
/// first.
std::vector<PointSet> point_sets_in(const Opening& opening, route::Fits& fits,
                                    const LayoutOptions& options = {}, const ListSampler* sampler = nullptr);
/// Of the first sample that has any.
std::vector<PointSet> point_sets_in(ListSampler& sampler, route::Fits& fits,
                                    const LayoutOptions& options = {});

/// Those that its headings, its cells or its titles could mean, each under its usual code.
std::vector<route::Crs> stated_systems(const PointSet& set);

/// Where a system puts the middle of the first set that lies in its area, in degrees. None if none does.
std::optional<Vec3> place_of(const std::vector<PointSet>& sets, const route::Horizontal& system,
                             double margin = 0);
/// The point that is nearest to the median of each coordinate. There is at least one.
Vec3 median_of(const std::vector<Vec3>& positions);
double median_of(std::vector<double> values);

}  // namespace proj_ign::points
