// Grids and shorthands for the tests of plugin/grid and tools/grid.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>
#include <string>

#include "base/files.h"
#include "base/text.h"
#include "grid/load.h"
#include "support/test_files.h"

namespace proj_ign::test {

inline std::string sample(std::string_view name) {
  return read_file(source_file(cat("tests/tools/grids/samples/", name)), max_grid_bytes);
}

inline GridFile read(const std::string& bytes) {
  Findings findings{"file"};
  return read_grid_file(bytes, "", findings);
}

inline GridFile bundled(std::string_view name) {
  return read(read_file(source_file(cat("grids/", name)), max_grid_bytes));
}

/// The message that refuses a file, or "accepted".
inline std::string refusal(const std::string& bytes) {
  try {
    read(bytes);
  } catch (const DataError& error) {
    return error.what();
  }
  return "accepted";
}

inline std::string messages(const Findings& findings) {
  std::string lines;
  for (const Finding& finding : findings.listed()) {
    lines +=
        finding.message(findings.file(), finding.severity == Severity::error ? "error" : "warning") + '\n';
  }
  return lines;
}

/// Replaces the first `from`, which must be there.
inline std::string edited(std::string text, std::string_view from, std::string_view to) {
  return text.replace(text.find(from), from.size(), to);
}

/// Holes are equal to each other.
inline bool same_values(const std::vector<double>& first, const std::vector<double>& second) {
  return std::equal(first.begin(), first.end(), second.begin(), second.end(),
                    [](double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); });
}

/// `value` takes a longitude, a latitude and a band.
inline Grid tabulated(GridKind kind, const Lattice& lattice,
                      const std::function<double(double, double, std::size_t)>& value) {
  Grid grid{kind, "", lattice};
  for (std::size_t row = 0; row < lattice.rows; ++row) {
    for (std::size_t column = 0; column < lattice.columns; ++column) {
      for (std::size_t band = 0; band < grid.bands(); ++band) {
        grid.values.push_back(value(lattice.longitude_of(static_cast<double>(column)),
                                    lattice.latitude_of(static_cast<double>(row)), band));
      }
    }
  }
  return grid;
}

inline GridFile file_of(Grid grid) {
  GridFile file;
  file.add({std::move(grid)});
  return file;
}

/// The same draws with every standard library.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_{seed} {}
  std::size_t below(std::size_t count) { return engine_() % count; }
  double between(double low, double high) {
    return std::lerp(low, high, static_cast<double>(engine_()) / 0x1p32);
  }
  double figure(double low, double high, double scale) {
    return std::round(between(low, high) * scale) / scale;
  }

  /// Anywhere on the globe, with steps that are not exact in binary.
  Lattice lattice() {
    const auto step = [this] { return static_cast<double>(1 + below(30)) / 60; };
    return {figure(-179, 170, 10), figure(-80, 75, 10), step(), step(), 2 + below(9), 2 + below(9)};
  }

  /// With values in whole millimetres.
  Grid grid(GridKind kind) {
    return tabulated(kind, lattice(),
                     [this](double, double, std::size_t) { return figure(-400, 400, 1000); });
  }

 private:
  std::mt19937 engine_;
};

}  // namespace proj_ign::test
