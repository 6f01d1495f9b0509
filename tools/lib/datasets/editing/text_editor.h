// Copies a text file, with new numbers spliced in where a parser says that the old ones are. The parser goes
// on while another thread transforms and writes what it has found.
#pragma once

#include <array>
#include <functional>
#include <future>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "datasets/editing/bounds.h"
#include "datasets/editing/files.h"
#include "datasets/editing/number.h"

namespace proj_ign::datasets {

struct StatedBound;

struct FieldValue {
  FieldValue(const Number& its_number, std::optional<std::uint8_t> its_decimals = std::nullopt)
      : number{its_number}, decimals{its_decimals} {}

  Number number;
  /// If the type of its column fixes them.
  std::optional<std::uint8_t> decimals;
};

/// Its errors are DataErrors, and may come from a later call than the one that caused them.
class TextEditor {
 public:
  /// Without a `result`, it only checks.
  TextEditor(const std::filesystem::path& source, const std::filesystem::path& result,
             std::function<void(double)> advanced);
  TextEditor(const TextEditor&) = delete;
  TextEditor& operator=(const TextEditor&) = delete;
  ~TextEditor();

  /// A feature is known by its identifier, which may come after its vertices, or else by its number.
  void begin_feature(std::size_t number);
  void name_feature(std::string_view id);

  /// If `swaps`, the new X is written in the place of the old Y, and the reverse.
  void add_vertex(const LayerTransform& transform, const Number& x, const Number& y,
                  const Number* z = nullptr, bool swaps = false);
  /// A row's values of a pair of fields. Either may be missing.
  void add_fields(const LayerTransform& transform, const FieldPair& pair, const std::optional<FieldValue>& x,
                  const std::optional<FieldValue>& y);
  void replace(std::uint64_t offset, std::uint64_t end, std::string text);

  /// The vertices between these two calls make up some bounds, and count in those around them.
  void open_bounds();
  void close_bounds();
  /// A number that states one side of the innermost bounds, before or after their vertices. `axis` is 0, 1
  /// or 2.
  void add_bound(const LayerTransform& transform, const Number& number, std::size_t axis, bool is_high);
  /// Counts in the bounds, and is written nowhere.
  void add_position(const LayerTransform& transform, Vertex vertex);
  /// The same for the corners of bounds that hold no vertex.
  void add_corners(const LayerTransform& transform, const Box& box);
  /// The last three vertices are those of an arc.
  void add_arc(bool is_circle);

  /// Says that whatever is edited next lies after all that was edited so far.
  void settle() {
    if (batch_->edits.size() + batch_->events.size() >= batch_size) hand_over();
  }
  void finish();

  /// These two are known after finish(). The second has the longest new value of each field, by its index.
  std::size_t unconverted_rows() const { return unconverted_rows_; }
  const std::map<std::size_t, std::size_t>& field_widths() const { return field_widths_; }

 private:
  static constexpr std::size_t batch_size = 32768;

  struct Group {
    const LayerTransform* transform;
    bool has_heights;
    bool has_fields;
    route::PointBlock points;
  };
  struct Point {
    std::uint32_t group;
    std::uint32_t index;
    /// As it is written.
    std::array<std::uint8_t, 3> decimals;
  };
  struct Edit {
    enum class Kind : std::uint8_t { coordinate, text, bound };
    std::uint64_t offset;
    std::uint32_t length;
    /// Of a point, a text or a bound.
    std::uint32_t index;
    Kind kind = Kind::coordinate;
    std::uint8_t axis = 0;
    Precision precision;
    char mark = '.';
    std::uint16_t field = 0;
  };
  struct Event {
    enum class Kind : std::uint8_t { open, close, bound, arc, circle } kind;
    /// How many points of the batch come before it.
    std::uint32_t points;
    std::shared_ptr<StatedBound> bound;
  };
  struct Feature {
    std::size_t first_point;
    std::size_t number;
    std::string id;
  };
  struct Batch {
    std::vector<Group> groups;
    std::vector<Point> points;
    std::vector<Edit> edits;
    std::vector<std::string> texts;
    std::vector<std::shared_ptr<StatedBound>> bounds;
    std::vector<Event> events;
    std::vector<Feature> features;

    void clear();
  };
  struct Scope {
    Bounds bounds;
    std::vector<std::shared_ptr<StatedBound>> stated;
  };

  std::uint32_t add_point(const LayerTransform& transform, Vertex vertex, bool is_field,
                          std::array<std::uint8_t, 3> decimals);
  void add_coordinate(const Number& place, std::uint32_t point, std::uint8_t axis, Precision precision);
  void add_event(Event::Kind kind, std::shared_ptr<StatedBound> bound = nullptr);
  void hand_over();
  // These run on the other thread.
  void transform(Batch& batch);
  void follow_bounds(const Batch& batch);
  void close_scope();
  void write(Batch& batch);

  SourceFile source_;
  ResultFile result_;
  std::function<void(double)> advanced_;
  std::array<Batch, 2> batches_;
  Batch* batch_ = batches_.data();
  std::size_t half_filled_rows_ = 0;

  std::uint64_t copied_ = 0;
  std::vector<Scope> scopes_{1};
  std::array<Vec3, 3> last_vertices_{};
  std::size_t unconverted_rows_ = 0;
  std::map<std::size_t, std::size_t> field_widths_;
  std::future<void> writing_;
};

}  // namespace proj_ign::datasets
