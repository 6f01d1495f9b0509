#include "migrate/ledger.h"

#include <fstream>

#include "migrate/entry_json.h"

namespace proj_ign::migrate {
namespace {

constexpr const char* ledger_format = "proj-ign-ledger";
constexpr int ledger_version = 2;

/// A name may be in any encoding, and JSON is in UTF-8.
std::string escaped(const std::string& name) { return percent_encoded(name, "%"); }
std::string unescaped(const std::string& text) { return percent_decoded(text); }

OutputSet set_of(const Json& json) {
  OutputSet set{unescaped(json.at("source")), json.at("source_version"), json.at("signature")};
  for (const Json& file : json.at("files"))
    set.files.push_back({unescaped(file.at("path")), file.at("sha256"), file.at("stamp")});
  for (const Json& entry : json.at("entries")) set.entries.push_back(entry_of(entry));
  return set;
}

}  // namespace

std::string ledger_heading() {
  return one_line({{"format", ledger_format}, {"version", ledger_version}}) + '\n';
}

std::string ledger_line(const OutputSet& set) {
  Json files = Json::array();
  for (const auto& [path, sha256, stamp] : set.files)
    files.push_back({{"path", escaped(path.generic_string())}, {"sha256", sha256}, {"stamp", stamp}});
  Json entries = Json::array();
  for (const Entry& entry : set.entries) entries.push_back(json_of(entry));
  return one_line({{"source", escaped(set.source)},
                   {"source_version", set.source_version},
                   {"signature", set.signature},
                   {"files", files},
                   {"entries", entries}}) +
         '\n';
}

std::vector<OutputSet> read_ledger(const std::filesystem::path& file) {
  std::ifstream in{file, std::ios::binary};
  if (in.peek() == 'd') return read_first_ledger(in);
  std::string line;
  if (!std::getline(in, line)) return {};
  const Json heading = Json::parse(line, nullptr, false);
  if (!heading.is_object() || heading.value("format", Json{}) != ledger_format ||
      heading.value("version", Json{}) != ledger_version)
    throw DataError{file, tr("a later release of proj-ign wrote this ledger, or it is damaged: use that "
                             "release, or another destination")};
  std::vector<OutputSet> sets;
  while (std::getline(in, line)) {
    try {
      sets.push_back(set_of(Json::parse(line)));
    } catch (const Json::exception&) {
      continue;  // its files then count as the user's own
    }
  }
  return sets;
}

}  // namespace proj_ign::migrate
