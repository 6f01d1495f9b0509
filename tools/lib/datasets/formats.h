// The table of formats. Each is defined in the file of its name.
#pragma once

#include <array>

#include "datasets/format.h"

namespace proj_ign::datasets {

extern const Format apple_double_format, qgis_format, project_format, zip_format, archive_format,
    virtual_format, shapefile_format, tab_format, mif_format, database_format, edigeo_format,
    gdal_vector_format, esri_folder_format, raster_format, las_format, drawing_format, pdf_format,
    unconverted_format, orphan_format, gdal_only_format, geojson_format, gml_format, point_list_format,
    unknown_format;

/// In the order in which they are offered a name.
inline constexpr std::array file_formats{
    &apple_double_format, &qgis_format,       &project_format,     &zip_format,    &archive_format,
    &virtual_format,      &shapefile_format,  &tab_format,         &mif_format,    &edigeo_format,
    &gdal_vector_format,  &gdal_only_format,  &database_format,    &raster_format, &las_format,
    &drawing_format,      &pdf_format,        &unconverted_format, &orphan_format, &geojson_format,
    &gml_format,          &point_list_format, &unknown_format};
inline constexpr std::array folder_formats{&esri_folder_format};

}  // namespace proj_ign::datasets
