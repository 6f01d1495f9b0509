#include <iostream>

#include "base/error.h"
#include "cli/command.h"
#include "identify/bare_points.h"
#include "identify/match.h"
#include "identify/sources.h"

namespace proj_ign {
namespace {

void tell(const std::vector<std::string>& reasons) {
  for (const std::string& reason : reasons) std::cerr << "proj-ign: " << reason << '\n';
}

int identify(const std::string& name) {
  const std::string shown = name.size() > 200 ? excerpt(name) : printable(name);
  Source source;
  try {
    source = read_source(name);
  } catch (const DataError& error) {
    throw DataError{shown, error.what()};
  }
  FrenchSystems systems;
  if (source.definition) {
    Verdict verdict = match(*source.definition, source.centre, systems);
    if (verdict.code.empty()) verdict.reasons.back().insert(0, shown + ": ");
    tell(verdict.reasons);
    if (verdict.code.empty()) return 1;
    std::cout << verdict.code << '\n';
    return 0;
  }

  Listing listing;
  if (source.may_be_points) {
    listing = systems_fitting(name, systems);
  } else if (source.centre) {
    listing = systems_fitting({*source.centre}, FrenchSystems::geometry_of(*source.centre), systems);
    listing.reasons.insert(listing.reasons.begin(), "the middle of its extent fits");
  }
  if (listing.codes.empty())
    throw DataError{shown, "it defines no system, and holds no coordinates that fit a French one"};
  tell({cat(shown, " defines no system")});
  tell(listing.reasons);
  for (const std::string& code : listing.codes) std::cout << code << '\n';
  return 0;
}

}  // namespace
}  // namespace proj_ign

int main(int argc, char** argv) {
  using namespace proj_ign;
  std::string name;
  return Command::main(
      "proj-ign identify", "Say which French system a file is in", argc, argv, [&](Command& root) {
        root.option("FILE", name,
                    "A .prj, a MapInfo file, a dataset or a list of points; or WKT or a PROJ string itself")
            .required();
        root.example(
            "proj-ign run -- ogr2ogr -s_srs \"$(proj-ign identify old.tab)\" -t_srs EPSG:2154 new.gpkg "
            "old.tab");
        root.action([&] { return identify(name); });
      });
}
