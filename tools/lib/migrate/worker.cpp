#include "migrate/worker.h"

#include <algorithm>

#include "base/error.h"
#include "base/files.h"
#include "base/os.h"
#include "base/wording.h"
#include "identify/source.h"
#include "migrate/gdal_calls.h"
#include "migrate/obstacles.h"
#include "migrate/point_list.h"
#include "migrate/rasters.h"
#include "migrate/vector_formats.h"
#include "migrate/vectors.h"
#include "report/checksum.h"

namespace proj_ign::migrate {
namespace fs = std::filesystem;
namespace {

using identify::Kind;

bool is_copied(const Task& task) { return task.entry.status == Status::copied; }

Task plain_file(const std::string& note = {}) { return {{.kind = Kind::definition}, {.notes = note}}; }

/// A workbook, or a file of Circé's blocks, is converted as a whole.
Task whole_list(std::vector<Task> tasks) {
  const auto rank = [](const Task& task) {
    return task.is_left_out() ? 0 : !is_copied(task) ? 1 : task.carrier != nullptr ? 2 : 3;
  };
  Task whole = *std::ranges::min_element(tasks, {}, rank);
  whole.entry.layer.clear();
  for (const Task& task : tasks) {
    if (!whole.is_left_out() && !task.layer.code && task.carrier != nullptr && task.carrier != whole.carrier)
      whole.entry.leave_out(
          tr("its sheets are in different systems or zones: save each in a file of its own"));
  }
  return whole;
}

void copy_files(const Job& job) {
  const fs::path folder = job.item.path.parent_path();
  for (const fs::path& file : job.item.files) {
    const fs::path copy = job.workshop / (folder.empty() ? file : file.lexically_relative(folder));
    make_folder(copy.parent_path());
    copy_file(job.root / file, copy);
  }
}

/// GDAL writes extensions in lower case.
fs::path restore_names(const Job& job, fs::path main_file) {
  for (const fs::path& file : job.item.files) {
    const fs::path name = file.filename();
    const fs::path written = fs::path{name}.replace_extension(lower(name.extension().string()));
    if (written == name || !exists(job.workshop / written)) continue;
    rename(job.workshop / written, job.workshop / name);
    if (written == main_file) main_file = name;
  }
  return main_file;
}

std::vector<Entry> entries_of(const Item& item, const std::vector<Task>& tasks) {
  std::vector<Entry> entries;
  for (const Task& task : tasks) {
    entries.push_back(task.entry);
    entries.back().file = item.path.generic_string();
  }
  return entries;
}

}  // namespace

std::vector<Task> Worker::plan(Job& job) {
  const Item& item = job.item;
  if (!item.obstacle.empty()) throw DataError{item.obstacle};
  job.driver = driver_of(job.input());
  if (item.form == Form::project)
    return {plain_file(tr("this project may keep the old system for its layers and its maps: check it"))};
  if (!may_hold_layers(item, job.driver)) return {plain_file()};
  if (const std::string obstacle = obstacle_to(job); !obstacle.empty()) throw DataError{obstacle};
  if (item.form == Form::point_list && file_size(job.input()) == 0) return {plain_file()};

  std::vector<Task> tasks;
  const bool is_only_listed = item.form == Form::drawing || item.form == Form::point_cloud;
  try {
    for (const identify::Layer& layer :
         identify::read_source(job.input().string(), planner_.systems()).layers)
      tasks.push_back(planner_.plan(layer));
  } catch (const DataError&) {
    if (!is_only_listed) throw;
  }
  if (is_only_listed) {
    tasks.resize(1);
    Task& task = tasks[0];
    const bool is_in_place = !task.is_left_out() && task.carrier != nullptr &&
                             !task.carrier->moves_points() && !task.carrier->converts_heights();
    task.layer.kind = Kind::point_cloud;
    task.entry.status = Status::copied;
    if (!is_in_place) task.entry.leave_out(advice_for(item, task));
    return tasks;
  }
  if (tasks.empty()) return {plain_file()};
  if (const Kind kind = tasks[0].layer.kind; kind == Kind::definition || kind == Kind::point_list) {
    // GDAL knew its format, but could not open it, so that it was read as plain text.
    if (item.form != Form::point_list && job.driver != "XYZ")
      throw DataError{tr("it is damaged, or in a format that this GDAL cannot read")};
    // Copied with its .prj, it would pass for a part of the result.
    if (item.file_with(".prj") != nullptr && is_copied(tasks[0]) && tasks[0].carrier == nullptr &&
        tasks.size() == 1)
      throw DataError{tr("no coordinates of a French system are found in it")};
    return {kind == Kind::definition ? plain_file() : whole_list(tasks)};
  }
  if (tasks.size() == 1 || std::ranges::all_of(tasks, is_copied)) return tasks;
  for (Task& task : tasks) {
    if (task.layer.kind == Kind::raster)
      task.entry.leave_out(tr("this raster shares its file with other layers: save it as a GeoTIFF first"));
  }
  return tasks;
}

std::string Worker::signature_of(const Job& job, const std::vector<Task>& tasks) const {
  report::Sha256 sum;
  sum.add(PROJ_IGN_VERSION);
  for (const fs::path& file : job.item.files) sum.add(cat(file.string(), os::version_of(root_ / file), '\n'));
  for (const Task& task : tasks) {
    const Entry& entry = task.entry;
    sum.add(cat(static_cast<int>(entry.status), entry.source_crs, entry.target_crs, entry.grids, '\n'));
    if (task.carrier != nullptr)
      sum.add(task.carrier->source().horizontal.definition + task.carrier->target().horizontal.definition);
  }
  return sum.text();
}

fs::path Worker::write_vectors(const Job& job, std::vector<Task>& tasks) {
  const std::string driver = vector_driver_for(job.driver);
  fs::path name = convert_vectors(job, tasks, driver);
  const Task& task = tasks[0];
  if (name.empty() || job.workshop.empty() || task.carrier == nullptr ||
      (driver != mapinfo && driver != "GeoJSON"))
    return name;
  // These two cannot name every system.
  const auto crs = verdict_on_all(planner_.identifier().findings_in((job.workshop / name).string())).crs;
  if (crs && is_same_system(crs->horizontal, task.carrier->target().horizontal)) return name;
  remove_all(job.workshop);
  make_folder(job.workshop);
  return convert_vectors(job, tasks, cat(geopackage));
}

fs::path Worker::write(const Job& job, std::vector<Task>& tasks) {
  const Kind kind = tasks[0].layer.kind;
  const bool has_vectors = kind == Kind::vector || kind == Kind::table;
  fs::path name = job.item.path.filename();
  if (std::ranges::all_of(tasks, is_copied)) {
    // It is read all the same, to count its features and to find damage.
    if (has_vectors) convert_vectors({job.item, job.root, job.driver, {}, job.advanced}, tasks, job.driver);
    if (std::ranges::all_of(tasks, is_copied)) {
      for (Task& task : tasks) task.entry.features_after = task.entry.features_before;
      if (!job.workshop.empty()) copy_files(job);
      return name;
    }
  }
  if (kind == Kind::point_list) {
    convert_point_list(job, tasks[0]);
    return name;
  }
  const fs::path written = has_vectors ? write_vectors(job, tasks) : convert_raster(job, tasks[0]);
  for (Task& task : tasks) {
    if (task.is_left_out() || lower(written.string()) == lower(name.string())) continue;
    task.entry.note(tr("GDAL cannot write it back faithfully as {format}, so it becomes {file}",
                       {{"format", job.driver}, {"file", written}}));
  }
  return job.workshop.empty() || written.empty() ? written : restore_names(job, written);
}

void Worker::deliver(const Job& job, std::vector<Task>& tasks, const fs::path& main_file,
                     const std::string& signature) {
  const fs::path folder = job.item.path.parent_path();
  Delivery delivery{job.item.path.generic_string(), signature,
                    Destination::files_in(job.workshop, folder, main_file)};
  std::vector<std::string> read;
  for (const fs::path& file : job.item.files)
    read.push_back(cat(report::Sha256::of(root_ / file), ' ', file.filename().string()));
  std::vector<std::string> written;
  for (const Delivery::File& file : delivery.files)
    written.push_back(cat(file.sha256, ' ', file.path.filename().string()));
  for (Task& task : tasks) {
    task.entry.source_sha256 = joined(read, "; ");
    if (!task.is_left_out()) task.entry.output_sha256 = joined(written, "; ");
  }
  delivery.entries = entries_of(job.item, tasks);
  destination_.publish(job.workshop, folder, delivery);
}

Result Worker::migrate(const Item& item, const std::function<void(double)>& advanced) {
  const std::string source = item.path.generic_string();
  Job job{item, root_, {}, {}, advanced};
  std::vector<Task> tasks{plain_file()};
  try {
    tasks = plan(job);
    const auto refusals = std::ranges::count_if(tasks, &Task::is_left_out);
    if (refusals < std::ssize(tasks)) {
      const std::string signature = signature_of(job, tasks);
      if (auto entries = destination_.earlier(source, signature)) return {*entries, true};
      if (!settings_.is_dry_run) job.workshop = destination_.new_workshop();
      const fs::path main_file = write(job, tasks);
      for (Task& task : tasks) {
        if (!task.is_left_out()) task.entry.output = (item.path.parent_path() / main_file).generic_string();
      }
      // A layer that failed on the way, as on a full disk, is tried again by the next run.
      const bool is_settled = std::ranges::count_if(tasks, &Task::is_left_out) == refusals;
      if (!main_file.empty() && settings_.is_dry_run) {
        destination_.check_free(item.path.parent_path() / main_file, source);
      } else if (!main_file.empty()) {
        deliver(job, tasks, main_file, is_settled ? signature : "");
      }
    }
  } catch (const std::exception& error) {
    for (Task& task : tasks) {
      if (!task.is_left_out()) task.entry.leave_out(error.what());
    }
  }
  if (std::error_code ignored; !job.workshop.empty()) remove_all(job.workshop, ignored);
  if (std::ranges::all_of(tasks, &Task::is_left_out) && destination_.has_files_from(source))
    tasks[0].entry.note(tr("what an earlier run made of it is still in the destination"));
  return {entries_of(item, tasks)};
}

}  // namespace proj_ign::migrate
