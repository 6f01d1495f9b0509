// The header of a LAS or LAZ point cloud, as in ASPRS's LAS specification 1.4. Its points are not converted.
#include <cstdint>
#include <cstring>
#include <fstream>
#include <map>

#include "datasets/advice.h"
#include "datasets/crs/stated.h"
#include "datasets/formats.h"

namespace proj_ign::datasets {
namespace {

constexpr std::uint64_t max_las_record = 1U << 20U;
constexpr std::uint32_t max_las_records = 10'000;

struct LasHeader {
  std::optional<Box> extent;
  std::string wkt;
  /// From its GeoTIFF keys: "EPSG:2154", "EPSG:2154+5720".
  std::string code;
  /// The keys spell out a system, with no code.
  bool has_own_keys = false;
};

[[noreturn]] void refuse_las() {
  throw DatasetError{"damaged", tr("the header of this point cloud is damaged or cut short")};
}

std::string bytes_at(std::ifstream& file, std::uint64_t offset, std::uint64_t count) {
  if (count > max_las_record) refuse_las();
  std::string bytes(count, '\0');
  if (!file.seekg(static_cast<std::streamoff>(offset)).read(bytes.data(), std::ssize(bytes))) refuse_las();
  return bytes;
}

template <class Number>
Number number_at(std::string_view bytes, std::size_t offset) {
  if (offset + sizeof(Number) > bytes.size()) refuse_las();
  Number number{};
  std::memcpy(&number, &bytes[offset], sizeof number);
  return number;
}

/// A heading, then keys, each of four numbers: its id, where its value is, a count and the value.
void read_geo_keys(std::string_view bytes, LasHeader& header) {
  enum Key : std::uint16_t {
    model = 1024,
    geographic = 2048,
    projected = 3072,
    method = 3075,
    vertical = 4096
  };
  std::map<std::uint16_t, std::uint16_t> keys;
  for (std::size_t at = 8; at + 8 <= bytes.size(); at += 8)
    keys[number_at<std::uint16_t>(bytes, at)] = number_at<std::uint16_t>(bytes, at + 6);
  const auto is_code = [](std::uint16_t value) { return value > 0 && value < 32767; };
  const std::uint16_t code = keys[keys[model] == 1 || keys[projected] != 0 ? projected : geographic];
  header.has_own_keys = keys[method] != 0;
  if (is_code(code))
    header.code = cat("EPSG:", code, is_code(keys[vertical]) ? cat('+', keys[vertical]) : "");
}

/// The records after the points differ from those before them by the size of their Length.
template <class Length>
void read_las_records(std::ifstream& file, std::uint64_t offset, std::uint32_t count, LasHeader& header) {
  constexpr std::size_t heading_size = 52 + sizeof(Length);
  if (count > max_las_records) refuse_las();
  for (; count > 0; --count) {
    const std::string heading = bytes_at(file, offset, heading_size);
    const auto id = number_at<std::uint16_t>(heading, 18);
    const auto length = number_at<Length>(heading, 20);
    offset += heading_size;
    if (heading.substr(2).starts_with("LASF_Projection")) {
      const std::string content = bytes_at(file, offset, length);
      if (id == 2112) header.wkt = content.substr(0, content.find('\0'));
      if (id == 34735) read_geo_keys(content, header);
    }
    offset += length;
  }
}

LasHeader read_las_header(const std::filesystem::path& path) {
  std::ifstream file{path, std::ios::binary};
  if (std::string mark(4, '\0'); !file.read(mark.data(), 4) || mark != "LASF") refuse_las();
  const auto size = number_at<std::uint16_t>(bytes_at(file, 94, 2), 0);
  const std::string start = bytes_at(file, 0, size);
  LasHeader header;
  const Box extent{number_at<double>(start, 187), number_at<double>(start, 203),
                   number_at<double>(start, 179), number_at<double>(start, 195)};
  if (extent != Box{}) header.extent = extent;
  read_las_records<std::uint16_t>(file, size, number_at<std::uint32_t>(start, 100), header);
  if (const char minor_version = start[25]; minor_version >= 4) {
    read_las_records<std::uint64_t>(file, number_at<std::uint64_t>(start, 235),
                                    number_at<std::uint32_t>(start, 243), header);
  }
  return header;
}

std::optional<Files> claim_las(Folder& folder, const fs::path& name) {
  if (!folder.head(name).starts_with("LASF") && !has_extension(name, ".laz")) return std::nullopt;
  Files files = folder.with_companions(name, ".lax");
  if (const auto prj = own_prj(folder, name)) files.push_back(*prj);
  return files;
}

std::vector<Layer> inspect_las(const Dataset& dataset, const Inspection& inspection) {
  const LasHeader header = read_las_header(dataset.path());
  Layer layer{.kind = LayerKind::point_cloud, .extent = header.extent};
  const std::string origin = tr("the header of a point cloud");
  if ((layer.definition = definition_in(header.wkt, inspection.elsewhere))) {
    layer.definition->origin = origin;
  } else if (!header.code.empty()) {
    state_system(layer, header.code, origin, inspection.elsewhere);
  } else if (header.has_own_keys || !header.wkt.empty()) {
    layer.fault = {"doubtful_system",
                   tr("its header defines a system, but neither by a code nor by WKT that can be read")};
  } else {
    state_system_of_prj(layer, dataset, inspection.elsewhere);
  }
  return {layer};
}

std::string advice_on_las(const fs::path& file, const LayerJob& job) {
  const auto [source, target] = codes_for_command(job);
  return tr("point clouds are not converted: use PDAL, with {command}",
            {{"command", cat("proj-ign run -- pdal translate ", shell_word(file), " new", extension_of(file),
                             " reprojection --filters.reprojection.in_srs=", source,
                             " --filters.reprojection.out_srs=", target,
                             " --writers.las.forward=header,scale --writers.las.extra_dims=all"
                             " --writers.las.offset_x=auto --writers.las.offset_y=auto")}});
}

}  // namespace

constinit const Format las_format{.claim = claim_las, .inspect = inspect_las, .advice = advice_on_las};

}  // namespace proj_ign::datasets
