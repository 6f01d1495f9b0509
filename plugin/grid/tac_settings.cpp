// The .xml beside a .tac or .mnt: a flat list of elements.
#include <algorithm>
#include <cmath>
#include <pugixml.hpp>

#include "base/text.h"
#include "grid/formats.h"

namespace proj_ign {
namespace {

std::optional<std::string_view> element(const pugi::xml_node& header, std::string_view name) {
  const pugi::xml_node found =
      header.find_node([&](const pugi::xml_node& node) { return node.name() == name; });
  return found.empty() ? std::nullopt : std::optional{trim(found.child_value())};
}

}  // namespace

TacSettings read_tac_settings(std::string_view xml, Findings& findings) {
  const std::string lowered = lower(xml);
  pugi::xml_document text;
  // Taking an empty file for no file would turn a spline into a bilinear grid.
  if (const auto result =
          text.load_buffer(lowered.data(), lowered.size(), pugi::parse_default, pugi::encoding_utf8);
      !result) {
    findings.fatal({}, tr("empty, cut short or not XML"), result.description(),
                   "<GRID_HEADER>...</GRID_HEADER>");
  }
  TacSettings settings;
  // GIS software leaves metadata of its own under the same name.
  if (!element(text, "grid_header")) return settings;
  const std::string_view method = element(text, "interpolation_type").value_or("bilinear");
  if (method == "spline") {
    const std::string_view order = element(text, "interpolation_order").value_or("");
    const double window = field_number(order).value_or(0);
    if (window < 2 || window > max_spline_window || std::fmod(window, 2) != 0) {
      findings.fatal({}, tr("bad INTERPOLATION_ORDER"), field_found(order),
                     tr("an even number up to {limit}", {{"limit", max_spline_window}}));
    }
    settings.spline_window = static_cast<std::size_t>(window);
  } else if (method != "bilinear") {
    findings.fatal({}, tr("unknown INTERPOLATION_TYPE"), field_found(method), tr("BILINEAR or SPLINE"));
  }
  if (const auto mark = element(text, "value_unk")) {
    settings.nodata = field_number(*mark);
    if (!settings.nodata) findings.fatal({}, tr("bad VALUE_UNK"), field_found(*mark), tr("a number"));
  }
  settings.nodata_is_zero = element(text, "value_unk_to_zero") == "yes";
  return settings;
}

}  // namespace proj_ign
