#include "grid/text_nodes.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "base/text.h"
#include "grid/figures.h"

namespace proj_ign {
namespace {

constexpr double no_data = std::numeric_limits<double>::quiet_NaN();

/// Fills a grid from the nodes that follow a header.
class NodeReader {
 public:
  NodeReader(Grid& grid, const NodeLayout& layout, Fields& fields, Findings& findings)
      : grid_{grid}, lattice_{grid.lattice}, layout_{layout}, fields_{fields}, findings_{findings} {}

  void read(const Place& header) {
    allocate(header);
    Node node;
    for (Node previous; read_node(node); previous = node) {
      if (layout_.coordinates && !take_place(node)) continue;
      if (rank_ >= lattice_.nodes()) return report_surplus(node, previous);
      const std::size_t index = index_of(rank_++);
      std::copy_n(node.values.begin(), grid_.bands(), &grid_.values[index * grid_.bands()]);
      if (layout_.codes) grid_.precision_codes[index] = node.code;
    }
    if (rank_ < lattice_.nodes()) {
      findings_.error(fields_.place(), tr("too few nodes"),
                      tr("the end of the file before the node at {place}",
                         {{"place", node_name(lattice_, index_of(rank_))}}),
                      tr("{number} more, of the header's {nodes}",
                         {{"number", lattice_.nodes() - rank_}, {"nodes", lattice_.nodes()}}));
    } else if (cut_short_) {
      findings_.error(
          fields_.place(), tr("the file ends inside its last value"), excerpt(*cut_short_),
          tr("{fewest_decimals} decimals, as at every other node", {{"fewest_decimals", fewest_decimals_}}));
    }
  }

 private:
  struct Node {
    std::size_t line = 0;
    double longitude = 0;
    double latitude = 0;
    GridValues values{};
    std::uint8_t code = 0;
  };

  void allocate(const Place& header) {
    const std::size_t per_node = (layout_.coordinates ? 2 : 0) + grid_.bands() + (layout_.codes ? 1 : 0);
    const std::size_t room = (fields_.bytes_left() + 1) / (2 * per_node);
    if (lattice_.nodes() > room) {
      findings_.fatal(header, tr("the header claims more than the file holds"),
                      tr("room for {room} nodes at most", {{"room", room}}), cat(lattice_.nodes()));
    }
    grid_.values.assign(lattice_.nodes() * grid_.bands(), no_data);
    if (layout_.codes) grid_.precision_codes.resize(lattice_.nodes());
    grid_.spline_window = layout_.settings.spline_window;
  }

  std::string_view next_field() { return layout_.one_per_line ? fields_.next_on_line() : fields_.next(); }

  double number(std::string_view field, const char* name) {
    const auto value = field_number(field);
    if (value && is_plausible(*value)) return *value;
    if (value && *value == layout_.settings.nodata) return *value;
    const char* expected = value ? translatable("a number below a million") : translatable("a finite number");
    findings_.error(fields_.place(), tr("bad {name}", {{"name", tr(name)}}), field_found(field),
                    tr(expected));
    return no_data;
  }

  double value_of(std::string_view field, std::size_t band) {
    const double value = number(field, translatable("value"));
    // IGN's two marks need no .xml to be understood: no geoid is 10 km high.
    const bool marked = grid_.kind == GridKind::vertical && std::abs(value) == 9999;
    if (marked || value == layout_.settings.nodata) return layout_.settings.nodata_is_zero ? 0 : no_data;
    return value + layout_.offsets[band];
  }

  std::uint8_t code_of(std::string_view field) {
    const double code = field_number(field).value_or(-1);
    if (code >= 0 && code <= 99 && code == std::floor(code)) return static_cast<std::uint8_t>(code);
    // Where line breaks mean nothing, every later field would be taken for its neighbour.
    const char* expected = translatable("0 to 99: is a field missing?");
    if (!layout_.one_per_line)
      findings_.fatal(fields_.place(), tr("bad precision code"), field_found(field), tr(expected));
    findings_.error(fields_.place(), tr("bad precision code"), field_found(field), tr(expected));
    return 0;
  }

  /// With no code after it, a last value that has lost digits is still a number. Its neighbours give it away,
  /// if there are too many of them to have all kept their decimals by chance.
  void watch_for_cut(std::string_view field) {
    constexpr std::size_t convincing = 200;
    const std::size_t mark = field.find_first_of(".,");
    const std::size_t decimals = mark == std::string_view::npos ? 0 : field.size() - mark - 1;
    if (fields_.bytes_left() != 0) {
      fewest_decimals_ = std::min(fewest_decimals_, decimals);
    } else if (rank_ >= convincing && decimals < fewest_decimals_) {
      cut_short_ = field;
    }
  }

  bool read_node(Node& node) {
    std::string_view field = fields_.next();
    if (field.empty()) return false;
    node.line = fields_.line();
    if (layout_.record_codes) field = next_field();
    if (layout_.coordinates) {
      node.longitude = number(field, translatable("coordinate"));
      node.latitude = number(next_field(), translatable("coordinate"));
      field = next_field();
    }
    for (std::size_t band = 0; band < grid_.bands(); ++band) {
      if (band != 0) field = next_field();
      node.values[band] = value_of(field, band);
    }
    if (layout_.codes) {
      node.code = code_of(next_field());
    } else {
      watch_for_cut(field);
    }
    if (layout_.one_per_line) fields_.rest_of_line();
    return true;
  }

  bool by_columns() const { return layout_.order == 1 || layout_.order == 3; }
  std::size_t flip(std::size_t row) const {
    return layout_.order == 2 || layout_.order == 3 ? lattice_.rows - 1 - row : row;
  }

  /// From a node's rank in the file to its index in the grid.
  std::size_t index_of(std::size_t rank) const {
    const std::size_t column = by_columns() ? rank / lattice_.rows : rank % lattice_.columns;
    const std::size_t row = by_columns() ? rank % lattice_.rows : rank / lattice_.columns;
    return flip(row) * lattice_.columns + column;
  }

  /// The rank of the node at these coordinates, which IGN rounds to as few as three decimals.
  std::optional<std::size_t> rank_at(double longitude, double latitude) const {
    const Position position = lattice_.position_of(longitude, latitude);
    const Position node{std::round(position.column), std::round(position.row)};
    const auto near = [](double steps, double step) {
      return std::abs(steps) <= std::min(0.25, 6e-4 / step);
    };
    if (!lattice_.contains(node) || !near(position.column - node.column, lattice_.longitude_step) ||
        !near(position.row - node.row, lattice_.latitude_step)) {
      return std::nullopt;
    }
    const auto column = static_cast<std::size_t>(std::abs(node.column));
    const std::size_t row = flip(static_cast<std::size_t>(std::abs(node.row)));
    return by_columns() ? column * lattice_.rows + row : row * lattice_.columns + column;
  }

  /// Checks a node's coordinates, and moves to its rank. False for a node to be dropped.
  bool take_place(Node& node) {
    // Many files put the latitude first, and say so nowhere. The first node that can tell decides.
    if (!latitude_first_ && node.longitude != node.latitude) {
      latitude_first_ = !layout_.one_per_line && rank_at(node.longitude, node.latitude) != rank_ &&
                        (rank_at(node.latitude, node.longitude) == rank_ ||
                         (rank_at(node.latitude, node.longitude) && !rank_at(node.longitude, node.latitude)));
    }
    if (latitude_first_.value_or(false)) std::swap(node.longitude, node.latitude);

    const auto found = rank_at(node.longitude, node.latitude);
    const auto resumption = std::exchange(rank_if_mistyped_, std::nullopt);
    if (found && found == resumption) rank_ = *found;
    if (found == rank_ || std::isnan(node.longitude + node.latitude)) return true;
    const bool repeated = found && *found + 1 == rank_;
    if (!repeated && rank_ >= lattice_.nodes()) return true;

    const bool skipped = found && *found > rank_;
    const char* rule = repeated  ? translatable("repeated node")
                       : skipped ? translatable("missing or misplaced node")
                                 : translatable("misplaced node");
    findings_.error(
        {node.line}, tr(rule), place_name(node.longitude, node.latitude),
        rank_ < lattice_.nodes() ? node_name(lattice_, index_of(rank_)) : tr("the end of the file"));
    rank_if_mistyped_ = rank_ + 1;
    if (found && !repeated) rank_ = *found;
    return !repeated;
  }

  void report_surplus(const Node& node, const Node& previous) {
    const bool is_last = Fields{fields_}.next().empty();
    // IGN's gr3df97a.tac ends so.
    if (is_last && !layout_.coordinates && layout_.codes && grid_.bands() == 3 &&
        node.values == previous.values) {
      findings_.warning({node.line}, tr("the last node is written twice"),
                        tr("{number} nodes", {{"number", rank_ + 1}}), cat(rank_));
    } else {
      findings_.error({node.line}, tr("too many nodes"),
                      is_last ? cat(rank_ + 1) : tr("more than {number}", {{"number", rank_ + 1}}),
                      tr("the header's {number}", {{"number", rank_}}));
    }
  }

  Grid& grid_;
  const Lattice& lattice_;
  const NodeLayout& layout_;
  Fields& fields_;
  Findings& findings_;
  std::size_t rank_ = 0;
  /// Where the file goes on if the last node's coordinates were a slip rather than a jump.
  std::optional<std::size_t> rank_if_mistyped_;
  std::optional<bool> latitude_first_;
  std::size_t fewest_decimals_ = std::numeric_limits<std::size_t>::max();
  std::optional<std::string_view> cut_short_;
};

}  // namespace

double header_number(Fields& fields, std::string_view name, Findings& findings) {
  const std::string_view field = fields.next_on_line();
  const auto number = field_number(field);
  if (!number)
    findings.fatal(fields.place(), tr("bad {name}", {{"name", name}}), field_found(field), tr("a number"));
  return *number;
}

Lattice header_lattice(Fields& fields, Findings& findings) {
  const auto number = [&](std::string_view name) { return header_number(fields, name, findings); };
  const Extent extent{number(tr("western limit")),  number(tr("eastern limit")),
                      number(tr("southern limit")), number(tr("northern limit")),
                      number(tr("longitude step")), number(tr("latitude step"))};
  return lattice_from(extent, fields.place(), findings);
}

GridFile read_nodes(GridFormat format, Grid grid, const NodeLayout& layout, const Place& header,
                    Fields& fields, Findings& findings) {
  NodeReader{grid, layout, fields, findings}.read(header);
  GridFile file{format};
  file.add({std::move(grid)});
  return file;
}

}  // namespace proj_ign
