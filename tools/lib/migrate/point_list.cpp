#include "migrate/point_list.h"

#include "base/error.h"
#include "base/files.h"
#include "migrate/gdal_calls.h"
#include "points/doubt.h"
#include "points/file_source.h"
#include "points/workbook.h"

namespace proj_ign::migrate {
namespace {

class ListObserver final : public points::Observer {
 public:
  ListObserver(const Job& job, Entry& entry) : job_{job}, entry_{entry} {}

  void began(const points::Passage& passage) override {
    for (const std::string& sentence : passage.layout.notes) entry_.note(sentence);
  }
  void refused(const std::string& /*file*/, const points::RefusedLine& line) override {
    throw DataError{
        tr("line {line} cannot be converted: {cause}", {{"line", line.line}, {"cause", line.cause}})};
  }
  void advanced(std::size_t /*lines*/, std::optional<double> share) override {
    job_.advanced(share.value_or(0));
  }
  void noted(const std::string& sentence) override { entry_.note(sentence); }

 private:
  const Job& job_;
  Entry& entry_;
};

std::string name_for_transform(const route::Crs& crs) {
  return crs.horizontal.code.empty() ? crs.horizontal.definition : crs.code();
}

void write_prj(const std::filesystem::path& path, const route::Crs& crs) {
  char* text = nullptr;
  const std::array<const char*, 2> options{"FORMAT=WKT1_ESRI", nullptr};
  Complaints complaints;
  const OGRErr error = reference_of(crs).exportToWkt(&text, options.data());
  const std::unique_ptr<char, decltype(&VSIFree)> owner{text, VSIFree};
  complaints.check(error == OGRERR_NONE);
  write_file(path, text);
}

}  // namespace

void convert_point_list(const Job& job, Task& task) {
  const Carrier& carrier = *task.carrier;
  // Circé's blocks each name their own system.
  const points::Settings settings{task.layer.code ? "" : name_for_transform(carrier.source()),
                                  name_for_transform(carrier.target())};
  points::FileSource source{os::File::to_read(job.input())};
  std::optional<os::OutputFile> output;
  if (!job.workshop.empty()) output.emplace(job.workshop / job.item.path.filename());
  points::FunctionSink sink{[&](std::string_view bytes) {
    if (output) output->write(bytes);
  }};
  ListObserver observer{job, task.entry};
  points::Outcome outcome;
  try {
    outcome = convert_any(settings, source, sink, points::workbook_format_for(job.input().string()), observer,
                          carrier.elsewhere());
  } catch (const points::Doubt& doubt) {
    throw DataError{tr("convert it with `proj-ign transform`, which has a question: {question}",
                       {{"question", doubt.what()}})};
  }
  task.entry.features_before = task.entry.features_after = cat(outcome.converted);
  for (const points::Passage& passage : outcome.passages) {
    if (!passage.operations.empty()) describe_operation(passage.operations[0].operation, task.entry);
  }
  if (!output) return;
  output->commit();
  if (const auto* prj = job.item.file_with(".prj"))
    write_prj(job.workshop / prj->filename(), carrier.target());
}

}  // namespace proj_ign::migrate
