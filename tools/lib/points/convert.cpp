#include "points/convert.h"

#include "points/other_formats.h"
#include "points/rewrite/circe_blocks.h"
#include "points/rewrite/list_conversion.h"

namespace proj_ign::points {

Outcome convert(const Settings& settings, Source& source, Sink& sink, Observer& observer,
                route::Elsewhere& elsewhere) {
  Journal journal{settings, observer};
  ListConversion list{settings, journal, elsewhere};
  TextInput input{source, settings.encoding};
  TextOutput out{sink, input};
  copy_lines(input, out, settings.skipped_lines);
  refuse_other_formats(input.name(), input.opening());
  if (has_circe_blocks(input.opening())) {
    convert_circe_blocks(settings, input, out, journal, elsewhere);
  } else {
    list.plan(settings, input, settings.skipped_lines + 1, false);
    list.run(input, out);
  }
  return journal.outcome(input.name());
}

}  // namespace proj_ign::points
