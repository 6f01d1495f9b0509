#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "datasets/layer.h"
#include "identify/place.h"
#include "identify/verdict.h"
#include "libproj/catalogue.h"
#include "route/fits.h"

namespace proj_ign::identify {

struct Finding {
  datasets::Layer layer;
  Verdict verdict;
};

/// Remembers the definitions that it has met. Not for several threads at once.
class Identifier {
 public:
  /// `near` serves only for the layers that define no system.
  explicit Identifier(libproj::Catalogue& catalogue, std::optional<Place> near = std::nullopt)
      : catalogue_{catalogue}, near_{std::move(near)} {}

  Verdict verdict_on(const datasets::Layer& layer);

  /// On each layer that has coordinates. `name` is as for datasets::layers_of(). Throws DataError.
  std::vector<Finding> findings_in(const std::string& name);

  /// Where a system would put the middle of a layer, in degrees. None for a layer without coordinates.
  std::optional<Vec3> place_of(const datasets::Layer& layer, const route::Horizontal& system);

 private:
  Verdict by_definition(const datasets::Definition& definition, const datasets::Layer& layer);
  Verdict by_code(const datasets::StatedCode& code, const datasets::Layer& layer);
  Verdict by_local_name(const std::string& name, const datasets::Layer& layer);
  bool lies_in(const datasets::Layer& layer, const route::Horizontal& system, double margin);

  libproj::Catalogue& catalogue_;
  std::optional<Place> near_;
  route::Fits fits_;
  std::map<std::string, Verdict> known_;
};

/// A system if all the layers have the same one.
Verdict verdict_on_all(const std::vector<Finding>& findings);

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
