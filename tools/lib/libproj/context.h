// Owners of PROJ's objects.
#pragma once

#include <proj.h>

#include <memory>
#include <string>
#include <vector>

#include "libproj/pipeline.h"

namespace proj_ign::libproj {

template <auto destroy>
struct Deleter {
  void operator()(auto* object) const { destroy(object); }
};

using Object = std::unique_ptr<PJ, Deleter<proj_destroy>>;
using ObjectList = std::unique_ptr<PJ_OBJ_LIST, Deleter<proj_list_destroy>>;

/// A context that stays off the network, and keeps PROJ's last complaint instead of printing it.
class Context {
 public:
  explicit Context(const SearchPath& search_path) : context_{proj_context_create()} {
    if (!context_) throw std::bad_alloc{};
    proj_context_set_enable_network(*this, 0);
    std::vector<const char*> folders;
    for (const auto& folder : search_path) folders.push_back(folder.c_str());
    if (!folders.empty())
      proj_context_set_search_paths(*this, static_cast<int>(folders.size()), folders.data());
    proj_log_level(*this, PJ_LOG_ERROR);
    proj_log_func(*this, &complaint_, [](void* last, int /*level*/, const char* message) {
      *static_cast<std::string*>(last) = message;
    });
  }
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  operator PJ_CONTEXT*() const { return context_.get(); }
  const std::string& complaint() const { return complaint_; }

 private:
  std::string complaint_;
  std::unique_ptr<PJ_CONTEXT, Deleter<proj_context_destroy>> context_;
};

}  // namespace proj_ign::libproj
