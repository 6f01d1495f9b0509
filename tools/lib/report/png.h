#pragma once

#include <string>

#include "base/locations.h"
#include "base/os.h"
#include "report/drawing.h"

namespace proj_ign::report {

struct CairoBridge {
  std::string (*png)(const Drawing& drawing);
};

inline std::string to_png(const Drawing& drawing) {
  return static_cast<const CairoBridge*>(os::symbol_in(bridge_file("cairo"), "proj_ign_bridge"))
      ->png(drawing);
}

}  // namespace proj_ign::report
