#include "points/layout/mentions.h"

#include <algorithm>
#include <cctype>

#include "base/text.h"
#include "base/wording.h"
#include "registry/figures.h"
#include "route/names.h"

namespace proj_ign::points {
namespace {

using Words = std::vector<std::string>;

constexpr std::string_view system_words =
    " wgs rgf ntf ed etrs itrf rgaf rraf rgr rgfg rgm rgspm rgpf rgnc rgwf rgtaaf csg lamb lambert lb lii "
    "liie liii cc utm "
    "gps epsg ignf mercator gauss laborde piton marigot desaix combani eurolambert paris greenwich ntflamb ";
constexpr std::string_view system_endings =
    " i ii iii iv iie etendu etendue carto zone fuseau v b des neiges ";
constexpr std::string_view altitude_words = " ngf lallemand bourdaloue ngc ngg ngnc evrf egm nvp shom ";
constexpr std::string_view altitude_endings = " normal normale normales ortho orthometrique orthometriques ";

bool is_among(const std::string& word, std::string_view list) {
  return list.find(cat(' ', word, ' ')) != npos;
}
bool has(const Words& words, std::string_view word) { return std::ranges::count(words, word) > 0; }
bool is_ascii(char letter) { return static_cast<unsigned char>(letter) < 0x80; }
bool is_number(const std::string& word) { return !word.empty() && is_digit(word[0]); }

const registry::System* system_of_number(const std::string& number) {
  const registry::System* system = number.size() > 3 ? registry::system_of("EPSG:" + number) : nullptr;
  return system != nullptr || number.size() < 6 ? system : registry::system_of("ESRI:" + number);
}

/// As the registry's names have them.
Words usual_words(const Words& words) {
  Words usual;
  for (const std::string& word : words) {
    for (const auto& [spellings, meaning] : {std::pair{" l lb lamb ", "lambert"},
                                             {" ntflamb ", "ntf lambert"},
                                             {" lii ", "lambert 2"},
                                             {" liii ", "lambert 3"},
                                             {" liie ", "lambert 2 etendu"},
                                             {" iie ", "2 etendu"},
                                             {" e et etendue ", "etendu"},
                                             {" c ", "carto"},
                                             {" gps epsg ignf b ", ""},
                                             {altitude_endings.data(), ""},
                                             {"", word.c_str()}}) {
      if (*spellings != 0 && !is_among(word, spellings)) continue;
      std::ranges::copy(split(meaning, " "), std::back_inserter(usual));
      break;
    }
  }
  // The versions of RGF93 have one position, to a few millimetres.
  if (const auto version = std::ranges::find(usual, "v"); version != usual.end())
    usual.erase(version, version + (version + 1 != usual.end() && is_number(version[1]) ? 2 : 1));
  if (has(usual, "lambert") || usual.size() == 1)
    std::erase_if(usual, [](auto& word) { return is_among(word, " paris greenwich "); });
  return usual;
}

void resolve_system(Mention& mention) {
  const Words& words = mention.words;
  const auto number = std::ranges::find_if(words, [&](const std::string& word) {
    return is_number(word) &&
           (system_of_number(word) != nullptr || (&word != words.data() && (&word)[-1] == "epsg"));
  });
  if (number != words.end()) {
    const registry::System* system = system_of_number(*number);
    mention.code = system != nullptr ? cat(system->code) : "EPSG:" + *number;
    mention.is_foreign = system == nullptr;
    if (system != nullptr) mention.systems = {system};
    return;
  }
  Words usual = usual_words(words);
  if (usual == Words{"93"}) usual = {"rgf", "93"};
  if (usual == Words{"84"}) usual = {"wgs", "84"};
  mention.systems = route::systems_with(usual);
  // "WGS84 Lambert 93" is no system, and its projection says most.
  const auto projection =
      std::ranges::find_if(usual, [](auto& word) { return is_among(word, " lambert cc utm "); });
  if (mention.systems.empty()) mention.systems = route::systems_with({projection, usual.end()});
}

void resolve_altitudes(Mention& mention) {
  Words usual = usual_words(mention.words);
  // The altitudes of Lallemand's levelling are orthometric, and those of IGN69 are normal.
  if (usual == Words{"ngf"} && mention.words.size() > 1)
    usual.emplace_back(mention.words.back()[0] == 'o' ? "lallemand" : "ign");
  for (std::string& word : usual) word = word == "1969" || word == "1978" ? word.substr(2) : word;
  // "NGF" alone is said of any official altitude, even overseas.
  if (usual == Words{"ngf"}) return;
  mention.altitudes = route::altitudes_with(usual);
  if (mention.altitudes.empty() && std::erase(usual, "ngf") > 0)
    mention.altitudes = route::altitudes_with(usual);
  mention.is_foreign = mention.altitudes.empty() && (has(usual, "egm") || has(usual, "nvp"));
}

bool starts_altitudes(const Words& words, std::size_t i) {
  const bool has_year = i + 1 < words.size() && is_number(words[i + 1]) && words[i + 1] != "72";
  return is_among(words[i], altitude_words) || (words[i] == "ign" && has_year);
}

bool starts_system(const Words& words, std::size_t i) {
  const std::string& word = words[i];
  const std::string next = i + 1 < words.size() ? words[i + 1] : "";
  return is_among(word, system_words) || (word == "l" && is_among(next, " 1 2 3 4 93 i ii iii iv iie ")) ||
         (word == "ign" && next == "72") || word == "93" || word == "84" ||
         (is_number(word) && system_of_number(word) != nullptr);
}

bool goes_on(const Mention& mention, const Words& words, std::size_t i, bool is_prose) {
  const std::string& word = words[i];
  const std::string& last = mention.words.back();
  // A year may follow a name that ends with a number.
  if (is_number(word) && !is_number(last))
    return word.size() < 4 || !is_among(last, " lambert etendu carto i ii iii iv e ntf gps paris ");
  if (mention.is_vertical) return starts_altitudes(words, i) || is_among(word, altitude_endings);
  // In a heading, "Nord" and "N" are the axis.
  const bool is_zone =
      is_prose && ((has(mention.words, "utm") && is_among(word, " n s nord sud ")) ||
                   (is_among(last, " 1 2 3 4 i ii iii iv ") && is_among(word, " nord centre sud corse ")));
  return starts_system(words, i) || is_among(word, system_endings) || is_zone ||
         (is_among(word, " e et ") && is_among(last, " 2 ii ")) ||
         (word == "c" && is_among(last, " 1 2 3 4 "));
}

/// Their places are those of their words.
std::vector<Mention> mentions_among(const Words& words, bool is_prose) {
  std::vector<Mention> mentions;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (mentions.empty() || mentions.back().end != i || !goes_on(mentions.back(), words, i, is_prose)) {
      if (!starts_altitudes(words, i) && !starts_system(words, i)) continue;
      mentions.push_back({.is_vertical = starts_altitudes(words, i), .begin = i});
    }
    mentions.back().words.push_back(words[i]);
    mentions.back().end = i + 1;
  }
  for (Mention& mention : mentions) {
    if (has(mention.words, "utm")) {
      for (std::string& word : mention.words)
        word = word == "nord" || word == "sud" ? word.substr(0, 1) : word;
    }
    mention.is_vertical ? resolve_altitudes(mention) : resolve_system(mention);
  }
  return mentions;
}

}  // namespace

bool Mention::contradicts(const route::Crs& crs) const {
  if (!says_something()) return false;
  if (is_vertical) {
    const registry::Altitude* own = crs.altitudes ? crs.altitudes->altitude : nullptr;
    if (own == nullptr) return crs.altitudes && !is_foreign;
    return std::ranges::none_of(altitudes, [&](auto* each) { return each->id == own->id; });
  }
  const route::Horizontal& own = crs.horizontal;
  if (own.code == code && !code.empty()) return false;
  // A user's own definition may be any system that the registry lacks.
  if (is_foreign) return !own.code.empty();
  return std::ranges::none_of(systems, [&](const registry::System* each) {
    const bool has_frame =
        each->frame == own.frame || (each->frame->has_heights() && own.knows_ellipsoidal_heights);
    if (each->geometry == Geometry::projected) return has_frame && each->projection == own.projection;
    if (each->geometry != own.geometry)
      return has_frame && (code.empty() || own.geometry != Geometry::projected);
    return has_frame && each->meridian == own.meridian;
  });
}

const registry::Altitude* Mention::only_altitude() const {
  const auto is_first = [&](auto* each) { return each->id == altitudes[0]->id; };
  return !altitudes.empty() && std::ranges::all_of(altitudes, is_first) ? altitudes[0] : nullptr;
}

std::vector<Mention> take_mentions(std::vector<std::string>& words) {
  std::vector<Mention> mentions = mentions_among(words, false);
  for (std::size_t i = mentions.size(); i-- > 0;)
    words.erase(words.begin() + std::ptrdiff_t(mentions[i].begin),
                words.begin() + std::ptrdiff_t(mentions[i].end));
  return mentions;
}

bool starts_mention(const std::string& word) {
  return is_among(word, system_words) || is_among(word, altitude_words) || word == "ign";
}

std::vector<Mention> mentions_in(std::string_view text, bool is_of_systems) {
  constexpr std::size_t longest_text = 300;
  text = text.substr(0, longest_text);
  const auto is_letter = [](char letter) { return !is_ascii(letter) || std::isalnum(letter) != 0; };
  Words words;
  std::vector<std::pair<std::size_t, std::size_t>> places;
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
    for (end = begin; end < text.size() && is_letter(text[end]);) ++end;
    for (std::string& word : plain_words(text.substr(begin, end - begin))) {
      words.push_back(std::move(word));
      places.emplace_back(begin, end);
    }
    // A name does not run over two cells.
    if (text.substr(end).find_first_of(";,\t|") != 0) continue;
    words.emplace_back("|");
    places.emplace_back(end, end);
  }
  // Under the heading "Lambert", a cell has the zone alone.
  if (is_of_systems && !words.empty() && is_among(words[0], " 1 2 3 4 i ii iii iv iie ")) {
    words.insert(words.begin(), "lambert");
    places.insert(places.begin(), places[0]);
  }
  std::vector<Mention> mentions = mentions_among(words, true);
  std::erase_if(mentions, [&](const Mention& mention) {
    const Words& own = mention.words;
    const bool is_cut = (mention.begin > 0 && places[mention.begin - 1] == places[mention.begin]) ||
                        (mention.end < words.size() && places[mention.end] == places[mention.end - 1]);
    const bool is_clear =
        mention.is_vertical || is_among(own[0], " ntf liie eurolambert ") ||
        (own.size() > 1 && !is_number(own[0]) && !is_among(own[0], " paris greenwich piton ") &&
         (own[0] != "l" || own[1] == "93" || own.size() > 2));
    return is_cut || !mention.says_something() || !(is_clear || is_of_systems);
  });
  for (Mention& mention : mentions) {
    mention.begin = places[mention.begin].first;
    mention.end = places[mention.end - 1].second;
    const std::string_view own = text.substr(mention.begin, mention.end - mention.begin);
    if (std::ranges::count(own, '(') > std::ranges::count(own, ')') &&
        text.substr(mention.end).starts_with(')'))
      ++mention.end;
  }
  return mentions;
}

std::string srid_of(const route::Horizontal& system) {
  const registry::System* own = system.is_of_ignf() ? registry::system_of(system.code) : nullptr;
  const std::string_view code = own != nullptr ? own->usual_code : system.code;
  return code.starts_with("EPSG:") ? cat(code.substr(code.find(':') + 1)) : "";
}

std::string restated(std::string_view text, const std::vector<Mention>& mentions, const route::Crs& target,
                     bool with_heights) {
  const route::Horizontal& system = target.horizontal;
  // A name without accents is right in any encoding.
  const auto name_or_code = [](const std::string& name, const std::string& code) {
    return code.empty() ||
                   std::ranges::none_of(
                       name, [](char letter) { return !is_ascii(letter) || letter == ',' || letter == ';'; })
               ? name
               : code;
  };
  std::string result{text};
  for (std::size_t i = mentions.size(); i-- > 0;) {
    const Mention* const mention = &mentions[i];
    std::string name = name_or_code(system.name, system.code);
    if (mention->is_vertical) {
      if (!with_heights) continue;
      name = target.altitudes ? name_or_code(target.altitudes->name, target.altitudes->code) : "ellipsoidal";
    } else if (is_number(mention->words[0]) && !srid_of(system).empty()) {
      name = srid_of(system);
    } else if (!system.code.empty() &&
               (!mention->code.empty() || mention->words[0] == "ignf" || !system.is_french())) {
      name = system.code;
    }
    result.replace(mention->begin, mention->end - mention->begin, name);
  }
  return result;
}

}  // namespace proj_ign::points
