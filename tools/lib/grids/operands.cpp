#include "grids/operands.h"

#include <cmath>

#include "base/text.h"
#include "grids/input.h"
#include "grids/names.h"

namespace proj_ign::grids {
namespace {

bool on_different_ellipsoids(const Datum& first, const Datum& second) {
  return first.ellipsoid() && second.ellipsoid() && std::abs(first.semi_major - second.semi_major) > 0.01;
}

/// Translations move a longitude and a latitude only between two ellipsoids. Those of the other file are the
/// only ones under which the two can agree.
void give_ellipsoids(GridFile& translations, const std::string& path, GridFile& offsets,
                     const GivenDatums& datums, const Notes& note) {
  datums.apply(translations);
  if (!find_ellipsoids(translations) && find_ellipsoids(offsets)) {
    if (!translations.source.ellipsoid()) translations.source = offsets.source;
    if (!translations.target.ellipsoid()) translations.target = offsets.target;
    note(tr("{file} does not state both its datums: taking those of the other file", {{"file", path}}));
  }
  require_ellipsoids(translations, path);
}

}  // namespace

Operands open_operands(const std::string& first_path, const std::string& second_path,
                       const GivenDatums& datums, const Notes& note) {
  Operands files{open_grid(first_path), open_grid(second_path)};
  auto& [first, second] = files;
  if ((first.kind() == GridKind::vertical) != (second.kind() == GridKind::vertical)) {
    throw UsageError{
        tr("{first} holds {kind} and {second} {other_kind}: heights cannot be compared with positions",
           {{"first", first_path},
            {"kind", kind_name(first.kind())},
            {"second", second_path},
            {"other_kind", kind_name(second.kind())}})};
  }
  if (first.kind() != second.kind() && first.kind() == GridKind::geocentric_translation) {
    give_ellipsoids(first, first_path, second, datums, note);
  } else if (first.kind() != second.kind()) {
    give_ellipsoids(second, second_path, first, datums, note);
  }
  if (on_different_ellipsoids(first.source, second.source) ||
      on_different_ellipsoids(first.target, second.target)) {
    note(tr("warning: the two files state different ellipsoids, so they do not link the same datums"));
  }
  return files;
}

}  // namespace proj_ign::grids
