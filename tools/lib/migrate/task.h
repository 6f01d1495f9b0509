#pragma once

#include <filesystem>
#include <functional>

#include "identify/layer.h"
#include "migrate/carrier.h"
#include "migrate/entry.h"
#include "migrate/inventory.h"

namespace proj_ign::migrate {

/// What is to be done with one layer.
struct Task {
  identify::Layer layer;
  Entry entry;
  /// Null for a layer without coordinates, and for one whose system is not known.
  const Carrier* carrier = nullptr;

  bool is_left_out() const { return entry.status == Status::left_out; }
};

/// One dataset on its way.
struct Job {
  const Item& item;
  /// The root of the source.
  std::filesystem::path root;
  std::string driver;
  /// Where the result is written. If it is empty, the data is only read and checked.
  std::filesystem::path workshop;
  /// Is told the share that is done, from 0 to 1.
  std::function<void(double)> advanced;

  std::filesystem::path input() const { return root / item.path; }
};

}  // namespace proj_ign::migrate
