// What we know of PROJ's private structs. It holds from PROJ 8.2 to 9.9, and is probed before the first
// write.
#pragma once

#include <proj.h>

#include <string>
#include <vector>

#include "host/way_in.h"

namespace proj_ign::host {

struct ParameterNode {
  ParameterNode* next;
  char used;

  /// "name=value" follows in place.
  const char* text() const { return &used + 1; }
};

using Constructor = PJ* (*)(PJ*);
using Destructor = PJ* (*)(PJ*, int error);

/// The first members of a PJ.
struct Head {
  PJ_CONTEXT* context;
  const char* short_name;
  const char* description;
  ParameterNode* parameters;
  char* definition;
  PJ* parent;
  char* ellipsoid_definitions[4];
  void* geodesic;
  void* opaque;
  int inverted;
  PJ_XY (*forward_2d)(PJ_LP, PJ*);
  PJ_LP (*inverse_2d)(PJ_XY, PJ*);
  PJ_XYZ (*forward_3d)(PJ_LPZ, PJ*);
  PJ_LPZ (*inverse_3d)(PJ_XYZ, PJ*);
  // Their signature changed in PROJ 9.2.
  void* forward_4d;
  void* inverse_4d;
  Destructor destructor;
  void* reassign_context;
};

inline Head& head_of(PJ* operation) { return *reinterpret_cast<Head*>(operation); }

/// An operation of ours that came on a carrier has its own name again.
inline std::vector<std::string> parameters_of(PJ* operation) {
  std::vector<std::string> all;
  for (const ParameterNode* node = head_of(operation).parameters; node != nullptr; node = node->next) {
    const std::string_view word = node->text();
    if (word.starts_with(carried_name) && !all.empty()) {
      all.back() = std::string{"proj="}.append(word.substr(carried_name.size()));
    } else {
      all.emplace_back(word);
    }
  }
  return all;
}

}  // namespace proj_ign::host
