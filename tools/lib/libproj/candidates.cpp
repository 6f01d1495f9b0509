#include "libproj/candidates.h"

#include <proj_experimental.h>

#include <utility>

#include "base/error.h"
#include "base/wording.h"
#include "vector/definition.h"

namespace proj_ign::libproj {
namespace {

std::string text_or_empty(const char* text) { return text == nullptr ? "" : text; }

std::vector<Box> area_of(const Context& context, const PJ* operation) {
  const auto area = area_of_use(context, operation);
  if (!area) return {};
  const Box& box = *area;
  if (box.west <= box.east) return {box};
  return {{box.west, box.south, 180, box.north}, {-180, box.south, box.east, box.north}};
}

/// By PROJ's own test, in pj_get_suggested_operation().
bool is_offshore(const Context& context, const PJ* operation) {
  const char* name = nullptr;
  proj_get_area_of_use(context, operation, nullptr, nullptr, nullptr, nullptr, &name);
  return text_or_empty(name).find("- offshore") != npos;
}

}  // namespace

std::optional<Box> area_of_use(const Context& context, const PJ* object) {
  Box box;
  const bool is_known =
      proj_get_area_of_use(context, object, &box.west, &box.south, &box.east, &box.north, nullptr) != 0;
  return is_known && box.west >= -180 ? std::optional{box} : std::nullopt;
}

Object read_crs(const Context& context, const CrsText& given) {
  const auto& [text, three_d, vertical] = given;
  Object crs{proj_create(context, vector::as_crs(text).c_str())};
  if (!crs || proj_is_crs(crs.get()) == 0) {
    throw DataError{
        tr("{text} is not a coordinate reference system{cause}: `proj-ign list` gives the codes of the "
           "French ones",
           {{"text", excerpt(text)}, {"cause", crs ? "" : " (" + context.complaint() + ')'}})};
  }
  if (!vertical.empty()) {
    const Object flat{proj_crs_demote_to_2D(context, nullptr, crs.get())};
    const Object heights = read_crs(context, {vertical});
    const std::string name = cat(proj_get_name(flat.get()), " + ", proj_get_name(heights.get()));
    return Object{proj_create_compound_crs(context, name.c_str(), flat.get(), heights.get())};
  }
  Object promoted{three_d ? proj_crs_promote_to_3D(context, nullptr, crs.get()) : nullptr};
  return promoted ? std::move(promoted) : std::move(crs);
}

bool is_north_first(const Context& context, const PJ* crs) {
  const Object east_first{proj_normalize_for_visualization(context, crs)};
  return east_first && proj_is_equivalent_to(crs, east_first.get(), PJ_COMP_EQUIVALENT) == 0;
}

ObjectList plan(const Context& context, const PJ* source, const PJ* target) {
  const std::unique_ptr<PJ_OPERATION_FACTORY_CONTEXT, Deleter<proj_operation_factory_context_destroy>>
      settings{proj_create_operation_factory_context(context, nullptr)};
  if (!settings) throw DataError{context.complaint()};
  proj_operation_factory_context_set_spatial_criterion(context, settings.get(),
                                                       PROJ_SPATIAL_CRITERION_PARTIAL_INTERSECTION);
  proj_operation_factory_context_set_grid_availability_use(
      context, settings.get(), PROJ_GRID_AVAILABILITY_DISCARD_OPERATION_IF_MISSING_GRID);
  ObjectList operations{proj_create_operations(context, source, target, settings.get())};
  if (!operations || proj_list_get_count(operations.get()) == 0) {
    throw DataError{tr("no transformation is known from {source} to {target}",
                       {{"source", text_or_empty(proj_get_name(source))},
                        {"target", text_or_empty(proj_get_name(target))}})};
  }
  return operations;
}

std::vector<Candidate> describe(const Context& context, const PJ_OBJ_LIST* operations) {
  std::vector<Candidate> candidates;
  for (int i = 0; i < proj_list_get_count(operations); ++i) {
    const Object operation{proj_list_get(context, operations, i)};
    if (!operation) throw DataError{context.complaint()};
    candidates.push_back({text_or_empty(proj_get_name(operation.get())),
                          text_or_empty(proj_as_proj_string(context, operation.get(), PJ_PROJ_5, nullptr)),
                          proj_coordoperation_get_accuracy(context, operation.get()),
                          proj_coordoperation_has_ballpark_transformation(context, operation.get()) != 0,
                          proj_coordoperation_get_grid_used_count(context, operation.get()) != 0,
                          is_offshore(context, operation.get()), area_of(context, operation.get())});
  }
  return candidates;
}

}  // namespace proj_ign::libproj
