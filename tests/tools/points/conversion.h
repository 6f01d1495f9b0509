// A whole conversion in memory, between French systems.
#pragma once

#include <string>

#include "base/error.h"
#include "points/convert.h"

namespace proj_ign::points::test {

struct Conversion {
  std::string output;
  /// What stopped the run, or else the causes of the refused lines.
  std::string complaints;
};

inline Conversion conversion(std::string_view text, const Settings& settings) {
  MemorySource source{"f", text};
  MemorySink sink;
  Observer observer;
  route::Elsewhere nowhere;
  try {
    std::string complaints;
    for (const RefusedLine& line : convert(settings, source, sink, observer, nowhere).refusals)
      complaints += cat(line.line, ": ", line.cause, '\n');
    return {sink.bytes, complaints};
  } catch (const DataError& error) {
    return {"", error.what()};
  }
}

}  // namespace proj_ign::points::test
