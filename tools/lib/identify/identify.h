#pragma once

#include <functional>
#include <string>

#include "identify/verdict.h"
#include "libproj/catalogue.h"

namespace proj_ign::identify {

/// `name` is a file or a folder, or else is itself WKT, a PROJ string or a code. Throws DataError.
Verdict identify(const std::string& name, libproj::Catalogue& catalogue);

/// PROJ's systems, and those that files and definitions give.
class Systems : public libproj::Catalogue {
 public:
  using Notes = std::function<void(const std::string&)>;

  /// `note` is told how each definition was understood.
  explicit Systems(Notes note) : note_{std::move(note)} {}

  /// The French system that it is, or else a system of its own on the French datum that it names.
  std::optional<route::Crs> defined_by(const std::string& text) override;

 private:
  Notes note_;
};

}  // namespace proj_ign::identify
