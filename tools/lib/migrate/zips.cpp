#include "migrate/zips.h"

#include <algorithm>

#include "datasets/editing/files.h"
#include "datasets/zip_folder.h"
#include "migrate/tree.h"

namespace proj_ign::migrate {
namespace {

constexpr int max_zip_depth = 3;
/// A zip may unpack to this many times its size, with the zips that it holds, and always to the second.
constexpr std::int64_t max_ratio = 100;
constexpr std::int64_t always_allowed = std::int64_t{512} << 20U;

class ShareObserver final : public Observer {
 public:
  explicit ShareObserver(const std::function<void(double)>& advanced) : advanced_{advanced} {}
  void advanced(std::size_t /*datasets_done*/, std::size_t /*datasets*/, double share) override {
    advanced_(0.1 + 0.6 * share);
  }

 private:
  const std::function<void(double)>& advanced_;
};

}  // namespace

std::vector<Entry> migrate_zip(const Settings& settings, const Item& item, const fs::path& staging,
                               const std::function<void(double)>& advanced) {
  if (settings.zip_depth == max_zip_depth)
    throw DatasetError{
        "limit", tr("it is inside more zips than the limit of {count}", {{"count", max_zip_depth - 1}})};
  const datasets::ZipFolder zip{item.dataset.path()};
  std::atomic<std::int64_t> allowance =
      std::max(always_allowed, max_ratio * static_cast<std::int64_t>(item.bytes));
  Settings inner = settings;
  if (inner.zip_depth++ == 0) inner.zip_allowance = &allowance;
  const auto size = static_cast<std::int64_t>(zip.unpacked_size());
  if (size > *inner.zip_allowance || (*inner.zip_allowance -= size) < 0)
    throw DatasetError{"limit", tr("it unpacks to more than 512 MiB, and to more than {ratio} times its "
                                   "size: unpack it in a copy of the source",
                                   {{"ratio", max_ratio}})};

  const std::optional<datasets::ScratchFolder> scratch =
      staging.empty() ? std::make_optional<datasets::ScratchFolder>() : std::nullopt;
  const fs::path work = scratch ? scratch->path() : staging / "unpacked";
  // Under its own path, so that the patterns and the record name its members as the user does.
  inner.source = work / "old";
  inner.destination = work / "new";
  const fs::path originals = inner.source / item.path();
  const fs::path results = inner.destination / item.path();
  zip.unpack(originals);
  std::vector<Entry> entries;
  {
    const Inventory inventory = survey_tree(inner);
    Destination destination{inner.destination, inventory.root, inventory};
    if (!inner.is_dry_run) destination.open();
    ShareObserver observer{advanced};
    entries = Tree{inner, inventory, destination}.migrate(observer);
  }
  const auto count = [&](Status status) { return std::ranges::count(entries, status, &Entry::status); };
  if (!staging.empty() && count(Status::copied) < std::ssize(entries) &&
      count(Status::left_out) < std::ssize(entries))
    zip.pack(originals, results, staging / item.dataset.name);
  remove_all(work);
  return entries;
}

}  // namespace proj_ign::migrate
