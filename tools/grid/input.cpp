#include "grid/input.h"

#include <dlfcn.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "base/files.h"
#include "base/locations.h"
#include "base/text.h"
#include "grid/bridges.h"
#include "grid/load.h"

namespace proj_ign {
namespace {

template <class Bridge>
const Bridge& load_bridge(std::string_view name) {
  const auto path = prefix() / "lib/proj-ign" / name;
  void* library = dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL);
  const void* bridge = library == nullptr ? nullptr : dlsym(library, "proj_ign_bridge");
  if (bridge == nullptr) throw DataError{cat("cannot load a part of the program: ", dlerror())};
  return *static_cast<const Bridge*>(bridge);
}

ResolvedCrs resolve(std::string_view flag, const std::string& text) {
  for (const Datum& known : {Datum::ntf(), Datum::rgf93()}) {
    if (lower(text) == lower(known.name)) return {known, false, known.crs};
  }
  if (const auto slash = text.rfind('/'); slash != std::string::npos && slash > 0) {
    if (const auto shape = ellipsoid_named(text.substr(slash + 1))) {
      return {{printable(text.substr(0, slash)), "", shape->a, shape->b()}};
    }
  } else if (text.find(':') != std::string::npos) {
    if (const auto resolved = gdal_bridge().resolve_crs(text)) return *resolved;
  }
  throw UsageError{cat(flag, ": unknown datum ", excerpt(text),
                       ": give NTF, RGF93, a code of PROJ's for a CRS in degrees from Greenwich (EPSG:4662), "
                       "or NAME/ELLIPSOID with one of GRS80, WGS84, intl, clrk80ign and clrk66")};
}

void replace(std::string_view flag, Datum& stated, const Datum& given) {
  constexpr double rounding = 0.01;  // metres
  if (stated.ellipsoid() && given.ellipsoid() &&
      std::hypot(stated.semi_major - given.semi_major, stated.semi_minor - given.semi_minor) > rounding) {
    throw UsageError{cat(flag, ": ", given.name, " is not on the ellipsoid that the file states for ",
                         excerpt(stated.name))};
  }
  stated = given;
}

}  // namespace

const GdalBridge& gdal_bridge() { return load_bridge<GdalBridge>("libproj_ign_gdal_bridge.so"); }

GridFile open_grid(const std::string& path, Findings& findings) {
  std::string bytes = read_file(path, max_grid_bytes);
  if (is_tiff(bytes)) return gdal_bridge().read_tiff(bytes, findings);
  return read_grid_file(std::move(bytes), path, findings);
}

GridFile open_grid(const std::string& path) {
  Findings findings{path};
  return open_grid(path, findings);
}

void DatumFlags::declare(Command& command) {
  command
      .option("--from", from_,
              "The source datum, if the file does not state it: NTF, RGF93, a CRS such as EPSG:4662, or "
              "NAME/ELLIPSOID such as IGN72/intl")
      .shown_as("DATUM");
  command.option("--to", to_, "The target datum, likewise").shown_as("DATUM");
}

void DatumFlags::apply(GridFile& file) const {
  const bool vertical_grid = file.kind() == GridKind::vertical;
  const auto take = [&](std::string_view flag, const std::string& text, Datum& datum, bool indexes) {
    const auto [given, vertical, geographic_crs] = resolve(flag, text);
    if (vertical && !vertical_grid) {
      throw UsageError{
          cat(flag, ": ", text, " is a vertical CRS, and the grid holds ", kind_name(file.kind()))};
    }
    replace(flag, datum, given);
    if (indexes && !vertical) file.index_crs = geographic_crs;
    return vertical;
  };
  const bool by_target = file.kind() == GridKind::geocentric_translation;
  if (!from_.empty()) file.between_altitudes = take("--from", from_, file.source, !by_target);
  if (!to_.empty() && !take("--to", to_, file.target, by_target) && vertical_grid) {
    throw UsageError{cat("--to: a vertical grid leads to a vertical CRS such as EPSG:5720, not to ", to_)};
  }
}

void require_ellipsoids(const GridFile& file, const std::string& path, std::string_view purpose) {
  const bool source = file.source.ellipsoid().has_value();
  const bool target = file.target.ellipsoid().has_value();
  if (source && target) return;
  const char* flags = source ? "--to" : target ? "--from" : "--from and --to";
  throw UsageError{cat(path, ": ", purpose,
                       " needs both datums and their ellipsoids, which this file does not state: give ",
                       flags, " (see --help)")};
}

std::vector<double> option_numbers(std::string_view option, std::string_view text, std::string_view shape) {
  const auto refusal = [&] {
    return UsageError{cat(option, ": ", excerpt(text), " is not ", shape, " in degrees")};
  };
  std::vector<double> numbers;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(',', start), text.size());
    const auto number = parse_number(trim(text.substr(start, end - start)));
    if (!number || std::abs(*number) > 360) throw refusal();
    numbers.push_back(*number);
    start = end + 1;
  }
  if (std::ssize(numbers) != std::ranges::count(shape, ',') + 1) throw refusal();
  return numbers;
}

void refuse_overwriting(const std::string& input, const std::string& output) {
  std::error_code ignored;
  if (std::filesystem::equivalent(input, output, ignored)) {
    throw UsageError{cat(output, ": the output would replace the input")};
  }
}

std::string_view kind_name(GridKind kind) {
  if (kind == GridKind::vertical) return "vertical offsets";
  return kind == GridKind::horizontal_offset ? "horizontal offsets" : "geocentric translations";
}

void print(std::string_view line) { std::fputs(cat(line, '\n').c_str(), stdout); }

void note(std::string_view line) {
  std::fflush(stdout);
  std::fputs(cat("proj-ign: ", line, '\n').c_str(), stderr);
}

}  // namespace proj_ign
