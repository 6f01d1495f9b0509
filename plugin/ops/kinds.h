// Every operation of ours, for the module and for the array library.
#pragma once

#include <array>

#include "ops/operation.h"

namespace proj_ign {

struct OperationKind {
  const char* name;
  const char* description;
  OperationMaker make;
};

inline constexpr std::array operation_kinds{
    OperationKind{"ign_gr3d", "Geocentric translation by grid, IGN's GR3D method", make_ign_gr3d},
    OperationKind{"ign_height", "Height offset by one of IGN's grids", make_ign_height},
    OperationKind{"ign_helmert", "Seven-parameter similarity, IGN's convention", make_ign_helmert},
    OperationKind{"ign_refuse", "Refusal, where IGN publishes no transformation", make_ign_refuse},
};

}  // namespace proj_ign
