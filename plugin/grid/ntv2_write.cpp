// NTv2 in its strict form, binary and ASCII.
#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/text.h"
#include "grid/bytes.h"
#include "grid/formats.h"
#include "grid/ntv2_records.h"

namespace proj_ign {
namespace {

struct HeaderValue {
  HeaderValue(double value) : number{value} {}
  HeaderValue(std::size_t value) : number{static_cast<double>(value)} {}
  HeaderValue(std::string_view value) : text{ntv2_text(value)} {}
  HeaderValue(const std::string& value) : text{ntv2_text(value)} {}
  double number = 0;
  std::string text;
};

using Values = std::array<HeaderValue, ntv2::header_records>;

std::string padded(std::string_view text) { return cat(text, std::string(8 - text.size(), ' ')); }

class BinarySink {
 public:
  explicit BinarySink(std::endian order) : out_{order} {}

  void header(const ntv2::Records& records, const Values& values) {
    for (std::size_t i = 0; i < records.size(); ++i) {
      out_.bytes += padded(records[i].key);
      if (records[i].type == ntv2::Type::text) out_.bytes += padded(values[i].text);
      if (records[i].type == ntv2::Type::real) out_.put(values[i].number);
      if (records[i].type == ntv2::Type::integer) {
        out_.put(static_cast<std::int32_t>(values[i].number));
        out_.put(std::int32_t{0});
      }
    }
  }

  void node(const ntv2::Node& node) {
    for (const float value : node) out_.put(value);
  }

  std::string end() {
    out_.bytes += padded("END");
    out_.put(0.0);
    return std::move(out_.bytes);
  }

 private:
  ByteWriter out_;
};

/// As Esri's ntv2-file-routines define it. Numbers have the fewest digits that read back exactly.
class AsciiSink {
 public:
  void header(const ntv2::Records& records, const Values& values) {
    if (!out_.empty()) out_ += '\n';
    for (std::size_t i = 0; i < records.size(); ++i) {
      std::string value = records[i].type == ntv2::Type::text ? values[i].text : shortest(values[i].number);
      if (value.empty() || value.find(' ') != std::string::npos) value = cat('"', value, '"');
      out_ += cat(padded(records[i].key), ' ', value, '\n');
    }
  }

  void node(const ntv2::Node& node) {
    for (const float value : node) {
      std::array<char, 64> digits{};
      out_.append(digits.data(),
                  std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed).ptr);
      out_ += ' ';
    }
    out_.back() = '\n';
  }

  std::string end() { return std::move(out_ += "\nEND\n"); }

 private:
  std::string out_;
};

/// 0.1 degree is 360 seconds, not 360.00000000000006.
double seconds(double degrees) {
  const double exact = degrees * 3600;
  const double tidy = std::round(exact * 1e5) / 1e5;
  return (std::abs(tidy - exact) < 1e-9 ? tidy : exact) + 0.0;
}

std::array<double, 6> limits_of(const Lattice& lattice) {
  return {seconds(lattice.south), seconds(lattice.north()),       seconds(-lattice.east()),
          seconds(-lattice.west), seconds(lattice.latitude_step), seconds(lattice.longitude_step)};
}

template <class Sink>
std::string write(const GridFile& file, Sink sink) {
  using namespace std::string_view_literals;
  sink.header(ntv2::overview, {ntv2::header_records, ntv2::header_records, file.subgrids.size(), "SECONDS"sv,
                               file.version, file.source.name, file.target.name, file.source.semi_major,
                               file.source.semi_minor, file.target.semi_major, file.target.semi_minor});
  for (const Subgrid& subgrid : file.subgrids) {
    const Lattice& lattice = subgrid.grid.lattice;
    const auto limits = subgrid.ntv2_limits.value_or(limits_of(lattice));
    const std::string parent = subgrid.parent ? file.subgrids[*subgrid.parent].name : "NONE";
    sink.header(ntv2::subgrid, {subgrid.name, parent, subgrid.created, subgrid.updated, limits[0], limits[1],
                                limits[2], limits[3], limits[4], limits[5], lattice.nodes()});
    const auto accuracy = [&](std::size_t at) {
      constexpr float unknown = -1;
      const bool known = !subgrid.accuracies.empty() && !std::isnan(subgrid.accuracies[at]);
      return known ? static_cast<float>(subgrid.accuracies[at]) : unknown;
    };
    const std::vector<double>& shifts = subgrid.grid.values;
    for (std::size_t rank = 0; rank < lattice.nodes(); ++rank) {
      const std::size_t at = 2 * ntv2::grid_index(rank, lattice.columns);
      sink.node({static_cast<float>(shifts[at + 1]), static_cast<float>(-shifts[at]), accuracy(at + 1),
                 accuracy(at)});
    }
  }
  return sink.end();
}

}  // namespace

std::string ntv2_text(std::string_view name) {
  std::string text;
  for (const char letter : printable(name)) {
    if ((letter & 0xC0) == 0x80) continue;  // the tail of a UTF-8 character
    // The ASCII form gives a meaning to the last four.
    const bool kept =
        letter >= ' ' && letter <= '~' && std::string_view{"\"#;,"}.find(letter) == std::string::npos;
    text += kept ? letter : '_';
  }
  return std::string{trim(std::string_view{text}.substr(0, 8))};
}

std::string write_ntv2(const GridFile& file, std::endian order) { return write(file, BinarySink{order}); }
std::string write_ntv2_ascii(const GridFile& file) { return write(file, AsciiSink{}); }

}  // namespace proj_ign
