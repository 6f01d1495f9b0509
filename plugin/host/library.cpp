#include "host/library.h"

#include <dlfcn.h>

#include <atomic>
#include <cstdio>
#include <string_view>
#include <utility>

#include "host/operations.h"
#include "host/pipeline.h"
#include "host/probe.h"

namespace proj_ign::host {
namespace {

constexpr const char* list_function = "proj_list_operations";

/// A list that only grows. It takes no lock: the loader has its own, which a host may hold when it calls us.
class Memo {
 public:
  const Library* find(const void* key) const {
    for (const Node* node = first_.load(std::memory_order_acquire); node != nullptr; node = node->next) {
      if (node->key == key) return node->library;
    }
    return nullptr;
  }

  const Library* add(const void* key, const Library* library) {
    auto* node = new Node{key, library, first_.load(std::memory_order_relaxed)};
    while (!first_.compare_exchange_weak(node->next, node, std::memory_order_acq_rel)) {
    }
    return library;
  }

 private:
  struct Node {
    const void* key;
    const Library* library;
    const Node* next;
  };
  std::atomic<const Node*> first_ = nullptr;
};

constinit Memo by_caller;
constinit Memo by_list_function;

Dl_info object_at(const void* address) {
  Dl_info info{};
  if (dladdr(address, &info) == 0) return {};
  return info;
}

/// The handle is never closed, so the addresses that we remember stay valid.
void* pin(const Dl_info& object) {
  return object.dli_fname == nullptr ? nullptr : dlopen(object.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
}

/// RTLD_NEXT alone would miss a libproj that came with dlopen, as in Python.
void* stock_list_for(const void* caller) {
  if (void* handle = pin(object_at(caller))) {
    void* found = dlsym(handle, list_function);
    if (found != nullptr && object_at(found).dli_fbase != object_at(&by_caller).dli_fbase) return found;
  }
  return dlsym(RTLD_NEXT, list_function);
}

}  // namespace

const Library* Library::of_caller(const void* address) noexcept {
  if (const Library* known = by_caller.find(address)) return known;
  try {
    const Library* library = find(address);
    return library == nullptr ? nullptr : by_caller.add(address, library);
  } catch (...) {
    return nullptr;
  }
}

const Library* Library::find(const void* address) {
  void* list = stock_list_for(address);
  if (list == nullptr) return nullptr;
  if (const Library* known = by_list_function.find(list)) return known;
  const Dl_info object = object_at(list);
  void* handle = pin(object);
  if (handle == nullptr) return nullptr;
  return by_list_function.add(list, new Library{handle, object.dli_fname});
}

Library::Library(void* handle, std::string file) : handle_{handle}, file_{std::move(file)} {
  set_error = function<decltype(set_error)>("proj_errno_set");
  destroy = function<decltype(destroy)>("proj_destroy");
  // proj_log_error is exported for PROJ's own programs, under a C++ name; its PJ became const in 9.0.
  for (const char* name : {"_Z14proj_log_errorPK8PJconstsPKcz", "_Z14proj_log_errorP8PJconstsPKcz"}) {
    if (log_error_ == nullptr) log_error_ = function<decltype(log_error_)>(name);
  }

  const PJ_OPERATIONS* stock = function<decltype(&proj_list_operations)>(list_function)();
  known_layout_ = set_error != nullptr && destroy != nullptr && has_known_layout(stock, destroy);
  for (; stock->id != nullptr; ++stock) {
    operations_.push_back(*stock);
    if (stock->id == std::string_view{"noop"}) stock_noop = stock->proj;
    if (stock->id == std::string_view{"pipeline"} && known_layout_) {
      stock_pipeline = std::exchange(operations_.back().proj, &construct_pipeline);
    }
  }
  for (const PJ_OPERATIONS& operation : own_operations()) operations_.push_back(operation);
  operations_.push_back({});
}

void* Library::symbol(const char* name) const { return dlsym(handle_, name); }

void Library::log(PJ* operation, const std::string& message) const {
  if (log_error_ != nullptr) {
    log_error_(operation, "%s", message.c_str());
  } else {
    std::fprintf(stderr, "proj-ign: %s\n", message.c_str());
  }
}

}  // namespace proj_ign::host
