// The module's own format. Users keep such files, so every later release must read each version.
#include <algorithm>
#include <cmath>
#include <limits>

#include "base/text.h"
#include "grid/bytes.h"
#include "grid/figures.h"
#include "grid/formats.h"

namespace proj_ign {
namespace {

constexpr std::string_view signature{"IGNGRID\0", 8};
constexpr std::uint32_t version = 1;
constexpr auto native_order = std::endian::little;
constexpr std::array scales{1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6};
/// In place of a number of decimals: the values are stored as doubles.
constexpr std::uint8_t not_decimal = 255;
constexpr unsigned has_codes = 1;
constexpr unsigned links_altitudes = 2;

/// The texts of a file, in their stored order.
template <class File, class Title>
auto texts_of(File& file, Title& title) {
  return std::array{&title,           &file.area_of_use, &file.copyright,  &file.source.name,
                    &file.source.crs, &file.target.name, &file.target.crs, &file.index_crs};
}

/// Predicts each figure from its western, southern and south-western neighbours. On a smooth surface what is
/// left fits in one byte. The arithmetic wraps, so no file can overflow it.
class Predictor {
 public:
  explicit Predictor(const Grid& grid)
      : bands_{grid.bands()}, row_((grid.lattice.columns + 1) * bands_), below_(row_.size()), at_{bands_} {}

  std::uint64_t guess() const { return row_[at_ - bands_] + below_[at_] - below_[at_ - bands_]; }

  void push(std::uint64_t figure) {
    row_[at_] = figure;
    if (++at_ < row_.size()) return;
    row_.swap(below_);
    at_ = bands_;
  }

 private:
  std::size_t bands_;
  std::vector<std::uint64_t> row_;
  std::vector<std::uint64_t> below_;
  std::size_t at_;
};

std::uint8_t decimals_of(const std::vector<double>& values) {
  for (std::size_t decimals = 0; decimals < scales.size(); ++decimals) {
    const double scale = scales[decimals];
    if (std::ranges::all_of(values, [scale](double value) {
          return std::isnan(value) || (is_plausible(value) && std::round(value * scale) / scale == value);
        })) {
      return static_cast<std::uint8_t>(decimals);
    }
  }
  return not_decimal;
}

void put_figures(ByteWriter& out, const Grid& grid, double scale) {
  Predictor predictor{grid};
  for (const double value : grid.values) {
    const bool hole = std::isnan(value);
    const auto figure = hole ? predictor.guess() : static_cast<std::uint64_t>(std::llround(value * scale));
    const std::uint64_t residual = figure - predictor.guess();
    std::uint64_t code = hole ? 0 : ((residual << 1U) ^ (0 - (residual >> 63U))) + 1;
    for (; code >= 0x80; code >>= 7U) out.bytes += static_cast<char>(code | 0x80U);
    out.bytes += static_cast<char>(code);
    predictor.push(figure);
  }
}

class Cursor {
 public:
  Cursor(std::string_view bytes, Findings& findings) : bytes_{bytes}, findings_{findings} {}

  Place place() const { return {0, tr("byte {number}", {{"number", at_}})}; }
  std::size_t left() const { return bytes_.size() - at_; }

  void require(std::size_t size) const {
    if (size > left())
      findings_.fatal(place(), tr("truncated"), tr("{number} more bytes", {{"number", left()}}), cat(size));
  }

  std::string_view take(std::size_t size) {
    require(size);
    at_ += size;
    return bytes_.substr(at_ - size, size);
  }

  template <class Number>
  Number get() {
    return number_at<Number>(take(sizeof(Number)), 0, native_order);
  }

  std::uint64_t varint() {
    std::uint64_t code = 0;
    for (unsigned shift = 0; shift < 64; shift += 7) {
      if (at_ == bytes_.size()) require(1);
      const auto byte = static_cast<unsigned char>(bytes_[at_++]);
      code |= std::uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) break;
    }
    return code;
  }

 private:
  std::string_view bytes_;
  Findings& findings_;
  std::size_t at_ = 0;
};

void get_figures(Cursor& in, Grid& grid, double scale) {
  Predictor predictor{grid};
  for (double& value : grid.values) {
    const std::uint64_t code = in.varint();
    const std::uint64_t zigzag = code == 0 ? 0 : code - 1;
    const std::uint64_t figure = predictor.guess() + ((zigzag >> 1U) ^ (0 - (zigzag & 1U)));
    // One correctly rounded division gives the very double that parsing the decimal text would.
    value = code == 0 ? std::numeric_limits<double>::quiet_NaN()
                      : static_cast<double>(static_cast<std::int64_t>(figure)) / scale;
    predictor.push(figure);
  }
}

/// The bytes between the version and the checksum, once both are right.
Cursor open_envelope(std::string_view bytes, Findings& findings) {
  Cursor whole{bytes, findings};
  whole.take(signature.size());
  if (const auto found = whole.get<std::uint32_t>(); found != version) {
    findings.fatal({}, tr("written by a later proj-ign, or damaged"),
                   tr("format version {found}", {{"found", found}}), cat(version));
  }
  whole.require(sizeof(std::uint64_t));
  const std::string_view body = bytes.substr(0, bytes.size() - sizeof(std::uint64_t));
  if (const auto stored = number_at<std::uint64_t>(bytes, body.size(), native_order);
      stored != checksum(body)) {
    findings.fatal({}, tr("damaged or truncated; install or convert the grid again"),
                   tr("checksum {body}", {{"body", checksum(body)}}), cat(stored));
  }
  Cursor in{body, findings};
  in.take(signature.size() + sizeof version);
  return in;
}

}  // namespace

bool is_native(std::string_view bytes) { return bytes.starts_with(signature); }

GridFile read_native(std::string_view bytes, Findings& findings) {
  Cursor in = open_envelope(bytes, findings);
  GridFile file{GridFormat::native};
  Grid grid;
  const auto kind = in.get<std::uint8_t>();
  grid.spline_window = in.get<std::uint8_t>();
  const auto decimals = in.get<std::uint8_t>();
  const auto flags = in.get<std::uint8_t>();
  if (kind > static_cast<std::uint8_t>(GridKind::vertical) || grid.spline_window % 2 != 0 ||
      grid.spline_window > max_spline_window || (decimals >= scales.size() && decimals != not_decimal)) {
    findings.fatal(in.place(), tr("bad kind, window or decimals"),
                   cat(+kind, ", ", grid.spline_window, ", ", +decimals), tr("those of version 1"));
  }
  grid.kind = static_cast<GridKind>(kind);
  file.between_altitudes = (flags & links_altitudes) != 0;
  grid.lattice = {in.get<double>(), in.get<double>(),        in.get<double>(),
                  in.get<double>(), in.get<std::uint32_t>(), in.get<std::uint32_t>()};
  validate(grid.lattice, in.place(), findings);
  for (Datum* datum : {&file.source, &file.target}) {
    *datum = {"", "", in.get<double>(), in.get<double>()};
    if (!datum->ellipsoid()) *datum = {};
  }
  for (std::string* text : texts_of(file, grid.title)) *text = printable(in.take(in.get<std::uint32_t>()));

  const std::size_t count = grid.lattice.nodes() * grid.bands();
  in.require(count);
  grid.values.resize(count);
  if (decimals == not_decimal) {
    for (double& value : grid.values) value = in.get<double>();
  } else {
    get_figures(in, grid, scales[decimals]);
  }
  for (const double value : grid.values) {
    if (std::abs(value) >= 1e7) findings.fatal({}, tr("bad value"), shortest(value), tr("a shift"));
  }
  if ((flags & has_codes) != 0) {
    const std::string_view codes = in.take(grid.lattice.nodes());
    grid.precision_codes.assign(codes.begin(), codes.end());
  }
  if (in.left() != 0)
    findings.fatal(in.place(), tr("too long"), tr("{number} more bytes", {{"number", in.left()}}),
                   tr("the checksum"));
  file.add({std::move(grid)});
  return file;
}

std::string write_native(const GridFile& file) {
  const Grid& grid = file.first();
  const Lattice& lattice = grid.lattice;
  const std::uint8_t decimals = decimals_of(grid.values);
  ByteWriter out{native_order, std::string{signature}};
  out.put(version);
  out.put(static_cast<std::uint8_t>(grid.kind));
  out.put(static_cast<std::uint8_t>(grid.spline_window));
  out.put(decimals);
  out.put(static_cast<std::uint8_t>((grid.precision_codes.empty() ? 0 : has_codes) |
                                    (file.between_altitudes ? links_altitudes : 0)));
  for (const double angle : {lattice.west, lattice.south, lattice.longitude_step, lattice.latitude_step}) {
    out.put(angle);
  }
  out.put(static_cast<std::uint32_t>(lattice.columns));
  out.put(static_cast<std::uint32_t>(lattice.rows));
  for (const Datum* datum : {&file.source, &file.target}) {
    out.put(datum->semi_major);
    out.put(datum->semi_minor);
  }
  for (const std::string* text : texts_of(file, grid.title)) {
    out.put(static_cast<std::uint32_t>(text->size()));
    out.bytes += *text;
  }
  if (decimals == not_decimal) {
    for (const double value : grid.values) out.put(value);
  } else {
    put_figures(out, grid, scales[decimals]);
  }
  out.bytes.append(grid.precision_codes.begin(), grid.precision_codes.end());
  out.put(checksum(out.bytes));
  return std::move(out.bytes);
}

}  // namespace proj_ign
