// The text by which QGIS names the source of a layer, or any other file.
#pragma once

#include <optional>
#include <string>

namespace proj_ign::datasets::qgis {

/// "./a.gpkg|layername=roads", "file:./a.csv?xField=X", "dbname='./a.sqlite' table=..." and the like.
class SourceText {
 public:
  explicit SourceText(std::string text);

  const std::string& text() const { return text_; }
  /// Empty if it names no file.
  std::string path() const;
  void set_path(const std::string& path);
  /// Empty if it names none.
  std::string layer() const;
  /// Its filter or its query.
  std::string query() const;

  /// Of a URL. The second changes one that it has.
  std::optional<std::string> parameter(const std::string& name) const;
  void set_parameter(const std::string& name, const std::string& value);

  /// Wherever its options or its filter name it.
  void rename_field(const std::string& from, const std::string& to);

 private:
  std::optional<std::pair<std::size_t, std::size_t>> place_of(const std::string& parameter) const;

  std::string text_;
  /// Of the path.
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  bool is_url_ = false;
  /// GDAL's name for one raster of a file.
  bool is_subdataset_ = false;
};

/// Where a text has this name as a whole word, from `start` on.
std::size_t find_name(const std::string& text, const std::string& name, std::size_t start = 0);
std::string with_name_replaced(std::string text, const std::string& from, const std::string& to);

}  // namespace proj_ign::datasets::qgis
