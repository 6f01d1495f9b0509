#include "datasets/editing/survey.h"

#include <algorithm>

#include "base/wording.h"
#include "datasets/editing/number.h"
#include "datasets/loose_coordinates.h"
#include "points/layout/list_sample.h"
#include "route/fits.h"

namespace proj_ign::datasets {
namespace {

constexpr std::size_t max_surveyed_fields = 4096;
constexpr std::size_t max_first_values = 33;

using points::median_of;

/// Whether `value` is `exact` to its own last digit, rounded or cut. That digit is at most `coarsest`.
bool repeats(double value, double exact, double finest, double coarsest) {
  const double gap = std::abs(value - exact);
  if (gap <= finest) return true;
  for (double digit = 1; digit > gap; digit /= 10) {
    if (std::abs(std::remainder(value, digit)) < 1e-4 * digit) return gap < coarsest;
  }
  return false;
}

bool is_measure(const std::string& name) {
  const auto words = plain_words(name);
  return std::ranges::any_of(words, [](const std::string& word) {
    return word == "long" || word == "len" || word == "aire" || word == "area" ||
           word.starts_with("longueur") || word.starts_with("leng") || word.starts_with("surf") ||
           word.starts_with("superf") || word.starts_with("perim") || word.starts_with("contenan") ||
           word.starts_with("lineaire") || word.starts_with("angle") || word.starts_with("rotat") ||
           word.starts_with("orient") || word.starts_with("azimut") || word.starts_with("gisement");
  });
}

bool names_system(std::string_view text) {
  const auto words = plain_words(text.substr(0, 60));
  return std::ranges::count(words, "ntf") + std::ranges::count(words, "epsg") +
                 std::ranges::count(words, "ignf") >
             0 ||
         (words.size() > 1 && words[0] == "lambert" &&
          (is_digit(words[1][0]) || words[1] == "zone" || words[1].find_first_not_of("ive") == npos));
}

}  // namespace

void Survey::add_field(Field field) {
  field.index = columns_.size();
  columns_.push_back({std::move(field)});
}

std::size_t Survey::field_named(std::string_view name) {
  // Features nearly always give their fields in one order.
  const std::size_t next = last_named_ + 1 < columns_.size() ? last_named_ + 1 : 0;
  if (next < columns_.size() && columns_[next].field.name == name) return last_named_ = next;
  if (const auto found = by_name_.find(name); found != by_name_.end()) return last_named_ = found->second;
  if (columns_.size() == max_surveyed_fields) return npos;
  add_field({cat(name)});
  return last_named_ = by_name_[cat(name)] = columns_.size() - 1;
}

void Survey::add_value(std::size_t field, double value) {
  if (field >= columns_.size() || value == 0 || !std::isfinite(value)) return;
  Column& column = columns_[field];
  column.is_whole = column.is_whole && value == std::floor(value);
  if (column.first_values.size() < max_first_values) column.first_values.push_back(value);
  if (values_.size() < max_surveyed_fields) values_.emplace_back(field, value);
}

void Survey::add_value(std::size_t field, std::string_view text) {
  if (const auto number = read_value(text)) return add_value(field, number->value);
  if (field >= columns_.size() || (text = trim(text)).empty()) return;
  if (const auto position =
          columns_[field].inner_positions.size() < max_first_values ? position_in_value(text) : std::nullopt)
    add_inner_position(field, *position);
  if (Column& column = columns_[field]; column.texts++ < max_first_values && names_system(text))
    column.names_system = true;
}

void Survey::add_inner_position(std::size_t field, Vec3 position) {
  if (field < columns_.size() && columns_[field].inner_positions.size() < max_first_values)
    columns_[field].inner_positions.push_back(position);
}

void Survey::compare_with_point(Vec3 point) {
  has_points_ = true;
  const bool has_angles = route::geometry_of({point.x, point.y}) == Geometry::geographic;
  const double finest = has_angles ? resolution * 1e-5 : resolution;
  const double coarsest = has_angles ? 0.005 : 1;
  for (const auto& [field, value] : values_) {
    Column& column = columns_[field];
    ++column.filled;
    column.matches[0] += repeats(value, point.x, finest, coarsest) ? 1 : 0;
    column.matches[1] += repeats(value, point.y, finest, coarsest) ? 1 : 0;
    column.matches[2] += point.z != 0 && repeats(value, point.z, resolution, 1) ? 1 : 0;
  }
}

void Survey::end_feature() {
  ++features_;
  if (vertices_ == 1) compare_with_point(sum_);
  if (vertices_ > 0 && placed_++ % stride_ == 0)
    positions_.push_back(Vec3{sum_.x, sum_.y} / static_cast<double>(vertices_));
  if (positions_.size() > enough_features) {
    for (std::size_t i = 0; 2 * i < positions_.size(); ++i) positions_[i] = positions_[2 * i];
    positions_.resize((positions_.size() + 1) / 2);
    stride_ *= 2;
  }
  values_.clear();
  sum_ = {};
  vertices_ = 0;
}

void Survey::describe(Layer& layer) const {
  layer.features = features_;
  layer.first_vertex = first_vertex_;
  layer.has_heights = has_heights_;
  if (!bounds_.is_empty()) layer.extent = bounds_.box();
  if (!positions_.empty()) layer.median = median_of(positions_);
  describe_fields(layer);
}

void Survey::describe_fields(Layer& layer) const {
  LinkedFields& linked = layer.fields;
  std::array<std::vector<const Column*>, 3> repeating;
  std::vector<points::Cell> names;
  std::vector<const Column*> others;
  for (const Column& column : columns_) {
    if (!column.first_values.empty()) linked.numbers.emplace_back(column.field, column.is_whole);
    const auto* most = std::ranges::max_element(column.matches);
    if (2 * *most > column.filled) {
      repeating.at(static_cast<std::size_t>(most - column.matches.data())).push_back(&column);
    } else {
      others.push_back(&column);
      names.push_back({column.field.name});
    }
  }
  const auto& [xs, ys, zs] = repeating;
  for (std::size_t i = 0; i < std::max(xs.size(), ys.size()); ++i) {
    if (i < xs.size() && i < ys.size()) {
      linked.pairs.push_back({xs[i]->field, ys[i]->field, xs[i]->is_whole && ys[i]->is_whole});
    } else if (const Column& lone = *(i < xs.size() ? xs : ys)[i]; !lone.field.is_key) {
      linked.other_coordinates.push_back(lone.field.name);
    }
  }
  for (const Column* column : zs) linked.heights.push_back(column->field.name);

  // Other fields hold coordinates if their names say so and their values lie with the layer.
  const auto lies_with_layer = [&](Vec3 position) {
    if (bounds_.is_empty()) {
      if (!layer.extent && !route::Fits{}.of(position).empty())
        layer.extent = Box{position.x, position.y, position.x, position.y};
      return layer.extent.has_value();
    }
    const double margin = route::geometry_of(position) == Geometry::geographic ? 0.05 : 5000;
    return Box{0, 0, bounds_.high.x - bounds_.low.x, bounds_.high.y - bounds_.low.y}.contains(
        position.x - bounds_.low.x, position.y - bounds_.low.y, margin);
  };
  const auto headings = points::read_headings(names);
  for (std::size_t i = 0; i < others.size(); ++i) {
    const Column& column = *others[i];
    const std::string& name = column.field.name;
    const bool has_geometries = std::ranges::any_of(column.inner_positions, [&](Vec3 position) {
      if (bounds_.is_empty()) return has_size_of_map_coordinates(position) && lies_with_layer(position);
      return lies_with_layer(position) || lies_with_layer({position.y, position.x});
    });
    bool has_coordinates = has_geometries;
    for (std::size_t j = 0; headings[i].role == points::Role::x && j < others.size() && !has_coordinates;
         ++j) {
      if (headings[j].role != points::Role::y || headings[j].family != headings[i].family ||
          headings[j].qualifier != headings[i].qualifier || column.first_values.empty() ||
          others[j]->first_values.empty())
        continue;
      has_coordinates = lies_with_layer({median_of(column.first_values), median_of(others[j]->first_values)});
      if (has_coordinates)
        linked.other_coordinates.insert(linked.other_coordinates.end(), {name, others[j]->field.name});
    }
    if (has_geometries) linked.other_coordinates.push_back(name);
    if (!has_coordinates && !column.first_values.empty() && is_measure(name)) linked.measures.push_back(name);
    if (headings[i].role == points::Role::system || column.names_system) linked.system_names.push_back(name);
  }
}

}  // namespace proj_ign::datasets
