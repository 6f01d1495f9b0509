#include "datasets/crs/spellings.h"

#include <algorithm>
#include <map>

#include "base/error.h"
#include "base/files.h"
#include "base/locations.h"

namespace proj_ign::datasets {
namespace {

const std::multimap<std::string_view, std::string_view>& spelling_lines() {
  static const std::string text = read_file(share_folder() / "spellings.tsv", std::size_t{1} << 26U);
  static const auto lines = [] {
    std::multimap<std::string_view, std::string_view> found;
    for (std::string_view rest = text; !rest.empty();) {
      const std::string_view line = rest.substr(0, rest.find('\n'));
      const std::size_t tab = std::min(line.find('\t'), line.size());
      found.emplace(line.substr(0, tab), line.substr(tab));
      rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    }
    return found;
  }();
  return lines;
}

AuthorityCode split_code(std::string_view code) {
  const std::size_t colon = code.find(':');
  return {cat(code.substr(0, colon)), cat(code.substr(colon + 1))};
}

}  // namespace

std::vector<std::vector<std::string>> spellings_of(std::string_view kind, std::string_view key) {
  std::vector<std::vector<std::string>> rows;
  for (auto [at, last] = spelling_lines().equal_range(cat(kind, ' ', key)); at != last; ++at) {
    std::vector<std::string>& cells = rows.emplace_back();
    for (std::string_view rest = at->second; !rest.empty(); rest.remove_prefix(cells.back().size() + 1))
      cells.emplace_back(rest.substr(1, rest.find('\t', 1) - 1));
  }
  return rows;
}

std::optional<route::CrsTexts> texts_of(const std::string& text, route::Elsewhere& elsewhere) {
  const auto rows = spellings_of("system", text);
  if (rows.empty()) return elsewhere.texts_of(text);
  const std::vector<std::string>& row = rows[0];
  return {{row.at(0), row.at(1), row.at(2), row.at(3), row.at(4), !row.at(5).empty(), !row.at(6).empty()}};
}

route::CrsTexts texts_of(const route::Crs& crs, route::Elsewhere& elsewhere) {
  const auto codes = codes_of(crs);
  const auto known = [&](const std::string& text) {
    if (auto texts = texts_of(text, elsewhere)) return *std::move(texts);
    throw DataError{tr("the definition of {system} cannot be written", {{"system", crs.label()}})};
  };
  route::CrsTexts texts = known(codes.empty() ? crs.horizontal.definition : codes[0].text());
  if (codes.size() < 2) return texts;
  const route::CrsTexts vertical = known(codes[1].text());
  texts.name += " + " + vertical.name;
  texts.wkt1 = cat("COMPD_CS[\"", texts.name, "\",", texts.wkt1, ',', vertical.wkt1, ']');
  texts.wkt2 = cat("COMPOUNDCRS[\"", texts.name, "\",", texts.wkt2, ',', vertical.wkt2, ']');
  texts.esri_wkt += ',' + vertical.esri_wkt;
  return texts;
}

std::vector<AuthorityCode> codes_of(const route::Crs& crs) {
  if (crs.horizontal.code.empty()) return {};
  if (!crs.altitudes) return {split_code(crs.horizontal.code)};
  for (const registry::System& system : registry::systems()) {
    if (system.usual_code == crs.horizontal.code && crs.altitudes->altitude != nullptr &&
        system.altitude == crs.altitudes->altitude->id)
      return {split_code(system.code)};
  }
  return {split_code(crs.horizontal.code), split_code(crs.altitudes->code)};
}

std::vector<AuthorityCode> codes_in(std::string_view name) {
  if (name.find('[') != npos) return {};  // WKT
  if (lower(name).ends_with("crs84") || lower(name) == "crs:84") return {{"EPSG", "4326"}};
  if (lower(name).ends_with("crs84h")) return {{"EPSG", "4979"}};
  std::vector<AuthorityCode> codes;
  std::string authority;
  for (const std::string& part : split(name, ",&+")) {
    const auto words = split(part, ":/#?= ");
    for (const std::string& word : words) {
      for (const char* known : {"EPSG", "IGNF", "ESRI"}) {
        if (lower(word) == lower(known) || lower(word) == lower(known) + ".xml") authority = known;
      }
    }
    if (!authority.empty() && !words.empty()) codes.push_back({authority, words.back()});
  }
  return codes;
}

std::string urn_of(const std::vector<AuthorityCode>& codes) {
  std::string urn = codes.size() > 1 ? "urn:ogc:def:crs" : "urn:ogc:def";
  for (const auto& [authority, code] : codes)
    urn += cat(codes.size() > 1 ? ",crs:" : ":crs:", authority, "::", code);
  return urn;
}

}  // namespace proj_ign::datasets
