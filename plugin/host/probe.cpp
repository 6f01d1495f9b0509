#include "host/probe.h"

#include <string_view>

#include "host/layout.h"

namespace proj_ign::host {
namespace {

/// Which of a Head's transformation functions are set.
struct Slots {
  bool forward_2d, inverse_2d, forward_3d, inverse_3d, forward_4d, inverse_4d;
  bool operator==(const Slots&) const = default;
};

Slots slots_of(const Head& head) {
  return {head.forward_2d != nullptr, head.inverse_2d != nullptr, head.forward_3d != nullptr,
          head.inverse_3d != nullptr, head.forward_4d != nullptr, head.inverse_4d != nullptr};
}

/// A new PJ holds its name, its description and the default destructor, and nothing else.
bool is_blank(const Head& head, const PJ_OPERATIONS& operation) {
  return head.context == nullptr && head.short_name != nullptr && head.description == *operation.descr &&
         head.parameters == nullptr && head.opaque == nullptr && slots_of(head) == Slots{} &&
         head.destructor != nullptr && head.reassign_context == nullptr;
}

/// Makes a stock operation whose set-up needs neither a context nor parameters, and looks at what it fills.
bool fills(const PJ_OPERATIONS* stock, std::string_view id, Slots expected, decltype(&proj_destroy) destroy) {
  while (stock->id != nullptr && stock->id != id) ++stock;
  PJ* probe = stock->id == nullptr ? nullptr : stock->proj(nullptr);
  if (probe == nullptr) return false;
  const bool as_expected =
      is_blank(head_of(probe), *stock) && stock->proj(probe) == probe && slots_of(head_of(probe)) == expected;
  destroy(probe);
  return as_expected;
}

}  // namespace

bool has_known_layout(const PJ_OPERATIONS* stock, decltype(&proj_destroy) destroy) {
  return fills(stock, "noop", {false, false, false, false, true, true}, destroy) &&
         fills(stock, "geocent", {true, true, false, false, false, false}, destroy) &&
         fills(stock, "cart", {true, true, true, true, false, false}, destroy);
}

}  // namespace proj_ign::host
