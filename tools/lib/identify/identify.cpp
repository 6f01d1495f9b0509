#include "identify/identify.h"

#include <filesystem>

#include "base/error.h"
#include "base/wording.h"
#include "identify/bare_points.h"
#include "identify/match.h"
#include "identify/source.h"

namespace proj_ign::identify {
namespace {

Source source_of(const std::string& name, libproj::Catalogue& catalogue) {
  try {
    return read_source(name, catalogue);
  } catch (const DataError& error) {
    throw DataError{name.size() > 200 ? excerpt(name) : printable(name), error.what()};
  }
}

}  // namespace

Verdict identify(const std::string& name, libproj::Catalogue& catalogue) {
  const Source source = source_of(name, catalogue);
  if (source.definition) return match(*source.definition, source.centre, catalogue);
  Verdict verdict = source.may_be_points ? by_points_in(name)
                    : source.centre      ? by_centre(*source.centre)
                                         : Verdict{};
  verdict.has_definition = false;
  verdict.reasons.insert(verdict.reasons.begin(),
                         verdict.candidates.empty()
                             ? tr("it defines no system, and holds no coordinates that fit a French one")
                             : tr("{file} defines no system", {{"file", printable(name)}}));
  return verdict;
}

std::optional<route::Crs> Systems::defined_by(const std::string& text) {
  std::error_code ignored;
  const bool is_file =
      (text.find_first_of("./") != std::string::npos && std::filesystem::exists(text, ignored)) ||
      lower(text).ends_with(".prj") || lower(text).ends_with(".wkt");
  const std::string_view bare = trim(text);
  if (!is_file && !bare.starts_with('+') && !bare.ends_with(']') && !bare.ends_with('}')) return std::nullopt;

  const Source source = source_of(text, *this);
  Verdict verdict =
      source.definition ? match(*source.definition, source.centre, *this) : identify(text, *this);
  if (!verdict.crs && source.definition && !source.centre) {
    verdict.crs = on_named_datum(*source.definition, *this);
    if (verdict.crs) {
      verdict.reasons.push_back(tr("it is taken as a system of its own, on the datum {datum}",
                                   {{"datum", verdict.crs->horizontal.datum_name}}));
    }
  }
  for (const std::string& reason : verdict.reasons) note_(reason);
  if (!verdict.crs)
    throw DataError{
        tr("{name} does not define one French system: give a code instead", {{"name", excerpt(text)}})};
  return verdict.crs;
}

}  // namespace proj_ign::identify
