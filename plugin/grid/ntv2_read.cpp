// From NTv2's records to nested grids.
#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "grid/figures.h"
#include "grid/formats.h"
#include "grid/ntv2_source.h"

namespace proj_ign::ntv2 {
namespace {

class Reader {
 public:
  Reader(Source& source, Findings& findings) : source_{source}, findings_{findings} {}

  GridFile read(GridFormat format) {
    GridFile file{format};
    Header overview = source_.overview();
    const Value count = required(overview, "NUM_FILE");
    if (!(count.number >= 1 && count.number <= max_subgrids) || count.number != std::floor(count.number)) {
      findings_.fatal(count.place, tr("bad NUM_FILE"), shortest(count.number),
                      tr("1 to {limit}", {{"limit", max_subgrids}}));
    }
    read_unit(required(overview, "GS_TYPE"));
    file.version = overview["VERSION"].text;
    const bool as_ign = lower(file.version).starts_with("ign") || file.version == own_ntv2_version;
    file.accuracy_unit = as_ign ? AccuracyUnit::arc_second : AccuracyUnit::unknown;
    file.source = datum(overview, "SYSTEM_F", "MAJOR_F", "MINOR_F");
    file.target = datum(overview, "SYSTEM_T", "MAJOR_T", "MINOR_T");
    file.index_crs = file.source.crs;

    while (static_cast<double>(parts_.size()) < count.number) {
      if (source_.next_key().value_or("end") == "end") {
        findings_.fatal(count.place, tr("fewer sub-grids than NUM_FILE says"), cat(parts_.size()),
                        shortest(count.number));
      }
      read_subgrid();
    }
    read_end(count);
    nest(file);
    return file;
  }

 private:
  struct Part {
    Subgrid subgrid;
    Value parent;
  };

  Value required(const Header& header, std::string_view key) {
    const auto found = header.find(key);
    if (found == header.end())
      findings_.fatal(source_.place(), tr("missing record"), tr("none"), std::string{key});
    return found->second;
  }

  void read_unit(const Value& type) {
    const std::string unit = lower(type.text);
    if (unit == "seconds") return;
    if (unit != "minutes" && unit != "degrees") {
      findings_.fatal(type.place, tr("bad GS_TYPE"), field_found(type.text),
                      tr("SECONDS, MINUTES or DEGREES"));
    }
    findings_.warning(type.place, tr("a GS_TYPE that PROJ refuses and GDAL misreads"), type.text, "SECONDS");
    seconds_ = unit == "minutes" ? 60 : 3600;
  }

  Datum datum(Header& header, std::string_view name, std::string_view major, std::string_view minor) {
    const bool has_axes = header.contains(major);
    Datum datum{header[name].text, "", header[major].number, header[minor].number};
    if (has_axes && !datum.ellipsoid()) {
      findings_.warning(header[major].place,
                        tr("impossible {major} and {minor}", {{"major", major}, {"minor", minor}}),
                        tr("{semi_major} and {semi_minor}",
                           {{"semi_major", datum.semi_major}, {"semi_minor", datum.semi_minor}}),
                        tr("the Earth's semi-axes in metres"));
    }
    if (!std::isfinite(datum.semi_major + datum.semi_minor)) datum.semi_major = datum.semi_minor = 0;
    for (const Datum& known : {Datum::ntf(), Datum::rgf93()}) {
      if (lower(datum.name) != lower(known.name)) continue;
      datum.name = known.name;
      datum.crs = known.crs;
    }
    return datum;
  }

  void read_subgrid() {
    Header header = source_.subgrid_header();
    std::array<double, 6> limits{};
    for (std::size_t i = 0; i < limits.size(); ++i) {
      limits[i] = required(header, ntv2::subgrid[4 + i].key).number * seconds_;
    }
    const auto [south, north, east, west, latitude_step, longitude_step] = limits;
    const Place steps = latitude_step > 0 ? header["LONG_INC"].place : header["LAT_INC"].place;
    const Lattice lattice = lattice_from(
        {-west / 3600, -east / 3600, south / 3600, north / 3600, longitude_step / 3600, latitude_step / 3600},
        latitude_step > 0 && longitude_step > 0 ? header["S_LAT"].place : steps, findings_);

    const Value count = required(header, "GS_COUNT");
    if (count.number != static_cast<double>(lattice.nodes())) {
      findings_.error(count.place, tr("GS_COUNT disagrees with the limits and steps"), shortest(count.number),
                      cat(lattice.nodes(), " (", lattice.columns, " x ", lattice.rows, ')'));
    }
    nodes_ += lattice.nodes();
    if (nodes_ > max_grid_nodes) {
      findings_.fatal(count.place, tr("grids past the size limit"), tr("{nodes} nodes", {{"nodes", nodes_}}),
                      tr("at most {limit}", {{"limit", max_grid_nodes}}));
    }
    Subgrid subgrid{.grid = {GridKind::horizontal_offset, "", lattice},
                    .name = header["SUB_NAME"].text,
                    .created = header["CREATED"].text,
                    .updated = header["UPDATED"].text,
                    .ntv2_limits = limits};
    read_nodes(subgrid, source_.expect_nodes(lattice.nodes(), count.place));
    parts_.push_back({std::move(subgrid), header["PARENT"]});
  }

  void read_nodes(Subgrid& subgrid, bool has_accuracies) {
    const Lattice& lattice = subgrid.grid.lattice;
    subgrid.grid.values.resize(2 * lattice.nodes());
    if (has_accuracies) subgrid.accuracies.resize(2 * lattice.nodes());
    for (std::size_t rank = 0; rank < lattice.nodes(); ++rank) {
      const Node node = source_.node();
      const std::size_t index = grid_index(rank, lattice.columns);
      for (std::size_t i = 0; i < node.size(); ++i) {
        if (i < 2 ? is_plausible(node[i] * seconds_) : std::abs(node[i]) < 1e38) continue;
        findings_.error(source_.place(),
                        tr(std::array{translatable("bad latitude shift at {place}"),
                                      translatable("bad longitude shift at {place}"),
                                      translatable("bad latitude accuracy at {place}"),
                                      translatable("bad longitude accuracy at {place}")}
                               .at(i),
                           {{"place", node_name(lattice, index)}}),
                        shortest(node[i]), tr("a finite number below a million"));
      }
      subgrid.grid.values[2 * index] = -(node[1] * seconds_);
      subgrid.grid.values[2 * index + 1] = node[0] * seconds_;
      if (!has_accuracies) continue;
      subgrid.accuracies[2 * index] = node[3];
      subgrid.accuracies[2 * index + 1] = node[2];
    }
  }

  void read_end(const Value& count) {
    const auto key = source_.next_key();
    if (!key) {
      findings_.warning(source_.place(), tr("no END record"), tr("the end of the file"), "END");
    } else if (*key == "end") {
      source_.read_end();
    } else if (*key == "sub_name") {
      findings_.error(count.place, tr("more sub-grids than NUM_FILE says"), tr("another SUB_NAME"),
                      tr("END after {number}", {{"number", parts_.size()}}));
    } else {
      findings_.error(source_.place(), tr("more follows the last node that GS_COUNT announces"),
                      excerpt(*key), "END");
    }
  }

  /// Names can be shared (Vancouver Island), so the one that encloses the child is preferred.
  std::optional<std::size_t> parent_of(std::size_t child, const std::vector<std::string>& names) {
    const Value& parent = parts_[child].parent;
    const std::string name = lower(parent.text);
    if (name.empty() || name == "none") return std::nullopt;
    std::optional<std::size_t> found;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      if (i == child || names[i] != name) continue;
      const bool around = encloses(parts_[i].subgrid.grid.lattice, parts_[child].subgrid.grid.lattice);
      if (!found || around) found = i;
      if (around) break;
    }
    if (!found) {
      findings_.error(parent.place, tr("unknown PARENT"), excerpt(parent.text),
                      tr("NONE or another SUB_NAME"));
    } else if (*found > child) {
      findings_.warning(parent.place, tr("a sub-grid before its parent, which PROJ misreads"),
                        excerpt(parts_[child].subgrid.name),
                        tr("{text} first", {{"text", excerpt(parent.text)}}));
    }
    return found;
  }

  /// Moves the sub-grids into the file in their own order, except that parents go first.
  void nest(GridFile& file) {
    std::vector<std::string> names;
    names.reserve(parts_.size());
    for (const Part& part : parts_) names.push_back(lower(part.subgrid.name));
    for (std::size_t i = 0; i < parts_.size(); ++i) parts_[i].subgrid.parent = parent_of(i, names);

    std::vector<std::optional<std::size_t>> moved_to(parts_.size());
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      std::vector<std::size_t> line;
      for (std::optional next = i; next && !moved_to[*next]; next = parts_[*next].subgrid.parent) {
        if (line.size() == parts_.size()) {
          const Value& parent = parts_[*next].parent;
          findings_.fatal(parent.place, tr("a sub-grid is its own ancestor"), excerpt(parent.text),
                          tr("a line of parents that ends with NONE"));
        }
        line.push_back(*next);
      }
      std::ranges::reverse(line);
      for (const std::size_t part : line) {
        Subgrid& subgrid = parts_[part].subgrid;
        if (subgrid.parent) subgrid.parent = moved_to[*subgrid.parent];
        moved_to[part] = file.subgrids.size();
        file.add(std::move(subgrid));
      }
    }
  }

  Source& source_;
  Findings& findings_;
  double seconds_ = 1;
  std::size_t nodes_ = 0;
  std::vector<Part> parts_;
};

}  // namespace

const Record* find_record(const Records& records, std::string_view key) {
  std::string name = lower(key);
  // The Swiss and some Canadian files have DATUM_F and DATUM_T.
  if (name.starts_with("datum_")) name.replace(0, 5, "system");
  const auto* found = std::ranges::find(records, name, [](const auto& record) { return lower(record.key); });
  return found == records.end() ? nullptr : found;
}

GridFile read(Source& source, GridFormat format, Findings& findings) {
  return Reader{source, findings}.read(format);
}

}  // namespace proj_ign::ntv2
