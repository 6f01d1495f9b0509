#include "host/pipeline.h"

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <new>
#include <utility>

#include "base/text.h"
#include "host/fusion.h"
#include "host/library.h"
#include "vector/tags.h"

namespace proj_ign::host {
namespace {

/// A step learns of its parent only after its own construction.
thread_local PJ* pipeline_under_construction = nullptr;

/// Why a step of ours failed. Not a std::string, whose destructor would have to run in the host's threads.
thread_local std::array<char, 512> step_failure{};

/// PROJ shows only the last message, which is the pipeline's "Bad step definition".
void repeat_step_failure(const Library& library, PJ_CONTEXT* context) {
  if (PJ* speaker = library.stock_noop(nullptr)) {
    head_of(speaker).context = context;
    head_of(speaker).short_name = "pipeline";
    library.log(speaker, step_failure.data());
    library.destroy(speaker);
  }
}

void free_parameters(ParameterNode* node) {
  while (node != nullptr) std::free(std::exchange(node, node->next));
}

/// As PROJ allocates them, since it frees them if the pipeline cannot be made. Null if memory runs out.
ParameterNode* make_parameters(const std::vector<std::string>& words) {
  ParameterNode* first = nullptr;
  for (std::size_t i = words.size(); i-- > 0;) {
    void* memory = std::malloc(sizeof(ParameterNode) + words[i].size());
    if (memory == nullptr) {
      free_parameters(first);
      return nullptr;
    }
    first = new (memory) ParameterNode{first, 0};
    std::memcpy(static_cast<char*>(memory) + offsetof(ParameterNode, used) + 1, words[i].c_str(),
                words[i].size() + 1);
  }
  return first;
}

/// Null if the pipeline has no step that stands for one of ours.
ParameterNode* own_parameters(const Library& library, PJ* pipeline) noexcept {
  const ParameterNode* node = head_of(pipeline).parameters;
  while (node != nullptr && !is_ours(node->text())) node = node->next;
  if (node == nullptr) return nullptr;
  try {
    const std::vector<std::string> written = parameters_of(pipeline);
    std::vector<std::string> own;
    for (std::string& word : vector::with_own_operations(written)) {
      const bool is_carried =
          library.binds_own_calls() && word.starts_with("proj=ign_") && with_carriers(word) != word;
      if (is_carried) own.push_back(cat("proj=", carrier));
      own.push_back(is_carried ? cat(carried_name, word.substr(word.find('=') + 1)) : std::move(word));
    }
    return own == written ? nullptr : make_parameters(own);
  } catch (const std::exception&) {
    return nullptr;
  }
}

/// The steps are made from our words. The pipeline then gets its own back, so that the definition that a
/// client shows or saves works without the module.
PJ* construct_with_own_steps(const Library& library, PJ* pipeline) {
  ParameterNode* own =
      pipeline != nullptr && library.known_layout() ? own_parameters(library, pipeline) : nullptr;
  if (own == nullptr) return library.stock_pipeline(pipeline);
  ParameterNode* written = std::exchange(head_of(pipeline).parameters, own);
  PJ* made = library.stock_pipeline(pipeline);
  for (ParameterNode* node = written; node != nullptr; node = node->next) node->used = 1;
  free_parameters(made == nullptr ? written : std::exchange(head_of(made).parameters, written));
  return made;
}

}  // namespace

PJ* construct_pipeline(PJ* pipeline) noexcept {
  const Library* library = Library::of_caller(__builtin_return_address(0));
  if (library == nullptr || library->stock_pipeline == nullptr) return nullptr;
  PJ* outer = std::exchange(pipeline_under_construction, pipeline);
  PJ_CONTEXT* context = pipeline == nullptr ? nullptr : head_of(pipeline).context;
  step_failure.front() = '\0';
  PJ* made = construct_with_own_steps(*library, pipeline);
  pipeline_under_construction = outer;
  if (made == nullptr && step_failure.front() != '\0') repeat_step_failure(*library, context);
  if (pipeline != nullptr && made != nullptr) fuse(*library, made);
  return made;
}

void note_step_failure(const char* operation, const char* cause) noexcept {
  std::snprintf(step_failure.data(), step_failure.size(), "%s: %s", operation, cause);
}

Parameters step_parameters(PJ* step) {
  std::vector<std::string> own = parameters_of(step);
  if (pipeline_under_construction == nullptr) return Parameters{std::move(own)};

  // PROJ appends to each step's parameters those between +proj=pipeline and the first +step.
  const std::vector<std::string> all = parameters_of(pipeline_under_construction);
  const auto start = std::ranges::find(all, "proj=pipeline");
  if (start == all.end()) return Parameters{std::move(own)};
  std::vector<std::string> inherited{start + 1, std::find(start, all.end(), "step")};
  own.erase(std::find_end(own.begin(), own.end(), inherited.begin(), inherited.end()), own.end());
  return Parameters{std::move(own), std::move(inherited)};
}

}  // namespace proj_ign::host
