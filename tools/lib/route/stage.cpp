#include "route/stage.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "grid/precision.h"

namespace proj_ign::route {
namespace {

void add_variance(const Term& term, Places& places) {
  for (std::size_t i = 0; i < places.variance.size(); ++i) {
    if (std::isnan(places.longitude[i])) continue;
    const Geographic place = place_of({places.longitude[i], places.latitude[i]});
    const double bound =
        term.bound ? *term.bound : bound_of(term.nodes->precision_code_at(place.longitude, place.latitude));
    places.variance[i] += bound * bound;
  }
}

void take(const Way& way, Places& places) {
  for (const Term& term : way.terms) {
    if (!term.nodes_after) add_variance(term, places);
    term.step.run(places.longitude, places.latitude, places.height, places.epoch);
    if (term.nodes_after) add_variance(term, places);
  }
}

}  // namespace

double bound_of(std::optional<int> precision_code) {
  return precision_code ? precision_bound(*precision_code).value_or(INFINITY) : INFINITY;
}

void Stage::run(Places& places) const {
  if (ways.size() == 1 && !ways[0].serves) return take(ways[0], places);
  std::vector<std::size_t> waiting(places.size());
  std::iota(waiting.begin(), waiting.end(), 0);
  for (const Way& way : ways) {
    const auto tried = std::stable_partition(waiting.begin(), waiting.end(), [&](std::size_t i) {
      return way.serves && !way.serves(places.longitude[i], places.latitude[i]);
    });
    const std::vector<std::size_t> which{tried, waiting.end()};
    waiting.resize(waiting.size() - which.size());
    Places part = places.some(which);
    take(way, part);
    for (std::size_t i = 0; i < which.size(); ++i) {
      if (std::isnan(part.longitude[i])) {
        waiting.push_back(which[i]);
      } else {
        places.put(which[i], part, i);
      }
    }
  }
  for (const std::size_t i : waiting) places.longitude[i] = NAN;
}

bool Stage::reads_grids() const {
  return std::ranges::any_of(ways, [](const Way& way) {
    return std::ranges::any_of(way.terms, [](const Term& term) { return !term.grid.empty(); });
  });
}

}  // namespace proj_ign::route
