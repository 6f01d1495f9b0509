// The language of tr(). It is English until a program of ours says otherwise, which the module and the C
// library never do.
//
// The catalogues are gettext's, but libintl does not read them: it translates nothing unless the locale is
// installed, and its state belongs to the host.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <system_error>

namespace proj_ign {

/// "fr" or "en": by LANGUAGE, LC_ALL, LC_MESSAGES and LANG, in gettext's order.
std::string language_of_environment();

/// Any language without a catalogue is English. No other thread may be using tr(). Throws DataError for a
/// damaged catalogue.
void speak(std::string_view language);
std::string_view language_spoken();

/// The sentence with its {names} still in it. It lasts until the language changes.
std::string_view translation_of(const char* sentence);
std::string_view translation_of(const char* one, const char* many, std::size_t count);

/// English text that was put together elsewhere, by the first of these translatable sentences that it
/// matches. The values of the {names} are retold in turn.
std::string retold(std::string_view text, std::span<const char* const> sentences);

/// What the operating system says of an error.
std::string cause_of(std::error_code error);

}  // namespace proj_ign
