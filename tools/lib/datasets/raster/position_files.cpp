#include "datasets/raster/position_files.h"

#include "base/files.h"
#include "base/wording.h"
#include "datasets/crs/coordsys.h"
#include "datasets/crs/stated.h"

namespace proj_ign::datasets {
namespace {

constexpr std::size_t max_text_bytes = 1U << 20U;

const char* line_ending_of(const std::string& text) { return contains(text, "\r\n") ? "\r\n" : "\n"; }

std::string world_file(const Lattice& lattice, const char* ending) {
  const Vec3 middle = lattice.point_at(0.5, 0.5);
  std::string text;
  for (const double value :
       {lattice.affine[1], lattice.affine[4], lattice.affine[2], lattice.affine[5], middle.x, middle.y})
    text += cat(fixed(value + 0.0, std::abs(value) < 1000 ? 15 : 8), ending);
  return text;
}

/// Its other lines stay, such as those of its style.
std::string raster_table(const std::string& old, const Conversion& conversion, const fs::path& name,
                         const Lattice& lattice, const std::string& coordsys) {
  const bool has_angles = conversion.jobs[0].transform->gives_angles();
  const char* const ending = line_ending_of(old);
  std::string text;
  for (std::size_t start = 0, end = 0; start < old.size(); start = end) {
    end = std::min(old.find('\n', start), old.size() - 1) + 1;
    const std::string_view line = std::string_view{old}.substr(start, end - start);
    const std::string words = lower(trim(line));
    if (words.starts_with('(') || words.starts_with("coordsys") || words.starts_with("units")) continue;
    const bool is_renamed = words.starts_with("file") && name != conversion.dataset.name;
    text += is_renamed ? cat("  File \"", name.string(), '"', ending) : cat(line);
    if (!words.starts_with("type")) continue;
    for (int corner = 0; corner < 4; ++corner) {
      const int column = corner == 1 || corner == 2 ? lattice.columns : 0;
      const int row = corner >= 2 ? lattice.rows : 0;
      const Vec3 point = lattice.point_at(column, row);
      const int decimals = has_angles ? 11 : 6;
      text += cat("  (", rounded(point.x, decimals), ',', rounded(point.y, decimals), ") (", column, ',', row,
                  ") Label \"Pt ", corner + 1, corner < 3 ? "\"," : "\"", ending);
    }
    text += cat("  ", coordsys, ending, "  Units \"", has_angles ? "degree" : "m", '"', ending);
  }
  return text;
}

}  // namespace

std::string world_endings(const fs::path& name) {
  const std::string own = extension_of(name);
  return own.size() < 3 ? ".wld" : cat(own.substr(0, 2), own.back(), "w ", own, "w .wld");
}

void write_position_files(const Conversion& conversion, const fs::path& name, const Lattice& lattice) {
  const Dataset& dataset = conversion.dataset;
  LayerJob& job = conversion.jobs[0];
  const bool is_renamed = name != dataset.name;
  for (const fs::path& file : dataset.files) {
    const bool is_world_file = has_extension(file, world_endings(dataset.name));
    if (!is_world_file && !has_extension(file, ".tab")) continue;
    const std::string old = read_file(dataset.folder / file, max_text_bytes);
    if (is_world_file) {
      const bool still_serves = !is_renamed || (has_extension(file, ".wld") && file.stem() == name.stem());
      conversion.write(still_serves ? file : fs::path{name}.replace_extension(".tfw"),
                       world_file(lattice, line_ending_of(old)));
    } else if (const auto coordsys = coordsys_of(job.transform->target().horizontal)) {
      conversion.write(file, raster_table(old, conversion, name, lattice, *coordsys));
    } else {
      job.lose("content_lost", tr("{file} is not written again, because MapInfo cannot express the system",
                                  {{"file", file}}));
    }
  }
  if (dataset.file_with(".prj") != nullptr) write_prj(conversion, *job.transform);
}

}  // namespace proj_ign::datasets
