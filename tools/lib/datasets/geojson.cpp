// GeoJSON (RFC 7946, and the crs member of its 2008 edition), and sequences of it (RFC 8142, or one a line).
// RapidJSON 1.1 adds an offset to the null pointer of its empty stack, which would stop the fuzzer.
#ifdef __clang__
#pragma clang attribute push(__attribute__((no_sanitize("pointer-overflow"))), apply_to = function)
#endif
#include <rapidjson/error/en.h>
#include <rapidjson/reader.h>
#ifdef __clang__
#pragma clang attribute pop
#endif

#include <set>
#include <utility>

#include "base/wording.h"
#include "datasets/crs/spellings.h"
#include "datasets/crs/stated.h"
#include "datasets/editing/fields.h"
#include "datasets/editing/json_stream.h"
#include "datasets/editing/survey.h"
#include "datasets/editing/text_editor.h"
#include "datasets/formats.h"
#include "datasets/loose_coordinates.h"
#include "route/fits.h"

namespace proj_ign::datasets {
namespace geojson {
namespace {

constexpr std::string_view own_extensions = ".geojson .geojsonl .geojsons";

/// What the first reading tells the second.
struct Outline {
  bool has_bounds = false;
  bool has_crs_at_root = false;
  bool is_sequence = false;

  bool operator==(const Outline&) const = default;
};

bool is_geojson_type(std::string_view type) {
  return contains(
      " point multipoint linestring multilinestring polygon multipolygon geometrycollection feature "
      "featurecollection ",
      cat(' ', lower(type), ' '));
}

std::string json_text(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : printable(text))
    quoted += letter == '"' || letter == '\\' ? cat('\\', letter) : cat(letter);
  return quoted + '"';
}

/// Follows RapidJSON's events through GeoJSON's objects, for a survey or for an editor.
class Walker : public rapidjson::BaseReaderHandler<rapidjson::UTF8<>, Walker> {
 public:
  Walker(const Dataset& dataset, Survey& survey, const Inspection& inspection)
      : path_{dataset.path()},
        stream_{path_},
        survey_{&survey},
        with_fields_{inspection.depth == Depth::fields},
        may_stop_{EndOfStart::applies(inspection, dataset)} {}
  /// `survey` may be null.
  Walker(const Dataset& dataset, Survey* survey, TextEditor& editor, const LayerJob& job,
         std::string crs_name)
      : path_{dataset.path()},
        stream_{path_},
        survey_{survey},
        expected_{std::any_cast<Outline>(job.layer.details)},
        editor_{&editor},
        job_{&job},
        with_fields_{survey != nullptr || !job.field_pairs.empty()},
        crs_name_{std::move(crs_name)},
        pair_values_(job.field_pairs.size()) {}

  void run() {
    rapidjson::Reader reader;
    for (std::size_t records = 0;; ++records) {
      // Blanks, the separator of records, and byte-order marks.
      while (!stream_.has_ended() && contains(" \t\r\n\x1E\xEF\xBB\xBF", cat(stream_.Peek()))) stream_.Take();
      if (stream_.has_ended()) return;
      outline.is_sequence = outline.is_sequence || records > 0 || stream_.behind().ends_with('\x1E');
      const auto result =
          reader.Parse<rapidjson::kParseStopWhenDoneFlag | rapidjson::kParseNanAndInfFlag>(stream_, *this);
      if (result.Code() == rapidjson::kParseErrorNumberTooBig) refuse_long_number();
      if (result.IsError()) refuse(rapidjson::GetParseError_En(result.Code()));
    }
  }

  bool Int(int value) { return Double(value); }
  bool Uint(unsigned value) { return Double(value); }
  bool Int64(std::int64_t value) { return Double(static_cast<double>(value)); }
  bool Uint64(std::uint64_t value) { return Double(static_cast<double>(value)); }
  bool Double(double value) {
    Frame& frame = frames_.back();
    if (frame.context == Context::coordinates || frame.context == Context::bbox) {
      if (count_ < numbers_.size()) numbers_[count_] = number_just_read(value);
      ++count_;
    } else if (frame.context == Context::properties) {
      if (survey_ != nullptr) survey_->add_value(field_, value);
      if (!pair_values_.empty()) keep_value(number_just_read(value));
    } else if (frame.context == Context::inner) {
      // Any two numbers in a row may be a position.
      if (const auto before = std::exchange(inner_number_, value); before && survey_ != nullptr)
        survey_->add_inner_position(field_, {*before, value});
    } else if (frame.context == Context::crs && key_ == "code") {
      crs_.name = "EPSG:" + fixed(value, 0);
    } else if (frame.context == Context::feature && key_ == "id" && editor_ != nullptr) {
      editor_->name_feature(token());
    }
    stream_.mark();
    return true;
  }

  bool String(const char* letters, rapidjson::SizeType length, bool /*copy*/) {
    const std::string_view text{letters, length};
    Frame& frame = frames_.back();
    if (frame.context == Context::properties) {
      if (survey_ != nullptr) survey_->add_value(field_, text);
      if (!pair_values_.empty() && stream_.behind().ends_with(cat(text, '"')))
        keep_value(read_value(text, stream_.Tell() - 1 - length));
    } else if (frame.context == Context::crs &&
               (key_ == "name" || key_ == "urn" || key_ == "href" || key_ == "code")) {
      crs_.name = cat(key_ == "code" ? "EPSG:" : "", text);
      if (key_ == "name") crs_.name_range = {key_end_, stream_.Tell()};
    } else if (frame.context == Context::feature && key_ == "type" && frame.is_root) {
      is_geojson = is_geojson || is_geojson_type(text);
      frame.is_not_geometry = lower(text).starts_with("feature");
    } else if (frame.context == Context::feature && key_ == "id" && editor_ != nullptr) {
      editor_->name_feature(text);
    } else if (is_object(frame) && key_ == "crs") {
      crs_ = {cat(text), key_end_};
      end_crs();
    }
    return Default();
  }

  bool Null() {
    if (is_object(frames_.back()) && key_ == "crs") {
      crs_ = {"", key_end_};
      end_crs();
    }
    return Default();
  }

  bool Default() {
    if (frames_.back().context == Context::coordinates) refuse_position();
    stream_.mark();
    return true;
  }

  bool Key(const char* letters, rapidjson::SizeType length, bool /*copy*/) {
    key_.assign(letters, length);
    key_end_ = stream_.Tell();
    Frame& frame = frames_.back();
    if (frame.context == Context::properties && survey_ != nullptr) field_ = survey_->field_named(key_);
    if (const auto start = std::exchange(frame.crs_place, std::nullopt))
      editor_->replace(*start, *start, cat("\"crs\": ", crs_object(), ','));
    stream_.mark();
    return true;
  }

  bool StartObject() {
    const Frame& parent = frames_.back();
    const bool is_root = parent.context == Context::top;
    if (parent.context == Context::coordinates) refuse_position();
    if (is_root || parent.context == Context::features) {
      push(Context::feature).is_root = is_root;
      frames_.back().is_not_geometry = !is_root;
      if (editor_ != nullptr) editor_->begin_feature(features_ + 1);
      if (editor_ != nullptr && is_root && !expected_.has_crs_at_root && !crs_name_.empty())
        frames_.back().crs_place = stream_.Tell();
    } else if (parent.context == Context::geometries ||
               (parent.context == Context::feature && key_ == "geometry" && !parent.is_collection)) {
      push(Context::geometry);
    } else if (is_object(parent) && key_ == "crs") {
      crs_ = {"", key_end_};
      push(Context::crs);
    } else if (parent.context == Context::feature && key_ == "properties" && with_fields_ &&
               !parent.is_collection) {
      push(Context::properties);
    } else {
      push(inside(parent.context));
    }
    if (is_object(frames_.back()) && follows_bounds()) editor_->open_bounds();
    return true;
  }

  bool StartArray() {
    Frame& parent = frames_.back();
    Context context = inside(parent.context);
    if (parent.context == Context::coordinates) {
      if (count_ > 0) refuse_position();
      context = Context::coordinates;
    } else if (parent.context == Context::top && frames_.size() == 1) {
      context = Context::top;
    } else if (is_object(parent) && key_ == "bbox") {
      context = Context::bbox;
    } else if (parent.context == Context::feature && key_ == "features") {
      parent.is_collection = parent.is_not_geometry = true;
      context = Context::features;
    } else if (is_object(parent) && !parent.is_not_geometry &&
               (key_ == "coordinates" || key_ == "geometries")) {
      context = key_ == "coordinates" ? Context::coordinates : Context::geometries;
    }
    count_ = 0;
    push(context);
    return true;
  }

  bool EndArray(rapidjson::SizeType /*count*/) {
    const Context context = frames_.back().context;
    frames_.pop_back();
    if (context == Context::coordinates && count_ > 0) add_vertex();
    if (context == Context::bbox && (count_ == 4 || count_ == 6)) add_bbox();

    count_ = 0;
    stream_.mark();
    return true;
  }

  bool EndObject(rapidjson::SizeType /*count*/) {
    const Frame frame = frames_.back();
    frames_.pop_back();
    if (frame.context == Context::crs && frames_.back().context != Context::crs) end_crs();
    if (frame.context == Context::properties && editor_ != nullptr) add_fields();
    if (is_object(frame) && follows_bounds()) close_bounds(frame);
    if (is_object(frame)) count_placed(frame);
    if (frame.context == Context::feature && !frame.is_collection) {
      ++features_;
      is_geojson = is_geojson || (!frame.is_root && vertices_ > frame.vertices_before);
      if (survey_ != nullptr) survey_->end_feature();
      if (editor_ != nullptr) editor_->settle();
      // The crs may come last. Only a conversion, which reads the rest, may go without it.
      if (may_stop_ && vertices_ > 0 && stream_.Tell() > EndOfStart::start_bytes &&
          (crs_names.empty() ? with_fields_ : !has_bare_vertices()))
        throw EndOfStart{};
    }
    stream_.mark();
    return true;
  }

  Outline outline;
  bool is_geojson = false;
  /// The first few.
  std::set<std::string> crs_names;
  /// Some vertices are in no object that has a crs.
  bool has_bare_vertices() const {
    return placed_vertices_ < vertices_ && !(frames_.size() > 1 && frames_[1].has_crs);
  }

 private:
  enum class Context : std::uint8_t {
    top,
    feature,
    geometry,
    features,
    geometries,
    coordinates,
    bbox,
    crs,
    properties,
    /// Within the value of a property or of a foreign member.
    inner,
    other
  };
  struct Frame {
    Context context;
    bool is_root = false;
    bool is_collection = false;
    bool is_not_geometry = false;
    bool has_crs = false;
    std::size_t vertices_before = 0;
    std::size_t placed_before = 0;
    /// Where a crs member is still to be added.
    std::optional<std::uint64_t> crs_place;
    std::optional<Box> bbox;
  };
  struct StatedCrs {
    std::string name;
    std::uint64_t key_end = 0;
    std::optional<std::pair<std::uint64_t, std::uint64_t>> name_range;
  };

  static bool is_object(const Frame& frame) {
    return frame.context == Context::feature || frame.context == Context::geometry;
  }
  Context inside(Context parent) const {
    if (parent == Context::crs) return parent;
    const bool is_value = parent == Context::properties || parent == Context::inner ||
                          parent == Context::feature || parent == Context::geometry;
    return is_value && with_fields_ ? Context::inner : Context::other;
  }
  Frame& push(Context context) {
    if (frames_.size() > max_depth) refuse_depth();
    if (context == Context::inner && frames_.back().context != context) {
      inner_number_.reset();
      if (survey_ != nullptr && is_object(frames_.back())) field_ = survey_->field_named(key_);
    }
    stream_.mark();
    return frames_.emplace_back(
        Frame{.context = context, .vertices_before = vertices_, .placed_before = placed_vertices_});
  }

  [[noreturn]] void refuse(const std::string& cause) const {
    refuse_line(line_at(path_, stream_.Tell()), cause);
  }
  [[noreturn]] void refuse_position() const { refuse(tr("a position is not made of two numbers or more")); }

  std::string_view token() const {
    const std::string_view behind = stream_.behind();
    std::size_t start = behind.size();
    while (start > 0 && behind[start - 1] > ' ' && behind[start - 1] != ',' && behind[start - 1] != '[' &&
           behind[start - 1] != ':')
      --start;
    return behind.substr(start);
  }
  Number number_just_read(double value) const {
    if (editor_ == nullptr) return {value};
    const std::string_view text = token();
    return number_of(text, stream_.Tell() - text.size(), value);
  }

  void add_vertex() {
    if (count_ < 2 || !std::isfinite(numbers_[0].value + numbers_[1].value)) refuse_position();
    const bool has_height = count_ > 2 && std::isfinite(numbers_[2].value);
    ++vertices_;
    if (survey_ != nullptr)
      survey_->add_vertex({numbers_[0].value, numbers_[1].value, has_height ? numbers_[2].value : 0},
                          has_height);
    if (editor_ == nullptr) return;
    editor_->add_vertex(*job_->transform, numbers_[0], numbers_[1], has_height ? &numbers_[2] : nullptr);
    editor_->settle();
  }

  bool follows_bounds() const {
    return editor_ != nullptr && expected_.has_bounds &&
           (job_->transform->moves_points() || job_->transform->converts_heights());
  }
  void add_bbox() {
    outline.has_bounds = true;
    if (!follows_bounds()) return;
    const std::size_t axes = count_ / 2;
    frames_.back().bbox = {numbers_[0].value, numbers_[1].value, numbers_[axes].value,
                           numbers_[axes + 1].value};
    for (std::size_t i = 0; i < count_; ++i)
      editor_->add_bound(*job_->transform, numbers_[i], i % axes, i >= axes);
  }
  void close_bounds(const Frame& frame) {
    if (frame.bbox && vertices_ == frame.vertices_before) editor_->add_corners(*job_->transform, *frame.bbox);
    editor_->close_bounds();
  }

  void count_placed(const Frame& frame) {
    if (frame.has_crs) placed_vertices_ = frame.placed_before + vertices_ - frame.vertices_before;
  }
  std::string crs_object() const {
    return cat(R"({ "type": "name", "properties": { "name": )", json_text(crs_name_), " } }");
  }
  void end_crs() {
    Frame& owner = frames_.back();
    owner.has_crs = !crs_.name.empty();
    outline.has_crs_at_root = outline.has_crs_at_root || owner.is_root;
    if (owner.has_crs && crs_names.size() < 8) crs_names.insert(crs_.name);
    if (editor_ == nullptr || crs_name_.empty()) return;
    auto [start, end] = crs_.name_range.value_or(std::pair{crs_.key_end, stream_.Tell()});
    if (!source_) source_.emplace(path_);
    while (contains(" \t\r\n:", source_->at(start, 1))) ++start;
    editor_->replace(start, end, crs_.name_range ? json_text(crs_name_) : crs_object());
  }

  void keep_value(const std::optional<Number>& number) {
    for (std::size_t i = 0; i < pair_values_.size(); ++i) {
      if (key_ == job_->field_pairs[i].x.name) pair_values_[i][0] = number;
      if (key_ == job_->field_pairs[i].y.name) pair_values_[i][1] = number;
    }
  }
  void add_fields() {
    for (std::size_t i = 0; i < pair_values_.size(); ++i) {
      const auto [x, y] = std::exchange(pair_values_[i], {});
      editor_->add_fields(*job_->transform, job_->field_pairs[i], x, y);
    }
  }

  fs::path path_;
  JsonStream stream_;
  Survey* survey_ = nullptr;
  Outline expected_;
  TextEditor* editor_ = nullptr;
  const LayerJob* job_ = nullptr;
  bool with_fields_;
  bool may_stop_ = false;
  /// Empty if the result needs none.
  std::string crs_name_;
  std::vector<std::array<std::optional<Number>, 2>> pair_values_;
  std::optional<SourceFile> source_;

  std::vector<Frame> frames_{{Context::top}};
  std::string key_;
  std::uint64_t key_end_ = 0;
  std::size_t field_ = 0;
  std::optional<double> inner_number_;
  std::array<Number, 6> numbers_{};
  std::size_t count_ = 0;
  StatedCrs crs_;
  std::size_t features_ = 0;
  std::size_t vertices_ = 0;
  std::size_t placed_vertices_ = 0;
};

std::optional<Files> claim(Folder& folder, const fs::path& name) {
  const std::string& text = folder.text(name);
  const std::size_t start = text.find_first_not_of("[\x1E \t\r\n");
  const bool is_json =
      start != npos && text[start] == '{' && text.find('"') == text.find_first_not_of(" \t\r\n", start + 1);
  if (!has_extension(name, own_extensions) && (!is_json || text.find("projjson") < 100)) return std::nullopt;
  return Files{name};
}

Layer layer_of(const Dataset& dataset, const Walker& walker, const Survey& survey,
               route::Elsewhere& elsewhere) {
  Layer layer{dataset.name.stem().string()};
  survey.describe(layer);
  layer.details = walker.outline;
  std::set<std::string> systems;
  for (const std::string& name : walker.crs_names) {
    const auto codes = codes_in(name);
    systems.insert(codes.size() == 1 ? codes[0].text() : printable(name));
  }
  if (!systems.empty() && walker.has_bare_vertices()) systems.insert("EPSG:4326");
  if (systems.size() > 1) {
    layer.fault = {"doubtful_system",
                   tr("its features are in different systems, {systems}: save each in a file of its own",
                      {{"systems", joined({systems.begin(), systems.end()}, ", ")}})};
  } else if (!systems.empty()) {
    state_system(layer, *walker.crs_names.begin(), tr("its crs member"), elsewhere);
  }
  // Programs also name WGS 84, or nothing, when they do not know.
  const auto centre = layer.centre();
  if (centre && route::geometry_of(*centre) != Geometry::geographic) {
    if (layer.code && layer.code->text == "EPSG:4326") layer.code.reset();
  } else if (systems.empty() && centre) {
    layer.code = {"EPSG:4326", tr("GeoJSON's default")};
  }
  return layer;
}

std::vector<Layer> inspect(const Dataset& dataset, const Inspection& inspection) {
  const bool is_named_so = has_extension(dataset.name, own_extensions);
  if (is_named_so || contains(plain_head(head_of(dataset.path())), "\"coordinates\""))
    refuse_utf16(dataset.path());
  Survey survey;
  Walker walker{dataset, survey, inspection};
  bool is_partial = false;
  try {
    walker.run();
  } catch (const EndOfStart&) {
    is_partial = true;
  } catch (const DatasetError& error) {
    if (walker.is_geojson || is_named_so || error.code() == "limit") throw;
  }
  if (!walker.is_geojson && is_named_so && (survey.has_vertices() || file_size(dataset.path()) == 0))
    refuse_damaged(tr("it holds no GeoJSON object"));
  if (!walker.is_geojson) return loose_coordinates_in(head_of(dataset.path()));
  Layer layer = layer_of(dataset, walker, survey, inspection.elsewhere);
  layer.is_partial = is_partial;
  return {layer};
}

Written write(const Conversion& conversion) {
  const Dataset& dataset = conversion.dataset;
  LayerJob& job = conversion.jobs[0];
  const route::Crs& target = job.transform->target();
  const auto codes = codes_of(target);
  const bool is_default = target.code() == "EPSG:4326";
  const std::string name = is_default      ? "urn:ogc:def:crs:OGC:1.3:CRS84"
                           : codes.empty() ? texts_of(target, job.transform->elsewhere()).wkt1
                                           : urn_of(codes);
  const bool names_one =
      job.layer.definition || job.layer.code || std::any_cast<Outline>(job.layer.details).has_crs_at_root;
  TextEditor editor{dataset.path(), conversion.result(dataset.name), conversion.advanced};
  Survey survey;
  Walker walker{dataset, job.layer.is_partial ? &survey : nullptr, editor, job,
                is_default && !names_one ? "" : name};
  walker.run();
  editor.finish();
  report_unconverted_rows(job, editor.unconverted_rows());
  if (walker.outline.is_sequence && !is_default) {
    job.warnings.push_back(
        tr("GDAL and QGIS take any GeoJSON sequence for WGS 84: give them its system yourself"));
  }
  if (!job.layer.is_partial || walker.outline != std::any_cast<Outline>(job.layer.details))
    return {dataset.name};
  return {dataset.name, {}, {layer_of(dataset, walker, survey, job.transform->elsewhere())}};
}

}  // namespace
}  // namespace geojson

constinit const Format geojson_format{.claim = geojson::claim,
                                      .inspect = geojson::inspect,
                                      .write = geojson::write,
                                      .category = Category::unknown_format};

}  // namespace proj_ign::datasets
