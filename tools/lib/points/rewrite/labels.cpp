#include "points/rewrite/labels.h"

#include <algorithm>

#include "base/wording.h"
#include "points/layout/system_column.h"
#include "route/frame_change.h"

namespace proj_ign::points {

using route::Horizontal;

bool gives_same_numbers(const Horizontal& one, const Horizontal& other) {
  return one.code == other.code ||
         (one.has_frame_of(other) && !route::readjustment(one, other) && one.geometry == other.geometry &&
          one.unit == other.unit && !one.other_projection && !other.other_projection &&
          one.projection == other.projection);
}

Labels::Labels(const Layout& layout, route::Request request, bool trusts_source, route::Elsewhere& elsewhere)
    : request_{std::move(request)}, trusts_source_{trusts_source}, elsewhere_{elsewhere} {
  for (const std::string& heading : layout.headings)
    is_of_systems_.push_back(read_heading(heading).role == Role::system);
}

Labels::Verdict Labels::judge(std::string_view cell, bool is_of_systems) const {
  const route::Crs& source = request_.source;
  std::vector<Mention> mentions = mentions_in(cell, is_of_systems);
  bool is_other = std::ranges::any_of(mentions, [&](const Mention& each) {
    return each.contradicts(source) && (!each.is_vertical || request_.converts_heights);
  });
  if (mentions.empty() && is_of_systems) {
    // A name or a code that only PROJ knows.
    try {
      is_other = !gives_same_numbers(crs_in_cell(cell, elsewhere_).horizontal, source.horizontal);
      mentions.push_back({.words = {cat(cell)}, .code = cat(cell), .end = cell.size()});
    } catch (const std::runtime_error&) {
      is_other = true;
    }
  }
  if (is_other && !trusts_source_)
    return {tr("{cell} is not {source}", {{"cell", excerpt(cell)}, {"source", source.label()}})};
  if (!is_other && gives_same_numbers(source.horizontal, request_.target.horizontal))
    std::erase_if(mentions, [](const Mention& each) { return !each.is_vertical; });
  if (mentions.empty()) return {};
  return {.text = restated(cell, mentions, request_.target, request_.converts_heights)};
}

Labels::Verdict Labels::of_footer(std::string_view text) const {
  return std::ranges::count(mentions_in(text), false, &Mention::is_vertical) > 1 ? Verdict{}
                                                                                 : judge(text, false);
}

Labels::Verdict Labels::of(std::size_t column, std::string_view cell) const {
  constexpr std::size_t max_known = 1000;
  if (is_blank_value(cell)) return {};
  const bool is_of_systems = column < is_of_systems_.size() && is_of_systems_[column];
  const std::lock_guard lock{judging_};
  auto& known = known_.at(is_of_systems ? 1 : 0);
  if (const auto found = known.find(cell); found != known.end()) return found->second;
  if (known.size() == max_known) known.clear();
  return known[cat(cell)] = judge(cell, is_of_systems);
}

}  // namespace proj_ign::points
