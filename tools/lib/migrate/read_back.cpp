#include "migrate/read_back.h"

#include <algorithm>
#include <map>

namespace proj_ign::migrate {
namespace {

using datasets::Layer;
using datasets::LayerJob;

void check_count(std::optional<std::size_t> read, std::optional<std::size_t> written) {
  if (read == written) return;
  throw DataError{tr("{read} features were read, but {written} were written",
                     {{"read", read.value_or(0)}, {"written", written.value_or(0)}})};
}

void check_system(LayerJob& job, const Layer& result, identify::Identifier& identifier) {
  const registry::System* target = registry::system_of(job.transform->target().horizontal.code);
  if (target == nullptr) return;
  const identify::Verdict verdict = identifier.verdict_on(result);
  if (verdict.crs) {
    const registry::System* found = registry::system_of(verdict.crs->horizontal.code);
    if (found == nullptr || found->usual_code != target->usual_code)
      throw DataError{tr("its format would name the result's system as {system}: save it as GeoPackage first",
                         {{"system", verdict.crs->label()}})};
  } else if (verdict.has_definition &&
             std::ranges::count(verdict.candidates, target->usual_code, &identify::Candidate::code) > 0) {
    job.warnings.push_back(tr("its format cannot name the datum of {system}, so programs may ask for it",
                              {{"system", job.transform->target().label()}}));
  }
}

}  // namespace

void read_back(const datasets::Conversion& conversion, const std::filesystem::path& main_file,
               identify::Identifier& identifier, route::Elsewhere& elsewhere) {
  const auto is_to_check = [](const LayerJob& job) {
    return job.is_converted() && job.layer.kind == datasets::LayerKind::vector;
  };
  if (std::ranges::none_of(conversion.jobs, is_to_check)) return;
  datasets::Folder folder{conversion.staging};
  const auto result = claim(folder, main_file);
  const std::vector<Layer> layers =
      result ? result->format->inspect(*result, {elsewhere, datasets::Depth::features, true})
             : std::vector<Layer>{};
  std::map<std::string, const Layer*> by_name;
  for (const Layer& layer : layers) {
    if (layer.fault && !result->format->has_separate_layers) throw DataError{layer.fault->text};
    by_name.emplace(layer.name, &layer);
  }
  if (layers.empty()) throw DataError{tr("its result cannot be read back")};
  // Layers that are only the systems of one file merge in the result, which starts as the first does.
  const bool have_merged = !conversion.dataset.format->has_separate_layers;
  std::size_t before = 0;
  std::size_t after = 0;
  for (const Layer& layer : layers) after += layer.features.value_or(0);
  for (const LayerJob& job : conversion.jobs) before += job.layer.features.value_or(0);
  // Of a long text, only the start is read again.
  if (have_merged && !layers[0].is_partial) check_count(before, after);
  for (LayerJob& job : conversion.jobs) {
    if (!is_to_check(job)) continue;
    job.features_after = job.layer.features;
    if (have_merged && &job != conversion.jobs.data()) continue;
    const Layer* layer = have_merged || conversion.jobs.size() == 1 ? layers.data() : by_name[job.layer.name];
    if (layer == nullptr || layer->fault)
      throw DataError{layer != nullptr ? layer->fault->text : tr("its result cannot be read back")};
    if (!have_merged) check_count(job.layer.features, layer->features);
    if (const auto& first = job.layer.first_vertex)
      job.control =
          control_point(*job.transform, *first, layer->first_vertex.value_or(datasets::Vertex{}).position);
    check_system(job, *layer, identifier);
  }
}

}  // namespace proj_ign::migrate
