#include "datasets/qgis/source_text.h"

#include <algorithm>

#include "base/text.h"
#include "datasets/folder.h"

namespace proj_ign::datasets::qgis {
namespace {

std::string for_url(const std::string& text) { return percent_encoded(text, "%?#&=+ "); }

/// What follows `key`, up to one of `ends`.
std::string value_after(const std::string& text, const std::string& key, const char* ends) {
  const std::size_t at = text.find(key);
  if (at == npos) return {};
  const std::size_t begin = at + key.size();
  return text.substr(begin, text.find_first_of(ends, begin) - begin);
}

}  // namespace

std::size_t find_name(const std::string& text, const std::string& name, std::size_t start) {
  const auto is_in_word = [&](std::size_t at) {
    return at < text.size() && (std::isalnum(static_cast<unsigned char>(text[at])) != 0 || text[at] == '_');
  };
  std::size_t at = name.empty() ? npos : text.find(name, start);
  while (at != npos && (is_in_word(at - 1) || is_in_word(at + name.size()))) at = text.find(name, at + 1);
  return at;
}

std::string with_name_replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = 0; (at = find_name(text, from, at)) != npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

void SourceText::rename_field(const std::string& from, const std::string& to) {
  if (!is_url_) return void(text_.replace(end_, npos, with_name_replaced(text_.substr(end_), from, to)));
  for (const char* name : {"xField", "yField", "zField", "subset"})
    set_parameter(name, with_name_replaced(parameter(name).value_or(""), from, to));
}

SourceText::SourceText(std::string text) : text_{std::move(text)} {
  const auto take = [&](std::size_t begin, const char* ends) {
    begin_ = begin;
    end_ = std::min(text_.find_first_of(ends, begin), text_.size());
  };
  const std::size_t colon = text_.find(':');
  const bool has_driver =
      colon != npos && colon > 2 && text_.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_") == colon;
  const std::size_t url = text_.starts_with("type=") ? text_.find("url=") : npos;
  if (const std::size_t start = url != npos ? url + 4 : 0; text_.compare(start, 5, "file:") == 0) {
    is_url_ = true;
    take(start + (text_.compare(start, 7, "file://") == 0 ? 7 : 5), url != npos ? "&" : "?");
  } else if (text_.starts_with("dbname='") && !contains(text_, " host=") && !contains(text_, " service=")) {
    take(text_.find('\'') + 1, "'");
  } else if (has_driver) {
    is_subdataset_ = text_.starts_with("GPKG:");
    if (text_.starts_with("GTIFF_DIR:")) take(text_.find(':', colon + 1) + 1, "|");
    if (text_[colon + 1] == '"') take(colon + 2, "\"");
    if (is_subdataset_ && text_.rfind(':') > colon)
      std::tie(begin_, end_) = std::pair{colon + 1, text_.rfind(':')};
  } else if (text_.starts_with("/vsizip/") || text_.starts_with("/vsitar/") ||
             text_.starts_with("/vsigzip/")) {
    take(text_.find('/', 1) + 1, "|");
  } else if (!text_.starts_with("/vsi")) {
    take(url != npos ? url + 4 : 0, url != npos ? "&" : "|?");
  }
  const std::string own = path();
  // Servers, attachments and layers in memory.
  if (own.find(':', 3) != npos || (own.find('=') < own.find_first_of("./\\")) || own.starts_with("/vsi") ||
      own.find_first_of("./\\") == npos)
    end_ = begin_;
}

std::string SourceText::path() const {
  const std::string own = text_.substr(begin_, end_ - begin_);
  return is_url_ ? percent_decoded(own) : own;
}

void SourceText::set_path(const std::string& path) {
  if (path == this->path()) return;
  // The one raster of a GeoPackage becomes a GeoTIFF.
  if (is_subdataset_ && extension_of(path) != extension_of(this->path())) {
    *this = SourceText{path};
    return;
  }
  const std::string written = is_url_ ? for_url(path) : path;
  text_.replace(begin_, end_ - begin_, written);
  end_ = begin_ + written.size();
}

std::string SourceText::layer() const {
  if (is_subdataset_) return text_.substr(std::min(end_ + 1, text_.size()));
  return text_.starts_with("dbname=") ? value_after(text_, " table=\"", "\"")
                                      : value_after(text_, "|layername=", "|");
}

std::string SourceText::query() const {
  for (const char* name : {"subset", "query"}) {
    if (const auto value = parameter(name)) return *value;
  }
  return value_after(text_, "|subset=", "") + value_after(text_, " sql=", "");
}

std::optional<std::pair<std::size_t, std::size_t>> SourceText::place_of(const std::string& parameter) const {
  const std::size_t at = std::min(text_.find('?' + parameter + '='), text_.find('&' + parameter + '='));
  if (at == npos) return std::nullopt;
  const std::size_t begin = at + parameter.size() + 2;
  return std::pair{begin, std::min(text_.find('&', begin), text_.size()) - begin};
}

std::optional<std::string> SourceText::parameter(const std::string& name) const {
  const auto place = place_of(name);
  return place ? std::optional{percent_decoded(text_.substr(place->first, place->second))} : std::nullopt;
}

void SourceText::set_parameter(const std::string& name, const std::string& value) {
  if (const auto place = place_of(name); place && value != parameter(name))
    text_.replace(place->first, place->second, for_url(value));
}

}  // namespace proj_ign::datasets::qgis
