// The systems and the routes that the registry lacks, from PROJ and the patched proj.db.
#pragma once

#include <mutex>
#include <optional>
#include <string>

#include "libproj/context.h"
#include "patch/database.h"
#include "route/request.h"

namespace proj_ign::libproj {

/// The patched database of the PROJ that we are linked with, then the places where the user may keep grids
/// for PROJ, which a search path shuts out.
SearchPath patched_search_path();

/// It opens nothing until it is asked. Only plan() may be called from several threads.
class Catalogue : public route::Elsewhere {
 public:
  std::optional<route::Crs> crs(const std::string& code) override;
  std::optional<route::Vertical> vertical(const std::string& code) override;
  std::optional<std::string> code_like(const std::string& code, const std::string& name) override;
  std::unique_ptr<route::ForeignRoute> plan(const route::Request& request) override;
  std::optional<route::CrsTexts> texts_of(const std::string& text) override;

  /// The projection of a projected CRS. Throws DataError.
  std::shared_ptr<const route::Plane> plane_of(const std::string& text);

  const patch::Database& database();

 private:
  const SearchPath& search_path();
  const Context& context();
  Object object_of(const std::string& code);
  route::Horizontal horizontal_of(const PJ* crs);
  route::Vertical vertical_of(const PJ* crs);

  std::once_flag searching_;
  SearchPath search_path_;
  std::unique_ptr<Context> context_;
  std::unique_ptr<patch::Database> database_;
};

}  // namespace proj_ign::libproj
