#include "datasets/editing/text_editor.h"

#include <algorithm>

#include "base/wording.h"
#include "datasets/editing/fields.h"
#include "points/text/digits.h"

namespace proj_ign::datasets {

/// Bounds may stand at the head of a file. They get a place of a fixed width, which is filled in once the
/// last of their vertices is known.
struct StatedBound {
  Number source;
  std::size_t axis;
  bool is_high;
  std::size_t width;
  /// In the result.
  std::optional<std::uint64_t> place;
  std::string text;

  void set(const Bounds& bounds) {
    const Vec3 corner = is_high ? bounds.high : bounds.low;
    double value = std::array{corner.x, corner.y, corner.z}.at(axis);
    if (!(std::abs(value) < 1e9)) value = std::abs(source.value) < 1e9 ? source.value : 0;
    std::size_t whole = 1;
    while (std::abs(value) + 1e-5 >= static_cast<double>(points::powers_of_ten.at(whole))) ++whole;
    whole += value < 0 ? 1 : 0;
    const std::size_t room = width - std::min(width, whole + 1);
    // Outwards, by more than a double's own error.
    const std::size_t decimals = std::min(room, std::size_t{15} - std::min<std::size_t>(whole, 13));
    const auto scale = static_cast<double>(points::powers_of_ten.at(std::min<std::size_t>(decimals, 13)));
    const double steps = value * scale;
    const double slack = std::abs(steps) * 4e-16;
    text = number_text(
        (is_high ? std::ceil(steps - slack) : std::floor(steps + slack)) / scale,
        {static_cast<std::uint8_t>(std::min<std::size_t>(decimals, 13)), static_cast<std::uint8_t>(room)},
        source.mark);
    text.resize(width, room > 0 ? '0' : ' ');
  }
};

void TextEditor::Batch::clear() {
  for (Group& group : groups) {
    for (auto* axis : {&group.points.x, &group.points.y, &group.points.z}) axis->clear();
  }
  points.clear();
  edits.clear();
  texts.clear();
  bounds.clear();
  events.clear();
  features.clear();
}

TextEditor::TextEditor(const std::filesystem::path& source, const std::filesystem::path& result,
                       std::function<void(double)> advanced)
    : source_{source}, result_{result}, advanced_{std::move(advanced)} {
  begin_feature(1);
}

TextEditor::~TextEditor() {
  if (writing_.valid()) writing_.wait();
}

void TextEditor::begin_feature(std::size_t number) {
  std::vector<Feature>& features = batch_->features;
  if (!features.empty() && features.back().first_point == batch_->points.size()) features.pop_back();
  features.push_back({batch_->points.size(), number});
}

void TextEditor::name_feature(std::string_view id) { batch_->features.back().id = id.substr(0, 200); }

std::uint32_t TextEditor::add_point(const LayerTransform& transform, Vertex vertex, bool is_field,
                                    std::array<std::uint8_t, 3> decimals) {
  std::vector<Group>& groups = batch_->groups;
  std::size_t at = 0;
  while (at < groups.size() &&
         (groups[at].transform != &transform || groups[at].has_heights != vertex.has_height ||
          groups[at].has_fields != is_field))
    ++at;
  if (at == groups.size()) groups.push_back({&transform, vertex.has_height, is_field});
  route::PointBlock& block = groups[at].points;
  Point& point = batch_->points.emplace_back();
  point.group = static_cast<std::uint32_t>(at);
  point.index = static_cast<std::uint32_t>(block.size());
  point.decimals = decimals;
  block.x.push_back(vertex.position.x);
  block.y.push_back(vertex.position.y);
  block.z.push_back(vertex.position.z);
  return static_cast<std::uint32_t>(batch_->points.size() - 1);
}

void TextEditor::add_coordinate(const Number& place, std::uint32_t point, std::uint8_t axis,
                                Precision precision) {
  // Filled in place: a copy of a struct that was just written a byte at a time stalls the processor.
  Edit& edit = batch_->edits.emplace_back();
  edit.offset = place.offset;
  edit.length = place.length;
  edit.index = point;
  edit.axis = axis;
  edit.precision = precision;
  edit.mark = place.mark;
}

void TextEditor::add_vertex(const LayerTransform& transform, const Number& x, const Number& y,
                            const Number* z, bool swaps) {
  const std::array precisions{precision_of(x, transform), precision_of(y, transform),
                              height_precision(z != nullptr ? *z : x)};
  const std::uint32_t point =
      add_point(transform, {{x.value, y.value, z != nullptr ? z->value : 0}, z != nullptr}, false,
                {precisions[0].rounded, precisions[1].rounded, precisions[2].rounded});
  if (transform.moves_points() || swaps) {
    const std::uint8_t first = (x.offset < y.offset) == swaps ? 1 : 0;
    const std::uint8_t second = first == 0 ? 1 : 0;
    add_coordinate(x.offset < y.offset ? x : y, point, first, precisions[first]);
    add_coordinate(x.offset < y.offset ? y : x, point, second, precisions[second]);
  }
  if (z != nullptr && transform.converts_heights() && is_height(z->value))
    add_coordinate(*z, point, 2, precisions[2]);
}

void TextEditor::add_fields(const LayerTransform& transform, const FieldPair& pair,
                            const std::optional<FieldValue>& x, const std::optional<FieldValue>& y) {
  if (is_marker(x ? &x->number : nullptr, y ? &y->number : nullptr)) return;
  if (!x || !y) {
    ++half_filled_rows_;
    return;
  }
  const std::uint32_t point = add_point(transform, {{x->number.value, y->number.value}}, true, {});
  const auto add = [&](const FieldValue& value, const Field& field, std::uint8_t axis) {
    const Precision free = precision_of(value.number, transform, pair);
    add_coordinate(value.number, point, axis, value.decimals ? free.within(*value.decimals) : free);
    batch_->edits.back().field = static_cast<std::uint16_t>(field.index);
  };
  add(*x, pair.x, 0);
  add(*y, pair.y, 1);
}

void TextEditor::replace(std::uint64_t offset, std::uint64_t end, std::string text) {
  batch_->edits.push_back({offset, static_cast<std::uint32_t>(end - offset),
                           static_cast<std::uint32_t>(batch_->texts.size()), Edit::Kind::text});
  batch_->texts.push_back(std::move(text));
}

void TextEditor::add_event(Event::Kind kind, std::shared_ptr<StatedBound> bound) {
  batch_->events.push_back({kind, static_cast<std::uint32_t>(batch_->points.size()), std::move(bound)});
}

void TextEditor::open_bounds() { add_event(Event::Kind::open); }
void TextEditor::close_bounds() { add_event(Event::Kind::close); }
void TextEditor::add_arc(bool is_circle) { add_event(is_circle ? Event::Kind::circle : Event::Kind::arc); }

void TextEditor::add_bound(const LayerTransform& transform, const Number& number, std::size_t axis,
                           bool is_high) {
  if (axis == 2 && !transform.converts_heights()) return;
  // For a sign, the whole part and the mark.
  const std::size_t before_decimals = axis == 2 ? 5 : transform.gives_angles() ? 4 : 8;
  const Precision precision = axis == 2 ? height_precision(number) : precision_of(number, transform);
  auto bound =
      std::make_shared<StatedBound>(StatedBound{number, axis, is_high, before_decimals + precision.shown});
  batch_->edits.push_back(
      {number.offset, number.length, static_cast<std::uint32_t>(batch_->bounds.size()), Edit::Kind::bound});
  batch_->bounds.push_back(bound);
  add_event(Event::Kind::bound, std::move(bound));
}

void TextEditor::add_position(const LayerTransform& transform, Vertex vertex) {
  const auto decimals = precision_of({}, transform).rounded;
  add_point(transform, vertex, false, {decimals, decimals, height_precision({}).rounded});
}

void TextEditor::add_corners(const LayerTransform& transform, const Box& box) {
  // Programs write zeros, or sides that cross, for the bounds of nothing.
  if (box == Box{} || box.west > box.east) return;
  for (const double x : {box.west, box.east}) {
    for (const double y : {box.south, box.north}) add_position(transform, {{x, y}});
  }
}

void TextEditor::hand_over() {
  if (writing_.valid()) writing_.get();
  Batch& full = *batch_;
  batch_ = &batches_[&full == batches_.data() ? 1 : 0];
  batch_->clear();
  batch_->features.push_back({0, full.features.back().number, full.features.back().id});
  advanced_(static_cast<double>(copied_) / static_cast<double>(source_.size()));
  writing_ = std::async(std::launch::async, [this, &full] { write(full); });
}

void TextEditor::finish() {
  if (writing_.valid()) writing_.get();
  write(*batch_);
  source_.copy_to(result_, copied_, source_.size());
  result_.flush();
  unconverted_rows_ += half_filled_rows_;
}

void TextEditor::transform(Batch& batch) {
  for (std::size_t at = 0; at < batch.groups.size(); ++at) {
    Group& group = batch.groups[at];
    const auto refused =
        group.points.size() > 0 ? group.transform->apply(group.points, group.has_heights) : std::nullopt;
    if (!refused) continue;
    if (group.has_fields) {
      unconverted_rows_ += static_cast<std::size_t>(
          std::ranges::count_if(group.points.x, [](double x) { return std::isnan(x); }));
      continue;
    }
    const auto point = std::ranges::find_if(
        batch.points, [&](const Point& each) { return each.group == at && each.index == refused->index; });
    const Feature& feature = *std::prev(std::ranges::upper_bound(
        batch.features, static_cast<std::size_t>(point - batch.points.begin()), {}, &Feature::first_point));
    refuse_feature(feature.id.empty() ? cat(feature.number) : printable(feature.id), refused->cause);
  }
}

void TextEditor::close_scope() {
  const Scope& scope = scopes_.back();
  for (const auto& bound : scope.stated) {
    bound->set(scope.bounds);
    if (bound->place) result_.overwrite(*bound->place, bound->text);
  }
  scopes_[scopes_.size() - 2].bounds.add(scope.bounds);
  scopes_.pop_back();
}

void TextEditor::follow_bounds(const Batch& batch) {
  std::size_t next = 0;
  const auto pass_to = [&](std::size_t end) {
    for (; next < end; ++next) {
      const Point& point = batch.points[next];
      const Group& group = batch.groups[point.group];
      if (group.has_fields) continue;
      const auto as_written = [&](const std::vector<double>& axis, std::size_t which) {
        const auto scale = static_cast<double>(points::powers_of_ten[point.decimals[which]]);
        const double steps = axis[point.index] * scale;
        return std::abs(steps) < 1e18
                   ? static_cast<double>(static_cast<std::int64_t>(steps + std::copysign(0.5, steps))) / scale
                   : NAN;
      };
      const Vec3 vertex{as_written(group.points.x, 0), as_written(group.points.y, 1),
                        group.has_heights ? as_written(group.points.z, 2) : NAN};
      scopes_.back().bounds.add(vertex.x, vertex.y, vertex.z);
      last_vertices_ = {last_vertices_[1], last_vertices_[2], vertex};
    }
  };
  for (const Event& event : batch.events) {
    pass_to(event.points);
    if (event.kind == Event::Kind::open) {
      scopes_.emplace_back();
    } else if (event.kind == Event::Kind::close) {
      close_scope();
    } else if (event.kind == Event::Kind::bound) {
      scopes_.back().stated.push_back(event.bound);
    } else {
      scopes_.back().bounds.add_arc(last_vertices_[0], last_vertices_[1], last_vertices_[2],
                                    event.kind == Event::Kind::circle);
    }
  }
  if (scopes_.size() > 1) pass_to(batch.points.size());
}

void TextEditor::write(Batch& batch) {
  transform(batch);
  follow_bounds(batch);
  if (!std::ranges::is_sorted(batch.edits, {}, &Edit::offset))
    std::ranges::stable_sort(batch.edits, {}, &Edit::offset);
  std::array<char, points::max_number_length> digits{};
  for (const Edit& edit : batch.edits) {
    if (edit.offset < copied_) refuse_damaged(tr("its coordinates are not laid out as its format requires"));
    std::string_view text;
    if (edit.kind == Edit::Kind::coordinate) {
      const Point& point = batch.points[edit.index];
      const Group& group = batch.groups[point.group];
      const double value = (edit.axis == 0   ? group.points.x
                            : edit.axis == 1 ? group.points.y
                                             : group.points.z)[point.index];
      if (!(std::abs(value) < 1e10)) continue;
      text = {digits.data(), write_number(digits.data(), value, edit.precision, edit.mark)};
      if (group.has_fields) field_widths_[edit.field] = std::max(field_widths_[edit.field], text.size());
    }
    if (const std::uint64_t gap = edit.offset - copied_; gap <= SourceFile::block_size) {
      result_.append(source_.at(copied_, gap));
    } else {
      source_.copy_to(result_, copied_, edit.offset);
    }
    if (edit.kind == Edit::Kind::text) text = batch.texts[edit.index];
    if (edit.kind == Edit::Kind::bound) {
      StatedBound& bound = *batch.bounds[edit.index];
      bound.place = result_.size();
      bound.text.resize(bound.width, ' ');
      text = bound.text;
    }
    result_.append(text);
    copied_ = edit.offset + edit.length;
  }
}

}  // namespace proj_ign::datasets
