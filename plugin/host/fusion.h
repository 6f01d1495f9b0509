// French pipelines, compiled for the kernels. PROJ's own pipeline stays underneath, for any point they
// decline.
#pragma once

#include <proj.h>

#include "host/library.h"
#include "vector/program.h"

namespace proj_ign::host {

/// Takes over the per-point functions of a pipeline that PROJ has just built, if it may be French. Nothing is
/// compiled until it is used: PROJ builds many more than it runs.
void fuse(const Library& library, PJ* pipeline) noexcept;

/// False if no point given to `operation` can reach a compiled pipeline.
bool may_run_fused(PJ* operation, PJ_DIRECTION direction);

/// The program of `operation` itself, once it is in use. Null for a set of candidates.
const vector::Program* trusted_program(PJ* operation, PJ_DIRECTION direction);

/// While one exists, a compiled pipeline of this thread that is given `point` hands it back as it is, and
/// leaves its program here. That is how array calls learn PROJ's choice for a point without computing it.
struct Note {
  Note();
  Note(const Note&) = delete;
  Note& operator=(const Note&) = delete;
  ~Note();

  PJ_XY point{};
  const vector::Program* program = nullptr;
  bool is_selector = false;

 private:
  Note* outer_;
};

}  // namespace proj_ign::host
