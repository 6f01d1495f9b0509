// NTv2, binary and ASCII: two sources of records, and one reader.
#include <algorithm>
#include <cmath>
#include <map>

#include "base/text.h"
#include "grid/bytes.h"
#include "grid/formats.h"
#include "grid/ntv2_records.h"

namespace proj_ign {
namespace {

using ntv2::Type;

struct Value {
  Place place;
  double number = 0;
  std::string text;
};

/// A header's values, under the keys of ntv2_records.h.
using Header = std::map<std::string_view, Value>;

const ntv2::Record* find_record(const ntv2::Records& records, std::string_view key) {
  std::string name = lower(key);
  // The Swiss and some Canadian files have DATUM_F and DATUM_T.
  if (name.starts_with("datum_")) name.replace(0, 5, "system");
  const auto* found = std::ranges::find(records, name, [](const auto& record) { return lower(record.key); });
  return found == records.end() ? nullptr : found;
}

class Source {
 public:
  virtual ~Source() = default;
  virtual Place place() const = 0;
  virtual Header overview() = 0;
  virtual Header subgrid_header() = 0;
  /// Stops unless what is left can hold this many nodes. Tells whether they have accuracies.
  virtual bool expect_nodes(std::size_t count, const Place& claim) = 0;
  virtual ntv2::Node node() = 0;
  /// The key of the next record, lowered; none at the end of the file.
  virtual std::optional<std::string> next_key() const = 0;
  virtual void read_end() = 0;
};

class BinarySource : public Source {
 public:
  BinarySource(std::string_view bytes, Findings& findings) : bytes_{bytes}, findings_{findings} {
    require(2 * record_size);
    // The byte order is not declared, but NUM_OREC is a small number.
    if (number_at<std::uint32_t>(bytes, 8, order_) > 0xFFFF) order_ = std::endian::big;
    unpadded_ = key_at(12) == "num_srec";
    if (unpadded_) findings.warning({0, "record 1"}, "no padding after integers", "12 bytes", "16");
  }

  std::endian order() const { return order_; }
  Place place() const override { return {0, cat("record ", records_)}; }

  Header overview() override {
    const auto count = number_at<std::uint32_t>(bytes_, 8, order_);
    subgrid_records_ = number_at<std::uint32_t>(bytes_, unpadded_ ? 20 : 24, order_);
    check_length({0, "record 1"}, "NUM_OREC", count);
    check_length({0, "record 2"}, "NUM_SREC", subgrid_records_);
    return header(ntv2::overview, count);
  }

  Header subgrid_header() override { return header(ntv2::subgrid, subgrid_records_); }

  bool expect_nodes(std::size_t count, const Place& claim) override {
    const auto ends_well = [&](std::size_t size) {
      const std::string key = key_at(at_ + count * size);
      return key == "end" || key == "sub_name";
    };
    // proj4js reads files without the two accuracy columns.
    node_size_ = ends_well(8) && !ends_well(record_size) ? 8 : record_size;
    if (node_size_ == 8) findings_.warning(claim, "no accuracy columns", "8 bytes per node", "16");
    const std::size_t room = (bytes_.size() - at_) / node_size_;
    if (count > room) {
      findings_.fatal(claim, "GS_COUNT claims more than the file holds: is it truncated?",
                      cat("room for ", room, " nodes"), cat(count));
    }
    return node_size_ == record_size;
  }

  ntv2::Node node() override {
    ntv2::Node node{};
    for (std::size_t i = 0; i < node_size_ / 4; ++i) node[i] = number_at<float>(bytes_, at_ + 4 * i, order_);
    at_ += node_size_;
    ++records_;
    return node;
  }

  std::optional<std::string> next_key() const override {
    if (at_ == bytes_.size()) return std::nullopt;
    return key_at(at_);
  }

  void read_end() override {
    ++records_;
    const std::string_view end = bytes_.substr(at_);
    if (end.size() != record_size) {
      findings_.warning(place(), "END record of the wrong size", cat(end.size(), " bytes"), "16");
    } else if (end.find_first_not_of(std::string_view{" \0", 2}, 3) != std::string_view::npos) {
      findings_.warning(place(), "junk after END", excerpt(end.substr(3)), "blanks and zeros");
    }
  }

 private:
  static constexpr std::size_t record_size = 16;

  static std::string_view up_to_nul(std::string_view text) { return text.substr(0, text.find('\0')); }

  std::string key_at(std::size_t offset) const {
    if (offset >= bytes_.size()) return {};
    std::string key = lower(trim(up_to_nul(bytes_.substr(offset, 8))));
    return key.starts_with("end") ? "end" : key;
  }

  void require(std::size_t size) {
    if (bytes_.size() - at_ < size) {
      findings_.fatal({0, cat("record ", records_ + 1)}, "truncated header", "the end of the file",
                      "a record of 16 bytes");
    }
  }

  void check_length(const Place& place, std::string_view key, std::uint32_t count) {
    if (count == ntv2::header_records) return;
    if (count < 3 || count > 64) findings_.fatal(place, cat("bad ", key), cat(count), "11");
    findings_.warning(place, cat("unusual ", key, ", which PROJ refuses"), cat(count), "11");
  }

  Header header(const ntv2::Records& records, std::size_t count) {
    Header header;
    for (std::size_t i = 0; i < count; ++i) {
      require(record_size);
      ++records_;
      const std::string_view key = trim(up_to_nul(bytes_.substr(at_, 8)));
      const ntv2::Record* record = find_record(records, key);
      if (record == nullptr && count == records.size()) {
        record = &records[i];
        findings_.warning(place(), "unknown record name", field_found(key), std::string{record->key});
      } else if (record == nullptr) {
        findings_.fatal(place(), "unknown record name", field_found(key), "one of NTv2's header");
      }
      header[record->key] = value(*record);
      at_ += unpadded_ && record->type == Type::integer ? 12 : record_size;
    }
    return header;
  }

  Value value(const ntv2::Record& record) {
    if (record.type == Type::integer) {
      return {place(), static_cast<double>(number_at<std::int32_t>(bytes_, at_ + 8, order_))};
    }
    if (record.type == Type::real) return {place(), number_at<double>(bytes_, at_ + 8, order_)};
    std::string_view raw = up_to_nul(bytes_.substr(at_ + 8, 8));
    if (std::ranges::any_of(raw, [](char letter) { return letter < ' ' || letter > '~'; })) {
      findings_.warning(place(), cat("control or accented characters in ", record.key), excerpt(raw),
                        "printable ASCII");
    }
    return {place(), 0, ntv2_text(raw.substr(0, raw.find('\n')))};
  }

  std::string_view bytes_;
  Findings& findings_;
  std::endian order_ = std::endian::little;
  bool unpadded_ = false;
  std::size_t at_ = 0;
  std::size_t records_ = 0;
  std::uint32_t subgrid_records_ = 0;
  std::size_t node_size_ = record_size;
};

class AsciiSource : public Source {
 public:
  AsciiSource(const Fields& fields, Findings& findings) : fields_{fields}, findings_{findings} {}

  Place place() const override { return fields_.place(); }
  Header overview() override { return header(ntv2::overview); }
  Header subgrid_header() override { return header(ntv2::subgrid); }

  bool expect_nodes(std::size_t count, const Place& claim) override {
    const std::size_t room = fields_.bytes_left() / 4;
    if (count > room) {
      findings_.fatal(claim, "GS_COUNT claims more than the file holds",
                      cat("room for ", room, " nodes at most"), cat(count));
    }
    nodes_left_ = count;
    Fields ahead = fields_;
    ahead.next();
    ahead.next_on_line();
    columns_ = ahead.next_on_line().empty() ? 2 : 4;
    return columns_ == 4;
  }

  ntv2::Node node() override {
    ntv2::Node node{};
    std::string_view field = fields_.next();
    if (!field_number(field) && (field.empty() || lower(field) == "end" || lower(field) == "sub_name")) {
      findings_.fatal(place(), "too few nodes", field_found(field), cat(nodes_left_, " more, by GS_COUNT"));
    }
    for (std::size_t i = 0; i < columns_; ++i, field = fields_.next_on_line()) {
      const auto number = field_number(field);
      const bool fits = number && std::abs(*number) < 1e38;
      if (!fits) findings_.error(place(), "bad value", field_found(field), "a finite number");
      node[i] = fits ? static_cast<float>(*number) : 0;
    }
    if (!field.empty()) findings_.error(place(), "too many values", excerpt(field), cat(columns_, " a line"));
    fields_.rest_of_line();
    --nodes_left_;
    return node;
  }

  std::optional<std::string> next_key() const override {
    const std::string_view field = Fields{fields_}.next();
    if (field.empty()) return std::nullopt;
    return lower(field.substr(0, 8));
  }

  void read_end() override {
    fields_.next();
    fields_.rest_of_line();
    const std::string_view field = fields_.next();
    if (!field.empty()) findings_.warning(place(), "text after END", excerpt(field), "nothing");
  }

 private:
  Header header(const ntv2::Records& records) {
    Header header;
    while (!header.contains("GS_COUNT")) {
      Fields ahead = fields_;
      // In the fixed-width form, a value can touch its eight-letter key.
      const std::string_view field = ahead.next();
      const std::string_view key = field.substr(0, 8);
      const ntv2::Record* record = find_record(records, key);
      if (record == nullptr && find_record(ntv2::subgrid, key) != nullptr) break;
      if (record == nullptr || header.contains(record->key)) {
        findings_.fatal(ahead.place(), record == nullptr ? "unknown record name" : "repeated record",
                        field_found(field), "the next one of NTv2's header");
      }
      header[record->key] = value(*record, field.substr(key.size()), ahead);
      fields_ = ahead;
    }
    return header;
  }

  Value value(const ntv2::Record& record, std::string_view touching, Fields& fields) {
    const std::string_view field = touching.empty() ? Fields{fields}.next_on_line() : touching;
    const std::string_view rest = fields.rest_of_line();
    if (record.type == Type::text) {
      std::string text = cat(touching, ' ', field.empty() ? "" : rest);
      text = printable(text.substr(0, std::min(text.find(" #"), text.find("\t#"))));
      if (text.size() > 8) {
        findings_.warning(fields.place(), cat(record.key, " too long"), excerpt(text), "8 characters");
      }
      return {fields.place(), 0, ntv2_text(text)};
    }
    const auto number = field_number(field);
    if (!number) findings_.fatal(fields.place(), cat("bad ", record.key), field_found(field), "a number");
    return {fields.place(), *number};
  }

  Fields fields_;
  Findings& findings_;
  std::size_t columns_ = 4;
  std::size_t nodes_left_ = 0;
};

class Reader {
 public:
  Reader(Source& source, Findings& findings) : source_{source}, findings_{findings} {}

  GridFile read(GridFormat format) {
    GridFile file{format};
    Header overview = source_.overview();
    const Value count = required(overview, "NUM_FILE");
    if (!(count.number >= 1 && count.number <= max_subgrids) || count.number != std::floor(count.number)) {
      findings_.fatal(count.place, "bad NUM_FILE", shortest(count.number), cat("1 to ", max_subgrids));
    }
    read_unit(required(overview, "GS_TYPE"));
    file.version = overview["VERSION"].text;
    file.accuracies_in_arc_seconds =
        lower(file.version).starts_with("ign") || file.version == own_ntv2_version;
    file.source = datum(overview, "SYSTEM_F", "MAJOR_F", "MINOR_F");
    file.target = datum(overview, "SYSTEM_T", "MAJOR_T", "MINOR_T");
    file.index_crs = file.source.crs;

    while (static_cast<double>(parts_.size()) < count.number) {
      if (source_.next_key().value_or("end") == "end") {
        findings_.fatal(count.place, "fewer sub-grids than NUM_FILE says", cat(parts_.size()),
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
    if (found == header.end()) findings_.fatal(source_.place(), "missing record", "none", std::string{key});
    return found->second;
  }

  void read_unit(const Value& type) {
    const std::string unit = lower(type.text);
    if (unit == "seconds") return;
    if (unit != "minutes" && unit != "degrees") {
      findings_.fatal(type.place, "bad GS_TYPE", field_found(type.text), "SECONDS, MINUTES or DEGREES");
    }
    findings_.warning(type.place, "a GS_TYPE that PROJ refuses and GDAL misreads", type.text, "SECONDS");
    seconds_ = unit == "minutes" ? 60 : 3600;
  }

  Datum datum(Header& header, std::string_view name, std::string_view major, std::string_view minor) {
    const bool has_axes = header.contains(major);
    Datum datum{header[name].text, "", header[major].number, header[minor].number};
    if (has_axes && !datum.ellipsoid()) {
      findings_.warning(header[major].place, cat("impossible ", major, " and ", minor),
                        cat(datum.semi_major, " and ", datum.semi_minor), "the Earth's semi-axes in metres");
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
      findings_.error(count.place, "GS_COUNT disagrees with the limits and steps", shortest(count.number),
                      cat(lattice.nodes(), " (", lattice.columns, " x ", lattice.rows, ')'));
    }
    nodes_ += lattice.nodes();
    if (nodes_ > max_grid_nodes) {
      findings_.fatal(count.place, "grids past the size limit", cat(nodes_, " nodes"),
                      cat("at most ", max_grid_nodes));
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
      const ntv2::Node node = source_.node();
      const std::size_t index = ntv2::grid_index(rank, lattice.columns);
      for (std::size_t i = 0; i < node.size(); ++i) {
        if (i < 2 ? is_plausible(node[i] * seconds_) : std::abs(node[i]) < 1e38) continue;
        findings_.error(source_.place(),
                        cat(i % 2 == 0 ? "bad latitude " : "bad longitude ", i < 2 ? "shift" : "accuracy",
                            " at ", node_name(lattice, index)),
                        shortest(node[i]), "a finite number below a million");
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
      findings_.warning(source_.place(), "no END record", "the end of the file", "END");
    } else if (*key == "end") {
      source_.read_end();
    } else if (*key == "sub_name") {
      findings_.error(count.place, "more sub-grids than NUM_FILE says", "another SUB_NAME",
                      cat("END after ", parts_.size()));
    } else {
      findings_.error(source_.place(), "more follows the last node that GS_COUNT announces", excerpt(*key),
                      "END");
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
      findings_.error(parent.place, "unknown PARENT", excerpt(parent.text), "NONE or another SUB_NAME");
    } else if (*found > child) {
      findings_.warning(parent.place, "a sub-grid before its parent, which PROJ misreads",
                        excerpt(parts_[child].subgrid.name), cat(excerpt(parent.text), " first"));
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
          findings_.fatal(parent.place, "a sub-grid is its own ancestor", excerpt(parent.text),
                          "a line of parents that ends with NONE");
        }
        line.push_back(*next);
      }
      for (auto part = line.rbegin(); part != line.rend(); ++part) {
        Subgrid& subgrid = parts_[*part].subgrid;
        if (subgrid.parent) subgrid.parent = moved_to[*subgrid.parent];
        moved_to[*part] = file.subgrids.size();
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

bool is_ntv2(std::string_view bytes) {
  return lower(bytes.substr(0, 8)) == "num_orec" && bytes.substr(8, 4).find('\0') != std::string_view::npos;
}

GridFile read_ntv2(std::string_view bytes, Findings& findings) {
  BinarySource source{bytes, findings};
  GridFile file = Reader{source, findings}.read(GridFormat::ntv2);
  file.big_endian = source.order() == std::endian::big;
  return file;
}

GridFile read_ntv2_ascii(Fields fields, Findings& findings) {
  AsciiSource source{fields, findings};
  return Reader{source, findings}.read(GridFormat::ntv2_ascii);
}

}  // namespace proj_ign
