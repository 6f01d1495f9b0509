#include "points/layout/statements.h"

#include <algorithm>
#include <set>

#include "base/wording.h"
#include "route/locator.h"

namespace proj_ign::points {
namespace {

using Row = Sample::Row;

std::vector<Mention> mentions_in_cell(const Inquiry& inquiry, const Row& row, std::size_t column) {
  return mentions_in(row.cell(column), inquiry.table.heading(column).role == Role::system);
}

/// Most of its cells are little else than the name of a system.
bool is_label(const Inquiry& inquiry, std::size_t column) {
  constexpr std::size_t enough = 8;
  const bool is_of_systems = inquiry.table.heading(column).role == Role::system;
  if (!is_of_systems &&
      (inquiry.table.sample.content(column).has_numbers || inquiry.table.heading(column).role == Role::name))
    return false;
  std::size_t filled = 0;
  std::size_t naming = 0;
  for (const Row* row : inquiry.rows) {
    if (is_blank_value(row->cell(column))) continue;
    std::size_t named = 0;
    for (const Mention& mention : mentions_in_cell(inquiry, *row, column))
      named += mention.end - mention.begin;
    naming += named > 0 && (is_of_systems || 2 * named > row->cell(column).size()) ? 1 : 0;
    if (++filled == enough) break;
  }
  return 2 * naming > filled || (is_of_systems && filled == 0);
}

std::vector<Mention> of_kind(std::vector<Mention> mentions, bool is_vertical) {
  std::erase_if(mentions, [&](const Mention& mention) { return mention.is_vertical != is_vertical; });
  return mentions;
}

std::vector<const Row*> footers_of(const Inquiry& inquiry, const Reading& reading) {
  constexpr std::size_t enough = 20;
  std::vector<const Row*> footers;
  for (auto row = inquiry.rows.rbegin(); row != inquiry.rows.rend() && footers.size() < enough; ++row) {
    if (!inquiry.table.point(**row, reading) && is_about_system((*row)->record.text)) footers.push_back(*row);
  }
  return footers;
}

class Contradictions {
 public:
  explicit Contradictions(const Inquiry& inquiry)
      : inquiry_{inquiry}, source_{*inquiry.table.expected.source} {}

  std::optional<Doubt> found;

  /// `place` says where the mention is.
  void check(const Mention& mention, const std::string& place, std::size_t line,
             std::vector<Doubt::Answer> answers = {}) {
    if (found || !mention.contradicts(source_) ||
        (mention.is_vertical && !inquiry_.table.expected.needs_height))
      return;
    if (answers.empty()) answers = systems_meant(mention);
    const Argument source{"source", mention.is_vertical && source_.altitudes ? source_.altitudes->name
                                                                             : source_.horizontal.label()};
    answers.push_back(
        {options_for(inquiry_.layout.readings), tr("if it is in {source} all the same", {source})});
    found.emplace(inquiry_.file, line,
                  tr("{place} names another system than {source}", {{"place", place}, source}), answers);
  }

 private:
  std::vector<Doubt::Answer> systems_meant(const Mention& mention) const {
    constexpr std::size_t most = 3;
    std::vector<route::Crs> meant;
    if (const registry::Altitude* altitude = mention.only_altitude())
      meant.push_back({source_.horizontal, route::vertical_of(*altitude)});
    const Reading& first = inquiry_.layout.readings[0];
    const auto row = std::ranges::find_if(
        inquiry_.rows, [&](const Row* each) { return inquiry_.table.point(*each, first).has_value(); });
    for (const registry::System* system : mention.systems) {
      if (system->code != system->usual_code || !system->datum.empty() || row == inquiry_.rows.end())
        continue;
      const route::Locator locator{route::horizontal_of(*system)};
      const Vec3 place = locator.locate(inquiry_.table.point(**row, first).value_or(Vec3{}));
      if (system->geometry == source_.horizontal.geometry &&
          any_contains(locator.system().areas, place.x, place.y))
        meant.push_back({locator.system(), source_.altitudes, source_.ellipsoidal});
    }
    std::vector<Doubt::Answer> answers;
    for (std::size_t i = 0; i < std::min(meant.size(), most); ++i)
      answers.push_back({{"--from", meant[i].code()}, tr("for {system}", {{"system", meant[i].label()}})});
    return answers;
  }

  const Inquiry& inquiry_;
  const route::Crs& source_;
};

}  // namespace

void read_statements(const Inquiry& inquiry, const Reading& first, const std::vector<const Row*>& titles,
                     const std::string& caption) {
  Layout& layout = inquiry.layout;
  const auto state = [&](const std::vector<Mention>& mentions) {
    for (const bool is_vertical : {false, true}) {
      Mention& stated = is_vertical ? layout.stated_altitudes : layout.stated_system;
      if (const auto own = of_kind(mentions, is_vertical); own.size() == 1 && !stated.says_something())
        stated = own[0];
    }
  };
  state({inquiry.table.heading(first.x.column).stated_system});
  state({inquiry.table.heading(first.y.column).stated_system});
  // The labels of a row with points in two systems are those of either.
  const auto is_other = [&](const Mention& mention) {
    const route::Crs* source = inquiry.table.expected.source;
    return source != nullptr && !mention.is_vertical && mention.contradicts(*source);
  };
  const bool is_named = layout.stated_system.says_something();
  for (std::size_t column = 0; column < inquiry.table.sample.width; ++column) {
    if (std::ranges::count(first.columns(), column) > 0 || !is_label(inquiry, column)) continue;
    const auto row = std::ranges::find_if(
        inquiry.rows, [&](const Row* each) { return !mentions_in_cell(inquiry, *each, column).empty(); });
    const auto mentions =
        row != inquiry.rows.end() ? mentions_in_cell(inquiry, **row, column) : std::vector<Mention>{};
    if (is_named && inquiry.table.named_readings().size() > 1 && std::ranges::any_of(mentions, is_other))
      continue;
    layout.labels.push_back(column);
    state(mentions);
  }
  std::vector<Mention> in_titles;
  for (const Row* title : titles) {
    const auto mentions = mentions_in(title->record.text);
    if (!mentions.empty()) layout.titles.push_back(title->record.text);
    std::ranges::copy(mentions, std::back_inserter(in_titles));
  }
  // "RGF93" may be on one line, and "CC45" on the next.
  std::ranges::stable_sort(in_titles, {}, [](const Mention& each) { return each.systems.size(); });
  const auto is_wider = [&](const Mention& wide) {
    return std::ranges::any_of(in_titles, [&](const Mention& narrow) {
      return &narrow < &wide && !narrow.systems.empty() &&
             std::ranges::count(wide.systems, narrow.systems[0]) > 0;
    });
  };
  std::vector<Mention> narrowest;
  std::ranges::copy_if(in_titles, std::back_inserter(narrowest), std::not_fn(is_wider));
  state(narrowest);
  state(mentions_in(caption));
  for (const Row* footer : footers_of(inquiry, first)) state(mentions_in(footer->record.text));
}

bool is_about_system(std::string_view row) {
  constexpr std::size_t longest = 120;
  constexpr std::string_view blanks = " \t;,|\"";
  row = row.substr(0, row.find_last_not_of(blanks) + 1);
  row.remove_prefix(std::min(row.find_first_not_of(blanks), row.size()));
  const auto mentions = row.size() > longest ? std::vector<Mention>{} : mentions_in(row);
  if (mentions.empty()) return false;
  const Heading start = read_heading(row.substr(0, mentions[0].begin));
  return (mentions[0].begin == 0 && mentions.back().end == row.size()) || start.role == Role::system ||
         start.role == Role::height || start.names_position;
}

std::optional<Doubt> contradiction_in(const Inquiry& inquiry, const std::vector<const Row*>& titles,
                                      const std::string& caption) {
  const Layout& layout = inquiry.layout;
  const Table& table = inquiry.table;
  if (table.expected.source == nullptr) return std::nullopt;
  Contradictions contradictions{inquiry};
  const auto heading_of = [&](std::size_t column) {
    return tr("the heading of {column}", {{"column", layout.name_of(column)}});
  };
  for (const Reading& reading : layout.readings) {
    for (const std::size_t column : {reading.x.column, reading.y.column})
      contradictions.check(table.heading(column).stated_system, heading_of(column), inquiry.line);
    if (reading.z)
      contradictions.check(table.heading(*reading.z).stated_altitudes, heading_of(*reading.z), inquiry.line);
  }
  for (const std::size_t column : layout.labels) {
    std::set<std::string_view> seen;
    for (const Row* row : inquiry.rows) {
      if (!seen.insert(row->cell(column)).second) continue;
      for (const Mention& mention : mentions_in_cell(inquiry, *row, column)) {
        std::vector<Doubt::Answer> answers;
        if (!mention.is_vertical)
          answers.push_back(
              {{"--from-column", cat(column + 1)}, tr("to convert each row from its own system")});
        contradictions.check(mention,
                             tr("{cell}, in {column},",
                                {{"cell", excerpt(row->cell(column))}, {"column", layout.name_of(column)}}),
                             row->line, answers);
      }
    }
  }
  // A title may also name the system that the points came from, or the one that they are wanted in.
  for (const bool is_vertical : {false, true}) {
    const Mention& stated = is_vertical ? layout.stated_altitudes : layout.stated_system;
    for (const Row* title : titles) {
      for (const Mention& mention : of_kind(mentions_in(title->record.text), is_vertical)) {
        if (mention.words == stated.words)
          contradictions.check(mention,
                               excerpt(title->record.text.substr(mention.begin, mention.end - mention.begin)),
                               title->line);
      }
    }
    const auto check_alone = [&](std::string_view text, std::size_t line) {
      if (const auto own = of_kind(mentions_in(text), is_vertical); own.size() == 1)
        contradictions.check(own[0], excerpt(text.substr(own[0].begin, own[0].end - own[0].begin)), line);
    };
    check_alone(caption, inquiry.line);
    for (const Row* footer : footers_of(inquiry, layout.readings[0]))
      check_alone(footer->record.text, footer->line);
  }
  return contradictions.found;
}

}  // namespace proj_ign::points
