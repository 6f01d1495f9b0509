#include "host/way_in.h"

#include <link.h>
#include <sys/mman.h>
#include <unistd.h>

#include <atomic>
#include <cstdint>
#include <span>
#include <utility>

#include "base/text.h"
#include "host/layout.h"
#include "host/operations.h"
#include "host/pipeline.h"

namespace proj_ign::host {
namespace {

/// Whether the loader has made this page read-only. Any other page of the list is writable, and must stay so.
bool is_sealed(std::uintptr_t page, std::uintptr_t page_size) {
  std::uintptr_t page_end = page + page_size;
  return dl_iterate_phdr(
             [](dl_phdr_info* object, std::size_t, void* data) {
               const std::uintptr_t last = *static_cast<std::uintptr_t*>(data);
               for (const auto& segment : std::span{object->dlpi_phdr, object->dlpi_phnum}) {
                 const std::uintptr_t start = object->dlpi_addr + segment.p_vaddr;
                 if (segment.p_type == PT_GNU_RELRO && start < last && last <= start + segment.p_memsz)
                   return 1;
               }
               return 0;
             },
             &page_end) != 0;
}

bool replace(const PJ_OPERATIONS* stock, std::string_view id, Constructor ours) {
  while (stock->id != nullptr && stock->id != id) ++stock;
  if (stock->id == nullptr) return false;
  auto& slot = const_cast<Constructor&>(stock->proj);
  const auto size = static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
  const auto address = reinterpret_cast<std::uintptr_t>(&slot);
  char* page = reinterpret_cast<char*>(&slot) - address % size;
  if (mprotect(page, size, PROT_READ | PROT_WRITE) != 0) return false;
  std::atomic_ref{slot}.store(ours);
  if (is_sealed(address - address % size, size)) mprotect(page, size, PROT_READ);
  return true;
}

}  // namespace

bool replace_constructors(const PJ_OPERATIONS* stock) {
  // Without the second, the first is only the stock operation.
  return replace(stock, carrier, construct_carried) && replace(stock, "pipeline", construct_pipeline);
}

std::string with_carriers(std::string definition) {
  for (const PJ_OPERATIONS& operation : own_operations()) {
    const std::string word = cat("proj=", operation.id);
    for (std::size_t at = definition.find(word); at != npos; at = definition.find(word, at + 1))
      definition.replace(at, word.size(), cat("proj=", carrier, " +", carried_name, operation.id));
  }
  return definition;
}

}  // namespace proj_ign::host
