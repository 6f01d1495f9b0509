#include "host/log.h"

#include <array>
#include <cstring>

#include "host/crs_reader.h"

namespace proj_ign::host {

/// PROJ exports no function for that. So a context of our own is given a logger, to see where one is kept.
void log_note(const Library& library, PJ* object, const std::string& note) {
  struct Logger {
    PJ_LOG_FUNCTION function;
    void* data;
  };
  constexpr std::size_t reach =
      96;  // bytes: a context has several hundred, and its logger is among the first
  PJ_CONTEXT* context = head_of(object).context;
  if (!library.known_release() || context == nullptr ||
      PROJ_IGN_CALL(library, proj_log_level)(context, PJ_LOG_TELL) == PJ_LOG_NONE)
    return;
  const std::unique_ptr<PJ_CONTEXT, decltype(&proj_context_destroy)> probe{
      PROJ_IGN_CALL(library, proj_context_create)(), PROJ_IGN_CALL(library, proj_context_destroy)};
  if (!probe) return;
  const Logger mark{[](void*, int, const char*) {}, probe.get()};
  PROJ_IGN_CALL(library, proj_log_func)(probe.get(), mark.data, mark.function);
  for (std::size_t offset = 0; offset < reach; offset += alignof(Logger)) {
    if (std::memcmp(reinterpret_cast<const char*>(probe.get()) + offset, &mark, sizeof mark) != 0) continue;
    Logger logger{};
    std::memcpy(&logger, reinterpret_cast<const char*>(context) + offset, sizeof logger);
    if (logger.function != nullptr) logger.function(logger.data, PJ_LOG_DEBUG, note.c_str());
    return;
  }
}

}  // namespace proj_ign::host
