#include "transform/options.h"

#include "base/error.h"
#include "base/text.h"
#include "points/layout.h"
#include "points/text_input.h"

namespace proj_ign {

void declare_options(Command& command, Options& options) {
  command.option("IN", options.input, "The point file; standard input by default").shown_as("FILE");
  command
      .option("--from", options.from,
              "The file's system: a code, a name or a .prj; then +ALTITUDES, or +h for ellipsoidal heights")
      .shown_as("CRS");
  command.option("--to", options.to, "The system wanted").shown_as("CRS").required();
  command.option("-o,--output", options.output, "Standard output by default").shown_as("FILE");
  command.option("--report", options.report, "Write a printable HTML report").shown_as("FILE");
  command.flag("--precision", options.precision, "Add Circé's horizontal and vertical precision classes");
  command.flag("--factors", options.factors,
               "Add the meridian convergence (degrees) and the linear alteration (mm/km)");
  command.option("--to-unit", options.to_unit, "By default the system's own").one_of(unit_names());
  command.option("--resolution", options.resolution, "In metres; 0.0001 by default");
  command.option("--epoch", options.epoch, "Of the ITRF coordinates, as a decimal year");
  command.option("--epoch-column", options.epoch_column, "The column that holds it").shown_as("COLUMN");
  command.option("--to-epoch", options.to_epoch, "Move ITRF coordinates to this epoch");
  command
      .option(
          "--columns", options.columns,
          "Of the easting or longitude, the northing or latitude, and any height: numbers from 1, or names")
      .shown_as("X,Y[,Z]");
  command.option("--format", options.format, "The columns as Circé describes them, such as ILPH.METERS.DMS")
      .shown_as("FORMAT");
  command.option("--from-unit", options.from_unit, "By default the header's, or the system's own")
      .one_of(unit_names());
  command.option("--separator", options.separator, "Between cells").one_of({"space", "tab", ";", ",", "|"});
  command.option("--decimal", options.decimal, "The decimal mark").one_of({".", ","});
  command.option("--encoding", options.encoding, "UTF-8, UTF-16LE, UTF-16BE or Windows-1252")
      .shown_as("NAME");
  command.option("--skip", options.skip, "Copy this many first lines as they are").shown_as("LINES");
  command.example(
      "proj-ign transform --from \"Lambert 2 étendu\" --to lambert93 survey.csv -o survey-l93.csv");
}

void check_options(const Options& options) {
  for (const auto& epoch : {options.epoch, options.to_epoch}) {
    if (epoch && !is_epoch(*epoch))
      throw UsageError{cat(*epoch, " is not an epoch: a decimal year between 1900 and 2100")};
  }
  if (options.resolution && !(*options.resolution >= 1e-6 && *options.resolution <= 1000)) {
    throw UsageError{"--resolution is in metres, from 0.000001 to 1000"};
  }
  if (options.skip.value_or(0) < 0 || options.skip.value_or(0) > 900)
    throw UsageError{"--skip takes 0 to 900 lines"};
  if (!options.columns.empty() && !options.format.empty())
    throw UsageError{"give --columns or --format, not both"};
  if (!options.encoding.empty() && !encoding_named(options.encoding)) {
    throw UsageError{"--encoding takes UTF-8, UTF-16LE, UTF-16BE or Windows-1252"};
  }
}

}  // namespace proj_ign
