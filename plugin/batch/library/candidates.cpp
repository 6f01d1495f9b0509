#include "batch/library/candidates.h"

#include <proj_experimental.h>

#include <utility>

#include "base/error.h"
#include "base/text.h"

namespace proj_ign::batch {
namespace {

std::string text_or_empty(const char* text) { return text == nullptr ? "" : text; }

std::vector<Box> area_of(const Context& context, const PJ* operation) {
  Box box{};
  if (proj_get_area_of_use(context, operation, &box.min_x, &box.min_y, &box.max_x, &box.max_y, nullptr) ==
      0) {
    return {};
  }
  if (box.min_x <= box.max_x) return {box};
  return {{box.min_x, box.min_y, 180, box.max_y}, {-180, box.min_y, box.max_x, box.max_y}};
}

}  // namespace

Object read_crs(const Context& context, const std::string& text, bool three_d) {
  const bool bare_string =
      text.starts_with("+proj=") || text.starts_with("proj=") || text.starts_with("+init=");
  Object crs{proj_create(
      context,
      (bare_string && text.find("type=crs") == std::string::npos ? text + " +type=crs" : text).c_str())};
  if (!crs || proj_is_crs(crs.get()) == 0) {
    constexpr std::size_t shown = 60;
    throw DataError{cat('"', text.substr(0, shown), text.size() > shown ? "..." : "",
                        "\" is not a coordinate reference system",
                        crs ? "" : " (" + context.complaint() + ')',
                        ": `proj-ign list` gives the codes of the French ones")};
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
    throw DataError{cat("PROJ knows no way from ", text_or_empty(proj_get_name(source)), " to ",
                        text_or_empty(proj_get_name(target)))};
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
                          area_of(context, operation.get())});
  }
  return candidates;
}

}  // namespace proj_ign::batch
