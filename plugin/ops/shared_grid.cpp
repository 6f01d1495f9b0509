#include "ops/shared_grid.h"

#include <atomic>
#include <map>
#include <mutex>

#include "base/error.h"
#include "base/locations.h"
#include "base/text.h"
#include "grid/load.h"

namespace proj_ign {
namespace fs = std::filesystem;

namespace {

bool is_path(const std::string& name) { return name.find_first_of("./") != std::string::npos; }

fs::path file_of(const std::string& name) {
  if (is_path(name)) return name;
  if (auto found = find_grid_file(native_grid_file(lower(name)))) return *found;
  throw DataError{cat("grid ", name, " is not installed: get ", name,
                      ".tac from IGN (geodesie.ign.fr) and run `proj-ign grid install` on it")};
}

}  // namespace

struct SharedGrid::Entry {
  std::string name;
  std::mutex loading;
  std::atomic<bool> loaded = false;
  std::shared_ptr<const Grid> grid;
};

SharedGrid::SharedGrid(const std::string& name, GridKind kind) : kind_{kind} {
  // Never destroyed: a host's threads may still be transforming while the process exits.
  static auto& entries = *new std::map<std::string, Entry>;
  static auto& guard = *new std::mutex;
  const std::string key = is_path(name) ? fs::absolute(name).string() : lower(name);
  const std::lock_guard lock{guard};
  entry_ = &entries[key];
  if (entry_->name.empty()) entry_->name = is_path(name) ? key : name;
}

bool SharedGrid::in_registry() const { return !is_path(entry_->name); }

const std::shared_ptr<const Grid>& SharedGrid::get() const {
  // A failure is not remembered, so a long-lived host sees the grid once it has been installed.
  if (!entry_->loaded.load(std::memory_order_acquire)) {
    const std::lock_guard lock{entry_->loading};
    if (!entry_->grid) entry_->grid = std::make_shared<const Grid>(load_grid(file_of(entry_->name)));
    entry_->loaded.store(true, std::memory_order_release);
  }
  if (entry_->grid->kind != kind_) {
    throw DataError{entry_->name, kind_ == GridKind::vertical ? "not a grid of heights"
                                                              : "not a grid of geocentric translations"};
  }
  return entry_->grid;
}

}  // namespace proj_ign
