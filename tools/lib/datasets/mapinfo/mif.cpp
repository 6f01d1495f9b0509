// MapInfo's interchange format: the objects in a .mif, and their rows in a .mid.
#include "base/wording.h"
#include "datasets/crs/coordsys.h"
#include "datasets/editing/fields.h"
#include "datasets/editing/survey.h"
#include "datasets/editing/text_editor.h"
#include "datasets/formats.h"
#include "datasets/gdal/vectors.h"
#include "datasets/mapinfo/mif_header.h"
#include "datasets/mapinfo/mif_objects.h"

namespace proj_ign::datasets {
namespace mapinfo {
namespace {

using Boxed = BoxedObject::Kind;

/// With the header's Transform clause applied, in which a factor of 0 stands for 1.
MifPoint true_point(MifPoint point, const MifHeader& header) {
  if (header.transform.empty()) return point;
  for (std::size_t i = 0; Number * number : {&point.x, &point.y}) {
    const double factor = header.transform[i].value;
    number->value = number->value * (factor == 0 ? 1 : factor) + header.transform[2 + i++].value;
  }
  return point;
}

Vec3 position_of(const MifPoint& point) { return {point.x.value, point.y.value}; }

/// From the middle of a text's box to the point where GDAL, and so QGIS, starts the text. `side` is an angle
/// that chooses among GDAL's four formulas.
Vec3 text_anchor(Vec3 half, double angle, double side) {
  const double sine = std::sin(Angle::from_degrees(angle).radians());
  const double cosine = std::cos(Angle::from_degrees(angle).radians());
  const double height = 2 * half.y;
  side -= 360 * std::floor(side / 360);
  if (side > 0 && side <= 90) return {-half.x + height * sine, -half.y};
  if (side > 90 && side <= 180) return {half.x, -half.y - height * cosine};
  if (side > 180 && side <= 270) return {half.x + height * sine, half.y};
  return {-half.x, half.y - height * cosine};
}

/// Surveys the objects, and holds the rows of the .mid against them.
class MifInspector : public ObjectReader {
 public:
  MifInspector(const Dataset& dataset, MifWords& words, const MifHeader& header, Depth depth)
      : ObjectReader{words}, header_{header}, dataset_{dataset}, depth_{depth} {
    for (const MifColumn& column : header.columns) survey_.add_field(column.field);
    if (depth == Depth::system || header.columns.empty()) return;
    if (dataset.file_with(".mid") == nullptr) refuse_missing(".mid");
    rows_.emplace(dataset.folder / mid(), header.delimiter);
  }

  /// False at the end.
  bool next_object() {
    if (read_object()) {
      take_row();
      survey_.end_feature();
      ++objects_;
      return true;
    }
    while (rows_ && rows_->next()) row_count_ += rows_->is_blank() ? 0 : 1;
    if (rows_ && row_count_ != objects_) {
      refuse_damaged(tr("it has {shapes} shapes, but {file} has {rows} rows",
                        {{"shapes", objects_}, {"file", mid()}, {"rows", row_count_}}));
    }
    return false;
  }

  bool has_vertices() const { return survey_.has_vertices(); }

  Layer layer() const {
    Layer layer{dataset_.name.stem().string()};
    survey_.describe(layer);
    if (!has_vertices() && objects_ > 0) layer.kind = LayerKind::table;
    try {
      if (!header_.coordsys.empty()) layer.definition = read_coordsys(header_.coordsys);
    } catch (const DataError& error) {
      layer.fault = {"doubtful_system", error.what()};
    }
    return layer;
  }

 protected:
  void vertex(const MifPoint& point) override {
    survey_.add_vertex(position_of(true_point(point, header_)), false);
  }
  void mark(const MifPoint& /*point*/) override {}
  void symbol_angle(const Number& /*angle*/) override {}
  void boxed_object(const BoxedObject& object) override {
    const Vec3 one = position_of(true_point(object.corners[0], header_));
    const Vec3 other = position_of(true_point(object.corners[1], header_));
    const Vec3 middle = (one + other) / 2;
    // The control point must be mapped exactly. A text's anchor is not, if its angle passes a quarter turn.
    if (object.kind == Boxed::rectangle) return survey_.add_vertex(one, false);
    const double angle = object.numbers.empty() ? 0 : object.numbers[0].value;
    const Vec3 half{std::abs(other.x - one.x) / 2, std::abs(other.y - one.y) / 2};
    survey_.add_vertex(object.kind == Boxed::text ? middle + text_anchor(half, angle, angle) : middle, false,
                       object.kind != Boxed::text);
  }

  const MifHeader& header_;
  std::size_t objects_ = 0;

 private:
  const fs::path& mid() const { return *dataset_.file_with(".mid"); }

  void take_row() {
    if (!rows_ || !rows_->next()) return;
    ++row_count_;
    const auto& cells = rows_->cells();
    if (cells.size() < header_.columns.size() && !rows_->is_blank())
      refuse_damaged(tr("row {row} of {file} lacks some values", {{"row", row_count_}, {"file", mid()}}));
    for (std::size_t i = 0; depth_ == Depth::fields && i < cells.size(); ++i)
      survey_.add_value(i, cells[i].text);
  }

  const Dataset& dataset_;
  Depth depth_;
  Survey survey_;
  std::optional<MidRows> rows_;
  std::size_t row_count_ = 0;
};

class MifEditor final : public MifInspector {
 public:
  MifEditor(const Dataset& dataset, MifWords& words, const MifHeader& header, TextEditor& editor,
            LayerJob& job)
      : MifInspector{dataset, words, header, job.layer.is_partial ? Depth::fields : Depth::system},
        line_ending_{words.line_ending()},
        editor_{editor},
        job_{job},
        transform_{*job.transform} {}

  void run() {
    do {
      editor_.settle();
      editor_.begin_feature(objects_ + 1);
    } while (next_object());
    if (worst_gap_ == 0) return;
    job_.lose(
        "shape_changed",
        tr("MapInfo cannot turn an ellipse, its arcs or a rounded rectangle, so some are up to {gap} m off",
           {{"gap", rounded(worst_gap_, 3)}}));
  }

 private:
  void vertex(const MifPoint& point) override {
    MifInspector::vertex(point);
    mark(point);
    last_vertex_ = point;
    editor_.settle();
  }

  void mark(const MifPoint& point) override {
    const auto [x, y] = true_point(point, header_);
    if (header_.transform.empty() || transform_.moves_points()) editor_.add_vertex(transform_, x, y);
  }

  template <class Result>
  Result for_feature(const std::function<Result()>& action) const {
    try {
      return action();
    } catch (const DatasetError& error) {
      refuse_feature(cat(objects_ + 1), error.what());
    }
  }
  LocalMap around(Vec3 point) const {
    return for_feature<LocalMap>([&] { return transform_.around(point); });
  }
  Vec3 image_of(Vec3 point) const {
    return for_feature<Vec3>([&] { return transform_.apply({point}); });
  }

  void write_angle(const Number& old, double degrees) {
    const auto decimals = static_cast<std::uint8_t>(std::clamp<int>(old.decimals, 5, 12));
    if (old.value >= 0 && old.value <= 360) degrees -= 360 * std::floor(degrees / 360);
    editor_.replace(old.offset, old.end(), number_text(degrees, {decimals, decimals}));
  }
  std::string text_of(const Number& old, double value) const {
    return number_text(value, precision_of(old, transform_));
  }
  void write_number(const Number& old, double value) {
    editor_.replace(old.offset, old.end(), text_of(old, value));
  }

  void symbol_angle(const Number& angle) override {
    // 0 is what a symbol has when it is simply upright.
    if (angle.value != 0 && transform_.moves_points() && !transform_.changes_unit())
      write_angle(angle, around(position_of(true_point(last_vertex_, header_))).turned(angle.value));
  }

  void write_region(const BoxedObject& object, Vec3 one, Vec3 other) {
    std::string text = cat("Region 1", line_ending_, "  5");
    for (const Vec3 corner : {one, Vec3{one.x, other.y}, other, Vec3{other.x, one.y}, one}) {
      const Vec3 image = image_of(corner);
      text += cat(line_ending_, text_of(object.corners[0].x, image.x), ' ',
                  text_of(object.corners[0].y, image.y));
    }
    editor_.replace(object.start, object.corners[1].y.end(), text);
    job_.note(tr("its rectangles become regions, because MapInfo cannot turn a rectangle"));
  }

  void boxed_object(const BoxedObject& object) override {
    MifInspector::boxed_object(object);
    if (!transform_.moves_points()) return;
    const Vec3 one = position_of(true_point(object.corners[0], header_));
    const Vec3 other = position_of(true_point(object.corners[1], header_));
    if (object.kind == Boxed::rectangle) return write_region(object, one, other);
    const Vec3 old_middle = (one + other) / 2;
    const Vec3 old_half{std::abs(other.x - one.x) / 2, std::abs(other.y - one.y) / 2};
    const LocalMap map = around(old_middle);
    const Vec3 half{old_half.x * map.x_scale(), old_half.y * map.y_scale()};
    // Angles are those that the eye sees, which the stretch between degrees and metres does not change.
    const double turn = transform_.changes_unit()
                            ? LocalMap{map.east / map.x_scale(), map.north / map.y_scale()}.turned(0)
                            : map.turned(0);
    Vec3 middle = image_of(old_middle);
    if (object.kind == Boxed::text) {
      const double angle = object.numbers.empty() ? 0 : object.numbers[0].value;
      const double turned = object.numbers.empty() ? 0 : angle + turn;
      middle = image_of(old_middle + text_anchor(old_half, angle, angle)) - text_anchor(half, turned, angle);
    } else {
      const Vec3 axes = transform_.changes_unit() && transform_.gives_angles()
                            ? old_half
                            : transform_.metres_per_unit() * half;
      const double lever =
          object.kind == Boxed::rounded_rectangle ? std::hypot(axes.x, axes.y) : std::abs(axes.x - axes.y);
      const double gap = lever * std::abs(std::sin(Angle::from_degrees(turn).radians()));
      if (gap > 0.001) worst_gap_ = std::max(worst_gap_, gap);
    }
    for (std::size_t i = 0; i < object.corners.size(); ++i) {
      const Vec3 way = i == 0 ? one - other : other - one;
      write_number(object.corners[i].x, middle.x + std::copysign(half.x, way.x));
      write_number(object.corners[i].y, middle.y + std::copysign(half.y, way.y));
    }
    const bool is_whole_turn =
        object.kind == Boxed::arc && std::abs(object.numbers[1].value - object.numbers[0].value) == 360;
    for (const Number& number : object.numbers) {
      if (object.kind == Boxed::rounded_rectangle) {
        write_number(number, number.value * map.y_scale());
      } else if (!is_whole_turn) {
        write_angle(number, number.value + turn);
      }
    }
  }

  std::string_view line_ending_;
  TextEditor& editor_;
  LayerJob& job_;
  const LayerTransform& transform_;
  MifPoint last_vertex_;
  double worst_gap_ = 0;
};

std::optional<Files> claim_mif(Folder& folder, const fs::path& name) {
  if (!has_extension(name, ".mif") || folder.text(name).starts_with("<miffile")) return std::nullopt;
  return folder.with_companions(name, ".mid");
}

std::vector<Layer> inspect_mif(const Dataset& dataset, const Inspection& inspection) {
  MifWords words{dataset.path()};
  const MifHeader header = read_mif_header(words, dataset.path());
  MifInspector inspector{dataset, words, header, inspection.depth};
  const bool may_stop = EndOfStart::applies(inspection, dataset);
  bool is_partial = false;
  while (!is_partial && inspector.next_object())
    is_partial = may_stop && inspector.has_vertices() && words.offset() > EndOfStart::start_bytes;
  Layer layer = inspector.layer();
  layer.is_partial = is_partial;
  return {layer};
}

/// Converts the pairs of fields, and widens their columns in the header if need be.
void write_mid(const Conversion& conversion, const MifHeader& header, TextEditor& mif) {
  LayerJob& job = conversion.jobs[0];
  const fs::path& name = *conversion.dataset.file_with(".mid");
  const bool needs_decimals = job.transform->changes_unit() && job.transform->gives_angles();
  const auto decimals_of = [&](const MifColumn& column) {
    return static_cast<std::uint8_t>(
        std::clamp(column.decimals ? column.decimals->value : 0, needs_decimals ? 9.0 : 0, 20.0));
  };
  TextEditor editor{conversion.dataset.folder / name, conversion.result(name), [](double) {}};
  for (MidRows rows{conversion.dataset.folder / name, header.delimiter}; rows.next(); editor.settle()) {
    const auto value_of = [&](const Field& field) -> std::optional<FieldValue> {
      const auto number = field.index < rows.cells().size()
                              ? read_value(rows.cells()[field.index].text, rows.cells()[field.index].offset)
                              : std::nullopt;
      if (!number) return std::nullopt;
      const MifColumn& column = header.columns[field.index];
      return {{*number, column.decimals ? std::optional{decimals_of(column)} : std::nullopt}};
    };
    for (const FieldPair& pair : job.field_pairs)
      editor.add_fields(*job.transform, pair, value_of(pair.x), value_of(pair.y));
  }
  editor.finish();
  report_unconverted_rows(job, editor.unconverted_rows());
  for (const auto& [index, widest] : editor.field_widths()) {
    const MifColumn& column = header.columns[index];
    if (const auto& width = column.width; width && static_cast<double>(widest) > width->value)
      mif.replace(width->offset, width->end(), cat(widest));
    if (const auto& decimals = column.decimals; decimals && decimals->value != decimals_of(column))
      mif.replace(decimals->offset, decimals->end(), cat(decimals_of(column)));
  }
}

Written write_mif(const Conversion& conversion) {
  const Dataset& dataset = conversion.dataset;
  LayerJob& job = conversion.jobs[0];
  const auto coordsys = coordsys_of(job.transform->target().horizontal);
  if (!coordsys) return job.layer.is_partial ? Written{} : write_vectors(conversion);
  MifWords words{dataset.path()};
  const MifHeader header = read_mif_header(words, dataset.path());
  TextEditor editor{dataset.path(), conversion.result(dataset.name), conversion.advanced};
  const Box bounds = mapinfo_bounds(job);
  editor.replace(header.coordsys_start, header.coordsys_end,
                 cat(*coordsys, " Bounds (", rounded(bounds.west, 1), ", ", rounded(bounds.south, 1), ") (",
                     rounded(bounds.east, 1), ", ", rounded(bounds.north, 1), ')',
                     header.coordsys.empty() ? words.line_ending() : ""));
  if (!header.transform.empty() && job.transform->moves_points())
    editor.replace(header.transform.front().offset, header.transform.back().end(), "1, 1, 0, 0");
  if (!job.field_pairs.empty()) write_mid(conversion, header, editor);
  MifEditor objects{dataset, words, header, editor, job};
  objects.run();
  editor.finish();
  if (!job.layer.is_partial) return {dataset.name};
  const Layer whole = objects.layer();
  const Box needed = mapinfo_extent(whole, *job.transform);
  if (!bounds.contains(needed.west, needed.south) || !bounds.contains(needed.east, needed.north)) return {};
  return {dataset.name, {}, {whole}};
}

}  // namespace
}  // namespace mapinfo

constinit const Format mif_format{mapinfo::claim_mif, mapinfo::inspect_mif, mapinfo::write_mif};

}  // namespace proj_ign::datasets
