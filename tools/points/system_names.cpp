#include "points/system_names.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "base/text.h"
#include "points/headings.h"

namespace proj_ign {

std::vector<std::string> name_words(std::string_view name) {
  constexpr std::array<std::string_view, 4> numerals{"i", "ii", "iii", "iv"};
  auto words = words_of(name);
  std::erase_if(words, [](const std::string& word) { return word == "zone" || word == "fuseau"; });
  for (std::string& word : words) {
    const auto* numeral = std::find(numerals.begin(), numerals.end(), word);
    if (numeral != numerals.end()) word = cat(numeral - numerals.begin() + 1);
  }
  return words;
}

std::string name_key(std::string_view name) {
  const auto words = name_words(name);
  return std::accumulate(words.begin(), words.end(), std::string{});
}

}  // namespace proj_ign
