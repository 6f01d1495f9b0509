// proj-ign grid convert
#include <memory>

#include "base/files.h"
#include "commands/grid/commands.h"
#include "grids/convert.h"

namespace proj_ign::commands {
namespace {

using namespace grids;

struct ConvertOptions {
  std::string input;
  std::string output;
  std::string endian;
  std::string bounds;
  Conversion conversion;
};

int run_convert(const ConvertOptions& options) {
  Conversion conversion = options.conversion;
  conversion.format = format_for(options.output);
  conversion.big_endian = options.endian == "big";
  if (!options.endian.empty() && conversion.format != GridFormat::ntv2)
    throw UsageError{tr("--endian applies to .gsb only")};
  if (conversion.step && *conversion.step <= 0)
    throw UsageError{tr("--step must be a positive number of degrees")};
  if (!options.bounds.empty()) {
    const auto limits = option_numbers("--bounds", options.bounds, "WEST,SOUTH,EAST,NORTH");
    if (limits[0] >= limits[2] || limits[1] >= limits[3])
      throw UsageError{tr("--bounds: WEST must be less than EAST, and SOUTH less than NORTH")};
    conversion.bounds = {limits[0], limits[1], limits[2], limits[3]};
  }
  refuse_overwriting(options.input, options.output);
  const Converted converted = convert(options.input, conversion, note);
  write_file(options.output, converted.bytes);
  if (!converted.resampling.empty()) print(cat(options.output, ": ", converted.resampling));
  return 0;
}

}  // namespace

void add_convert(Command& parent) {
  const auto options = std::make_shared<ConvertOptions>();
  Command command = parent.subcommand("convert", tr("Write a grid as NTv2, Geodetic TIFF or GTX"));
  command.option("IN", options->input, tr("A grid in any known format")).required().shown_as("");
  command
      .option("OUT", options->output,
              tr("Its extension gives the format: .gsb, .gsa, .tif, .gtx or .igngrid"))
      .required()
      .shown_as("");
  command.option("--endian", options->endian, tr("Byte order of a .gsb; little by default"))
      .one_of({"little", "big"});
  command.option("--step", options->conversion.step, tr("Resample at this step")).shown_as("DEGREES");
  command.option("--bounds", options->bounds, tr("Keep the cells that cover this box, in degrees"))
      .shown_as("WEST,SOUTH,EAST,NORTH");
  command.flag("--horizontal", options->conversion.horizontal,
               tr("Write geocentric translations as horizontal offsets, as NTv2 always does"));
  declare_datums(command, options->conversion.datums);
  command.example(
      "proj-ign grid convert gr3df97a.txt ntf_r93.gsb\n"
      "  proj-ign grid convert RAF20.tac brittany.tif --bounds=-5.2,47.2,-1,49");
  command.action([options] { return run_convert(*options); });
}

}  // namespace proj_ign::commands
