#include "migrate/entry_json.h"

#include "base/encoding.h"

namespace proj_ign::migrate {
namespace {

constexpr std::array category_names{"", "unknown_format", "project", "original", "earlier_result"};

// Each kind of value, to JSON and back.
Json written(const std::string& text) { return text.empty() ? Json{} : Json(as_utf8(text)); }
void read(const Json& json, std::string& text) { text = json.is_null() ? "" : json.get<std::string>(); }
template <class Plain>
Json written(const Plain& value) {
  return value;
}
template <class Plain>
void read(const Json& json, Plain& value) {
  json.get_to(value);
}

Json written(const Remark& remark) { return {{"code", remark.code}, {"text", written(remark.text)}}; }
void read(const Json& json, Remark& remark) {
  read(json.at("code"), remark.code);
  read(json.at("text"), remark.text);
}
Json written(const SystemName& system) {
  return {{"code", written(system.code)}, {"name", written(system.name)}};
}
void read(const Json& json, SystemName& system) {
  read(json.at("code"), system.code);
  read(json.at("name"), system.name);
}
Json written(const Checksum& file) {
  return {{"name", written(file.name)}, {"sha256", written(file.sha256)}};
}
void read(const Json& json, Checksum& file) {
  read(json.at("name"), file.name);
  read(json.at("sha256"), file.sha256);
}
Json written(const Box& box) { return {box.west, box.south, box.east, box.north}; }
void read(const Json& json, Box& box) { box = {json.at(0), json.at(1), json.at(2), json.at(3)}; }

template <class Value>
Json written(const std::optional<Value>& value) {
  return value ? written(*value) : Json{};
}
template <class Value>
void read(const Json& json, std::optional<Value>& value) {
  if (!json.is_null()) read(json, value.emplace());
}
template <class Value>
Json written(const std::vector<Value>& values) {
  Json list = Json::array();
  for (const Value& value : values) list.push_back(written(value));
  return list;
}
template <class Value>
void read(const Json& json, std::vector<Value>& values) {
  for (const Json& item : json) read(item, values.emplace_back());
}

void for_each_member(auto& entry, const auto& take) {
  take("file", entry.file);
  take("layer", entry.layer);
  take("reason", entry.reason);
  take("source_crs", entry.source_crs);
  take("evidence", entry.evidence);
  take("target_crs", entry.target_crs);
  take("route", entry.route);
  take("grids", entry.grids);
  take("accuracy_m", entry.accuracy);
  take("features_before", entry.features_before);
  take("features_after", entry.features_after);
  take("size_before", entry.size_before);
  take("size_after", entry.size_after);
  take("extent", entry.extent);
  take("output", entry.output);
  take("source_files", entry.source_files);
  take("output_files", entry.output_files);
  take("notes", entry.notes);
  take("warnings", entry.warnings);
  take("losses", entry.losses);
}

}  // namespace

Json json_of(const Entry& entry) {
  Json json{{"status", name_of(entry.status)},
            {"category", written(std::string{category_names.at(static_cast<std::size_t>(entry.category))})}};
  for_each_member(entry, [&](const char* name, const auto& value) { json[name] = written(value); });
  const auto& control = entry.control;
  json["control_source"] = control ? Json{control->source.x, control->source.y} : Json{};
  json["control_result"] = control ? Json{control->result.x, control->result.y} : Json{};
  json["control_gap_mm"] = control ? Json(control->gap_mm) : Json{};
  return json;
}

Entry entry_of(const Json& json) {
  Entry entry;
  for (const Status status : {Status::converted, Status::left_out}) {
    if (json.at("status") == name_of(status)) entry.status = status;
  }
  for (std::size_t i = 0; i < category_names.size(); ++i) {
    if (json.at("category") == category_names.at(i)) entry.category = static_cast<Category>(i);
  }
  for_each_member(entry, [&](const char* name, auto& value) { read(json.at(name), value); });
  const auto point = [&](const char* name) { return Vec3{json.at(name).at(0), json.at(name).at(1)}; };
  if (!json.at("control_gap_mm").is_null())
    entry.control = {point("control_source"), point("control_result"), json.at("control_gap_mm")};
  return entry;
}

}  // namespace proj_ign::migrate
