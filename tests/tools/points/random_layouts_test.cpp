// Known points in random layouts: each run gives the right points, or complains. And tables that have none.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "points/sheets/any_file.h"
#include "tools/points/conversion.h"

namespace proj_ign::points {
namespace {

struct Place {
  double longitude, latitude;
  /// In Lambert-93, by Circé 5.5.0, to the decimetre and without the decimal mark.
  const char *easting, *northing;
};

constexpr Place known_places[] = {
    {-4.48, 48.39, "1470783", "68361753"},
    {2.35, 48.85, "6523016", "68613027"},
    {6.87, 45.92, "9998261", "65429386"},
    {5.8860216004, 44.8331186102, "9280434", "64190517"},
    {2 + 21 / 60.0 + 3.5 / 3600, 48 + 51 / 60.0 + 24.1 / 3600, "6523790", "68620465"}};

struct Column {
  std::string heading;
  std::vector<std::string> cells;
};
using Columns = std::vector<Column>;

class RandomFile {
 public:
  explicit RandomFile(unsigned seed) : random_{seed} {
    for (auto count = 1 + random_() % 4; count > 0; --count)
      places.push_back(known_places[random_() % std::size(known_places)]);
    has_header = random_() % 4 != 0;
    separator_ = pick({";", ",", "\t", "|"});
    mark_ = separator_ == "," ? "." : pick({".", ","});
    std::vector<Columns> groups{coordinates()};
    for (auto count = random_() % 4; count > 0; --count) groups.push_back({decoy()});
    std::ranges::shuffle(groups, random_);
    write(groups);
  }

  std::vector<Place> places;
  bool has_header;
  std::string text;
  /// Of each row, the cells that must come out as they are.
  std::vector<std::vector<std::string>> kept{4};
  std::string separator_;

 private:
  std::string pick(const std::vector<std::string>& choices) { return choices[random_() % choices.size()]; }

  std::string number(double value, int decimals) const {
    std::string digits = fixed(value, decimals);
    if (decimals > 0) digits.replace(digits.find('.'), 1, mark_);
    return digits;
  }

  Columns angle(bool is_longitude, unsigned long shape, const std::string& name) {
    Columns columns;
    for (const Place& place : places) {
      const double value = is_longitude ? place.longitude : place.latitude;
      const double seconds = std::round(std::abs(value) * 3600e5) / 1e5;
      const double d = std::floor(seconds / 3600), m = std::floor(std::fmod(seconds, 3600) / 60),
                   s = std::fmod(seconds, 60);
      const std::string side = !is_longitude ? "N" : value < 0 ? "W" : "E";
      const bool counts_west = is_longitude && places[0].longitude < 0;
      const std::string sign = value < 0 ? "-" : "";
      const std::vector<std::vector<std::pair<std::string, std::string>>> shapes{
          {{name, number(value, 10)}},
          {{name, number(std::abs(value), 10)}, {is_longitude ? "EW" : "NS", side}},
          {{name, number(std::abs(value), 10) + side}},
          {{name, cat(d, "°", m, '\'', number(s, 5), "''", side)}},
          {{name + "_deg", cat(sign, d)}, {name + "_min", cat(m)}, {name + "_sec", number(s, 5)}},
          {{name, cat(d)}, {"min", cat(m)}, {"sec", number(s, 5)}, {"hemisphere", side}},
          {{name + "_deg", cat(sign, d)}, {name + "_min", number(m + s / 60, 7)}},
          // Without a header, nothing can tell these last three from decimal degrees.
          {{name + " (DD.MMSS)", sign + number(d + m / 100 + s / 1e4, 9)}},
          {{name + " (grades)", number(value / 0.9, 10)}},
          {{name + (counts_west    ? " ouest"
                    : is_longitude ? " est"
                                   : " nord"),
            number(counts_west ? -value : value, 10)}}};
      const auto& cells = shapes[shape % (shapes.size() - (has_header ? 0 : 3))];
      columns.resize(cells.size());
      for (std::size_t i = 0; i < cells.size(); ++i) {
        columns[i].heading = cells[i].first;
        columns[i].cells.push_back(cells[i].second);
      }
    }
    return columns;
  }

  Columns coordinates() {
    const bool has_latitude_first = random_() % 2 == 0;
    if (random_() % 6 == 0) {
      const bool is_wkt = random_() % 2 == 0;
      Column column{
          is_wkt ? pick({"WKT", "geom", "the_geom"}) : pick({"geo_point_2d", "coordonnées", "position"}), {}};
      for (const Place& place : places) {
        const std::string x = fixed(place.longitude, 10), y = fixed(place.latitude, 10);
        column.cells.push_back(is_wkt               ? cat("POINT (", x, ' ', y, ')')
                               : has_latitude_first ? cat('"', y, ", ", x, '"')
                                                    : cat('"', x, ", ", y, '"'));
      }
      return {column};
    }
    const std::pair<const char*, const char*> names[] = {
        {"lon", "lat"}, {"Longitude", "Latitude"}, {"LONG", "LAT"}, {"lng", "lat"}, {"X", "Y"}};
    const auto [x, y] = names[random_() % std::size(names)];
    const auto shape = random_();
    Columns first = angle(true, shape, x);
    Columns second = angle(false, shape, y);
    if (has_latitude_first) std::swap(first, second);
    first.insert(first.end(), second.begin(), second.end());
    return first;
  }

  /// Some have numbers that would fit France.
  Column decoy() {
    const auto kind = random_() % 7;
    Column column{std::array{"id", "nom", "quai", "ligne", "date", "diametre", "code_insee"}[kind], {}};
    for (std::size_t row = 0; row < places.size(); ++row) {
      const auto n = static_cast<unsigned>(random_() % 9);
      column.cells.push_back(std::array{cat(row + 1), cat("Borne ", n), cat(n), cat(42 + n),
                                        cat("2020-03-1", n), number(n + 0.25, 2), cat(29010 + n)}[kind]);
      kept[row].push_back(column.cells.back());
    }
    return column;
  }

  void write(const std::vector<Columns>& groups) {
    const std::string ending = pick({"\n", "\r\n"});
    for (std::size_t row = has_header ? 0 : 1; row <= places.size(); ++row) {
      std::vector<std::string> cells;
      for (const Columns& group : groups) {
        for (const Column& column : group) cells.push_back(row == 0 ? column.heading : column.cells[row - 1]);
      }
      text += joined(cells, separator_) + ending;
    }
  }

  std::mt19937 random_;
  std::string mark_;
};

/// Sums, readings, years, identifiers and times, in the ranges of Lambert coordinates and of angles in
/// France.
class RandomTable {
 public:
  enum class Header : std::uint8_t { true_names, unknown_names, none };

  explicit RandomTable(unsigned seed) : random_{seed} {
    header = static_cast<Header>(std::max<int>(0, static_cast<int>(random_() % 5) - 2));
    const std::string separator = pick({";", "\t", ",", "|"});
    const char mark = separator == "," || random_() % 2 == 0 ? '.' : ',';
    const std::size_t rows = 1 + random_() % 12;
    Columns columns;
    for (auto count = 2 + random_() % 4; count > 0; --count)
      columns.push_back(column(rows, mark, columns.size()));
    if (random_() % 4 == 0) text = pick({"Bilan du service\n", "# export\n\n"});
    for (std::size_t row = header == Header::none ? 1 : 0; row <= rows; ++row) {
      std::vector<std::string> cells;
      for (const Column& each : columns) cells.push_back(row == 0 ? each.heading : each.cells[row - 1]);
      text += joined(cells, separator) + '\n';
    }
  }

  Header header;
  std::string text;

 private:
  std::string pick(const std::vector<std::string>& choices) { return choices[random_() % choices.size()]; }

  Column column(std::size_t rows, char mark, std::size_t rank) {
    const auto kind = random_() % 6;
    const std::array names{
        pick({"Montant HT", "total", "recettes (EUR)", "budget_2019", "Coût", "chiffre d'affaires"}),
        pick({"index_2018", "Index nouveau", "volume_produit_m3", "conso kWh", "Population"}),
        pick({"annee", "Année", "year"}),
        pick({"id", "N° abonné", "code_client", "num_facture", "matricule", "compteur"}),
        pick({"arrival_time", "Heure", "horaire départ"}),
        pick({"nom", "commune"})};
    Column made{header == Header::true_names ? names.at(kind) : cat("champ", rank)};
    const auto base = std::array{470'000U, 320'000U, 2'021'000U, 6'800'000U}.at(random_() % 4);
    for (std::size_t row = 0; row < rows; ++row) {
      // Without a header, nothing can tell sums with their cents from a survey.
      const std::string cents = header == Header::none ? "" : cat(mark, 10 + random_() % 90);
      made.cells.push_back(std::array{
          cat(base + random_() % 9000, cents), cat(base + random_() % 9000), cat(2010 + row), cat(base + row),
          cat(pick({"07", "45", "02", "48"}), ':', 10 + random_() % 50, ":00"), cat("Bourg ", row)}
                               .at(kind));
    }
    return made;
  }

  std::mt19937 random_;
};

TEST(RandomTables, ThatHoldNoCoordinatesAreNotChanged) {
  for (unsigned seed = 0; seed < 300 && !HasFailure(); ++seed) {
    const RandomTable table{seed};
    const bool has_true_names = table.header == RandomTable::Header::true_names;
    // `migrate` copies a table that has no evidence, and leaves out one whose numbers only fit.
    MemorySource source{"f", table.text};
    const auto lists = examine(source);
    for (const PointSet& set : lists.at(0).sets)
      EXPECT_TRUE(set.evidence == Evidence::numbers && !has_true_names) << "seed " << seed << '\n'
                                                                        << table.text;
    const char* system = std::array{"27563", "27572", "2154", "4171"}.at(seed % 4);
    const Settings settings{
        .from = system, .to = "4326", .least_evidence = has_true_names ? Evidence::none : Evidence::shape};
    EXPECT_EQ(test::conversion(table.text, settings).output, "") << "seed " << seed << '\n' << table.text;
  }
}

TEST(RandomLayouts, GiveTheRightPointsOrAComplaint) {
  std::size_t with_header = 0;
  std::size_t converted = 0;
  std::size_t wrong = 0;
  for (unsigned seed = 0; seed < 2000 && wrong < 10; ++seed) {
    const RandomFile file{seed};
    const test::Conversion done =
        test::conversion(file.text, {.from = "4171", .to = "2154", .resolution = 0.1});
    with_header += file.has_header ? 1 : 0;
    if (!done.complaints.empty()) continue;
    converted += file.has_header ? 1 : 0;
    const auto lines = split(done.output, "\r\n");
    bool is_right = lines.size() == file.places.size() + (file.has_header ? 1 : 0);
    for (std::size_t row = 0; is_right && row < file.places.size(); ++row) {
      std::string line = lines[row + (file.has_header ? 1 : 0)];
      const auto cells = split(line, file.separator_);
      is_right = std::ranges::all_of(file.kept[row],
                                     [&](auto& cell) { return std::ranges::count(cells, cell) != 0; });
      std::erase_if(line, [](char letter) { return letter == '.' || letter == ','; });
      is_right = is_right && line.find(file.places[row].easting) != npos &&
                 line.find(file.places[row].northing) != npos;
    }
    wrong += is_right ? 0 : 1;
    EXPECT_TRUE(is_right) << "seed " << seed << '\n' << file.text << done.output;
  }
  EXPECT_GE(converted * 10, with_header * 9) << converted << " of " << with_header;
  std::cout << converted << " of " << with_header << " layouts with headings were converted\n";
}

}  // namespace
}  // namespace proj_ign::points
