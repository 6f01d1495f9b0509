// proj-ign identify
#include "identify/identify.h"

#include "base/wording.h"
#include "commands/command.h"
#include "report/facts.h"

namespace proj_ign::commands {
namespace {

report::Facts facts_of(const identify::Verdict& verdict) {
  report::Facts facts;
  facts.flag("established", verdict.crs.has_value());
  if (verdict.crs) {
    facts.text("code", verdict.crs->code());
    facts.text("name", verdict.crs->horizontal.name);
  }
  std::vector<report::Facts> candidates;
  for (const identify::Candidate& candidate : verdict.candidates) {
    report::Facts& each = candidates.emplace_back();
    each.text("code", candidate.code);
    each.text("name", candidate.name);
    if (!candidate.place) continue;
    each.number("longitude", candidate.place->x);
    each.number("latitude", candidate.place->y);
  }
  facts.list("candidates", std::move(candidates));
  facts.texts("reasons", verdict.reasons);
  return facts;
}

int run(const std::string& name, bool json) {
  libproj::Catalogue catalogue;
  identify::Verdict verdict = identify::identify(name, catalogue);
  const bool lists = !verdict.has_definition && !verdict.candidates.empty();
  if (json) {
    print(facts_of(verdict).json());
  } else {
    if (!verdict.crs && !lists)
      verdict.reasons.back().insert(0, (name.size() > 200 ? excerpt(name) : printable(name)) + ": ");
    for (const std::string& reason : verdict.reasons) note(reason);
    if (verdict.crs) print(verdict.crs->code());
    for (std::size_t i = 0; lists && i < verdict.candidates.size(); ++i) print(verdict.candidates[i].code);
  }
  return verdict.crs || lists ? 0 : 1;
}

}  // namespace
}  // namespace proj_ign::commands

int main(int argc, char** argv) {
  using namespace proj_ign;
  using namespace commands;
  std::string name;
  bool json = false;
  return Command::main(
      "proj-ign identify", tr("Say which French system a file is in"), argc, argv, [&](Command& root) {
        root.option(
                "FILE", name,
                tr("A .prj, a MapInfo file, a dataset or a list of points; or WKT or a PROJ string itself"))
            .required();
        root.flag("--json", json, tr("Print the verdict, the candidates and the reasons as JSON"));
        root.example(
            R"sh(proj-ign run -- ogr2ogr -s_srs "$(proj-ign identify old.tab)" -t_srs EPSG:2154 new.gpkg old.tab)sh");
        root.action([&] { return with_json_errors<report::Facts>(json, [&] { return run(name, json); }); });
      });
}
