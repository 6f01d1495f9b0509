#include "grid/load.h"

#include "base/files.h"
#include "base/text.h"
#include "grid/formats.h"

namespace proj_ign {
namespace fs = std::filesystem;

namespace {

/// Files that have been through Windows come in any letter case.
std::optional<fs::path> settings_file(const fs::path& grid) {
  if (grid.empty()) return std::nullopt;
  std::error_code ignored;
  const fs::path exact = fs::path{grid}.replace_extension(".xml");
  if (exact == grid) return std::nullopt;
  if (fs::is_regular_file(exact, ignored)) return exact;
  const std::string wanted = lower(exact.filename().string());
  const fs::path folder = grid.has_parent_path() ? grid.parent_path() : ".";
  for (const auto& entry : fs::directory_iterator{folder, ignored}) {
    if (lower(entry.path().filename().string()) == wanted && entry.is_regular_file(ignored))
      return entry.path();
  }
  return std::nullopt;
}

TacSettings settings_beside(const fs::path& grid) {
  const auto path = settings_file(grid);
  if (!path) return {};
  Findings findings{*path};
  constexpr std::size_t max_bytes = 1U << 24U;
  return read_tac_settings(plain_text(read_file(*path, max_bytes)), findings);
}

/// How many numbers open a line, up to six.
std::size_t leading_numbers(Fields fields) {
  std::size_t count = 0;
  while (count < 6 && field_number(fields.next_on_line())) ++count;
  return count;
}

/// A .tac header opens with eleven numbers. With a slip among them, it is still no title.
bool is_mostly_numbers(Fields fields) {
  int count = 0;
  for (int i = 0; i < 11; ++i) count += field_number(fields.next_on_line()) ? 1 : 0;
  return count >= 8;
}

/// Moves to just before the first field of the next line that has one.
Fields next_line(Fields fields) {
  fields.rest_of_line();
  fields.skip_empty_lines();
  return fields;
}

std::optional<GridFile> read_text(std::string_view text, const fs::path& path, Findings& findings) {
  constexpr int max_title_lines = 20;
  Fields line{text};
  line.skip_empty_lines();
  for (int i = 0; i <= max_title_lines; ++i, line = next_line(line)) {
    const std::string keyword = lower(Fields{line}.next_on_line().substr(0, 8));
    if (keyword == "gr3d" || keyword == "gr3d1") return read_gr3d(line, findings);
    if (keyword == "num_orec") return read_ntv2_ascii(line, findings);
    const std::size_t numbers = leading_numbers(line);
    if (numbers >= 3 || is_mostly_numbers(line)) return read_tac(line, settings_beside(path), findings);
    if (numbers == 2) {
      if (leading_numbers(next_line(line)) != 2) break;
      return read_three_line(line, settings_beside(path), findings);
    }
  }
  return std::nullopt;
}

}  // namespace

bool is_tiff(std::string_view bytes) {
  using namespace std::string_view_literals;
  const std::string_view start = bytes.substr(0, 4);
  return start == "II*\0"sv || start == "MM\0*"sv || start == "II+\0"sv || start == "MM\0+"sv;
}

GridFile read_grid_file(std::string bytes, const fs::path& path, Findings& findings) {
  if (is_native(bytes)) return read_native(bytes, findings);
  if (is_ntv2(bytes)) return read_ntv2(bytes, findings);
  if (is_tiff(bytes)) {
    findings.fatal({}, tr("cannot be read here"), tr("a TIFF"),
                   tr("the .igngrid that `proj-ign grid convert` makes of it"));
  }
  if (is_gtx(bytes)) return read_gtx(bytes, findings);
  const std::string text = plain_text(std::move(bytes));
  if (auto file = read_text(text, path, findings)) return std::move(*file);
  findings.fatal(
      {1}, tr("not a grid in a known format"),
      text.empty() ? tr("an empty file") : excerpt(trim(text).substr(0, trim(text).find_first_of("\r\n"))),
      tr("GR3D, .tac, .mnt, NTv2, GTX, Geodetic TIFF or .igngrid"));
}

Grid load_grid(const fs::path& path) {
  Findings findings{path};
  GridFile file = read_grid_file(read_file(path, max_grid_bytes), path, findings);
  if (file.subgrids.size() != 1) {
    throw DataError{
        path, tr("holds {number} sub-grids, where one grid is needed", {{"number", file.subgrids.size()}})};
  }
  return std::move(file.subgrids.front().grid);
}

}  // namespace proj_ign
