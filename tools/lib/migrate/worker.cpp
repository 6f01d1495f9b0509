#include "migrate/worker.h"

#include <algorithm>
#include <cmath>
#include <future>
#include <map>
#include <mutex>
#include <utility>

#include "base/files.h"
#include "base/language.h"
#include "base/locations.h"
#include "base/wording.h"
#include "datasets/editing/files.h"
#include "migrate/read_back.h"
#include "migrate/tree_links.h"
#include "migrate/zips.h"
#include "report/checksum.h"

namespace proj_ign::migrate {
namespace {

using datasets::LayerJob;

/// Past this, a second thread computes the checksums meanwhile.
constexpr std::uintmax_t large_dataset_bytes = 4U << 20U;

std::vector<Checksum> grids_of(const LayerJob& job) {
  std::vector<Checksum> grids;
  for (const std::string& name : job.operation ? job.operation->grids() : std::vector<std::string>{})
    grids.push_back({name, checksum_of_grid(name)});
  return grids;
}

bool is_refused(const LayerJob& job) { return job.refusal.has_value(); }

bool has_failed(const LayerJob& job) { return job.refusal && job.refusal->code == "failed"; }

/// A file has one row in the record until its layers are known.
Plan plan_without_layers() { return {{LayerJob{{.kind = datasets::LayerKind::definition}}}, {Entry{}}}; }

void erase_all(std::string& text, const std::string& part) {
  for (std::size_t at = 0; (at = text.find(part, at)) != npos;) text.erase(at, part.size());
}

}  // namespace

std::vector<Checksum> checksums_of(const fs::path& folder, const datasets::Files& files) {
  std::vector<Checksum> sums;
  for (const fs::path& file : files)
    sums.push_back({file.generic_string(), report::Sha256::of(folder / file)});
  return sums;
}

std::string version_of(const datasets::Dataset& dataset) {
  report::Sha256 sum;
  for (const fs::path& file : dataset.files)
    sum.add(cat(file.string(), '\0', os::version_of(dataset.folder / file), '\n'));
  return sum.text();
}

std::string checksum_of_grid(const std::string& name) {
  static std::mutex asking;
  static std::map<std::string, std::string> known;
  const std::lock_guard lock{asking};
  const auto [sum, is_new] = known.try_emplace(name);
  if (const auto file = is_new ? find_grid_file(native_grid_file(lower(name))) : std::nullopt)
    sum->second = report::Sha256::of(*file);
  return sum->second;
}

/// One dataset: it is inspected, planned, written, read back and published.
class Worker::Run {
 public:
  Run(Worker& worker, const Item& item, const std::function<void(double)>& advanced)
      : worker_{worker}, tree_{worker.tree_}, item_{item}, dataset_{item.dataset}, advanced_{advanced} {}
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  ~Run() {
    if (std::error_code ignored; !staging_.empty()) remove_all(staging_, ignored);
  }

  Result result() {
    try {
      if (item_.refusal) throw DatasetError{*item_.refusal};
      start_checksums();
      make_plan(dataset_.format->is_zip ? std::vector<datasets::Layer>{} : inspect(!may_be_kept()));
      std::optional<datasets::Written> written;
      if (plan_.jobs[0].layer.is_partial) written = convert_on_trust();
      if (std::ranges::all_of(plan_.jobs, is_refused)) return {entries()};
      const OutputSet* earlier = tree_.destination.latest(item_.path());
      const std::string signature =
          this->signature(earlier != nullptr ? earlier->entries : std::vector<Entry>{});
      if (earlier != nullptr && tree_.destination.keep(item_, signature)) return {earlier->entries, true};
      if (!written) written = convert();
      publish(*written, dataset_.format->is_zip ? this->signature(members_) : signature);
    } catch (const std::exception& error) {
      members_.clear();
      leave_out(remark_on(error));
    }
    return {entries()};
  }

  /// As its plan has them.
  std::vector<Entry> foreseen_entries() {
    try {
      if (item_.refusal) throw DatasetError{*item_.refusal};
      make_plan(inspect(false));
      // A VRT that is among its own sources has no result.
      if (dataset_.format->has_layers && !dataset_.format->has_separate_layers) refuse_reference();
    } catch (const std::exception& error) {
      leave_out(remark_on(error));
    }
    return entries_so_far();
  }

 private:
  std::vector<Entry> entries_so_far() const {
    std::vector<Entry> found;
    for (std::size_t i = 0; i < plan_.jobs.size(); ++i) {
      Entry& entry = found.emplace_back(entry_of(plan_.jobs[i], plan_.entries[i]));
      entry.output = entry.reason ? "" : item_.path();
    }
    return found;
  }

  std::vector<Entry> foresee(const Item& item) {
    if (&item == &item_ && dataset_.format->has_separate_layers) return entries_so_far();
    return Run{worker_, item, advanced_}.foreseen_entries();
  }
  bool is_dry() const { return tree_.settings.is_dry_run; }
  std::launch policy() const {
    return item_.bytes > large_dataset_bytes ? std::launch::async : std::launch::deferred;
  }

  std::optional<double> nodata_of_vrt() const {
    const auto found =
        std::ranges::find_if(item_.described_by, [](const auto& each) { return each.nodata.has_value(); });
    return found != item_.described_by.end() ? found->nodata : std::nullopt;
  }

  bool may_be_kept() const {
    const OutputSet* earlier = tree_.destination.latest(item_.path());
    return earlier != nullptr && earlier->source_version == version_;
  }

  void start_checksums() {
    if (is_dry()) return;
    source_sums_ = std::async(may_be_kept() ? std::launch::deferred : policy(), [this] {
      if (item_.neighbours.empty()) return checksums_of(dataset_.folder, dataset_.files);
      std::vector<Checksum> sums = tree_.checksums_of_sheet(item_);
      for (const Item* neighbour : item_.neighbours) {
        try {
          std::ranges::copy(tree_.checksums_of_sheet(*neighbour), std::back_inserter(sums));
        } catch (const DataError&) {
          continue;  // its pixels are not used either
        }
      }
      return sums;
    });
  }

  void leave_out(const Remark& why) {
    main_file_.clear();
    output_sums_.clear();
    for (LayerJob& job : plan_.jobs) {
      if (!job.refusal) job.refusal = why;
      job.losses.clear();
    }
  }

  /// A file is left out with any of its layers, unless they are separate and one that has coordinates
  /// remains.
  void spread_refusals() {
    const auto refused = std::ranges::find_if(plan_.jobs, is_refused);
    if (refused == plan_.jobs.end()) return;
    const bool some_remain = std::ranges::any_of(
        plan_.jobs, [](const LayerJob& job) { return !job.refusal && job.transform != nullptr; });
    if (dataset_.format->has_separate_layers && some_remain) return;
    leave_out({refused->refusal.value_or(Remark{}).code,
               tr("it is in one file with the layer {layer}, which is left out",
                  {{"layer", excerpt(refused->layer.name)}})});
  }

  std::vector<datasets::Layer> inspect(bool may_be_partial) {
    if (!item_.copy_name.empty()) return {};
    return dataset_.format->inspect(dataset_,
                                    {worker_.planner_.systems(), datasets::Depth::fields, may_be_partial});
  }

  void make_plan(std::vector<datasets::Layer> layers) {
    if (!item_.copy_name.empty())
      return plan_.jobs[0].note(tr("the record of this migration takes its name"));
    Plan plan = worker_.planner_.plan(item_, std::move(layers));
    if (!plan.jobs.empty()) {
      plan_ = std::move(plan);
      return spread_refusals();
    }
    plan_.jobs[0].category = dataset_.format->category;
    if (dataset_.format->category == Category::project && !item_.references)
      plan_.jobs[0].note(tr("this project may keep the old system for its layers and its maps: check it"));
  }

  /// A zip is not unpacked to find out whether its result is still right.
  std::string signature_of_members(const std::vector<Entry>& members) const {
    const Settings& settings = tree_.settings;
    std::string text =
        cat(settings.to, '\n', joined(settings.assumed, "\n"), "\n\n", joined(settings.excluded, "\n"), '\n',
            settings.near ? settings.near->name() : "", static_cast<int>(settings.resampling));
    for (const Entry& member : members) {
      for (const Checksum& grid : member.grids) text += checksum_of_grid(grid.name);
    }
    return text;
  }

  std::string signature(const std::vector<Entry>& members) {
    report::Sha256 sum;
    sum.add(cat(PROJ_IGN_VERSION, '\n', language_spoken(), '\n', version_, dataset_.has_namesake,
                item_.copy_name.string()));
    if (dataset_.format->is_zip) sum.add(signature_of_members(members));
    if (item_.references) sum.add(links_.signature());
    for (const Item* neighbour : item_.neighbours) sum.add(version_of(neighbour->dataset));
    for (std::size_t i = 0; i < plan_.jobs.size() && !dataset_.format->is_zip; ++i) {
      const LayerJob& job = plan_.jobs[i];
      if (job.layer.kind == datasets::LayerKind::raster && job.is_to_convert)
        sum.add(cat(static_cast<int>(tree_.settings.resampling), ' ', nodata_of_vrt().value_or(NAN)));
      for (const datasets::FieldPair& pair : job.field_pairs) sum.add(pair.x.name + pair.y.name);
      sum.add(cat(job.is_to_convert, job.refusal.value_or(Remark{}).text, plan_.entries[i].evidence, '\n'));
      if (job.transform == nullptr) continue;
      for (const route::Crs* crs : {&job.transform->source(), &job.transform->target()})
        sum.add(cat(crs->code(), crs->horizontal.definition, '\n'));
      for (const auto& [name, sha256] : job.is_to_convert ? grids_of(job) : std::vector<Checksum>{})
        sum.add(name + sha256);
    }
    return sum.text();
  }

  /// Each file that the result does not replace is copied. Gives their checksums.
  std::vector<Checksum> copy_the_rest(const datasets::Written& written) {
    std::vector<Checksum> copies;
    for (std::size_t i = 0; i < dataset_.files.size(); ++i) {
      const fs::path& file = dataset_.files[i];
      const fs::path name = item_.copy_name.empty() ? file : item_.copy_name;
      if (std::ranges::count(written.superseded, file) > 0 || (!is_dry() && exists(staging_ / name)))
        continue;
      has_original_ = has_original_ || (file == dataset_.name && written.main_file != name);
      copies.push_back({name.generic_string()});
      if (is_dry()) continue;
      if (name.has_parent_path()) make_folder((staging_ / name).parent_path());
      datasets::copy_bytes(dataset_.folder / file, staging_ / name);
      copies.back().sha256 = source_sums_.get()[i].sha256;
    }
    return copies;
  }

  datasets::Conversion conversion() {
    std::vector<const datasets::Dataset*> neighbours;
    for (const Item* neighbour : item_.neighbours) neighbours.push_back(&neighbour->dataset);
    return {dataset_,
            plan_.jobs,
            staging_,
            advanced_,
            tree_.settings.resampling,
            neighbours,
            item_.references ? &links_ : nullptr,
            nodata_of_vrt()};
  }

  datasets::Written convert_members() {
    members_ = migrate_zip(tree_.settings, item_, staging_, advanced_);
    LayerJob& job = plan_.jobs[0];
    job.is_to_convert =
        std::ranges::any_of(members_, [](const Entry& member) { return member.status != Status::copied; });
    if (members_.empty() || std::ranges::any_of(members_, [](const Entry& member) { return !member.reason; }))
      return {dataset_.name};
    const bool is_meant = std::ranges::all_of(members_, &Entry::is_complete);
    job.refusal = {is_meant ? "excluded" : "not_converted", tr("all its members are left out")};
    return {};
  }

  datasets::Written convert() {
    if (!staging_.empty()) remove_all(staging_);
    if (!is_dry()) staging_ = tree_.destination.new_staging_folder();
    if (dataset_.format->is_zip) return convert_members();
    // A list that is in the target system has been sampled, and is now read to its end.
    const auto is_to_write = [](const LayerJob& job) {
      return job.is_to_convert || job.refusal ||
             (job.layer.kind == datasets::LayerKind::point_list && job.transform != nullptr);
    };
    if (item_.references || std::ranges::any_of(plan_.jobs, is_to_write))
      return dataset_.format->write(conversion());
    return {item_.copy_name.empty() ? dataset_.name : item_.copy_name};
  }

  /// Converts by the plan that the start of a file gave, and then makes the plan of the whole. None if the
  /// two differ, so that the file is still to be converted.
  std::optional<datasets::Written> convert_on_trust() {
    datasets::Written written;
    for (LayerJob& job : plan_.jobs) {
      // The plan of the whole makes its own remarks.
      job.notes.clear();
      job.warnings.clear();
      job.losses.clear();
    }
    try {
      if (std::ranges::all_of(plan_.jobs, &LayerJob::is_converted)) written = convert();
    } catch (const DatasetError&) {
      written = {};  // the whole file gives the true cause
    }
    const Plan trusted = std::exchange(plan_, plan_without_layers());
    make_plan(written.layers.empty() ? inspect(false) : written.layers);
    const auto is_alike = [](const LayerJob& whole, const LayerJob& start) {
      return whole.is_converted() && whole.transform == start.transform &&
             whole.field_pairs == start.field_pairs;
    };
    if (written.layers.empty() || !std::ranges::equal(plan_.jobs, trusted.jobs, is_alike))
      return std::nullopt;
    for (std::size_t i = 0; i < trusted.jobs.size(); ++i) {
      LayerJob& job = plan_.jobs[i];
      std::ranges::copy(trusted.jobs[i].notes, std::back_inserter(job.notes));
      std::ranges::copy(trusted.jobs[i].warnings, std::back_inserter(job.warnings));
      std::ranges::copy(trusted.jobs[i].losses, std::back_inserter(job.losses));
    }
    return written;
  }

  void publish(const datasets::Written& written, const std::string& signature) {
    if (written.main_file.empty()) return spread_refusals();
    main_file_ = written.main_file;
    const datasets::Files new_files = is_dry() ? datasets::Files{} : datasets::Folder{staging_}.names();
    auto new_sums = std::async(policy(), checksums_of, staging_, new_files);
    output_sums_ = copy_the_rest(written);
    if (!is_dry())
      read_back(conversion(), main_file_, worker_.planner_.identifier(), worker_.planner_.systems());
    std::ranges::copy(new_sums.get(), std::back_inserter(output_sums_));
    if (output_sums_.empty() || (is_dry() && has_original_))
      output_sums_.push_back({main_file_.generic_string()});
    std::ranges::sort(output_sums_, {}, [&](const Checksum& file) {
      return std::pair{file.name == main_file_, file.name};
    });
    if (source_sums_.valid()) source_sums_.get();
    if (version_of(dataset_) != version_)
      throw DatasetError{
          "changed", tr("it has changed while it was being read: close it in other programs, and run again")};

    // A layer that failed on the way, as on a full disk, is tried again by the next run.
    const auto may_pass_later = [](const Entry& member) {
      return member.reason && (member.reason->code == "failed" || member.reason->code == "outside_area");
    };
    const bool is_settled =
        std::ranges::none_of(plan_.jobs, has_failed) && std::ranges::none_of(members_, may_pass_later);
    OutputSet set{item_.path(), version_, is_settled ? signature : "", {}, entries()};
    for (const auto& [name, sha256] : output_sums_) {
      if (!is_dry()) item_.audience.restrict(staging_ / name);
      set.files.push_back(
          {item_.folder / name, sha256, is_dry() ? "" : Destination::stamp_of(staging_ / name)});
    }
    for (const fs::path& index : tree_.destination.publish(staging_, &item_, set))
      plan_.jobs[0].warnings.push_back(
          tr("an index of its earlier result is set aside as {file}", {{"file", index}}));
  }

  std::vector<Checksum> source_files() const {
    try {
      if (source_sums_.valid()) return source_sums_.get();
    } catch (const DataError&) {
      // The reason of the entry already says that it cannot be read.
    }
    std::vector<Checksum> names;
    for (const fs::path& file : dataset_.files) names.push_back({file.generic_string()});
    return names;
  }

  Entry entry_of(const LayerJob& job, Entry entry) const {
    entry.file = item_.path();
    entry.category = job.category;
    entry.losses = job.losses;
    entry.features_before = job.layer.features;
    if (job.refusal) {
      entry.status = Status::left_out;
      entry.reason = job.refusal;
      // The user knows the files by their own names.
      for (const fs::path& folder : {staging_, dataset_.folder}) {
        if (!folder.empty() && job.refusal->code != "name_taken")
          erase_all(entry.reason->text, (folder / "").string());
      }
      return entry;
    }
    entry.status = job.is_to_convert ? Status::converted : Status::copied;
    // A project or a VRT finds its own.
    if (!entry.source_crs && job.transform != nullptr) {
      entry.source_crs = system_name(job.transform->source());
      entry.target_crs = system_name(job.transform->target());
    }
    if (const auto& operation = job.operation; operation && job.is_to_convert) {
      entry.route = operation->name;
      entry.accuracy = operation->accuracy;
      entry.grids = grids_of(job);
    }
    entry.features_after = job.is_to_convert ? job.features_after : job.layer.features;
    entry.size_before = job.size_before;
    entry.size_after = job.size_after;
    entry.control = job.control;
    entry.output = (item_.folder / main_file_).generic_string();
    entry.output_files = output_sums_;
    entry.notes = job.notes;
    entry.warnings = job.warnings;
    return entry;
  }

  std::vector<Entry> entries() const {
    std::vector<Entry> found;
    if (has_original_ && !main_file_.empty()) {
      found.push_back({.file = item_.path(),
                       .category = Category::original,
                       .output = item_.path(),
                       .output_files = output_sums_,
                       .notes = {tr("its format is always in WGS 84, so the original is kept beside {file}",
                                    {{"file", main_file_}})}});
    }
    for (std::size_t i = 0; i < plan_.jobs.size(); ++i)
      found.push_back(entry_of(plan_.jobs[i], plan_.entries[i]));
    const std::vector<Checksum> sources = source_files();
    for (Entry& entry : found) entry.source_files = sources;
    found.insert(found.end(), members_.begin(), members_.end());
    return found;
  }

  Worker& worker_;
  Tree& tree_;
  const Item& item_;
  const datasets::Dataset& dataset_;
  const std::function<void(double)>& advanced_;
  std::string version_ = version_of(dataset_);
  Plan plan_ = plan_without_layers();
  fs::path staging_;
  fs::path main_file_;
  bool has_original_ = false;
  std::shared_future<std::vector<Checksum>> source_sums_;
  std::vector<Checksum> output_sums_;
  /// Of a zip.
  std::vector<Entry> members_;
  TreeLinks links_{tree_, item_, worker_.planner_, [this](const Item& item) { return foresee(item); }};
};

Result Worker::migrate(const Item& item, const std::function<void(double)>& advanced) {
  return Run{*this, item, advanced}.result();
}

}  // namespace proj_ign::migrate
