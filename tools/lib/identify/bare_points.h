// Coordinates that come with no definition. By themselves they give candidates, and never a system.
#pragma once

#include <optional>
#include <vector>

#include "datasets/layer.h"
#include "identify/place.h"
#include "identify/verdict.h"
#include "route/fits.h"

namespace proj_ign::identify {

/// The systems that the middle of a layer fits, or the first lines of a list, in any of its columns.
std::vector<Candidate> systems_that_fit(const datasets::Layer& layer, route::Fits& fits);

/// What a list names in a heading, a cell or a title counts as a definition. None if it names nothing.
std::optional<Verdict> by_stated_system(const datasets::Layer& list, route::Fits& fits,
                                        const std::optional<Place>& near);

/// A system, if only one of those in common use puts the data near the place.
Verdict choose_among(std::vector<Candidate> candidates, const std::optional<Place>& near);

}  // namespace proj_ign::identify
