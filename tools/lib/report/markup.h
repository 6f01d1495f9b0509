#pragma once

#include <string>
#include <string_view>

#include "base/wording.h"

namespace proj_ign::report {

/// Any text, made safe as XML content.
inline std::string xml_text(std::string_view text) {
  std::string out;
  for (const char letter : printable(text)) {
    if (letter == '&') {
      out += "&amp;";
    } else if (letter == '<') {
      out += "&lt;";
    } else if (letter == '>') {
      out += "&gt;";
    } else {
      out += letter;
    }
  }
  return out;
}

}  // namespace proj_ign::report
