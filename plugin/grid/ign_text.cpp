// IGN's text grids: GR3D ("Repères de référence géodésiques en France", on GR3DF97A), Circé's .tac and .mnt,
// and their ancestor with a three-line header.
#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "base/text.h"
#include "grid/formats.h"

namespace proj_ign {
namespace {

constexpr double no_data = std::numeric_limits<double>::quiet_NaN();

double header_number(Fields& fields, std::string_view name, Findings& findings) {
  const std::string_view field = fields.next_on_line();
  const auto number = field_number(field);
  if (!number) findings.fatal(fields.place(), cat("bad ", name), field_found(field), "a number");
  return *number;
}

int header_choice(Fields& fields, std::string_view name, std::initializer_list<int> choices,
                  Findings& findings) {
  const double number = header_number(fields, name, findings);
  std::string listed;
  for (const int choice : choices) {
    if (number == choice) return choice;
    listed += cat(listed.empty() ? "" : " or ", choice);
  }
  findings.fatal(fields.place(), cat("bad ", name), shortest(number), listed);
}

Lattice header_lattice(Fields& fields, Findings& findings) {
  const auto number = [&](std::string_view name) { return header_number(fields, name, findings); };
  const Extent extent{number("western limit"),  number("eastern limit"),  number("southern limit"),
                      number("northern limit"), number("longitude step"), number("latitude step")};
  return lattice_from(extent, fields.place(), findings);
}

/// How the nodes are written.
struct Layout {
  /// Circé's: 1 runs north then east, 2 east then south, 3 south then east, 4 east then north.
  int order = 1;
  bool coordinates = false;
  bool codes = false;
  bool one_per_line = false;  // and whatever follows on the line is ignored
  bool record_codes = false;
  GridValues offsets{};
  TacSettings settings;
};

/// Fills a grid from the nodes that follow a header.
class NodeReader {
 public:
  NodeReader(Grid& grid, const Layout& layout, Fields& fields, Findings& findings)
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
      findings_.error(fields_.place(), "too few nodes",
                      cat("the end of the file before the node at ", node_name(lattice_, index_of(rank_))),
                      cat(lattice_.nodes() - rank_, " more, of the header's ", lattice_.nodes()));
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
      findings_.fatal(header, "the header claims more than the file holds",
                      cat("room for ", room, " nodes at most"), cat(lattice_.nodes()));
    }
    grid_.values.assign(lattice_.nodes() * grid_.bands(), no_data);
    if (layout_.codes) grid_.precision_codes.resize(lattice_.nodes());
    grid_.spline_window = layout_.settings.spline_window;
  }

  std::string_view next_field() { return layout_.one_per_line ? fields_.next_on_line() : fields_.next(); }

  double number(std::string_view field, std::string_view name) {
    const auto value = field_number(field);
    if (value && is_plausible(*value)) return *value;
    if (value && *value == layout_.settings.nodata) return *value;
    const char* expected = value ? "a number below a million" : "a finite number";
    findings_.error(fields_.place(), cat("bad ", name), field_found(field), expected);
    return no_data;
  }

  double value_of(std::string_view field, std::size_t band) {
    const double value = number(field, "value");
    // IGN's two marks need no .xml to be understood: no geoid is 10 km high.
    const bool marked = grid_.kind == GridKind::vertical && std::abs(value) == 9999;
    if (marked || value == layout_.settings.nodata) return layout_.settings.nodata_is_zero ? 0 : no_data;
    return value + layout_.offsets[band];
  }

  std::uint8_t code_of(std::string_view field) {
    const double code = field_number(field).value_or(-1);
    if (code >= 0 && code <= 99 && code == std::floor(code)) return static_cast<std::uint8_t>(code);
    // Where line breaks mean nothing, every later field would be taken for its neighbour.
    const char* expected = "0 to 99: is a field missing?";
    if (!layout_.one_per_line)
      findings_.fatal(fields_.place(), "bad precision code", field_found(field), expected);
    findings_.error(fields_.place(), "bad precision code", field_found(field), expected);
    return 0;
  }

  bool read_node(Node& node) {
    std::string_view field = fields_.next();
    if (field.empty()) return false;
    node.line = fields_.line();
    if (layout_.record_codes) field = next_field();
    if (layout_.coordinates) {
      node.longitude = number(field, "coordinate");
      node.latitude = number(next_field(), "coordinate");
      field = next_field();
    }
    for (std::size_t band = 0; band < grid_.bands(); ++band) {
      node.values[band] = value_of(band == 0 ? field : next_field(), band);
    }
    if (layout_.codes) node.code = code_of(next_field());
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
    const char* rule = repeated ? "repeated node" : skipped ? "missing or misplaced node" : "misplaced node";
    findings_.error({node.line}, rule, place_name(node.longitude, node.latitude),
                    rank_ < lattice_.nodes() ? node_name(lattice_, index_of(rank_)) : "the end of the file");
    rank_if_mistyped_ = rank_ + 1;
    if (found && !repeated) rank_ = *found;
    return !repeated;
  }

  void report_surplus(const Node& node, const Node& previous) {
    const bool is_last = Fields{fields_}.next().empty();
    // IGN's gr3df97a.tac ends so.
    if (is_last && !layout_.coordinates && layout_.codes && grid_.bands() == 3 &&
        node.values == previous.values) {
      findings_.warning({node.line}, "the last node is written twice", cat(rank_ + 1, " nodes"), cat(rank_));
    } else {
      findings_.error({node.line}, "too many nodes", is_last ? cat(rank_ + 1) : cat("more than ", rank_ + 1),
                      cat("the header's ", rank_));
    }
  }

  Grid& grid_;
  const Lattice& lattice_;
  const Layout& layout_;
  Fields& fields_;
  Findings& findings_;
  std::size_t rank_ = 0;
  /// Where the file goes on if the last node's coordinates were a slip rather than a jump.
  std::optional<std::size_t> rank_if_mistyped_;
  std::optional<bool> latitude_first_;
};

GridFile read_nodes(GridFormat format, Grid grid, const Layout& layout, const Place& header, Fields& fields,
                    Findings& findings) {
  NodeReader{grid, layout, fields, findings}.read(header);
  GridFile file{format};
  file.add({std::move(grid)});
  return file;
}

/// Which optional columns the lines of a GR3D file have, judging by the first.
Layout gr3d_layout(Fields fields, const Lattice& lattice) {
  std::vector<std::string_view> line;
  for (auto field = fields.next(); !field.empty() && line.size() < 8; field = fields.next_on_line()) {
    line.push_back(field);
  }
  const auto corner_at = [&](std::size_t column) {
    const auto is = [&](std::size_t at, double value) {
      return at < line.size() && std::abs(field_number(line[at]).value_or(no_data) - value) < 1e-3;
    };
    return is(column, lattice.west) && is(column + 1, lattice.south);
  };
  Layout layout{.coordinates = true, .one_per_line = true};
  const bool padded = !line.empty() && line[0].starts_with("000");
  layout.record_codes = padded || line.size() == 8 || (!corner_at(0) && corner_at(1));
  layout.codes = line.size() > (layout.record_codes ? 6U : 5U);
  // A first line that has lost its code must not strip the whole grid of its own.
  fields.rest_of_line();
  std::size_t second_line = 0;
  for (auto field = fields.next(); !field.empty(); field = fields.next_on_line()) ++second_line;
  layout.codes = layout.codes || second_line > (layout.record_codes ? 6U : 5U);
  return layout;
}

/// The text between <NAME> and the next tag, lowered like `xml`.
std::optional<std::string_view> element(std::string_view xml, std::string_view name) {
  const std::string tag = cat('<', name, '>');
  const std::size_t start = xml.find(tag);
  if (start == std::string_view::npos) return std::nullopt;
  xml.remove_prefix(start + tag.size());
  return trim(xml.substr(0, xml.find('<')));
}

std::string without_comments(std::string_view xml) {
  std::string out;
  for (std::size_t start = 0; (start = xml.find("<!--")) != std::string_view::npos;) {
    out += xml.substr(0, start);
    xml.remove_prefix(std::min(xml.find("-->", start + 1), xml.size()));
  }
  return out.append(xml);
}

}  // namespace

GridFile read_gr3d(Fields fields, Findings& findings) {
  Grid grid{GridKind::geocentric_translation};
  Place header;
  bool from_ntf = false;
  for (Fields ahead = fields;; fields = ahead) {
    const std::string keyword = lower(ahead.next());
    if (!keyword.starts_with("gr3d")) break;
    if (keyword == "gr3d") {
      // 002 is NTF and 024 is RGF93. A spreadsheet drops the zeros.
      from_ntf = field_number(ahead.next_on_line()) == 2024;
    } else if (keyword == "gr3d1") {
      grid.lattice = header_lattice(ahead, findings);
      header = ahead.place();
    } else if (keyword == "gr3d2") {
      const std::string_view method = ahead.rest_of_line();
      if (lower(method).find("bilin") == std::string::npos) {
        findings.error(ahead.place(), "unknown interpolation", field_found(method), "BILINEAIRE");
      }
    }
    ahead.rest_of_line();
  }
  if (header.line == 0) {
    const std::string found = field_found(fields.next());
    findings.fatal(fields.place(), "no limits and steps", found, "a GR3D1 line");
  }
  const Layout layout = gr3d_layout(fields, grid.lattice);
  if (from_ntf) grid.title = "Geocentric translation from NTF to RGF93";
  GridFile file = read_nodes(GridFormat::gr3d, std::move(grid), layout, header, fields, findings);
  if (from_ntf) {
    file.source = Datum::ntf();
    file.target = Datum::rgf93();
    file.index_crs = file.target.crs;
  }
  return file;
}

GridFile read_tac(Fields fields, const TacSettings& settings, Findings& findings) {
  Grid grid;
  grid.lattice = header_lattice(fields, findings);
  Layout layout{.settings = settings};
  layout.order = header_choice(fields, "node order", {1, 2, 3, 4}, findings);
  layout.coordinates = header_choice(fields, "flag for coordinates", {0, 1}, findings) == 1;
  if (header_choice(fields, "number of values per node", {1, 3}, findings) == 3) {
    grid.kind = GridKind::geocentric_translation;
  }
  layout.codes = header_choice(fields, "flag for precision codes", {0, 1}, findings) == 1;
  for (std::size_t band = 0; band < grid.bands(); ++band) {
    layout.offsets[band] = header_number(fields, "offset", findings);
    if (!is_plausible(layout.offsets[band])) {
      findings.fatal(fields.place(), "bad offset", shortest(layout.offsets[band]),
                     "a number below a million");
    }
  }
  grid.title = printable(fields.rest_of_line());
  return read_nodes(GridFormat::tac, std::move(grid), layout, fields.place(), fields, findings);
}

GridFile read_three_line(Fields fields, const TacSettings& settings, Findings& findings) {
  const auto number = [&](std::string_view name) {
    fields.skip_empty_lines();
    return header_number(fields, name, findings);
  };
  Extent extent{};
  extent.south = number("southern limit");
  extent.north = number("northern limit");
  extent.west = number("western limit");
  extent.east = number("eastern limit");
  extent.latitude_step = number("latitude step");
  extent.longitude_step = number("longitude step");
  Grid grid;
  grid.lattice = lattice_from(extent, fields.place(), findings);
  const Layout layout{.order = 2, .settings = settings};
  return read_nodes(GridFormat::three_line, std::move(grid), layout, fields.place(), fields, findings);
}

TacSettings read_tac_settings(std::string_view xml, Findings& findings) {
  const std::string text = without_comments(lower(xml));
  TacSettings settings;
  // GIS software leaves metadata of its own under the same name.
  if (text.find("<grid_header") == std::string::npos) return settings;
  if (text.find("</grid_header") == std::string::npos) {
    findings.fatal({}, "cut short", "the end of the file", "</GRID_HEADER>");
  }
  const std::string_view method = element(text, "interpolation_type").value_or("bilinear");
  if (method == "spline") {
    const std::string_view order = element(text, "interpolation_order").value_or("");
    const double window = field_number(order).value_or(0);
    if (window < 2 || window > max_spline_window || std::fmod(window, 2) != 0) {
      findings.fatal({}, "bad INTERPOLATION_ORDER", field_found(order),
                     cat("an even number up to ", max_spline_window));
    }
    settings.spline_window = static_cast<std::size_t>(window);
  } else if (method != "bilinear") {
    findings.fatal({}, "unknown INTERPOLATION_TYPE", field_found(method), "BILINEAR or SPLINE");
  }
  if (const auto mark = element(text, "value_unk")) {
    settings.nodata = field_number(*mark);
    if (!settings.nodata) findings.fatal({}, "bad VALUE_UNK", field_found(*mark), "a number");
  }
  settings.nodata_is_zero = element(text, "value_unk_to_zero") == "yes";
  return settings;
}

}  // namespace proj_ign
