// GML, with one layer for each system that its geometries name.
#include <deque>

#include "base/files.h"
#include "base/wording.h"
#include "datasets/crs/spellings.h"
#include "datasets/crs/stated.h"
#include "datasets/editing/fields.h"
#include "datasets/editing/survey.h"
#include "datasets/editing/text_editor.h"
#include "datasets/formats.h"
#include "datasets/gml/reader.h"
#include "datasets/loose_coordinates.h"

namespace proj_ign::datasets {
namespace gml {
namespace {

constexpr std::size_t max_schema_bytes = std::size_t{1} << 26U;

/// What the first reading tells the second.
struct Outline {
  std::size_t system;
  bool has_envelopes;
};

Box box_of(const Envelope& envelope, const System& system) {
  const Vec3 low = envelope.corners[0].vertex(system).position;
  const Vec3 high = envelope.corners[1].vertex(system).position;
  return {low.x, low.y, high.x, high.y};
}

/// Calls `change` on what stands between each `before` and the next `after`.
void for_each_between(std::string& text, std::string_view before, std::string_view after,
                      const std::function<std::optional<std::string>(const std::string&)>& change) {
  for (std::size_t at = 0; (at = text.find(before, at)) != npos; ++at) {
    const std::size_t start = at + before.size();
    const std::size_t end = text.find(after, start);
    if (end == npos) return;
    if (const auto changed = change(text.substr(start, end - start))) {
      text.replace(start, end - start, *changed);
    } else {
      text.erase(at, end + after.size() - at);
    }
  }
}

std::string system_in_gfs(const Dataset& dataset) {
  const fs::path* gfs = dataset.file_with(".gfs");
  std::string text = gfs != nullptr ? read_file(dataset.folder / *gfs, max_schema_bytes) : "";
  std::vector<std::string> names;
  for_each_between(text, "<SRSName>", "</SRSName>",
                   [&](const std::string& name) { return names.emplace_back(name); });
  return !names.empty() && std::ranges::count(names, names[0]) == std::ssize(names) ? names[0] : "";
}

class Inspector : public Reader {
 public:
  Inspector(const Dataset& dataset, const Inspection& inspection)
      : Reader{dataset.path(), inspection.elsewhere},
        dataset_{dataset},
        elsewhere_{inspection.elsewhere},
        with_fields_{inspection.depth == Depth::fields},
        may_stop_{EndOfStart::applies(inspection, dataset)} {
    wants_values = with_fields_;
  }

  bool has_envelopes() const { return has_envelopes_; }

  std::vector<Layer> layers() {
    Layer whole;
    all_.describe(whole);
    std::vector<Layer> found;
    for (const std::size_t system : order_) {
      Layer& layer = found.emplace_back(Layer{order_.size() == 1 ? ""
                                              : system == 0      ? "(no srsName)"
                                                                 : printable(systems()[system].name)});
      parts_[system].survey.end_feature();
      parts_[system].survey.describe(layer);
      layer.features = members_ > 0 ? parts_[system].members : parts_[system].geometries;
      if (!layer.extent) layer.extent = parts_[system].lone_envelope;
      layer.fields = whole.fields;
      layer.details = Outline{system, has_envelopes_};
      if (system != 0) {
        state_system(layer, systems()[system].name, tr("its srsName"), elsewhere_);
      } else if (const std::string name = system_in_gfs(dataset_); !name.empty()) {
        state_system(layer, name, tr("its .gfs file"), elsewhere_);
      }
    }
    if (!found.empty()) found[0].features = found[0].features.value_or(0) + bare_members_;
    return found;
  }

 protected:
  void vertex(std::size_t system, const Position& position) override {
    const auto [place, has_height] = position.vertex(systems()[system]);
    survey_of(system).add_vertex(place, has_height);
    if (with_fields_) all_.add_vertex(place, has_height);
    if (touched_.empty() || (touched_.back() != system && std::ranges::count(touched_, system) == 0))
      touched_.push_back(system);
  }

  void value(std::string_view name, std::string_view letters,
             std::optional<std::uint64_t> /*offset*/) override {
    if (with_fields_) all_.add_value(all_.field_named(name), letters);
  }

  void end_feature(bool is_member) override {
    members_ += is_member ? 1 : 0;
    if (touched_.empty()) {
      bare_members_ += is_member ? 1 : 0;
    } else {
      ++(is_member ? parts_[touched_[0]].members : parts_[touched_[0]].geometries);
    }
    for (const std::size_t system : touched_) parts_[system].survey.end_feature();
    touched_.clear();
    all_.end_feature();
    if (may_stop_ && !order_.empty() && offset() > EndOfStart::start_bytes) throw EndOfStart{};
  }

  void attribute_pair(std::string_view name, Vec3 pair) override {
    if (with_fields_) all_.add_inner_position(all_.field_named(cat('@', name)), pair);
  }

  void envelope(const Envelope& /*envelope*/) override { has_envelopes_ = true; }
  void close_bounds(const Envelope* lone) override {
    const Box box = lone != nullptr ? box_of(*lone, systems()[lone->system]) : Box{};
    if (box == Box{} || box.west > box.east) return;
    survey_of(lone->system);
    parts_[lone->system].lone_envelope = box;
  }

 private:
  struct Part {
    Survey survey;
    std::size_t members = 0;
    std::size_t geometries = 0;
    Box lone_envelope;
  };

  Survey& survey_of(std::size_t system) {
    if (parts_.size() <= system) parts_.resize(system + 1);
    if (!parts_[system].survey.has_vertices() && std::ranges::count(order_, system) == 0)
      order_.push_back(system);
    return parts_[system].survey;
  }

  const Dataset& dataset_;
  route::Elsewhere& elsewhere_;
  bool with_fields_;
  bool may_stop_;
  std::deque<Part> parts_;
  /// The systems that are used, in the order of their first use.
  std::vector<std::size_t> order_;
  std::vector<std::size_t> touched_;
  Survey all_;
  std::size_t members_ = 0;
  std::size_t bare_members_ = 0;
  bool has_envelopes_ = false;
};

std::string xml_text(const std::string& text) {
  std::string escaped;
  for (const char letter : text)
    escaped += contains("&<>\"'", cat(letter)) ? cat("&#", static_cast<int>(letter), ';') : cat(letter);
  return escaped;
}

/// The target, spelt as the source was where that leaves no doubt on the order of the axes.
System renamed(const System& old, const LayerTransform& transform) {
  const auto codes = codes_of(transform.target());
  const route::CrsTexts texts = texts_of(transform.target(), transform.elsewhere());
  System system{"", texts.has_north_first && !codes.empty(), transform.target().has_heights() ? 3U : 2U};
  const std::string small = lower(old.name);
  if (codes.empty()) {
    system.name = xml_text(texts.wkt1);
  } else if (codes.size() > 1 || texts.has_north_first || small.starts_with("urn:") ||
             (small.starts_with("http") && codes[0].authority != "EPSG")) {
    system.name = urn_of(codes);
  } else if (small.starts_with("http")) {
    system.name = (contains(small, ".xml#") ? "http://www.opengis.net/gml/srs/epsg.xml#"
                                            : "http://www.opengis.net/def/crs/EPSG/0/") +
                  codes[0].code;
  } else {
    system.name = codes[0].text();
  }
  return system;
}

class Editor final : public Inspector {
 public:
  explicit Editor(const Conversion& conversion)
      : Inspector{conversion.dataset,
                  {conversion.jobs[0].transform->elsewhere(),
                   conversion.jobs[0].layer.is_partial ? Depth::fields : Depth::system}},
        jobs_{conversion.jobs},
        follows_bounds_{std::any_cast<Outline>(jobs_[0].layer.details).has_envelopes},
        editor_{conversion.dataset.path(), conversion.result(conversion.dataset.name), conversion.advanced} {
    has_pairs_ = std::ranges::any_of(jobs_, [](const LayerJob& job) { return !job.field_pairs.empty(); });
    wants_values = wants_values || has_pairs_;
  }

  void run() {
    read();
    editor_.finish();
    report_unconverted_rows(jobs_[0], editor_.unconverted_rows());
  }

 private:
  struct Change {
    const LayerJob* job;
    System system;
  };

  /// An envelope may have a system that no geometry has.
  const Change& change_of(std::size_t system) {
    while (changes_.size() <= system) {
      const System& old = systems()[changes_.size()];
      const auto job = std::ranges::find(jobs_, changes_.size(), [](const LayerJob& each) {
        return std::any_cast<Outline>(each.layer.details).system;
      });
      const bool stays = job != jobs_.end() && !job->is_to_convert;
      const LayerJob& own = job != jobs_.end() ? *job : jobs_[0];
      changes_.push_back({&own, stays ? old : renamed(old, *own.transform)});
    }
    return changes_[system];
  }

  void begin_feature(std::string_view id) override {
    editor_.begin_feature(++features_);
    editor_.name_feature(id);
  }

  void vertex(std::size_t system, const Position& position) override {
    Inspector::vertex(system, position);
    const System& old = systems()[system];
    const Change& change = change_of(system);
    editor_.add_vertex(*change.job->transform, position.x(old), position.y(old),
                       position.size > 2 ? &position.numbers[2] : nullptr,
                       old.has_north_first != change.system.has_north_first);
    if (feature_job_ == nullptr) feature_job_ = change.job;
    // A field that came before may still be waiting for the other of its pair.
    if (!has_pairs_) editor_.settle();
  }

  void arc(bool is_circle) override { editor_.add_arc(is_circle); }

  void centred_arc(std::size_t system, const CentredArc& arc) override {
    const LayerTransform& transform = *change_of(system).job->transform;
    if (transform.moves_points() && (transform.gives_angles() || transform.changes_unit()))
      throw DatasetError{"not_converted",
                         tr("it has arcs that are given by their centre, which need projected systems")};
    const Vertex centre = arc.centre.vertex(systems()[system]);
    const LocalMap map = transform.around(centre.position);
    const auto rewrite = [&](const Number& old, double value, int least) {
      const auto decimals = static_cast<std::uint8_t>(std::clamp<int>(old.decimals, least, 12));
      if (transform.moves_points())
        editor_.replace(old.offset, old.end(), number_text(value, {decimals, decimals}));
    };
    for (const auto& [angle, degrees] : arc.angles)
      rewrite(angle, map.turned(angle.value * degrees) / degrees, 7);
    if (!arc.radius) return;
    rewrite(*arc.radius, arc.radius->value * map.x_scale(), 4);
    // The bounds take the whole circle.
    for (const Vec3 way : {Vec3{1, 0}, Vec3{0, 1}, Vec3{-1, 0}})
      editor_.add_position(transform, {centre.position + arc.radius->value * way, centre.has_height});
    editor_.add_arc(true);
  }

  void value(std::string_view name, std::string_view letters, std::optional<std::uint64_t> offset) override {
    Inspector::value(name, letters, offset);
    if (const auto number = offset && has_pairs_ ? read_value(letters, *offset) : std::nullopt)
      values_.emplace_back(name, *number);
  }

  void end_feature(bool is_member) override {
    Inspector::end_feature(is_member);
    const auto value_of = [&](const Field& field) {
      const auto found = std::ranges::find(values_, field.name, &std::pair<std::string, Number>::first);
      return found == values_.end() ? std::nullopt : std::optional{found->second};
    };
    const LayerJob& job = feature_job_ != nullptr ? *feature_job_ : jobs_[0];
    for (const FieldPair& pair : job.field_pairs)
      editor_.add_fields(*job.transform, pair, value_of(pair.x), value_of(pair.y));
    values_.clear();
    feature_job_ = nullptr;
    editor_.settle();
  }

  void open_bounds() override {
    if (follows_bounds_) editor_.open_bounds();
  }

  void envelope(const Envelope& envelope) override {
    Inspector::envelope(envelope);
    if (!follows_bounds_) return;
    const Change& change = change_of(envelope.system);
    for (const Position& corner : envelope.corners) {
      for (std::size_t i = 0; i < std::min<std::size_t>(corner.size, 3); ++i) {
        editor_.add_bound(*change.job->transform, corner.numbers[i],
                          i < 2 && change.system.has_north_first ? 1 - i : i,
                          &corner != envelope.corners.data());
      }
    }
  }

  void close_bounds(const Envelope* lone) override {
    Inspector::close_bounds(lone);
    if (lone != nullptr)
      editor_.add_corners(*change_of(lone->system).job->transform, box_of(*lone, systems()[lone->system]));
    if (follows_bounds_) editor_.close_bounds();
  }

  void add_attribute(const std::string& text) {
    editor_.replace(end_of_attributes(), end_of_attributes(), text);
  }

  void system_named(std::size_t system, std::optional<std::size_t> attribute) override {
    const std::string& name = change_of(system).system.name;
    if (name == systems()[system].name) return;
    if (!attribute) return add_attribute(cat(" srsName=\"", name, '"'));
    const auto [start, end] = value_range(*attribute);
    editor_.replace(start, end, name);
  }

  void axes_named(std::size_t system, std::size_t attribute) override {
    const Change& change = change_of(system);
    if (!change.job->transform->changes_unit() &&
        change.system.has_north_first == systems()[system].has_north_first)
      return;
    const auto [start, end] = attribute_range(attribute);
    editor_.replace(start, end, "");
  }

  void dimension_implied(std::size_t system, std::size_t dimension) override {
    if (change_of(system).system.dimension != systems()[system].dimension)
      add_attribute(cat(" srsDimension=\"", dimension, '"'));
  }

  std::span<LayerJob> jobs_;
  bool follows_bounds_;
  bool has_pairs_ = false;
  TextEditor editor_;
  std::deque<Change> changes_;
  std::size_t features_ = 0;
  const LayerJob* feature_job_ = nullptr;
  std::vector<std::pair<std::string, Number>> values_;
};

/// GDAL keeps a layer's system and extent in its .gfs, and the system in a comment of its .xsd.
void write_schemas(const Conversion& conversion, const LayerTransform& transform) {
  for (const fs::path& file : conversion.dataset.files) {
    if (file == conversion.dataset.name) continue;
    std::string text = read_file(conversion.dataset.folder / file, max_schema_bytes);
    const auto rename = [&](const std::string& old) { return renamed({old}, transform).name; };
    for_each_between(text, "<!-- srsName=\"", "\"", rename);
    for_each_between(text, "<SRSName>", "</SRSName>", rename);
    for (const char* side : {"ExtentXMin>", "ExtentXMax>", "ExtentYMin>", "ExtentYMax>"})
      for_each_between(text, cat('<', side), cat("</", side),
                       [](const std::string&) { return std::nullopt; });
    conversion.write(file, text);
  }
}

std::optional<Files> claim(Folder& folder, const fs::path& name) {
  const std::string& text = folder.text(name);
  const bool is_gml =
      text.starts_with('<') && !has_extension(name, ".xsd .gfs .html .htm .xsl .xslt") &&
      (contains(text, "opengis.net/gml") || contains(text, "<gml:") || contains(text, " srsname="));
  if (!is_gml && !has_extension(name, ".gml")) return std::nullopt;
  return folder.with_companions(name, ".xsd .gfs");
}

std::vector<Layer> inspect(const Dataset& dataset, const Inspection& inspection) {
  Inspector inspector{dataset, inspection};
  bool is_partial = false;
  try {
    inspector.read();
  } catch (const EndOfStart&) {
    is_partial = true;
  }
  std::vector<Layer> layers = inspector.layers();
  for (Layer& layer : layers) layer.is_partial = is_partial;
  return layers.empty() ? loose_coordinates_in(head_of(dataset.path())) : layers;
}

Written write(const Conversion& conversion) {
  const LayerJob& first = conversion.jobs[0];
  Editor editor{conversion};
  editor.run();
  write_schemas(conversion, *first.transform);
  if (!first.layer.is_partial ||
      editor.has_envelopes() != std::any_cast<Outline>(first.layer.details).has_envelopes)
    return {conversion.dataset.name};
  return {conversion.dataset.name, {}, editor.layers()};
}

}  // namespace
}  // namespace gml

constinit const Format gml_format{
    .claim = gml::claim, .inspect = gml::inspect, .write = gml::write, .category = Category::unknown_format};

}  // namespace proj_ign::datasets
