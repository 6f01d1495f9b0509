#include "base/language.h"

#include <array>
#include <cstdint>
#include <cstring>
#include <map>
#include <utility>

#include "base/error.h"
#include "base/files.h"
#include "base/locations.h"

namespace proj_ign {

struct MessageCatalogue {
  std::string bytes;
  /// By the English singular. A plural follows its singular, after a null.
  std::map<std::string_view, std::string_view> translations;
};

}  // namespace proj_ign

/// Null for English. The commands export theirs, so that the bridges that they load speak as they do.
extern "C" {
[[gnu::visibility("default")]] const proj_ign::MessageCatalogue* proj_ign_messages = nullptr;
}

namespace proj_ign {
namespace {

constexpr std::string_view french = "fr";
constexpr std::string_view english = "en";

/// The layout is in gettext's manual, "The Format of GNU MO Files".
void read_catalogue(const std::filesystem::path& file, MessageCatalogue& catalogue) {
  catalogue.bytes = read_file(file, std::size_t{1} << 24U);
  const std::string_view bytes = catalogue.bytes;
  const auto part = [&](std::size_t at, std::size_t size) {
    if (at > bytes.size() || size > bytes.size() - at)
      throw DataError{file, tr("this catalogue of messages is damaged: install proj-ign again")};
    return bytes.substr(at, size);
  };
  const auto word = [&](std::size_t at) {
    std::uint32_t value = 0;
    std::memcpy(&value, part(at, sizeof value).data(), sizeof value);
    return std::size_t{value};
  };
  const auto text = [&](std::size_t table, std::size_t index) {
    return part(word(table + 8 * index + 4), word(table + 8 * index));
  };
  for (std::size_t i = 0; i < word(8); ++i) {
    const std::string_view original = text(word(12), i);
    if (!original.empty())
      catalogue.translations[original.substr(0, original.find('\0'))] = text(word(16), i);
  }
}

std::optional<std::string_view> translated(const char* sentence) {
  if (proj_ign_messages == nullptr) return std::nullopt;
  const auto found = proj_ign_messages->translations.find(sentence);
  return found == proj_ign_messages->translations.end() ? std::nullopt : std::optional{found->second};
}

using Values = std::map<std::string_view, std::string_view>;

/// What stands in `text` for each {name} of the sentence. None if it is another sentence.
std::optional<Values> values_in(std::string_view text, std::string_view sentence) {
  const std::size_t open = sentence.find('{');
  if (open == npos) return text == sentence ? std::optional{Values{}} : std::nullopt;
  if (!text.starts_with(sentence.substr(0, open))) return std::nullopt;
  const std::size_t rest = sentence.find('}') + 1;
  for (std::size_t end = open + 1; end <= text.size(); ++end) {
    auto values = values_in(text.substr(end), sentence.substr(rest));
    if (!values) continue;
    values->emplace(sentence.substr(open, rest - open), text.substr(open, end - open));
    return values;
  }
  return std::nullopt;
}

}  // namespace

std::string language_of_environment() {
  const std::string locale =
      variable("LC_ALL").value_or(variable("LC_MESSAGES").value_or(variable("LANG").value_or("")));
  // Scripts set the C locale to get messages that they can match.
  if (locale == "C" || locale == "POSIX") return cat(english);
  for (const std::string& name : split(variable("LANGUAGE").value_or("") + ':' + locale, ":")) {
    std::string language = name.substr(0, name.find_first_of("_.@-"));
    if (language == french || language == english) return language;
  }
  return cat(english);
}

void speak(std::string_view language) {
  proj_ign_messages = nullptr;
  if (language != french) return;
  static MessageCatalogue catalogue;
  catalogue.translations.clear();
  read_catalogue(prefix() / "share/locale" / language / "LC_MESSAGES/proj-ign.mo", catalogue);
  proj_ign_messages = &catalogue;
}

std::string_view language_spoken() { return proj_ign_messages == nullptr ? english : french; }

std::string_view translation_of(const char* sentence) {
  const std::string_view forms = translated(sentence).value_or(sentence);
  return forms.substr(0, forms.find('\0'));
}

std::string_view translation_of(const char* one, const char* many, std::size_t count) {
  const auto forms = translated(one);
  if (!forms) return count == 1 ? one : many;
  // In French, zero is singular.
  return count > 1 ? forms->substr(forms->find('\0') + 1) : translation_of(one);
}

std::string retold(std::string_view text, std::span<const char* const> sentences) {
  constexpr std::size_t longest = 1000;
  if (proj_ign_messages == nullptr || text.size() > longest) return cat(text);
  for (const char* sentence : sentences) {
    const auto values = values_in(text, sentence);
    if (!values) continue;
    std::string out;
    std::string_view rest = translation_of(sentence);
    for (std::size_t open = rest.find('{'); open != npos; open = rest.find('{')) {
      const std::size_t end = rest.find('}') + 1;
      out += cat(rest.substr(0, open), retold(values->at(rest.substr(open, end - open)), sentences));
      rest.remove_prefix(end);
    }
    return cat(out, rest);
  }
  return cat(text);
}

std::string cause_of(std::error_code error) {
  constexpr std::array<std::pair<std::errc, const char*>, 10> usual{{
      {std::errc::no_such_file_or_directory, translatable("No such file or directory")},
      {std::errc::permission_denied, translatable("Permission denied")},
      {std::errc::operation_not_permitted, translatable("Operation not permitted")},
      {std::errc::is_a_directory, translatable("Is a directory")},
      {std::errc::not_a_directory, translatable("Not a directory")},
      {std::errc::file_exists, translatable("File exists")},
      {std::errc::file_too_large, translatable("File too large")},
      {std::errc::no_space_on_device, translatable("No space left on device")},
      {std::errc::read_only_file_system, translatable("Read-only file system")},
      {std::errc::broken_pipe, translatable("Broken pipe")},
  }};
  for (const auto& [code, sentence] : usual) {
    if (error == code) return tr(sentence);
  }
  return error.message();
}

}  // namespace proj_ign
