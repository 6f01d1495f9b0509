#include "migrate/tasks.h"

#include <algorithm>
#include <array>
#include <map>

namespace proj_ign::migrate {
namespace {

/// By the code of a reason or of a loss. The last is for any other.
constexpr std::array<std::pair<std::string_view, const char*>, 14> remedies{
    {{"system_conflict",
      translatable("A project gives a layer another system than its file had. Find out which is right.")},
     {"no_system",
      translatable("Left out, because no system is defined. Run again with --near or --assume.")},
     {"doubtful_system", translatable("Left out, because the system is doubtful or foreign. Correct its "
                                      "definition in a copy of the file.")},
     {"outside_area",
      translatable("Left out, because some points are outside their system. Correct them or remove them.")},
     {"not_converted",
      translatable("Left out, because this form cannot be converted. The details say how to save each one.")},
     {"reference",
      translatable(
          "Left out, because of the files that they refer to. Make them again from the converted files.")},
     {"damaged", translatable("Left out, because they are damaged. Restore them from a backup.")},
     {"name_taken", translatable("Left out, because their names are taken in the destination. Move those "
                                 "files away, and run again.")},
     {"stale", translatable("These earlier results are out of date, or in another system. Move them away.")},
     {"layer_not_converted", translatable("These layers stay in their database under their old system.")},
     {"old_coordinates",
      translatable("Converted, but some fields or cells still hold old coordinates. Compute them again.")},
     {"shape_changed", translatable("Converted, but some objects could not keep their shape. Check them.")},
     {"content_lost", translatable("Converted, but with a loss. The details say what is missing.")},
     {"", translatable("Left out for another cause, which the details give.")}}};

constexpr std::size_t max_warnings = 3;

void add(Task& task, const Entry& entry) {
  if (task.entries.empty() || task.entries.back() != &entry) task.entries.push_back(&entry);
}

}  // namespace

std::vector<Task> tasks_of(const std::vector<Entry>& entries) {
  std::vector<Task> tasks;
  tasks.reserve(remedies.size());
  for (const auto& [code, sentence] : remedies) tasks.push_back({tr(sentence)});
  Task projects{tr("Open these projects, and check the layers and the expressions that the details name.")};
  Task foreign_projects{
      tr("These projects of other programs are copied, and may keep the old system. Correct them there.")};
  Task unknown{tr("These files of unknown formats are copied. Check that they hold no coordinates.")};
  std::map<std::string, Task> by_warning;
  for (const Entry& entry : entries) {
    std::vector<Remark> remarks = entry.losses;
    if (entry.reason && entry.reason->code != "excluded") remarks.push_back(*entry.reason);
    for (const Remark& remark : remarks) {
      const auto* known = std::ranges::find(remedies.begin(), remedies.end() - 1, remark.code,
                                            &decltype(remedies)::value_type::first);
      add(tasks[static_cast<std::size_t>(known - remedies.begin())], entry);
    }
    if (entry.reason) continue;
    if (entry.category == Category::unknown_format) add(unknown, entry);
    if (entry.category == Category::project && entry.status == Status::copied && !entry.notes.empty())
      add(foreign_projects, entry);
    for (const std::string& warning : entry.warnings)
      add(entry.category == Category::project
              ? projects
              : by_warning.try_emplace(warning, Task{tr("Warning: {warning}.", {{"warning", warning}})})
                    .first->second,
          entry);
  }
  tasks.insert(tasks.end(), {projects, foreign_projects});
  std::vector<Task> warnings;
  warnings.reserve(by_warning.size());
  for (const auto& [text, task] : by_warning) warnings.push_back(task);
  std::ranges::stable_sort(warnings, std::greater{}, [](const Task& task) { return task.entries.size(); });
  Task others{tr("These have other warnings, which the details give.")};
  for (std::size_t i = max_warnings; i < warnings.size(); ++i)
    std::ranges::copy(warnings[i].entries, std::back_inserter(others.entries));
  std::ranges::sort(others.entries);
  others.entries.erase(std::unique(others.entries.begin(), others.entries.end()), others.entries.end());
  std::copy_n(warnings.begin(), std::min(warnings.size(), max_warnings), std::back_inserter(tasks));
  tasks.insert(tasks.end(), {others, unknown});
  std::erase_if(tasks, [](const Task& task) { return task.entries.empty(); });
  return tasks;
}

}  // namespace proj_ign::migrate
