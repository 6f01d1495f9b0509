#include "transform/account.h"

#include <array>

#include "base/locations.h"

namespace proj_ign {
namespace {

std::string dialect_of(const Job& job) {
  const Layout& layout = job.layout();
  const char separator = layout.dialect.separator;
  const std::string between = separator == ' '    ? "spaces"
                              : separator == '\t' ? "tabs"
                                                  : cat('\'', separator, '\'');
  const std::size_t above = layout.preamble_lines;
  return cat(name_of(job.encoding()), ", ", between, " between cells, decimal ",
             layout.style.decimal == ',' ? "comma" : "point",
             above == 0   ? ""
             : above == 1 ? ", 1 line above the points"
                          : cat(", ", above, " lines above the points"));
}

std::string columns_of(const Job& job) {
  const Layout& layout = job.layout();
  constexpr std::array<std::array<const char*, 3>, 3> names{
      {{"easting", "northing", "height"}, {"longitude", "latitude", "height"}, {"X", "Y", "Z"}}};
  const auto& name = names[static_cast<std::size_t>(layout.geometry)];
  std::string text = cat(name[0], " in ", layout.column_names[0], ", ", name[1], " in ",
                         layout.column_names[1], ", in ", description_of(layout.written_as));
  if (layout.z) text += cat("; ", name[2], " in ", layout.column_names[2]);
  if (layout.epoch) text += cat("; epoch in ", layout.column_names.back());
  if (job.writer().reorders()) text += "; the output has the easting first";
  return text;
}

std::string accuracy_of(const RouteOperation& operation) {
  if (!operation.accuracy) return "unknown";
  return *operation.accuracy == 0 ? "exact" : cat(rounded(*operation.accuracy, 3), " m");
}

Report::Section system_section(std::string title, const Crs& crs) {
  const System& system = crs.system;
  Report::Facts facts{{"System", crs.label()},
                      {"Datum", system.datum_name},
                      {"Ellipsoid", cat("a = ", rounded(system.ellipsoid.a, 4),
                                        " m, b = ", rounded(system.ellipsoid.b(), 4), " m")}};
  if (system.meridian != 0)
    facts.emplace_back("Meridian", cat(rounded(system.meridian, 9), "° east of Greenwich"));
  for (const Area& area : system.areas) facts.emplace_back("Area", area.text());
  return {std::move(title), std::move(facts)};
}

Report::Section operation_section(const RouteOperation& operation, std::size_t count) {
  Report::Facts facts{{"Name", operation.name}, {"Accuracy", accuracy_of(operation)}, {"Points", cat(count)}};
  int number = 0;
  for (const batch::StepDefinition& step : operation.steps) {
    // These only rearrange coordinates.
    if (step.name == "axisswap" || step.name == "unitconvert" || step.name == "push" || step.name == "pop")
      continue;
    std::string text = step.inverse ? "inverse of" : "";
    for (const std::string& word : step.words) text += cat(' ', word);
    facts.emplace_back(cat("Step ", ++number), text);
    const auto grid = grid_of(step);
    const auto file =
        grid ? find_grid_file(step.is_ours() ? native_grid_file(lower(*grid)) : *grid) : std::nullopt;
    if (!file) continue;
    const bool bundled = file->parent_path() == bundled_grid_folder();
    facts.emplace_back("Grid", cat(file->filename().string(), bundled ? " (bundled)" : " (installed)",
                                   ", SHA-256 ", sha256_of(*file)));
  }
  return {"Route", std::move(facts)};
}

}  // namespace

Report::Facts reading_of(const Job& job) {
  Report::Facts facts{{"Read as", dialect_of(job)}, {"Columns", columns_of(job)}};
  if (!job.heights().account.empty()) facts.emplace_back("Heights", job.heights().account);
  if (const auto epoch = job.epoch()) facts.emplace_back("Epoch", cat(*epoch));
  return facts;
}

std::string summary_of(const RouteOperation& operation) {
  std::string text = cat(operation.name, "; accuracy: ", accuracy_of(operation));
  for (const std::string& grid : grids_of(operation)) text += cat("; grid: ", grid);
  return text;
}

std::vector<Report::Section> sections_of(const Job& job, const std::vector<std::size_t>& counts) {
  const Request& request = job.route().request();
  std::vector<Report::Section> sections{system_section("From", request.source),
                                        system_section("To", request.target)};
  for (auto& fact : reading_of(job)) sections[0].facts.push_back(std::move(fact));
  sections[1].facts.emplace_back(
      "Written in", cat(description_of(job.style().unit), ", to ", job.style().resolution, " m"));
  for (std::size_t i = 0; i < counts.size(); ++i) {
    if (counts[i] > 0) sections.push_back(operation_section(job.route().operations()[i], counts[i]));
  }
  return sections;
}

}  // namespace proj_ign
