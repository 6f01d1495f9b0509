#include "points/sheets/sheets.h"

#include <algorithm>
#include <array>

#include "base/error.h"
#include "base/os.h"
#include "gdal/session.h"

namespace proj_ign::points {
namespace {

/// In the order of Sheet::Type.
constexpr std::array field_types{OFTString, OFTReal, OFTInteger, OFTDate, OFTTime, OFTDateTime};

const char* driver_of(WorkbookFormat format) { return format == WorkbookFormat::xlsx ? "XLSX" : "ODS"; }

struct MemoryFile {
  explicit MemoryFile(WorkbookFormat format)
      : path{cat("/vsimem/", os::unique_name(), '.', lower(driver_of(format)))} {}
  ~MemoryFile() { VSIUnlink(path.c_str()); }
  std::string path;
};

Sheet::Type type_of(OGRFieldDefnH field) {
  if (OGR_Fld_GetSubType(field) == OFSTBoolean) return Sheet::Type::boolean;
  const OGRFieldType type = OGR_Fld_GetType(field);
  if (type == OFTInteger || type == OFTInteger64) return Sheet::Type::number;
  return static_cast<Sheet::Type>((std::ranges::find(field_types, type) - field_types.begin()) %
                                  std::ssize(field_types));
}

Sheet sheet_of(OGRLayerH layer) {
  Sheet sheet{OGR_L_GetName(layer)};
  OGRFeatureDefnH fields = OGR_L_GetLayerDefn(layer);
  bool has_headings = false;
  for (int i = 0; i < OGR_FD_GetFieldCount(fields); ++i) {
    const std::string name = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(fields, i));
    // GDAL's name for a column that has none.
    const bool is_named = name != cat("Field", i + 1);
    has_headings = has_headings || is_named;
    sheet.headings.push_back(is_named ? name : "");
    sheet.types.push_back(type_of(OGR_FD_GetFieldDefn(fields, i)));
  }
  if (!has_headings) sheet.headings.clear();
  while (const gdal::Feature feature{OGR_L_GetNextFeature(layer)}) {
    auto& row = sheet.rows.emplace_back();
    for (int i = 0; const Sheet::Type type : sheet.types) {
      const bool is_number = type == Sheet::Type::number && OGR_F_IsFieldSetAndNotNull(feature.get(), i) != 0;
      row.push_back(is_number ? shortest(OGR_F_GetFieldAsDouble(feature.get(), i))
                              : OGR_F_GetFieldAsString(feature.get(), i));
      ++i;
    }
  }
  return sheet;
}

void add_sheet(GDALDatasetH dataset, const Sheet& sheet, WorkbookFormat format) {
  OGRLayerH layer = GDALDatasetCreateLayer(dataset, sheet.name.c_str(), nullptr, wkbNone, nullptr);
  for (std::size_t i = 0; layer != nullptr && i < sheet.types.size(); ++i) {
    const std::string name = i < sheet.headings.size() ? sheet.headings[i] : cat("Field", i + 1);
    OGRFieldDefnH field =
        OGR_Fld_Create(name.c_str(), field_types.at(static_cast<std::size_t>(sheet.types[i])));
    if (sheet.types[i] == Sheet::Type::boolean) OGR_Fld_SetSubType(field, OFSTBoolean);
    OGR_L_CreateField(layer, field, TRUE);
    OGR_Fld_Destroy(field);
  }
  for (const auto& row : sheet.rows) {
    const gdal::Feature feature{layer != nullptr ? OGR_F_Create(OGR_L_GetLayerDefn(layer)) : nullptr};
    for (std::size_t i = 0; feature && i < row.size(); ++i) {
      // GDAL would write this text as a formula.
      const bool is_like_formula = format == WorkbookFormat::ods && row[i].starts_with("of:=");
      if (!row[i].empty())
        OGR_F_SetFieldString(feature.get(), static_cast<int>(i),
                             cat(is_like_formula ? "'" : "", row[i]).c_str());
    }
    if (!feature || OGR_L_CreateFeature(layer, feature.get()) != OGRERR_NONE)
      throw DataError{tr("cannot write the workbook: {cause}", {{"cause", CPLGetLastErrorMsg()}})};
  }
}

}  // namespace

std::vector<Sheet> read_sheets(const std::string& bytes, WorkbookFormat format) {
  const gdal::Session session;
  const MemoryFile file{format};
  VSIFCloseL(VSIFileFromMemBuffer(
      file.path.c_str(), reinterpret_cast<GByte*>(const_cast<char*>(bytes.data())), bytes.size(), FALSE));
  const std::array<const char*, 2> drivers{driver_of(format), nullptr};
  CPLErrorReset();
  const gdal::DatasetHandle dataset{
      GDALOpenEx(file.path.c_str(), GDAL_OF_VECTOR, drivers.data(), nullptr, nullptr)};
  std::vector<Sheet> sheets;
  for (int i = 0; dataset && i < GDALDatasetGetLayerCount(dataset.get()); ++i)
    sheets.push_back(sheet_of(GDALDatasetGetLayer(dataset.get(), i)));
  if (!dataset || CPLGetLastErrorType() >= CE_Failure)
    throw DataError{tr("this is not a whole .xlsx or .ods workbook")};
  return sheets;
}

std::string write_sheets(const std::vector<Sheet>& sheets, WorkbookFormat format) {
  const gdal::Session session;
  const MemoryFile file{format};
  CPLErrorReset();
  GDALDriverH driver = GDALGetDriverByName(driver_of(format));
  gdal::DatasetHandle dataset{
      driver != nullptr ? GDALCreate(driver, file.path.c_str(), 0, 0, 0, GDT_Unknown, nullptr) : nullptr};
  for (std::size_t i = 0; dataset && i < sheets.size(); ++i) add_sheet(dataset.get(), sheets[i], format);
  dataset.reset();
  vsi_l_offset size = 0;
  const GByte* bytes = VSIGetMemFileBuffer(file.path.c_str(), &size, FALSE);
  if (bytes == nullptr || CPLGetLastErrorType() >= CE_Failure)
    throw DataError{tr("cannot write the workbook: {cause}", {{"cause", CPLGetLastErrorMsg()}})};
  return {reinterpret_cast<const char*>(bytes), static_cast<std::size_t>(size)};
}

}  // namespace proj_ign::points
