#include "systems/proj.h"

#include <proj_experimental.h>

#include <cmath>
#include <future>

#include "base/error.h"
#include "geodesy/coordinates.h"
#include "registry/cache.h"

namespace proj_ign {
namespace {

/// SQLite takes 5 ms to read the schema, so it does that while PROJ does the same for its own connection.
/// Like PROJ's, this one is left for the end of the process to close.
const std::shared_future<const Database*>& registry() {
  static const auto& opening =
      *new std::shared_future{std::async(std::launch::async, [file = data_folders().front() / "proj.db"] {
                                auto database = std::make_unique<const Database>(file);
                                database->query("SELECT 1 FROM ign_frame LIMIT 1");
                                return database.release();
                              }).share()};
  return opening;
}

PJ_CONTEXT* new_context() {
  registry();
  PJ_CONTEXT* context = proj_context_create();
  // Failures are reported by whoever meets them, in the user's terms.
  proj_log_func(context, nullptr, [](void*, int, const char*) {});
  std::vector<const char*> folders;
  for (const auto& folder : data_folders()) folders.push_back(folder.c_str());
  proj_context_set_search_paths(context, static_cast<int>(folders.size()), folders.data());
  proj_context_set_enable_network(context, 0);
  const auto database = data_folders().front() / "proj.db";
  if (proj_context_set_database_path(context, database.c_str(), nullptr, nullptr) == 0)
    throw DataError{database, "PROJ cannot open it"};
  return context;
}

}  // namespace

const std::vector<std::filesystem::path>& data_folders() {
  static const auto folders = search_path(built_with_database());
  return folders;
}

PJ_CONTEXT* proj_context() {
  // Left to the end of the process: closing it takes as long as ten thousand points.
  static PJ_CONTEXT* const context = new_context();
  return context;
}

ProjObject crs_of(const std::string& code) {
  const std::size_t colon = code.find(':');
  if (colon == std::string::npos) return nullptr;
  return ProjObject{proj_create_from_database(proj_context(), code.substr(0, colon).c_str(),
                                              code.c_str() + colon + 1, PJ_CATEGORY_CRS, 0, nullptr)};
}

std::string code_of(const PJ* object) {
  const char* authority = proj_get_id_auth_name(object, 0);
  return authority != nullptr ? cat(authority, ':', proj_get_id_code(object, 0)) : "";
}

Area area_of_use(const PJ* object) {
  Area area;
  const bool known = proj_get_area_of_use(proj_context(), object, &area.west, &area.south, &area.east,
                                          &area.north, nullptr) != 0;
  return known && area.west >= -180 ? area : Area{};
}

double degrees_per_unit(const PJ* crs) {
  const ProjObject axes{proj_crs_get_coordinate_system(proj_context(), crs)};
  double radians = 0;
  proj_cs_get_axis_info(proj_context(), axes.get(), 0, nullptr, nullptr, nullptr, &radians, nullptr, nullptr,
                        nullptr);
  const double degrees = Angle::from_radians(radians).degrees();
  return std::abs(degrees - 1) < 1e-9 ? 1 : std::abs(degrees - 0.9) < 1e-9 ? 0.9 : degrees;
}

std::optional<std::string> wkt1_of(const std::string& text) {
  ProjObject crs{proj_create(proj_context(), text.c_str())};
  if (!crs || proj_is_crs(crs.get()) == 0) return std::nullopt;
  const char* wkt = proj_as_wkt(proj_context(), crs.get(), PJ_WKT1_GDAL, nullptr);
  if (wkt == nullptr) {  // WKT 1 has no ellipsoidal heights
    crs.reset(proj_crs_demote_to_2D(proj_context(), nullptr, crs.get()));
    if (crs) wkt = proj_as_wkt(proj_context(), crs.get(), PJ_WKT1_GDAL, nullptr);
  }
  return wkt != nullptr ? std::optional<std::string>{wkt} : std::nullopt;
}

std::vector<PlannedOperation> plan(const PJ* source, const PJ* target) {
  PJ_CONTEXT* context = proj_context();
  const std::unique_ptr<PJ_OPERATION_FACTORY_CONTEXT, decltype(&proj_operation_factory_context_destroy)>
      factory{proj_create_operation_factory_context(context, nullptr),
              proj_operation_factory_context_destroy};
  // As proj_create_crs_to_crs() asks.
  proj_operation_factory_context_set_spatial_criterion(context, factory.get(),
                                                       PROJ_SPATIAL_CRITERION_PARTIAL_INTERSECTION);
  proj_operation_factory_context_set_grid_availability_use(
      context, factory.get(), PROJ_GRID_AVAILABILITY_DISCARD_OPERATION_IF_MISSING_GRID);
  const std::unique_ptr<PJ_OBJ_LIST, decltype(&proj_list_destroy)> list{
      proj_create_operations(context, source, target, factory.get()), proj_list_destroy};

  std::vector<PlannedOperation> operations;
  for (int i = 0; list && i < proj_list_get_count(list.get()); ++i) {
    const ProjObject operation{proj_list_get(context, list.get(), i)};
    if (!operation || proj_coordoperation_has_ballpark_transformation(context, operation.get()) != 0)
      continue;
    const ProjObject east_first{proj_normalize_for_visualization(context, operation.get())};
    const char* pipeline =
        east_first ? proj_as_proj_string(context, east_first.get(), PJ_PROJ_5, nullptr) : nullptr;
    if (pipeline == nullptr) continue;
    const bool exact = proj_get_type(operation.get()) == PJ_TYPE_CONVERSION;
    const double accuracy = exact ? 0 : proj_coordoperation_get_accuracy(context, operation.get());
    operations.push_back({proj_get_name(operation.get()), pipeline, area_of_use(operation.get()),
                          accuracy >= 0 ? std::optional{accuracy} : std::nullopt});
  }
  return operations;
}

std::vector<SqlRow> query(std::string_view statement, std::initializer_list<std::string_view> values) {
  std::vector<SqlRow> rows;
  for (const Database::Row& found : registry().get()->query(statement, values)) {
    SqlRow& row = rows.emplace_back();
    for (const auto& cell : found) row.push_back(cell.value_or(""));
  }
  return rows;
}

std::optional<Area> area_in(const SqlRow& row, std::size_t first) {
  if (row.at(first).empty()) return std::nullopt;
  const auto limit = [&](std::size_t i) { return parse_number(row.at(first + i)).value(); };
  return Area{limit(0), limit(1), limit(2), limit(3)};
}

}  // namespace proj_ign
