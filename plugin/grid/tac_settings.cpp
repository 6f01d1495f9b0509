// The .xml beside a .tac or .mnt: a flat list of elements.
#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "grid/formats.h"

namespace proj_ign {
namespace {

/// The text between <NAME> and the next tag, lowered like `xml`.
std::optional<std::string_view> element(std::string_view xml, std::string_view name) {
  const std::string tag = cat('<', name, '>');
  const std::size_t start = xml.find(tag);
  if (start == std::string_view::npos) return std::nullopt;
  xml.remove_prefix(start + tag.size());
  return trim(xml.substr(0, xml.find('<')));
}

std::string without_comments(std::string_view xml) {
  std::string out;
  for (std::size_t start = 0; (start = xml.find("<!--")) != std::string_view::npos;) {
    out += xml.substr(0, start);
    xml.remove_prefix(std::min(xml.find("-->", start + 1), xml.size()));
  }
  return out.append(xml);
}

}  // namespace

TacSettings read_tac_settings(std::string_view xml, Findings& findings) {
  const std::string text = without_comments(lower(xml));
  TacSettings settings;
  const auto has = [&](std::string_view part) { return text.find(part) != std::string::npos; };
  const bool ours = has("<grid_header");
  // Taking an empty file for no file would turn a spline into a bilinear grid.
  if (ours ? !has("</grid_header") && !has("<grid_header/>") : !has("</") && !has("/>")) {
    findings.fatal({}, "empty or cut short", "the end of the file", "</GRID_HEADER>");
  }
  // GIS software leaves metadata of its own under the same name.
  if (!ours) return settings;
  const std::string_view method = element(text, "interpolation_type").value_or("bilinear");
  if (method == "spline") {
    const std::string_view order = element(text, "interpolation_order").value_or("");
    const double window = field_number(order).value_or(0);
    if (window < 2 || window > max_spline_window || std::fmod(window, 2) != 0) {
      findings.fatal({}, "bad INTERPOLATION_ORDER", field_found(order),
                     cat("an even number up to ", max_spline_window));
    }
    settings.spline_window = static_cast<std::size_t>(window);
  } else if (method != "bilinear") {
    findings.fatal({}, "unknown INTERPOLATION_TYPE", field_found(method), "BILINEAR or SPLINE");
  }
  if (const auto mark = element(text, "value_unk")) {
    settings.nodata = field_number(*mark);
    if (!settings.nodata) findings.fatal({}, "bad VALUE_UNK", field_found(*mark), "a number");
  }
  settings.nodata_is_zero = element(text, "value_unk_to_zero") == "yes";
  return settings;
}

}  // namespace proj_ign
