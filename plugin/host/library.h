// One process may hold several libproj, each with its own operations and functions.
#pragma once

#include <proj.h>

#include <atomic>
#include <exception>
#include <string>
#include <vector>

#include "host/layout.h"

namespace proj_ign::host {

struct MissingFunction : std::exception {};

/// A loaded libproj. It is kept loaded, and this object alive, until the process ends.
class Library {
 public:
  /// The libproj that the code at `address` belongs to or is linked with; null if the process has none.
  static const Library* of_caller(const void* address) noexcept;

  /// The libproj that made `object`, which with two in the process need not be the one `caller` is linked
  /// with.
  static const Library* of_object(PJ* object, const void* caller) noexcept;

  /// The libproj that a client's call would have reached without the module. `object` is one that it passes.
  static const Library* of_client(const void* caller, const PJ* object = nullptr) noexcept;

  /// Whether it never calls the module's functions in place of its own, and whether we got in all the same.
  bool binds_own_calls() const { return binds_own_calls_; }
  bool needs_carriers() const { return needs_carriers_; }
  static inline thread_local bool was_asked_for_operations = false;

  /// The stock operations and ours, closed by a null entry.
  const PJ_OPERATIONS* operations() const { return operations_.data(); }

  /// Whether Head describes this library's PJ. If not, no PJ of it may be read or written.
  bool known_layout() const { return known_layout_; }

  /// Whether, besides, we know how this release calls a PJ's 4D functions, and what its array calls do.
  bool known_release() const { return known_release_; }
  bool passes_points_by_reference() const { return passes_points_by_reference_; }

  /// One of the library's own functions, or null.
  template <class Function>
  Function function(const char* name) const {
    return reinterpret_cast<Function>(symbol(name));
  }

  template <class Function>
  Function required(const char* name) const {
    if (const auto found = function<Function>(name)) return found;
    throw MissingFunction{};
  }

  /// Sends an error to the log of the operation's context.
  void log(PJ* operation, const char* message) const;

  const std::string& file() const { return file_; }

  Constructor stock_noop = nullptr;
  Constructor stock_pipeline = nullptr;
  Constructor stock_carrier = nullptr;
  decltype(&proj_create) create = nullptr;
  decltype(&proj_errno_set) set_error = nullptr;
  decltype(&proj_errno) error_of = nullptr;
  decltype(&proj_errno_reset) reset_error = nullptr;
  decltype(&proj_destroy) destroy = nullptr;
  decltype(&proj_trans) transform = nullptr;
  decltype(&proj_trans_array) transform_array = nullptr;
  decltype(&proj_trans_generic) transform_generic = nullptr;

 private:
  Library(void* handle, std::string file);
  static const Library* find(const void* address);
  void* symbol(const char* name) const;
  void get_in() const;

  void* handle_;
  std::string file_;
  std::vector<PJ_OPERATIONS> operations_;
  const PJ_OPERATIONS* stock_list_ = nullptr;
  mutable std::atomic<bool> has_tried_to_get_in_ = false;
  mutable std::atomic<bool> binds_own_calls_ = false;
  mutable std::atomic<bool> needs_carriers_ = false;
  bool known_layout_ = false;
  bool known_release_ = false;
  bool passes_points_by_reference_ = false;
  void (*log_error_)(const PJ*, const char*, ...) = nullptr;
};

}  // namespace proj_ign::host
