#include "datasets/raster/treatment.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "base/wording.h"
#include "datasets/raster/voids.h"
#include "gdal/session.h"

namespace proj_ign::datasets {
namespace {

bool has_word_among(const char* text, std::string_view list) {
  return std::ranges::any_of(plain_words(gdal::text_of(text)),
                             [&](const std::string& word) { return contains(list, cat(' ', word, ' ')); });
}

bool says_heights(const Bands& bands, const LayerTransform& transform) {
  constexpr std::string_view names =
      " altitude altitudes elevation elevations height heights hauteur mnt mns dem dtm dsm ";
  const std::string unit = lower(gdal::text_of(GDALGetRasterUnitType(bands[0])));
  return bands.count() == 1 &&
         (contains(" m metre metres meter meters cm dm mm ft foot feet ", cat(' ', unit, ' ')) ||
          has_word_among(GDALGetDescription(bands[0]), names) ||
          (bands.type() != GDT_Byte && transform.source().has_heights()));
}

/// Its values are numbers in a list, between which there is nothing.
bool has_indexes(const Bands& bands) {
  return (bands.palette() != nullptr && GDALDataTypeIsSigned(bands.type()) == 0) ||
         GDALDataTypeIsComplex(bands.type()) != 0 || bands.structure("PIXELTYPE") == "SIGNEDBYTE";
}

GDALResampleAlg resampling_of(const Bands& bands, LayerJob& job, Resampling wanted) {
  if (wanted == Resampling::by_content) {
    wanted = bands.has_floats() || says_heights(bands, *job.transform) ? Resampling::bilinear
             : bands.count() >= 3                                      ? Resampling::cubic
                                                                       : Resampling::nearest;
  }
  if (wanted == Resampling::nearest || has_indexes(bands)) {
    job.note(tr("each pixel takes the value of the nearest one"));
    return GRA_NearestNeighbour;
  }
  job.note(wanted == Resampling::bilinear ? tr("its values are interpolated bilinearly")
                                          : tr("its values are interpolated by cubic convolution"));
  return wanted == Resampling::bilinear ? GRA_Bilinear : GRA_Cubic;
}

/// Gives `take` all the pixels, band after band within each few rows.
template <class Value>
void read_all(const Bands& bands, GDALDataType type, const auto& take) {
  constexpr int pixels_at_once = 1 << 16;
  gdal::Session session;
  const Window all = bands.window();
  const int step = std::max(pixels_at_once / all.columns, 1);
  std::vector<Value> values;
  for (int row = 0; row < all.rows; row += step) {
    const Window part = all.within({0, row, all.columns, step});
    values.resize(part.size());
    for (int band = 0; band < bands.count(); ++band) {
      session.check(GDALRasterIO(bands[band], GF_Read, 0, row, part.columns, part.rows, values.data(),
                                 part.columns, part.rows, type, 0, 0) == CE_None);
      take(std::span<const Value>{values});
    }
  }
}

/// Of a raster of 16 bits at most, without a sign.
std::vector<std::size_t> count_values(const Bands& bands) {
  std::vector<std::size_t> counts(std::size_t{1} << 16U);
  read_all<std::uint16_t>(bands, GDT_UInt16, [&](auto values) {
    for (const std::uint16_t value : values) ++counts[value];
  });
  const int bits = static_cast<int>(
      parse_number(bands.structure("NBITS")).value_or(8 * GDALGetDataTypeSizeBytes(bands.type())));
  counts.resize(std::size_t{1} << static_cast<unsigned>(std::clamp(bits, 1, 16)));
  return counts;
}

template <class Value>
ValueRange range_of(const Bands& bands, GDALDataType type) {
  ValueRange whole;
  std::vector<PixelState> states;
  read_all<Value>(bands, type, [&](auto values) {
    if (!may_have_voids(values, std::nullopt)) return;
    states.assign(values.size(), PixelState::filled);
    const ValueRange part = find_voids(values, std::span{states});
    whole = {std::min(whole.least, part.least), std::max(whole.most, part.most),
             whole.void_value ? whole.void_value : part.void_value};
  });
  return whole;
}

/// A value that no true pixel has. That of its own voids serves, if it has some.
std::optional<double> free_value(const Bands& bands, GDALDataType type, LayerJob& job) {
  constexpr double usual = -9999;
  const ValueRange range = bands.type() == GDT_Float32 ? range_of<float>(bands, GDT_Float32)
                                                       : range_of<double>(bands, GDT_Float64);
  const auto is_free = [&](double value) { return !(value >= range.least && value <= range.most); };
  if (range.void_value && is_free(*range.void_value)) {
    job.note(tr("its pixels of the value {value} are taken for voids", {{"value", *range.void_value}}));
    return range.void_value;
  }
  const bool has_sign = GDALDataTypeIsSigned(type) != 0;
  for (const double wanted : {has_sign ? usual : 4294967295.0, -2147483648.0, -3.4028234663852886e38}) {
    const double value = GDALAdjustValueToDataType(type, wanted, nullptr, nullptr);
    // The range is exact only past the heights of the Earth.
    if (is_free(value) && std::abs(value) >= 99) return value;
  }
  return std::nullopt;
}

/// The edges must not hide the neighbours, or pass for heights of 0. A mask is for pictures alone: programs
/// for elevation models ignore one, and QGIS then ignores a palette. Gives the value of the edges.
double choose_edges(const Bands& bands, Treatment& treatment, LayerJob& job, PageRank rank) {
  const GDALDataType type = treatment.result_type;
  const bool is_short = type == GDT_Byte || type == GDT_UInt16;
  const bool has_palette = is_short && bands.palette() != nullptr;
  const bool is_picture = (is_short && !has_palette && (type == GDT_Byte || bands.count() >= 3)) ||
                          GDALDataTypeIsComplex(type) != 0;
  std::optional<double> nodata;
  double commonest = 0;
  if (is_short && (!is_picture || rank != PageRank::only)) {
    const std::vector<std::size_t> counts = count_values(bands);
    if (const auto spare = std::find(counts.rbegin(), counts.rend(), 0); spare != counts.rend())
      nodata = static_cast<double>(counts.rend() - spare - 1);
    if (has_palette) commonest = static_cast<double>(std::ranges::max_element(counts) - counts.begin());
  } else if (!is_picture) {
    nodata = free_value(bands, type, job);
  }
  treatment.edges = nodata                                    ? Edges::nodata
                    : rank != PageRank::later && !has_palette ? Edges::mask
                                                              : Edges::opaque;
  std::ranges::fill(treatment.nodata, nodata);
  job.note(
      nodata ? tr("the edges that it no longer covers get the new nodata value {value}", {{"value", *nodata}})
      : treatment.edges == Edges::mask
          ? tr("a mask hides the edges that it no longer covers")
          : tr("the edges that it no longer covers show its neighbours, or else a plain colour"));
  return commonest;
}

std::string bytes_of(double value, GDALDataType type) {
  std::string bytes(static_cast<std::size_t>(GDALGetDataTypeSizeBytes(type)), '\0');
  // GDAL before 3.7 has no type for bytes with a sign.
  if (type == GDT_Byte && value < 0 && value >= -128) value += 256;
  GDALCopyWords(&value, GDT_Float64, 0, bytes.data(), type, 0, 1);
  return bytes;
}

/// A double cannot hold each of these values.
std::string own_nodata_of(GDALRasterBandH band, GDALDataType type) {
  const std::uint64_t bits = type == GDT_Int64
                                 ? static_cast<std::uint64_t>(GDALGetRasterNoDataValueAsInt64(band, nullptr))
                                 : GDALGetRasterNoDataValueAsUInt64(band, nullptr);
  return {reinterpret_cast<const char*>(&bits), sizeof bits};
}

}  // namespace

bool has_heights_to_convert(const Bands& bands, const LayerTransform& transform) {
  if (!transform.converts_heights() || bands.type() == GDT_Byte ||
      (bands.count() >= 3 && !bands.has_floats()))
    return false;
  const std::string unit = lower(gdal::text_of(GDALGetRasterUnitType(bands[0])));
  if (bands.count() != 1 || GDALDataTypeIsComplex(bands.type()) != 0 ||
      !(unit.empty() || unit == "m" || unit.starts_with("met")))
    throw DatasetError{"not_converted", tr("its heights can be converted only in a single band, in metres")};
  return true;
}

Treatment treatment_of(const Bands& bands, const LayerTransform& transform, const Conversion& conversion,
                       PageRank rank) {
  LayerJob& job = conversion.jobs[0];
  const bool moves = transform.moves_points();
  Treatment treatment{
      .resampling = moves ? resampling_of(bands, job, conversion.resampling) : GRA_NearestNeighbour,
      .converts_heights = has_heights_to_convert(bands, transform),
      .result_type = bands.type()};
  if (treatment.converts_heights && !bands.has_floats()) {
    treatment.result_type = GDT_Float32;
    job.note(tr("its new heights are not whole numbers, so its pixels become floating-point ones"));
  }
  const bool is_small = GDALGetDataTypeSizeBytes(bands.type()) <= 2 || bands.type() == GDT_Float32;
  treatment.working_type = treatment.converts_heights                        ? GDT_Float64
                           : !treatment.blends() || bands.type() == GDT_Byte ? bands.type()
                           : is_small                                        ? GDT_Float32
                                                                             : GDT_Float64;
  for (int band = 0; band < bands.count(); ++band) treatment.nodata.push_back(bands.nodata(band));
  if (const auto value = conversion.nodata;
      value && !bands.nodata() && !bands.has_mask() &&
      !(GDALAdjustValueToDataType(bands.type(), *value, nullptr, nullptr) != *value && !bands.has_floats())) {
    std::ranges::fill(treatment.nodata, treatment.nodata_of_vrt = value);
    job.note(tr("it takes the nodata value {value} that its VRT gives it", {{"value", *value}}));
  }
  double background = 0;
  if (bands.has_alpha()) {
    treatment.edges = Edges::alpha;
  } else if (bands.has_mask() && rank != PageRank::later) {
    treatment.edges = Edges::mask;
  } else if (std::ranges::all_of(treatment.nodata, &std::optional<double>::has_value)) {
    treatment.edges = Edges::nodata;
  } else if (moves || treatment.converts_heights) {
    background = choose_edges(bands, treatment, job, rank);
  }
  const GDALDataType type = treatment.working_type;
  for (int band = 0; const std::optional<double> nodata : treatment.nodata) {
    const bool is_long = (type == GDT_Int64 || type == GDT_UInt64) && bands.nodata(band);
    treatment.blanks.push_back(is_long ? own_nodata_of(bands[band], type)
                                       : bytes_of(nodata.value_or(background), type));
    ++band;
  }
  if (treatment.edges == Edges::alpha) treatment.blanks.back() = bytes_of(0, type);
  return treatment;
}

void ValueSample::add_row(std::span<const double> values) {
  constexpr double steepest = 50;
  for (std::size_t i = 1; i < values.size(); ++i) {
    const double step = std::abs(values[i] - values[i - 1]);
    if (std::isnan(step)) continue;
    if (values_.size() < max_values) values_.insert(values[i]);
    ++steps_;
    level_steps_ += step == 0 ? 1 : 0;
    small_steps_ += step > 0 && step <= steepest ? 1 : 0;
    like_heights_ += is_height(values[i]) ? 1 : 0;
  }
}

std::string ValueSample::suggestion(const Bands& bands, const Treatment& treatment) const {
  constexpr std::size_t few = 8;
  constexpr std::size_t many = 16;
  const std::size_t count = values_.size();
  const bool is_patchy = count <= few || (count < max_values / 2 && 2 * level_steps_ > steps_);
  if (bands.has_floats() && treatment.blends() && count > 1 && steps_ > 10 * count && is_patchy)
    return tr(
        "its few values look like classes, which were blended: if they are, run again with --resampling "
        "nearest");
  const bool is_smooth = 10 * small_steps_ > 9 * (steps_ - level_steps_) && 10 * like_heights_ > 9 * steps_;
  if (!treatment.blends() && !bands.has_floats() && bands.type() != GDT_Byte && count >= many && is_smooth &&
      !has_indexes(bands))
    return tr(
        "its values look like heights, which were not interpolated: if they are, run again with --resampling "
        "bilinear");
  return {};
}

}  // namespace proj_ign::datasets
