#include "vector/definition.h"

#include <algorithm>

namespace proj_ign::vector {
namespace {

/// Inside quotes, PROJ writes a quote twice.
std::vector<std::string> unquoted(std::vector<std::string> words) {
  for (std::string& word : words) {
    const std::size_t start = word.find("=\"");
    if (start == std::string::npos || !word.ends_with('"')) continue;
    std::string plain = word.substr(0, start + 1);
    for (std::size_t i = start + 2; i + 1 < word.size(); i += word[i] == '"' ? 2 : 1) plain += word[i];
    word = plain;
  }
  return words;
}

}  // namespace

bool StepDefinition::has(std::string_view word) const {
  return std::ranges::find(words, word) != words.end() ||
         std::ranges::find(inherited, word) != inherited.end();
}

Parameters StepDefinition::parameters() const { return Parameters{unquoted(words), unquoted(inherited)}; }

std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words(1);
  bool quoted = false;
  for (const char letter : text) {
    if (letter == '"') quoted = !quoted;
    if (!quoted && std::string_view{" \t\r\n"}.find(letter) != std::string_view::npos) {
      if (!words.back().empty()) words.emplace_back();
    } else if (letter != '+' || !words.back().empty()) {
      words.back() += letter;
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

std::vector<StepDefinition> steps_of(std::span<const std::string> words, Direction direction) {
  const bool backwards = direction == Direction::inverse;
  const auto first_step = std::ranges::find(words, "step");
  const bool lone = first_step == words.end();
  std::vector<std::string> inherited;
  if (!lone) {
    const auto pipeline = std::find(words.begin(), first_step, "proj=pipeline");
    if (pipeline != first_step) inherited.assign(pipeline + 1, first_step);
  }

  std::vector<StepDefinition> steps;
  for (auto start = lone ? words.begin() : first_step; start != words.end();) {
    if (!lone) ++start;
    const auto end = std::find(start, words.end(), "step");
    StepDefinition step{.inverse = backwards, .words = {start, end}, .inherited = inherited};
    start = end;
    if (step.has(backwards ? "omit_inv" : "omit_fwd")) continue;
    for (auto* list : {&step.words, &step.inherited}) {
      if (std::erase(*list, "inv") % 2 == 1) step.inverse = !step.inverse;
      std::erase(*list, "omit_fwd");
      std::erase(*list, "omit_inv");
    }
    const auto name = std::ranges::find_if(step.words, [](auto& word) { return word.starts_with("proj="); });
    if (name != step.words.end()) step.name = name->substr(name->find('=') + 1);
    steps.push_back(std::move(step));
  }
  if (backwards) std::ranges::reverse(steps);
  return steps;
}

std::string as_crs(std::string text) {
  const bool is_proj_string = text.starts_with("proj=") || text.starts_with("+proj=") ||
                              text.starts_with("+init=") || text.starts_with("+title=");
  if (is_proj_string && text.find("type=crs") == std::string::npos) text += " +type=crs";
  return text;
}

std::string pipeline_of(std::span<const StepDefinition> steps) {
  std::string text = "+proj=pipeline";
  for (const StepDefinition& step : steps) {
    text += step.inverse ? " +step +inv" : " +step";
    for (const auto* words : {&step.words, &step.inherited}) {
      for (const std::string& word : *words) text += " +" + word;
    }
  }
  return steps.empty() ? "+proj=noop" : text;
}

}  // namespace proj_ign::vector
