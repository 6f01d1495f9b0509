#include "points/rewrite/circe_blocks.h"

#include <algorithm>

#include "base/error.h"
#include "base/wording.h"
#include "points/layout/circe_format.h"
#include "route/names.h"

namespace proj_ign::points {
namespace {

constexpr std::size_t max_file_bytes = std::size_t{16} << 20U;

/// Its texts are parts of the file's.
struct Block {
  std::size_t line = 0;
  std::string_view system;
  std::string_view format;
  std::string_view points;
  std::size_t first_point_line = 0;
};

std::string_view value_of(std::string_view line, std::string_view option) {
  const auto at = line.find(option);
  if (at == std::string_view::npos) return {};
  line.remove_prefix(at + option.size());
  return line.substr(0, line.find_first_of(" \t"));
}

std::vector<Block> blocks_of(std::string_view text) {
  std::vector<Block> blocks;
  Records records{text, {}};
  for (std::size_t line = 1; const auto record = records.next(); ++line) {
    const std::string_view content = trim(record->text);
    const std::string_view rest = text.substr(records.offset(), 0);
    if (content.starts_with("--sourceCRS=") && !value_of(content, "--sourceFormat=").empty()) {
      blocks.push_back(
          {line, value_of(content, "--sourceCRS="), value_of(content, "--sourceFormat="), rest, line + 1});
    } else if (!blocks.empty()) {
      Block& block = blocks.back();
      const bool count = line == block.line + 1 && std::all_of(content.begin(), content.end(), is_digit);
      block.points = count ? rest : std::string_view{block.points.data(), rest.data()};
      if (count) ++block.first_point_line;
    }
  }
  return blocks;
}

route::Crs source_of(const Block& block, const std::string& file, route::Elsewhere& elsewhere) {
  // These two name no system of altitudes.
  const bool horizontal = block.system.ends_with(".AUTHORITATIVE") || block.system.ends_with(".UNDEFINED");
  const std::string_view name = horizontal ? block.system.substr(0, block.system.rfind('.')) : block.system;
  try {
    return route::crs_named(cat(name.find(':') == std::string_view::npos ? "IGNF:" : "", name), elsewhere,
                            route::Definitions::refused);
  } catch (const UsageError& error) {
    throw DataError{file, block.line, error.what()};
  }
}

void check_source(const std::vector<Block>& blocks, const std::string& from, const std::string& file,
                  route::Elsewhere& elsewhere) {
  const std::string code = route::crs_named(from, elsewhere).horizontal.code;
  for (const Block& block : blocks) {
    if (source_of(block, file, elsewhere).horizontal.code == code) continue;
    throw DataError{file, block.line,
                    tr("the points could be in {system}, as this line says, or in {code}, as --from says: "
                       "leave out --from to convert each block from its own system",
                       {{"system", excerpt(block.system)}, {"code", code}})};
  }
}

}  // namespace

bool has_circe_blocks(std::string_view text) {
  return text.find("--sourceCRS=") != std::string_view::npos && !blocks_of(text).empty();
}

void convert_circe_blocks(Settings settings, TextInput& input, TextOutput& out, Journal& journal,
                          route::Elsewhere& elsewhere) {
  if (settings.appends) throw UsageError{tr("--append cannot be used on a file of Circé's blocks")};
  std::string text;
  for (std::string part; input.next_block({}, part); text += part) {
    if (text.size() > max_file_bytes)
      throw DataError{input.name(), tr("a file of Circé's blocks is limited to 16 MiB")};
  }
  const auto blocks = blocks_of(text);
  if (!settings.from.empty()) check_source(blocks, settings.from, input.name(), elsewhere);
  std::optional<route::Crs> wanted;
  if (!route::asks_for_cc_zone(settings.to)) wanted = route::crs_named(settings.to, elsewhere);

  const char* copied = text.data();
  const auto replace = [&](std::string_view part, std::string_view replacement) {
    out.write(cat(std::string_view{copied, part.data()}, replacement));
    copied = part.data() + part.size();
  };
  for (const Block& block : blocks) {
    settings.format = block.format;
    const Opening opening{input.name(), block.points, settings.skipped_lines + block.first_point_line};
    const Job job{settings,         source_of(block, input.name(), elsewhere),
                  wanted,           opening,
                  input.encoding(), journal.hints(),
                  elsewhere};
    const route::Crs& target = wanted.emplace(job.style().target);
    replace(block.system,
            cat(target.horizontal.code, target.altitudes ? cat('+', target.altitudes->code) : ""));
    replace(block.format, circe_format_after(block.format, target.horizontal.geometry, job.style().unit,
                                             job.style().heights.result));
    replace(block.points, job.layout().preamble);
    Batch batch{std::string{block.points.substr(job.layout().preamble.size())}};
    journal.begin(job, input.source(), opening.first_line + job.layout().preamble_lines);
    job.convert(batch);
    journal.record(job, batch, std::nullopt);
    out.write(batch.output);
    journal.end();
  }
}

}  // namespace proj_ign::points
