// The datasets of a folder or of a zip, each after those that it names.
#pragma once

#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "migrate/destination.h"
#include "migrate/migrate.h"

namespace proj_ign::migrate {

struct Result {
  std::vector<Entry> entries;
  /// An earlier run had done it.
  bool is_resumed = false;
};

/// What the workers of one tree share.
class Tree {
 public:
  Tree(const Settings& its_settings, const Inventory& its_inventory, Destination& its_destination)
      : settings{its_settings},
        inventory{its_inventory},
        destination{its_destination},
        results_(inventory.items.size()) {}

  /// In the order of the inventory.
  std::vector<Entry> migrate(Observer& observer);

  /// Null until it is done. It is asked for while one dataset alone is at work.
  const Result* result_of(const Item& item) const;
  /// Of its files. They are computed once, although its neighbours ask too. Throws DataError.
  std::vector<Checksum> checksums_of_sheet(const Item& item);

  const Settings& settings;
  const Inventory& inventory;
  Destination& destination;

 private:
  std::size_t index_of(const Item& item) const {
    return static_cast<std::size_t>(&item - inventory.items.data());
  }
  void add_in_order(const Item& item, std::vector<bool>& seen, std::vector<std::size_t>& order) const;

  std::vector<std::optional<Result>> results_;
  std::map<std::string, std::vector<Checksum>> checksums_;
  std::mutex summing_;
};

/// With each sheet's neighbours, and what each project or VRT names. Throws DataError.
Inventory survey_tree(const Settings& settings);

}  // namespace proj_ign::migrate
