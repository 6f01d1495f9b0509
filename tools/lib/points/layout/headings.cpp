#include "points/layout/headings.h"

#include <algorithm>
#include <array>
#include <bitset>
#include <map>

#include "base/text.h"
#include "base/wording.h"

namespace proj_ign::points {
namespace {

constexpr std::size_t longest_heading = 200;

// clang-format off
enum Sense : std::uint8_t {
  longitude, latitude, x_axis, y_axis, east, west, north, south, level, size, altitude, ellipsoidal, epoch,
  system_column, object, length, amount, label, subject, point_name, place, about, filler, minutes, seconds, hemisphere, y_first, x_first,
  metres, kilometres, hectometres, centimetres, millimetres, degrees, grads, radians, packed_dms, packed_dm, feet,
  sense_count
};

/// All the words that headings are read by, in lower case and without accents.
constexpr std::array<std::pair<Sense, std::string_view>, sense_count> vocabulary{{
    {longitude, "lon long lng longi longitude longitudes lambda"},
    {latitude, "lat lati latitude latitudes phi"},
    {x_axis, "x abscisse"},
    {y_axis, "y ordonnee"},
    {east, "e est east easting"},
    {west, "w o ouest west westing"},
    {north, "n nord north northing"},
    {south, "s sud south southing"},
    {level, "z ele elev elevation alt alti altitude cote he hell hae"},
    {size, "h ht hgt haut hauteur height"},
    {altitude, "alt alti altitude cote ortho orthometric orthometrique msl amsl"},
    {ellipsoidal, "he hell hae ell elli ellip ellips ellipso ellipsoid ellipsoide ellipsoidal ellipsoidale ellipsoidique"},
    {epoch, "epoch epoque t"},
    {system_column, "srid crs srs scr cs projection proj systeme system datum referentiel"},
    {object, "radier fe fil tn tampon terrain gs generatrice seuil"},
    {length, "prof profondeur depth diam diametre diameter dn epaisseur largeur longueur length charge dz pente denivele"},
    {amount, "volume volumes vol index idx montant montants prix price total totaux somme sum amount cout cost budget "
             "salaire salary recette recettes depense depenses vente ventes sales chiffre ttc tva eur euro euros conso "
             "consommation consumption production produit kwh mwh debit flow surface superficie area contenance "
             "population habitants effectif nb nombre count quantite quantity poids weight masse tonnage tonnes "
             "reading readings solde revenu revenus valeur value duree duration temperature pression score "
             "taux concentration teneur ph nbre prevu realise"},
    {label, "id identifiant identifier fid gid code numero num matricule siret siren insee cp postal tel telephone phone "
            "sequence annee annees year mois month date jour day heure horaire time"},
    {subject, "compteur meter abonne client customer facture invoice releve commande contrat dossier compte"},
    {point_name, "nom name matricule id identifiant numero num no pt point libelle"},
    {place, "coord coords coordonnee coordonnees coordinate coordinates pos position localisation location geo"},
    {about, "sigma sig std sd err erreur error precision prec accuracy acc ecart delta diff rms emq cq qualite "
            "quality offset decalage vitesse velocity residu residual ondulation undulation geoid geoide"},
    {filler, "coord coords coordonnee coordonnees coordinate coordinates pos position point pt geo de du en in la "
             "d l decimal decimale decimales decimaux dec"},
    {minutes, "m mm mn min mins minute minutes"},
    {seconds, "s ss sec secs second seconds seconde secondes"},
    {hemisphere, "ns ew eo we oe hem hemi hemisphere dir direction sens card cardinal ref signe sign"},
    {y_first, "latlon latlng latlong yx geopoint"},
    {x_first, "lonlat lnglat longlat xy"},
    {metres, "m metre metres meter meters"},
    {kilometres, "km kilometre kilometres kilometer kilometers"},
    {hectometres, "hm hectometre hectometres"},
    {centimetres, "cm centimetre centimetres"},
    {millimetres, "mm millimetre millimetres"},
    {degrees, "deg degre degres degree degrees dd dg"},
    {grads, "gr grd grad grads grade grades gon gons"},
    {radians, "rad radian radians"},
    {packed_dms, "dms mmss mmsss mmssss ddmmss dmmss sexa sexagesimal sexagesimale sexagesimaux"},
    {packed_dm, "dm dmm ddm ddmm mmm mmmm"},
    {feet, "ft foot feet pied pieds"},
}};
// clang-format on

using Senses = std::bitset<sense_count>;

Senses senses_of(const std::string& word) {
  static const auto known = [] {
    std::map<std::string, Senses> table;
    for (const auto& [sense, words] : vocabulary) {
      for (const std::string& each : split(words, " ")) table[each].set(sense);
    }
    return table;
  }();
  const auto found = known.find(word);
  return found == known.end() ? Senses{} : found->second;
}

/// LAMBX, xcoord, YL93, ZNGF and HWGS are two words each.
void split_stems(std::vector<std::string>& words) {
  const auto is_stem = [](const std::string& word) {
    const Senses senses = senses_of(word);
    return word != "d" && word != "de" &&
           (starts_mention(word) || senses[filler] || senses[altitude] || senses[object] ||
            (word.size() > 4 && (senses[longitude] || senses[latitude])));
  };
  for (auto word = words.begin(); word != words.end(); ++word) {
    if (senses_of(*word).any() || starts_mention(*word)) continue;
    const std::string tail = word->substr(1);
    const std::string head = word->substr(0, word->size() - 1);
    if (word->find_first_of("xyzh") == 0 && is_stem(tail)) {
      word->resize(1);
      word = words.insert(word + 1, tail);
    } else if (word->find_last_of("xyz") == head.size() && is_stem(head)) {
      word->erase(0, head.size());
      word = words.insert(word + 1, head);
    }
  }
}

/// Returns the senses of the words that it takes out.
Senses read_mentions(std::vector<std::string>& words, Heading& heading) {
  Senses senses;
  for (Mention& mention : take_mentions(words)) {
    Mention& stated = mention.is_vertical ? heading.stated_altitudes : heading.stated_system;
    if (mention.is_vertical) senses.set(altitude).set(level, words.empty() || senses[level]);
    if (!mention.is_vertical) heading.system += joined(mention.words, "");
    if (const std::string name = joined(mention.words, " ");
        name == "epsg" || name == "lambert" || name == "lambert zone")
      senses.set(system_column,
                 senses[system_column] || name == "epsg" || words.empty() || joined(words, "") == "zone");
    if (!stated.says_something()) stated = std::move(mention);
  }
  return senses;
}

std::optional<Unit> unit_of(Senses senses) {
  if (senses[packed_dms] || (senses[degrees] && senses[minutes] && senses[seconds])) return Unit::packed_dms;
  if (senses[packed_dm] || (senses[degrees] && senses[minutes])) return Unit::packed_dm;
  for (const auto& [sense, unit] : {std::pair{grads, Unit::grad},
                                    {radians, Unit::rad},
                                    {degrees, Unit::deg},
                                    {kilometres, Unit::km},
                                    {hectometres, Unit::hm},
                                    {centimetres, Unit::cm},
                                    {millimetres, Unit::mm},
                                    {metres, Unit::m}}) {
    if (senses[sense]) return unit;
  }
  return std::nullopt;
}

bool has_degree_sign(std::string_view cell) {
  return cell.find_first_of("\xB0\xBA") != std::string_view::npos;
}

/// The first that holds wins: "Longitude E" and "X (Est)" each have two such words.
void read_role(Senses all, const std::vector<std::string>& words, Heading& heading) {
  const auto first = [&](Sense one, Sense other) {
    return std::ranges::find_if(words,
                                [&](auto& word) { return senses_of(word)[one] || senses_of(word)[other]; });
  };
  const auto take = [&](Role role, Family family = Family::letters) {
    std::tie(heading.role, heading.family) = std::pair{role, family};
  };
  const bool is_long = std::ranges::any_of(
      words, [](auto& word) { return word.size() > 1 && (senses_of(word)[west] || senses_of(word)[south]); });
  if ((all[longitude] && all[latitude]) || (all[x_axis] && all[y_axis])) {
    heading.has_y_first = first(latitude, y_axis) < first(longitude, x_axis);
    take(Role::other, all[longitude] ? Family::angles : Family::letters);
  } else if (all[y_first] || all[x_first]) {
    heading.has_y_first = all[y_first];
    take(Role::other, Family::angles);
  } else if (all[longitude] || all[latitude]) {
    take(all[longitude] ? Role::x : Role::y, Family::angles);
  } else if (all[x_axis] || all[y_axis]) {
    take(all[x_axis] ? Role::x : Role::y);
  } else if (all[system_column]) {
    take(Role::system);
  } else if (all[level] || all[size] || all[object] || (all[ellipsoidal] && words.size() == 1) ||
             (all[altitude] && (words.size() == 1 || !heading.stated_altitudes.words.empty()))) {
    take(all[length] ? Role::other : Role::height);
    heading.is_of_an_object = !all[level] && !all[size] && !all[altitude] && !all[ellipsoidal];
    heading.may_be_a_size = all[size] && !all[level] && !all[altitude] && !all[ellipsoidal];
  } else if (all[east] || all[north] || is_long) {
    take(all[east] || (all[west] && !all[north]) ? Role::x : Role::y, Family::compass);
  } else if (all[epoch]) {
    take(Role::epoch);
  }
}

/// "volume_x" is no coordinate, and "x_compteur" is one.
void read_quantity(Senses all, const std::vector<std::string>& words, Heading& heading) {
  const auto is_year = [](const std::string& word) {
    return word.size() == 4 && (word.starts_with("19") || word.starts_with("20"));
  };
  const bool is_coordinate = heading.role == Role::x || heading.role == Role::y;
  if (is_coordinate && (heading.family == Family::angles || all[place] || !heading.system.empty())) return;
  const bool is_by_year = !words.empty() && std::ranges::all_of(words, is_year);
  if (all[amount] || all[length] || is_by_year) {
    heading.quantity = Quantity::amount;
  } else if (all[label] || (all[subject] && !is_coordinate && !all[place])) {
    heading.quantity = Quantity::label;
  }
  // "X total" and "X date" are likelier to be an X than "total X" is.
  const bool starts_with_axis = is_coordinate && words[0].size() == 1 && heading.family == Family::letters;
  if (starts_with_axis) heading.quantity = Quantity::unknown;
  if (heading.quantity != Quantity::unknown && (is_coordinate || heading.is_of_an_object))
    heading.role = Role::other;
  if (heading.role == Role::other && all[point_name]) heading.role = Role::name;
}

/// XFIN and YFIN, or LONDEB and LATDEB.
void read_twins(const std::vector<Cell>& cells, std::vector<Heading>& headings) {
  std::map<std::string, std::size_t> unknown;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (headings[i].role == Role::other && !headings[i].is_about &&
        headings[i].quantity == Quantity::unknown && cells[i].text.size() <= longest_heading)
      unknown.emplace(key_of(cells[i].text), i);
  }
  for (const auto& [key, x] : unknown) {
    for (const auto& [one, other] :
         {std::pair<std::string_view, std::string_view>{"x", "y"}, {"long", "lat"}, {"lon", "lat"}}) {
      const std::size_t at = key.starts_with(one) ? 0 : key.rfind(one);
      const auto twin = at == std::string::npos
                            ? unknown.end()
                            : unknown.find(std::string{key}.replace(at, one.size(), other));
      if (twin == unknown.end()) continue;
      const Heading rest = read_heading(std::string{key}.erase(at, one.size()));
      headings[x] = {.role = Role::x,
                     .family = one == "x" ? Family::letters : Family::angles,
                     .by_twin = true,
                     .system = headings[x].system,
                     .stated_system = headings[x].stated_system,
                     .qualifier = rest.qualifier,
                     .unit = rest.unit,
                     .part = rest.part};
      (headings[twin->second] = headings[x]).role = Role::y;
      break;
    }
  }
}

}  // namespace

std::string_view unit_text(std::string_view cell) {
  const auto last = cell.find_last_not_of(" )]");
  if (last == std::string_view::npos) return {};
  cell = cell.substr(0, last + 1);
  const std::string_view text = cell.substr(cell.find_last_of(" ([_") + 1);
  return unit_in(text) ? text : std::string_view{};
}

std::optional<Unit> unit_in(std::string_view cell) {
  if (cell.size() > longest_heading || std::ranges::any_of(cell, is_digit)) return std::nullopt;
  const Heading heading = read_heading(cell);
  return heading.role == Role::other && heading.qualifier.empty() ? heading.unit : std::nullopt;
}

char hemisphere_in(std::string_view cell) {
  if (cell.size() > 5) return 0;
  const Senses senses = senses_of(lower(cell));
  return senses[north] ? 'N' : senses[south] ? 'S' : senses[east] ? 'E' : senses[west] ? 'W' : '\0';
}

Heading read_heading(std::string_view cell) {
  Heading heading;
  if (cell.size() > longest_heading) return heading;
  auto words = plain_words(cell);
  split_stems(words);
  Senses all = read_mentions(words, heading);
  for (const std::string& word : words) all |= senses_of(word);
  const bool is_numero = lower(cell.substr(0, 1)) == "n" && cell.find_first_of("\xB0\xBA") <= 2;
  heading.is_about = all[about];
  if (is_numero) std::tie(heading.role, heading.quantity) = std::pair{Role::name, Quantity::label};
  if (is_numero || heading.is_about) return heading;
  read_role(all, words, heading);
  read_quantity(all, words, heading);
  heading.names_position = all[place] || heading.has_y_first || !heading.system.empty();

  const bool has_minute_sign =
      (cell.find('\'') != npos || cell.find("′") != npos) && words.size() <= 2 && !all[filler];
  const bool has_second_sign = cell.find('"') != npos || cell.find("''") != npos || cell.find("″") != npos;
  if (has_degree_sign(cell) && !all[grads]) all.set(degrees);
  if (has_degree_sign(cell) && has_minute_sign) all.set(has_second_sign ? packed_dms : packed_dm);
  heading.unit = unit_of(all);
  heading.has_foreign_unit = all[feet];
  heading.is_reversed = heading.role == Role::x
                            ? all[west] && !all[east]
                            : heading.role == Role::y && all[south] && !all[north] && !all[minutes];
  if (all[hemisphere] || (all[east] && all[west]) || (all[north] && all[south])) {
    heading.part = AnglePart::hemisphere;
  } else if (!all[degrees] && (all[seconds] || has_second_sign)) {
    heading.part = AnglePart::seconds;
  } else if (!all[degrees] && (all[minutes] || has_minute_sign)) {
    heading.part = AnglePart::minutes;
  }
  if (heading.role == Role::height && (all[altitude] || all[ellipsoidal] || !heading.system.empty())) {
    // A geodetic system has no altitudes, but people write Z_L93 for them all the same.
    const bool by_satellite = heading.system.starts_with("wgs") && heading.may_be_a_size;
    heading.height = all[ellipsoidal] || by_satellite ? HeightKind::ellipsoidal
                     : all[altitude]                  ? HeightKind::altitude
                                                      : HeightKind::unknown;
  }
  // "Lat min" may be the least latitude.
  const Senses of_things =
      Senses{}.set(object).set(length).set(amount).set(label).set(subject).set(point_name).set(place);
  std::erase_if(
      words, [&](const std::string& word) { return (senses_of(word) & ~of_things).any() && word != "min"; });
  heading.qualifier = joined(words, "_");
  return heading;
}

std::vector<Heading> read_headings(const std::vector<Cell>& cells) {
  std::vector<Heading> headings;
  for (const Cell& cell : cells) {
    // 48°23'24"N is not the name of a northing.
    const bool is_value = !cell.text.empty() && (is_digit(cell.text[0]) || cell.text[0] == '-');
    // A year may head a column of amounts.
    const Heading heading = !is_value || cell.text.size() == 4 ? read_heading(cell.text) : Heading{};
    headings.push_back(is_value ? Heading{.is_about = true, .quantity = heading.quantity} : heading);
  }
  read_twins(cells, headings);
  return headings;
}

}  // namespace proj_ign::points
