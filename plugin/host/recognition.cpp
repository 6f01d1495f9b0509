#include "host/recognition.h"

#include <atomic>
#include <vector>

#include "base/text.h"
#include "host/log.h"

namespace proj_ign::host {
namespace {

using Object = CrsReader::Object;

/// PROJ plans more transformations on the way, between CRSs that it derives from these.
thread_local int recognitions_under_way = 0;

void announce(const CrsReader& reader, PJ* crs, const registry::System& system) {
  // Never freed: a host's threads may outlive the destructors of statics.
  static auto* const announced = new std::vector<std::atomic<bool>>(registry::systems().size());
  if ((*announced)[static_cast<std::size_t>(&system - registry::systems().data())].exchange(true)) return;
  log_note(reader.library, crs,
           cat("proj-ign: a definition with the parameters of ", system.name, " (", system.code,
               ") is taken as that system"));
}

/// The registry's CRS, with the order and the units of the caller's axes.
Object with_axes_of(const CrsReader& reader, const PJ* given, const registry::System& system) {
  const Library& library = reader.library;
  PJ_CONTEXT* context = reader.context;
  const auto parts = split(system.code, ":");
  Object crs = reader.own(PROJ_IGN_CALL(library, proj_create_from_database)(
      context, parts[0].c_str(), parts[1].c_str(), PJ_CATEGORY_CRS, 0, nullptr));
  const Object axes = reader.axes_of(given);
  if (!crs || !axes) return reader.own(nullptr);
  if (PROJ_IGN_CALL(library, proj_cs_get_axis_count)(context, axes.get()) == 3)
    crs = reader.own(PROJ_IGN_CALL(library, proj_crs_promote_to_3D)(context, nullptr, crs.get()));
  if (!crs || PROJ_IGN_CALL(library, proj_is_equivalent_to)(reader.axes_of(crs.get()).get(), axes.get(),
                                                            PJ_COMP_EQUIVALENT) != 0)
    return crs;
  // Under the registry's name, PROJ would take the registry's axes too.
  const char* name = "unknown";
  if (system.geometry == Geometry::geographic) {
    const Object datum = reader.own(PROJ_IGN_CALL(library, proj_crs_get_datum_forced)(context, crs.get()));
    return reader.own(PROJ_IGN_CALL(library, proj_create_geographic_crs_from_datum)(context, name,
                                                                                    datum.get(), axes.get()));
  }
  const Object base = reader.own(PROJ_IGN_CALL(library, proj_crs_get_geodetic_crs)(context, crs.get()));
  const Object conversion =
      reader.own(PROJ_IGN_CALL(library, proj_crs_get_coordoperation)(context, crs.get()));
  return reader.own(PROJ_IGN_CALL(library, proj_create_projected_crs)(context, name, base.get(),
                                                                      conversion.get(), axes.get()));
}

/// A horizontal CRS, apart from the shift that it may be bound by.
struct Definition {
  Object unbound;
  const PJ* crs;
  std::optional<registry::Figures> figures;
};

Definition definition_of(const CrsReader& reader, const PJ* crs) {
  const PJ_TYPE type = reader.type_of(crs);
  if (type == PJ_TYPE_COMPOUND_CRS) {
    Object horizontal =
        reader.own(PROJ_IGN_CALL(reader.library, proj_crs_get_sub_crs)(reader.context, crs, 0));
    Definition inner = definition_of(reader, horizontal.get());
    if (!inner.unbound) inner.unbound = std::move(horizontal);
    return inner;
  }
  if (type != PJ_TYPE_BOUND_CRS) return {reader.own(nullptr), crs, reader.figures_of(crs)};
  Object base = reader.own(PROJ_IGN_CALL(reader.library, proj_get_source_crs)(reader.context, crs));
  const auto shift = reader.shift_of(crs);
  auto figures = base && shift ? reader.figures_of(base.get()) : std::nullopt;
  if (figures) figures->to_wgs84 = shift;
  const PJ* inner = base.get();
  return {std::move(base), inner, figures};
}

/// Null to keep the caller's.
Object replacement(const CrsReader& reader, const PJ* given, Definition definition) {
  if (!definition.figures) return reader.own(nullptr);
  const registry::Figures& figures = *definition.figures;
  const registry::System* system = registry::recognised(figures);
  if (system == nullptr && !figures.to_wgs84) return reader.own(nullptr);
  // PROJ's planner serves a datum that it knows, unless a shift comes with it.
  const auto datum = reader.datum_of(definition.crs,
                                     system != nullptr || registry::states_published_shift(figures, nullptr));
  if (datum.frame != nullptr && !datum.is_altered && !figures.to_wgs84) return reader.own(nullptr);
  // GDAL reads MapInfo's unnamed datum on GRS 80 as NAD83. Lambert-93 is French all the same.
  const bool is_mislabelled = system != nullptr && datum.frame == nullptr && system->frame->has_heights();

  Object horizontal = reader.own(nullptr);
  if (system != nullptr && (!datum.is_known || datum.frame == system->frame || is_mislabelled)) {
    horizontal = with_axes_of(reader, definition.crs, *system);
    if (horizontal) announce(reader, horizontal.get(), *system);
  } else if (datum.frame != nullptr && datum.frame->territory != nullptr &&
             registry::states_published_shift(figures, datum.frame)) {
    horizontal = std::move(definition.unbound);
  }
  if (!horizontal || reader.type_of(given) != PJ_TYPE_COMPOUND_CRS) return horizontal;
  const Object vertical =
      reader.own(PROJ_IGN_CALL(reader.library, proj_crs_get_sub_crs)(reader.context, given, 1));
  return reader.own(PROJ_IGN_CALL(reader.library, proj_create_compound_crs)(
      reader.context, "unknown", horizontal.get(), vertical.get()));
}

/// Between those two the datum does not change, whatever it is.
bool are_bound_alike(const std::optional<registry::Figures>& one,
                     const std::optional<registry::Figures>& other) {
  return one && other && one->to_wgs84 && one->to_wgs84 == other->to_wgs84 &&
         registry::ellipsoid_gap(one->ellipsoid, other->ellipsoid) < registry::rounding_gap;
}

}  // namespace

Recognition::Recognition(const Library& library, PJ_CONTEXT* context, const PJ* source,
                         const PJ* target) noexcept
    : source_{source},
      target_{target},
      new_source_{nullptr, library.destroy},
      new_target_{nullptr, library.destroy} {
  if (recognitions_under_way++ > 0 || source == nullptr || target == nullptr) return;
  try {
    const CrsReader reader{library, context};
    Definition from = definition_of(reader, source);
    Definition to = definition_of(reader, target);
    if (are_bound_alike(from.figures, to.figures)) return;
    Object new_source = replacement(reader, source, std::move(from));
    new_target_ = replacement(reader, target, std::move(to));
    new_source_ = std::move(new_source);
  } catch (const std::exception&) {
    return;  // a PROJ that lacks one of these functions plans as it would without us
  }
}

Recognition::~Recognition() { --recognitions_under_way; }

}  // namespace proj_ign::host
