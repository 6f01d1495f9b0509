#include "migrate/mosaics.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "migrate/planner.h"
#include "migrate/workers.h"

namespace proj_ign::migrate {
namespace {

using datasets::Lattice;
using datasets::Window;

struct Candidate {
  Item* item;
  /// Its folder, its system and the kind of its pixels. Empty if it is not converted.
  std::string key;
  Lattice lattice;
  /// Among the pixels of the first of its group.
  Window window;
  std::vector<Candidate*> touching;
};

std::size_t edit_distance(const std::string& one, const std::string& other) {
  std::vector<std::size_t> row(other.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : one) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i)
      diagonal = std::exchange(
          row[i], std::min({row[i] + 1, row[i - 1] + 1, diagonal + (letter == other[i - 1] ? 0 : 1)}));
  }
  return row.back();
}

bool overlap(const Candidate& one, const Candidate& other) {
  return !one.window.within(other.window).is_empty();
}

/// A folder may hold two series over one place, as of two years. Of those that overlap each other, a sheet
/// takes the one whose name is the most like its own.
bool is_chosen_by(const Candidate& sheet, const Candidate& other) {
  const auto distance = [&](const Candidate& each) {
    return edit_distance(sheet.item->dataset.name.string(), each.item->dataset.name.string());
  };
  return std::ranges::none_of(sheet.touching, [&](const Candidate* rival) {
    return rival != &other && overlap(*rival, other) && distance(*rival) <= distance(other);
  });
}

void find_touching(std::vector<Candidate*> group) {
  std::ranges::sort(group, {}, [](const Candidate* each) { return each->window.column; });
  for (auto one = group.begin(); one != group.end(); ++one) {
    for (auto other = one + 1; other != group.end() && (*other)->window.column <= (*one)->window.end_column();
         ++other) {
      if (overlap(**one, **other) || (*one)->window.grown(1).within((*other)->window).is_empty()) continue;
      (*one)->touching.push_back(*other);
      (*other)->touching.push_back(*one);
    }
  }
  std::vector<std::vector<Candidate*>> kept;
  for (const Candidate* sheet : group) {
    std::ranges::copy_if(
        sheet->touching, std::back_inserter(kept.emplace_back()),
        [&](const Candidate* other) { return is_chosen_by(*sheet, *other) && is_chosen_by(*other, *sheet); });
  }
  for (std::size_t i = 0; i < group.size(); ++i) group[i]->touching = std::move(kept[i]);
}

/// `start`, then those that are joined to it through sheets that pass the test.
std::vector<Candidate*> joined_to(Candidate* start, const auto& is_wanted) {
  std::vector<Candidate*> found{start};
  std::set<const Candidate*> seen{start};
  for (std::size_t i = 0; i < found.size(); ++i) {
    for (Candidate* next : found[i]->touching) {
      if (seen.insert(next).second && is_wanted(*next, found)) found.push_back(next);
    }
  }
  return found;
}

void link(const std::vector<Candidate*>& group) {
  find_touching(group);
  for (Candidate* sheet : group) {
    // A sheet turns by a few degrees, so the image of a long one may reach past those that it touches.
    const Window reach = sheet->window.grown(std::max(sheet->window.columns, sheet->window.rows) / 8 + 1);
    const auto is_near = [&](const Candidate& next, const std::vector<Candidate*>& found) {
      return !reach.within(next.window).is_empty() &&
             std::ranges::none_of(found, [&](const Candidate* each) { return overlap(*each, next); });
    };
    for (const Candidate* other : joined_to(sheet, is_near)) {
      if (other == sheet) continue;
      sheet->item->neighbours.push_back(other->item);
      // Its result shows some of their pixels.
      for (const fs::path& file : other->item->dataset.files)
        sheet->item->audience.narrow_to(other->item->dataset.folder / file);
    }
    std::ranges::sort(sheet->item->neighbours);
    if (sheet->touching.empty() || sheet->item->mosaic) continue;
    const auto all = joined_to(sheet, [](const auto&, const auto&) { return true; });
    Window whole;
    for (const Candidate* each : all) whole = whole.with(each->window);
    Lattice lattice{group[0]->lattice.affine, whole.columns, whole.rows};
    const Vec3 corner = lattice.point_at(whole.column, whole.row);
    std::tie(lattice.affine[0], lattice.affine[3]) = std::pair{corner.x, corner.y};
    for (const Candidate* each : all) each->item->mosaic = lattice;
  }
}

void describe(Candidate& candidate, Planner& planner) {
  const Item& item = *candidate.item;
  try {
    const Plan plan = planner.plan(
        item, item.dataset.format->inspect(item.dataset, {planner.systems(), datasets::Depth::system}));
    if (plan.jobs.size() != 1 || !plan.jobs[0].is_converted()) return;
    const datasets::LayerJob& job = plan.jobs[0];
    if (!job.layer.sheet) return;
    const route::Crs& system = job.transform->source();
    candidate.key = cat(item.folder.string(), '\n', system.code(), system.horizontal.definition, '\n',
                        job.layer.sheet->kind);
    candidate.lattice = job.layer.sheet->lattice;
  } catch (const std::exception&) {
    return;  // its own conversion says why
  }
}

}  // namespace

void find_mosaics(const Settings& settings, Inventory& inventory) {
  const auto may_be_sheet = [](const Item& item) {
    return !item.refusal && item.dataset.format->may_be_sheet;
  };
  std::map<fs::path, int> counts;
  for (const Item& item : inventory.items) counts[item.folder] += may_be_sheet(item) ? 1 : 0;
  std::vector<Candidate> candidates;
  for (Item& item : inventory.items) {
    if (may_be_sheet(item) && counts[item.folder] > 1) candidates.push_back({&item});
  }
  share_out(
      candidates.size(), settings.threads, [&] { return Planner{settings}; },
      [&](Planner& planner, std::size_t i) { describe(candidates[i], planner); });
  std::map<std::string, std::vector<std::vector<Candidate*>>> groups;
  for (Candidate& each : candidates) {
    if (each.key.empty()) continue;
    auto& lattices = groups[each.key];
    auto own = std::ranges::find_if(
        lattices, [&](const auto& group) { return group[0]->lattice.window_of(each.lattice).has_value(); });
    if (own == lattices.end()) own = lattices.emplace(own);
    own->push_back(&each);
    each.window = own->front()->lattice.window_of(each.lattice).value_or(Window{});
  }
  for (const auto& [key, lattices] : groups) std::ranges::for_each(lattices, link);
}

}  // namespace proj_ign::migrate
