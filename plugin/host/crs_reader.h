// A client's CRS, read through its own libproj.
#pragma once

#include <proj.h>
#include <proj_experimental.h>

#include <memory>
#include <optional>

#include "host/library.h"
#include "registry/figures.h"

/// Calls a function of `library`, with the types that PROJ's header gives it. Throws MissingFunction.
#define PROJ_IGN_CALL(library, name) (library).required<decltype(&(name))>(#name)

namespace proj_ign::host {

/// None of these functions makes PROJ log an error, which clients would show.
class CrsReader {
 public:
  using Object = std::unique_ptr<PJ, decltype(&proj_destroy)>;

  CrsReader(const Library& its_library, PJ_CONTEXT* its_context)
      : library{its_library}, context{its_context} {}

  Object own(PJ* object) const { return {object, library.destroy}; }
  PJ_TYPE type_of(const PJ* object) const { return PROJ_IGN_CALL(library, proj_get_type)(object); }
  /// "EPSG:2154", or empty.
  std::string code_of(const PJ* object) const;
  Object axes_of(const PJ* crs) const;

  /// Of a projected or geographic CRS, in metres whatever its unit.
  std::optional<registry::Figures> figures_of(const PJ* crs) const;
  /// Of a bound CRS. None if it is bound by a grid, or to something else than WGS 84.
  std::optional<Helmert> shift_of(const PJ* crs) const;

  struct Datum {
    /// PROJ's database has it, under its code or its name.
    bool is_known = false;
    const registry::Frame* frame = nullptr;
    /// Its name is a mere alias, or its figures are not the database's, so PROJ's planner may not know it.
    bool is_altered = false;
  };
  /// A search by name takes some milliseconds.
  Datum datum_of(const PJ* crs, bool searches_by_name) const;

  const Library& library;
  PJ_CONTEXT* context;

 private:
  std::optional<Projection> projection_of(const PJ* crs, double meridian) const;
};

}  // namespace proj_ign::host
