// How files spell systems and datums. The build writes those of the registry (sql/spell.cpp), so PROJ is
// asked only for the others.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "route/request.h"

namespace proj_ign::datasets {

/// What follows each line that starts with this kind and this key, cut into cells.
std::vector<std::vector<std::string>> spellings_of(std::string_view kind, std::string_view key);

/// Of a code, or of any definition that PROJ reads.
std::optional<route::CrsTexts> texts_of(const std::string& text, route::Elsewhere& elsewhere);
/// Throws DataError.
route::CrsTexts texts_of(const route::Crs& crs, route::Elsewhere& elsewhere);

struct AuthorityCode {
  std::string authority;
  std::string code;

  std::string text() const { return authority + ':' + code; }
};

/// One, or two for a compound system that has no code of its own. None for a user's own definition.
std::vector<AuthorityCode> codes_of(const route::Crs& crs);

/// The same from a name such as "EPSG:2154", "urn:ogc:def:crs:EPSG::2154" or one of OGC's or IGN's addresses.
std::vector<AuthorityCode> codes_in(std::string_view name);

std::string urn_of(const std::vector<AuthorityCode>& codes);

}  // namespace proj_ign::datasets
