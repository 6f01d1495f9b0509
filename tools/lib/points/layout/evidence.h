// Numbers that fit are not evidence: sums, readings and identifiers fall in the same ranges as coordinates.
#pragma once

#include "points/layout/whole_row.h"

namespace proj_ign::points {

/// Whether one of two nameless columns is the number of the point.
bool takes_point_numbers(const Sample& sample, const Reading& reading, Geometry geometry);

/// The first of a reading's columns whose heading names another quantity.
std::optional<std::size_t> other_quantity_in(const Table& table, const Reading& reading);

/// `fits` says whether its points are where they should be.
Evidence evidence_for(const Inquiry& inquiry, const Reading& reading, bool fits);

}  // namespace proj_ign::points
