// The printable report of a conversion, for a surveyor to sign.
#pragma once

#include <string>

#include "points/outcome.h"

namespace proj_ign::points {

struct Provenance {
  std::string input;
  std::string input_sha256;
  std::string output;
  /// As in ISO 8601.
  std::string date;
  /// The user's own. They may be empty.
  std::string title;
  std::string reference;
};

std::string html_of(const Outcome& outcome, const Provenance& provenance);

}  // namespace proj_ign::points
