// A tree of datasets, written again in another system.
#pragma once

#include <cstddef>
#include <vector>

#include "migrate/record.h"
#include "migrate/settings.h"

namespace proj_ign::migrate {

/// Is called by one thread at a time.
class Observer {
 public:
  virtual ~Observer() = default;
  /// `share` is that of the source's bytes, from 0 to 1.
  virtual void advanced(std::size_t /*datasets_done*/, std::size_t /*datasets*/, double /*share*/) {}
  virtual void finished(const std::vector<Entry>& /*entries*/, bool /*by_earlier_run*/) {}
};

/// What cannot be converted is left out, and the rest goes on. Throws UsageError or DataError if nothing can
/// be done, or if the record cannot be written.
Record migrate(const Settings& settings, Observer& observer);

}  // namespace proj_ign::migrate
