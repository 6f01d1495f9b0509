// A geometry in a column: GeoPackage's (its standard, 2.1.3), SpatiaLite's ("BLOB-Geometry format"), or plain
// WKB.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "datasets/editing/vertex_runs.h"

namespace proj_ign::datasets::database {

bool is_geometry(std::string_view blob);

/// The system in its header. None for WKB, and for anything else.
std::optional<std::int32_t> srid_in(std::string_view blob);

/// Appends it to `bytes`, expanded if it was compressed, and adds its runs. Throws DatasetError.
void append_geometry(std::string_view blob, std::string& bytes, std::vector<VertexRun>& runs);

/// Of one that append_geometry() has given. Its heights' bounds are set only if `has_new_heights`.
void set_header(std::span<char> blob, std::int32_t srid, const Bounds& bounds, bool has_new_heights);

/// From its header if that has them. Throws DatasetError.
Bounds bounds_of_geometry(std::string_view blob);

}  // namespace proj_ign::datasets::database
