#include "identify/edigeo.h"

#include "base/files.h"
#include "base/message.h"

namespace proj_ign::identify {
namespace {

constexpr std::size_t max_descriptor_bytes = std::size_t{1} << 20U;

/// A record is a name of three letters, a type, a length, a colon and the value: "RELSA06:LAMB93".
std::string record_of(std::string_view text, std::string_view name) {
  constexpr std::size_t colon = 7;
  for (const std::string& line : split(text, "\r\n")) {
    if (line.starts_with(name) && line.size() > colon && line[colon] == ':')
      return cat(trim(std::string_view{line}.substr(colon + 1)));
  }
  return {};
}

}  // namespace

std::optional<StatedCode> edigeo_code(const std::filesystem::path& thf) {
  const std::string lot = read_file(thf, max_descriptor_bytes);
  const std::string name = record_of(lot, "LON") + record_of(lot, "GON");
  std::filesystem::path file = thf.parent_path() / std::filesystem::path{name + ".GEO"}.filename();
  if (!exists(file)) file.replace_extension(".geo");
  const std::string reference = read_file(file, max_descriptor_bytes);
  const std::string code = record_of(reference, "REL");
  if (code.empty()) return std::nullopt;
  return StatedCode{"IGNF:" + code, tr("the .GEO file of an EDIGEO lot"),
                    record_of(reference, "RET") == "MAP"};
}

}  // namespace proj_ign::identify
