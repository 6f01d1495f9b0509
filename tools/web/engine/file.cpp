// A file of points, through the same convert() as `transform`.
#include <cmath>

#include "base/os.h"
#include "engine/values.h"
#include "points/convert.h"
#include "points/layout/doubt.h"
#include "points/report/account.h"
#include "points/report/report.h"
#include "points/text/text_input.h"

namespace proj_ign::web {
namespace {

/// The bytes stay in JavaScript's memory.
class ArraySource final : public points::Source {
 public:
  ArraySource(std::string name, val bytes) : name_{std::move(name)}, bytes_{std::move(bytes)} {}

  std::string name() const override { return name_; }
  std::optional<std::size_t> size() const override { return bytes_["length"].as<std::size_t>(); }
  std::size_t read(char* bytes, std::size_t most) override {
    const val part = bytes_.call<val>("subarray", offset_, offset_ + most);
    const auto count = part["length"].as<std::size_t>();
    view_of({bytes, count}).call<void>("set", part);
    offset_ += count;
    return count;
  }

 private:
  std::string name_;
  val bytes_;
  std::size_t offset_ = 0;
};

class Progress final : public points::Observer {
 public:
  explicit Progress(val tell) : tell_{std::move(tell)} {}
  void advanced(std::size_t lines, std::optional<double> share) override { tell_(lines, share.value_or(0)); }

 private:
  val tell_;
};

/// The keys are the options of `transform`, so that a Doubt's answers apply as they are.
points::Settings settings_of(const val& options) {
  points::Settings settings;
  settings.from = word(options, "--from");
  settings.to = word(options, "--to");
  settings.system_column = word(options, "--from-column");
  settings.columns = split(word(options, "--columns"), ";");
  if (const std::string order = word(options, "--order"); !order.empty())
    settings.has_y_first = order == "yx";
  settings.format = word(options, "--format");
  if (const std::string name = word(options, "--separator"); !name.empty())
    settings.separator = name == "tab" ? '\t' : name == "space" ? ' ' : name[0];
  if (const std::string mark = word(options, "--decimal"); !mark.empty()) settings.decimal = mark[0];
  settings.encoding = encoding_named(word(options, "--encoding"));
  const double skipped = number(options, "--skip").value_or(0);
  if (skipped < 0 || skipped > max_file_bytes || skipped != std::floor(skipped))
    throw UsageError{tr("--skip takes a number of lines")};
  settings.skipped_lines = static_cast<std::size_t>(skipped);
  settings.from_unit = points::unit_named(word(options, "--from-unit"));
  settings.to_unit = points::unit_named(word(options, "--to-unit"));
  settings.resolution = number(options, "--resolution").value_or(settings.resolution);
  settings.epoch = number(options, "--epoch");
  settings.epoch_column = word(options, "--epoch-column");
  settings.to_epoch = number(options, "--to-epoch");
  if (settings.to_epoch == settings.epoch) settings.to_epoch.reset();
  settings.appends = !word(options, "--append").empty();
  settings.with_precision = !word(options, "--precision").empty();
  settings.with_factors = !word(options, "--factors").empty();
  settings.has_report = true;
  return settings;
}

/// The first rows, in cells. Without a layout, as the likeliest dialect cuts them.
val first_rows(points::Source& source, const points::Settings& settings, const points::Layout* layout) {
  constexpr std::size_t max_rows = 8;
  constexpr std::size_t max_cells = 40;
  points::TextInput input{source, settings.encoding};
  for (std::size_t lines = settings.skipped_lines; lines > 0 && !input.take_lines(lines).empty();) {
  }
  const std::string_view opening = input.opening();
  const auto dialects = layout != nullptr ? std::vector{layout->dialect}
                                          : points::possible_dialects(opening, false, settings.separator);
  const points::Dialect dialect = dialects.empty() ? points::Dialect{} : dialects[0];
  const std::size_t above = layout != nullptr ? layout->preamble_lines : 0;
  points::Records records{opening, dialect};
  std::vector<points::Cell> cells;
  val rows = val::array();
  std::size_t line = 1;
  for (auto record = records.next(); record && rows["length"].as<std::size_t>() < max_rows;
       record = records.next()) {
    // Of a long preamble, the end has the header.
    if (line + 3 > above && !is_empty_record(record->text, dialect)) {
      split_cells(record->text, dialect, cells, max_cells);
      const auto shown = [](const points::Cell& cell) {
        return text(first_characters(as_utf8(cell.text), 80));
      };
      rows.call<void>("push", object({{"line", line + settings.skipped_lines},
                                      {"isAbove", line <= above},
                                      {"cells", array(cells, shown)}}));
    }
    line += record->lines;
  }
  return rows;
}

/// What each column holds, by its index.
val marks_of(const points::Layout& layout) {
  val marks = val::object();
  for (const points::Reading& reading : layout.readings) {
    for (const std::size_t column : reading.x.columns()) marks.set(column, text("x"));
    for (const std::size_t column : reading.y.columns())
      marks.set(column, text(reading.is_in_one_cell() ? "point" : "y"));
    if (reading.z) marks.set(*reading.z, text("z"));
  }
  if (layout.epoch) marks.set(*layout.epoch, text("epoch"));
  if (layout.system) marks.set(*layout.system, text("system"));
  return marks;
}

val question_of(const points::Doubt& doubt) {
  return object({{"question", doubt.question},
                 {"answers", array(doubt.answers, [](const points::Doubt::Answer& each) {
                    return object({{"options", array(each.options, text)}, {"meaning", each.meaning}});
                  })}});
}

val convert_file(const val& job, const val& bytes, const val& progress) {
  const std::string name = word(job, "name");
  const auto start = bytes.call<std::string>("subarray", 0, 4);
  if (start == "PK\3\4" || start == "\xD0\xCF\x11\xE0")
    throw DataError{
        name, tr("the page does not open workbooks or archives: copy the cells and paste them here, or save "
                 "the sheet as CSV")};
  const points::Settings settings = settings_of(job["options"]);
  ArraySource source{name, bytes};
  ArraySource again{name, bytes};
  val parts = val::array();
  std::string head;
  points::FunctionSink sink{[&](std::string_view more) {
    constexpr std::size_t head_bytes = 1U << 16U;
    head += more.substr(0, head_bytes - head.size());
    parts.call<void>("push", copy_of(more));
  }};
  Progress observer{progress};
  route::Elsewhere nowhere;
  points::Outcome outcome;
  try {
    outcome = convert(settings, source, sink, observer, nowhere);
  } catch (const points::Doubt& doubt) {
    return object({{"doubt", question_of(doubt)}, {"input", first_rows(again, settings, nullptr)}});
  } catch (const std::runtime_error& error) {
    return object({{"error", text(error.what())}, {"input", first_rows(again, settings, nullptr)}});
  }

  const points::Passage& passage = outcome.passages.at(0);
  auto facts = reading_of(passage);
  for (const points::Passage::Use& use : passage.operations)
    facts.push_back({tr("Route"), points::summary_of(use.operation)});
  points::MemorySource written{name, head};
  const points::Provenance provenance{name, word(job, "sha256"), word(job, "outputName"),
                                      os::date_and_time()};
  return object(
      {{"parts", parts},
       {"encoding", name_of(passage.encoding)},
       {"totals", totals_of(outcome)},
       {"converted", outcome.converted},
       {"refused", outcome.refused},
       {"facts", array(facts, [](const auto& fact) { return array(fact, text); })},
       {"marks", marks_of(passage.layout)},
       {"input", first_rows(again, settings, &passage.layout)},
       {"output", first_rows(written, settings, &passage.layout)},
       {"refusals", array(outcome.refusals,
                          [](const points::RefusedLine& each) {
                            return object({{"line", each.line}, {"cause", each.cause}, {"text", each.text}});
                          })},
       {"report", html_of(outcome, provenance)}});
}

}  // namespace

EMSCRIPTEN_BINDINGS(file) {
  emscripten::function(
      "convertFile", +[](val job, val bytes, val progress) {
        return answer([&] { return convert_file(job, bytes, progress); });
      });
}

}  // namespace proj_ign::web
