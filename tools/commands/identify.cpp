// proj-ign identify
#include "identify/identify.h"

#include "base/wording.h"
#include "commands/command.h"
#include "report/facts.h"

namespace proj_ign::commands {
namespace {

struct Options {
  std::string file;
  std::string near;
  std::string layer;
  bool json = false;
};

report::Facts facts_of(const identify::Verdict& verdict, const std::string& layer = {}) {
  report::Facts facts;
  facts.text("layer", layer);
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

void keep_layer(std::vector<identify::Finding>& findings, const Options& options) {
  std::vector<std::string> names;
  names.reserve(findings.size());
  for (const identify::Finding& finding : findings) names.push_back(excerpt(finding.layer.name));
  std::erase_if(findings, [&](const identify::Finding& each) { return each.layer.name != options.layer; });
  if (findings.empty()) {
    throw DataError{printable(options.file),
                    tr("no layer with coordinates is called {name}; there are {names}",
                       {{"name", excerpt(options.layer)}, {"names", joined(names, ", ")}})};
  }
}

int run(const Options& options) {
  libproj::Catalogue catalogue;
  const auto near = options.near.empty() ? std::nullopt : std::optional{identify::Place{options.near}};
  auto findings = identify::Identifier{catalogue, near}.findings_in(options.file);
  if (!options.layer.empty()) keep_layer(findings, options);
  identify::Verdict verdict = verdict_on_all(findings);
  if (options.json) {
    report::Facts facts = facts_of(verdict);
    std::vector<report::Facts> layers;
    layers.reserve(findings.size());
    for (const auto& [layer, its_verdict] : findings)
      layers.push_back(facts_of(its_verdict, printable(layer.name)));
    facts.list("layers", std::move(layers));
    print(facts.json());
    return verdict.crs ? 0 : 1;
  }
  const std::string& name = options.file;
  using enum identify::Verdict::Lack;
  if (verdict.lacks != nothing)
    verdict.reasons.back() += tr("; ") + (verdict.lacks == place ? tr("say where it is with --near")
                                                                 : tr("choose a layer with --layer"));
  if (!verdict.crs)
    verdict.reasons.back().insert(0, (name.size() > 200 ? excerpt(name) : printable(name)) + ": ");
  for (const std::string& reason : verdict.reasons) note(reason);
  std::vector<std::string> codes;
  for (const identify::Candidate& candidate : verdict.candidates) codes.push_back(candidate.code);
  if (!codes.empty()) note(tr("candidates: {codes}", {{"codes", joined(codes, ", ")}}));
  if (verdict.crs) print(verdict.crs->code());
  return verdict.crs ? 0 : 1;
}

void declare(Command& command, Options& options) {
  command
      .option("FILE", options.file,
              tr("A .prj, a MapInfo file, a dataset or a list of points; or WKT or a PROJ string itself"))
      .required();
  command
      .option("--near", options.near,
              tr("Where data without a definition lies: a département (24, 2A, Dordogne) or LON,LAT"))
      .shown_as("PLACE");
  command.option("--layer", options.layer, tr("Look at this layer alone")).shown_as("NAME");
  command.flag("--json", options.json, tr("Print the verdict, the candidates and the reasons as JSON"));
  command.example("proj-ign identify parcels.shp --near Dordogne");
}

}  // namespace
}  // namespace proj_ign::commands

int main(int argc, char** argv) {
  using namespace proj_ign;
  using namespace commands;
  Options options;
  return Command::main(
      "proj-ign identify", tr("Say which French system a file is in"), argc, argv, [&](Command& root) {
        declare(root, options);
        root.action(
            [&] { return with_json_errors<report::Facts>(options.json, [&] { return run(options); }); });
      });
}
