// An unnamed or TOWGS84 spelling of a French system is planned as that system (docs/registry.md).
#pragma once

#include "host/crs_reader.h"

namespace proj_ign::host {

/// The two CRSs to plan with, for as long as it lasts. The caller's own are never changed.
class Recognition {
 public:
  Recognition(const Library& library, PJ_CONTEXT* context, const PJ* source, const PJ* target) noexcept;
  Recognition(const Recognition&) = delete;
  Recognition& operator=(const Recognition&) = delete;
  ~Recognition();

  const PJ* source() const { return new_source_ ? new_source_.get() : source_; }
  const PJ* target() const { return new_target_ ? new_target_.get() : target_; }

 private:
  const PJ* source_;
  const PJ* target_;
  CrsReader::Object new_source_;
  CrsReader::Object new_target_;
};

}  // namespace proj_ign::host
