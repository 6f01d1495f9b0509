#include "host/library.h"

#include <dlfcn.h>
#include <link.h>

#include <atomic>
#include <cstdio>
#include <string_view>
#include <utility>

#include "host/operations.h"
#include "host/pipeline.h"
#include "host/probe.h"
#include "host/way_in.h"

namespace proj_ign::host {
namespace {

constexpr const char* list_function = "proj_list_operations";

/// A list that only grows. It takes no lock: the loader has its own, which a host may hold when it calls us.
class Memo {
 public:
  const Library* find(const void* key) const {
    const Library* oldest = nullptr;
    for (const Node* node = first_.load(std::memory_order_acquire); node != nullptr; node = node->next) {
      if (node->key == key) oldest = node->library;
    }
    return oldest;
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
constinit Memo by_client;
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

/// Among the libraries that the code at `address` is linked with.
void* linked_list_for(const void* address) {
  void* handle = pin(object_at(address));
  void* found = handle == nullptr ? nullptr : dlsym(handle, list_function);
  return found != nullptr && object_at(found).dli_fbase != object_at(&by_caller).dli_fbase ? found : nullptr;
}

/// RTLD_NEXT alone would miss a libproj that came with dlopen, as in Python.
void* stock_list_for(const void* caller) {
  void* linked = linked_list_for(caller);
  return linked != nullptr ? linked : dlsym(RTLD_NEXT, list_function);
}

/// An address in each loaded object, in the order of loading.
std::vector<const void*> loaded_objects() {
  std::vector<const void*> objects;
  objects.reserve(4096);  // nothing may be thrown under the loader's lock
  dl_iterate_phdr(
      [](dl_phdr_info* object, std::size_t, void* data) {
        auto& all = *static_cast<std::vector<const void*>*>(data);
        all.push_back(object->dlpi_phdr);
        return all.size() == all.capacity() ? 1 : 0;
      },
      &objects);
  return objects;
}

/// The loader binds a library's calls to a libproj that was global by then, and otherwise to its own.
void* bound_list_for(const void* caller) {
  void* global = dlsym(RTLD_NEXT, list_function);
  void* linked = linked_list_for(caller);
  if (global != nullptr && (linked == nullptr || linked == global)) return global;
  if (global == nullptr && linked != nullptr) return linked;
  for (const void* object : loaded_objects()) {
    if (global == nullptr) {  // a tail call has hidden the caller
      if (void* any = linked_list_for(object)) return any;
    } else if (object_at(object).dli_fbase == object_at(global).dli_fbase) {
      return global;
    } else if (object_at(object).dli_fbase == object_at(caller).dli_fbase) {
      return linked;
    }
  }
  return global;
}

/// The major and minor numbers in "Rel. 9.1.1, December 1st, 2022", or zeros.
std::pair<int, int> release_of(const char* text) {
  std::pair<int, int> release;
  if (text == nullptr || std::sscanf(text, "Rel. %d.%d", &release.first, &release.second) != 2) return {};
  return release;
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

const Library* Library::of_object(PJ* object, const void* caller) noexcept {
  // Since PROJ 5, the second or third member of a PJ points to a description in its library's constants.
  const Head& head = head_of(object);
  if (const Library* known = by_caller.find(head.description)) return known;
  if (const Library* library = library_of_own_operation(object)) return library;
  for (const char* text : {head.description, head.short_name}) {
    if (object_at(text).dli_fbase != nullptr) return of_caller(text);
  }
  return of_caller(caller);
}

const Library* Library::of_client(const void* caller, const PJ* object) noexcept {
  try {
    const Library* library =
        object != nullptr ? of_object(const_cast<PJ*>(object), caller) : by_client.find(caller);
    if (library == nullptr) {
      const void* list = bound_list_for(caller);
      library = list == nullptr ? nullptr : of_caller(list);
      if (library == nullptr) return nullptr;
      by_client.add(caller, library);
    }
    if (!library->has_tried_to_get_in_.load(std::memory_order_acquire)) library->get_in();
    return library;
  } catch (...) {
    return nullptr;
  }
}

/// Not in the constructor: a libproj that does ask for our list must find this object.
void Library::get_in() const {
  static thread_local bool is_trying = false;
  if (!known_release_ || create == nullptr || stock_pipeline == nullptr || stock_carrier == nullptr ||
      is_trying)
    return;
  is_trying = true;
  was_asked_for_operations = false;
  if (PJ_CONTEXT* context = function<decltype(&proj_context_create)>("proj_context_create")()) {
    // A newer PROJ would open its database, or say that it cannot.
    const char* const nowhere = "/dev/null";
    function<decltype(&proj_context_set_search_paths)>("proj_context_set_search_paths")(context, 1, &nowhere);
    function<decltype(&proj_log_func)>("proj_log_func")(context, nullptr, [](void*, int, const char*) {});
    std::string word = "proj=noop";
    char* words = word.data();
    destroy(function<decltype(&proj_create_argv)>("proj_create_argv")(context, 1, &words));
    function<decltype(&proj_context_destroy)>("proj_context_destroy")(context);
    binds_own_calls_ = !was_asked_for_operations;
  }
  is_trying = false;
  // Two threads must not change the page's protection at once. The second does without until this one is
  // done.
  if (!has_tried_to_get_in_.exchange(true) && binds_own_calls_)
    needs_carriers_ = replace_constructors(stock_list_);
}

const Library* Library::find(const void* address) {
  void* list = stock_list_for(address);
  if (list == nullptr) return nullptr;
  if (const Library* known = by_list_function.find(list)) return known;
  const Dl_info object = object_at(list);
  void* handle = pin(object);
  if (handle == nullptr) return nullptr;
  // Of two threads that come at once, both must take the first to be added: the other may have seen our
  // constructors in the list.
  by_list_function.add(list, new Library{handle, object.dli_fname});
  return by_list_function.find(list);
}

Library::Library(void* handle, std::string file) : handle_{handle}, file_{std::move(file)} {
  create = function<decltype(create)>("proj_create");
  set_error = function<decltype(set_error)>("proj_errno_set");
  error_of = function<decltype(error_of)>("proj_errno");
  reset_error = function<decltype(reset_error)>("proj_errno_reset");
  destroy = function<decltype(destroy)>("proj_destroy");
  transform = function<decltype(transform)>("proj_trans");
  transform_array = function<decltype(transform_array)>("proj_trans_array");
  transform_generic = function<decltype(transform_generic)>("proj_trans_generic");
  // proj_log_error is exported for PROJ's own programs, under a C++ name; its PJ became const in 9.0.
  for (const char* name : {"_Z14proj_log_errorPK8PJconstsPKcz", "_Z14proj_log_errorP8PJconstsPKcz"}) {
    if (log_error_ == nullptr) log_error_ = function<decltype(log_error_)>(name);
  }

  const PJ_OPERATIONS* stock = function<decltype(&proj_list_operations)>(list_function)();
  stock_list_ = stock;
  known_layout_ = set_error != nullptr && destroy != nullptr && has_known_layout(stock, destroy);
  const auto [major, minor] = release_of(function<const char*>("pj_release"));
  known_release_ = known_layout_ && (major == 9 || (major == 8 && minor >= 2));
  passes_points_by_reference_ = major == 9 && minor >= 2;
  for (; stock->id != nullptr; ++stock) {
    operations_.push_back(*stock);
    if (stock->id == std::string_view{"noop"}) stock_noop = stock->proj;
    if (stock->id == carrier) stock_carrier = stock->proj;
    if (stock->id == std::string_view{"pipeline"} && known_layout_) {
      stock_pipeline = std::exchange(operations_.back().proj, &construct_pipeline);
    }
  }
  for (const PJ_OPERATIONS& operation : own_operations()) operations_.push_back(operation);
  operations_.push_back({});
}

void* Library::symbol(const char* name) const { return dlsym(handle_, name); }

void Library::log(PJ* operation, const char* message) const {
  if (log_error_ != nullptr) {
    log_error_(operation, "%s", message);
  } else {
    std::fprintf(stderr, "proj-ign: %s\n", message);
  }
}

}  // namespace proj_ign::host
