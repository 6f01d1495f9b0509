#include "points/sheets/any_file.h"

#include <algorithm>
#include <filesystem>

#include "base/wording.h"
#include "files/remark.h"
#include "points/layout/doubt.h"
#include "points/other_formats.h"
#include "points/rewrite/list_conversion.h"
#include "points/sheets/leftovers.h"
#include "points/sheets/new_workbook.h"
#include "points/sheets/sheet_text.h"
#include "points/sheets/text_to_workbook.h"
#include "points/sheets/workbook_limits.h"
#include "points/text/row_edits.h"

namespace proj_ign::points {
namespace {

bool is_zip(std::string_view head) { return head.starts_with("PK\3\4"); }

bool is_in(const std::string& extension, std::string_view list) {
  return !extension.empty() && cat(list, ' ').find(extension + ' ') != npos;
}

/// Gives back the first bytes, which were read to know the format.
class AnySource final : public Source {
 public:
  explicit AnySource(Source& source) : source_{source} {
    // A stream is not kept waiting for more than tells its format.
    constexpr std::size_t head_bytes = 16'384;
    constexpr std::size_t enough = 2048;
    for (std::size_t got = 1; got > 0 && head_.size() < enough && !source.is_typed();) {
      const std::size_t before = head_.size();
      head_.resize(head_bytes);
      got = source.read(head_.data() + before, head_bytes - before);
      head_.resize(before + got);
    }
  }

  std::string_view head() const { return head_; }
  std::string name() const override { return source_.name(); }
  std::optional<std::size_t> size() const override { return source_.size(); }
  bool is_typed() const override { return source_.is_typed(); }
  std::size_t read(char* bytes, std::size_t most) override {
    const std::size_t count = head_.copy(bytes, most, taken_);
    taken_ += count;
    return count > 0 ? count : source_.read(bytes, most);
  }

  /// Reads all of it. Null if it is a zip archive and no workbook.
  std::unique_ptr<SheetFile> open_sheets() {
    std::string block(std::size_t{1} << 17U, '\0');
    while (const std::size_t got = read(block.data(), block.size())) {
      bytes_.append({block.data(), got});
      if (is_zip(head_) && std::max<std::uint64_t>(bytes_.size(), size().value_or(0)) > max_unpacked_bytes)
        refuse_unpacked_size();
    }
    if (!is_zip(head_))
      return is_dbase(head_)     ? open_dbase(bytes_)
             : is_landxml(head_) ? open_landxml(bytes_)
                                 : open_gsi(bytes_);
    auto file = open_xlsx(bytes_);
    return file ? std::move(file) : open_ods(bytes_);
  }

 private:
  Source& source_;
  std::string head_;
  std::size_t taken_ = 0;
  Spool bytes_;
};

/// For a spreadsheet that opens the result, what is like a formula stays text.
std::string line_of(std::span<const SheetCell> cells, std::size_t width) {
  std::string line;
  std::size_t column = 0;
  for (const SheetCell& cell : cells) {
    GeometryCell geometry;
    const bool is_like_formula = cell.type == SheetCell::Type::text && cell.text.find_first_of("=+-@") == 0 &&
                                 read_coordinate(cell.text, Unit::deg, {','}).fault != nullptr &&
                                 !read_geometry(cell.text, geometry);
    const std::string value = cat(is_like_formula ? "'" : "", cell.text);
    line.append(cell.column - std::exchange(column, cell.column), sheet_dialect.separator);
    line += value.find_first_of(";\"\r\n") != npos ? in_quotes(value) : value;
  }
  return line.append(width - std::min(width, column + 1), sheet_dialect.separator) + '\n';
}

std::vector<PointSet> sets_in(Source& text, std::optional<Encoding> encoding, const LayoutOptions& options) {
  route::Fits fits;
  TextInput input{text, encoding};
  ListSampler sampler{input, 1, true};
  return point_sets_in(sampler, fits, options);
}

std::vector<ExaminedList> lists_in(SheetFile& file, const std::string& name) {
  std::vector<ExaminedList> lists;
  for (const auto reader = file.reader(); const auto sheet = reader->next_sheet();) {
    SheetText text{file, *reader, name, *sheet, sheet->first_number};
    lists.push_back({sheet->name, sets_in(text, Encoding::utf8, {sheet_dialect.separator, '.'})});
  }
  return lists;
}

/// The sheets of one file, each converted or passed as it is.
class SheetConversion {
 public:
  SheetConversion(Settings settings, SheetFile& file, std::string name,
                  const std::optional<std::string>& extension, Observer& observer,
                  route::Elsewhere& elsewhere)
      : settings_{std::move(settings)},
        file_{file},
        name_{std::move(name)},
        journal_{settings_, observer},
        list_{settings_, journal_, elsewhere} {
    const SheetFile::Traits& traits = file.traits;
    const bool is_for_workbook = is_in(extension.value_or(""), ".xlsx .ods");
    is_in_place_ = !extension || (traits.extensions.empty() ? !is_for_workbook && extension != ".csv"
                                                            : is_in(*extension, traits.extensions));
    if (!is_in_place_ && is_for_workbook) workbook_.emplace(extension == ".ods");
    if (is_in_place_ && !traits.is_workbook &&
        (settings_.appends || settings_.with_precision || settings_.with_factors))
      throw UsageError{
          tr("no column can be added to {format}: write a .csv file", {{"format", traits.name}})};
    settings_.separator = sheet_dialect.separator;
    settings_.decimal = '.';
    settings_.has_fixed_columns = true;
  }

  bool is_in_place() const { return is_in_place_; }

  Outcome run(Sink& sink) {
    const auto examiner = file_.reader();
    const auto reader = file_.reader();
    std::vector<std::string> others;
    std::exception_ptr lack;
    while (const auto sheet = reader->next_sheet()) {
      examiner->next_sheet();
      if (workbook_) workbook_->add_sheet(*sheet);
      try {
        plan(*sheet, *examiner);
      } catch (const NoPoints&) {
        lack = std::current_exception();
        others.push_back(name_of_sheet(name_, *sheet));
        pass(*sheet, *reader);
        continue;
      }
      convert(*sheet, *reader);
    }
    if (lists_ == 0 && others.size() == 1) std::rethrow_exception(lack);
    if (lists_ == 0) throw NoPoints{name_, tr("no sheet holds points in the source system")};
    if (file_.traits.is_workbook) {
      for (const Note& note : leftovers_.notes(journal_.passage(), !settings_.columns.empty()))
        journal_.note(note);
    }
    for (const std::string& other : others) {
      journal_.note({is_in_place_ || workbook_
                         ? tr("{sheet} holds no points, and is copied", {{"sheet", other}})
                         : tr("{sheet} holds no points, and is left out", {{"sheet", other}})});
    }
    write(sink);
    return journal_.outcome(name_);
  }

 private:
  std::size_t first_number(const Sheet& sheet) const {
    return sheet.first_number + (file_.traits.is_workbook ? settings_.skipped_lines : 0);
  }

  bool has_one_sheet() {
    const auto reader = file_.reader();
    return reader->next_sheet() && !reader->next_sheet();
  }

  /// The user has pointed at the workbook, and not at each sheet. Beside a sheet that says that it has
  /// points, numbers that only fit are points if they are near those.
  bool goes_with_surest_list(const Layout& layout) {
    if (!lists_found_) lists_found_ = lists_in(file_, name_);
    const double reach = layout.geometry == Geometry::geographic ? 0.2 : 20'000;
    bool has_surer = false;
    for (const ExaminedList& list : *lists_found_) {
      if (list.sets.empty() || list.sets[0].evidence == Evidence::numbers) continue;
      has_surer = true;
      const Vec3 gap = median_of(list.sets[0].points) - median_of(layout.sample_points);
      if (std::hypot(gap.x, gap.y) < reach) return true;
    }
    return !has_surer;
  }

  void plan(const Sheet& sheet, SheetReader& examiner) {
    SheetText text{file_, examiner, name_, sheet, first_number(sheet)};
    TextInput input{text, Encoding::utf8};
    Settings settings = settings_;
    settings.least_evidence = std::max(settings.least_evidence, Evidence::numbers);
    try {
      job_ = &list_.plan(settings, input, first_number(sheet), true);
    } catch (const NoPoints&) {
      // The only sheet is surely the one that was meant, so each of its rows is refused for its own reason.
      if (settings_.least_evidence != Evidence::none || !has_one_sheet()) throw;
      const auto again = file_.reader();
      again->next_sheet();
      SheetText whole{file_, *again, name_, sheet, first_number(sheet)};
      TextInput whole_input{whole, Encoding::utf8};
      job_ = &list_.plan(settings_, whole_input, first_number(sheet), true);
    }
    if (job_->layout().evidence == Evidence::numbers && !goes_with_surest_list(job_->layout())) {
      journal_.note({tr("the numbers of {sheet} could be coordinates, but nothing says that they are: if so, "
                        "head them X and Y",
                        {{"sheet", text.name()}}),
                     Note::Kind::warning});
      throw NoPoints{text.name(), tr("the file holds no points")};
    }
    const OutputStyle& style = job_->style();
    if (is_in_place_ && file_.traits.holds_only_metres &&
        (style.geometry != Geometry::projected || settings_.to_unit))
      throw UsageError{
          tr("{format} holds eastings and northings alone: give a projected system, or write a .csv file",
             {{"format", file_.traits.name}})};
    if (is_in_place_ && !file_.traits.is_workbook && style.geometry == Geometry::geocentric &&
        !job_->layout().has_heights)
      throw UsageError{
          tr("no column can be added to {format}: write a .csv file", {{"format", file_.traits.name}})};
  }

  void take(const SheetRow& row, std::span<const CellChange> changes, bool is_above_points) {
    leftovers_.add(row, changes, is_above_points);
    if (is_in_place_) return file_.change(row, changes, is_above_points);
    const std::vector<SheetCell> cells = changed_cells(row, changes);
    if (workbook_) return workbook_->add_row(file_.traits.is_workbook ? row.number : ++rows_, cells);
    width_ = std::max({width_, job_->layout().usual_width,
                       cells.empty() || !is_above_points ? 0 : cells.back().column + 1});
    text_.append(line_of(cells, width_));
  }

  void pass(const Sheet& sheet, SheetReader& reader) {
    leftovers_.begin_sheet(name_of_sheet(name_, sheet), sheet.name, false);
    for (SheetRow row; (is_in_place_ || workbook_) && reader.next_row(row);) {
      if (!row.cells.empty()) take(row, {}, false);
    }
  }

  void convert(const Sheet& sheet, SheetReader& reader) {
    if (++lists_ > 1 && !is_in_place_ && !workbook_)
      throw DataError{
          name_,
          tr("several sheets hold points: write a workbook, with -o and a name that ends in .xlsx or .ods")};
    const std::size_t first_point = list_.first_line();
    leftovers_.begin_sheet(name_of_sheet(name_, sheet), sheet.name, true);
    SheetText text{file_,
                   reader,
                   name_,
                   sheet,
                   first_number(sheet),
                   [&](const SheetRow& row, std::span<const CellChange> changes) {
                     take(row, changes, row.number < first_point);
                   }};
    TextInput input{text, Encoding::utf8};
    TextOutput out{text, input};
    list_.run(input, out,
              sheet.name.empty() ? file_.traits.name
                                 : tr("sheet {sheet} of {format}",
                                      {{"sheet", excerpt(sheet.name)}, {"format", file_.traits.name}}));
  }

  void write(Sink& sink) {
    if (is_in_place_) {
      for (const Note& note : file_.write(sink, journal_.passage())) journal_.note(note);
      return;
    }
    workbook_ ? workbook_->write(sink)
              : text_.copy(0, text_.size(), [&](std::string_view bytes) { sink.write(bytes); });
    journal_.note({file_.traits.is_workbook
                       ? tr("in another format, only the values of a workbook are kept: its formulas, "
                            "formats, merged cells, comments and charts are lost")
                       : tr("in another format, only the table of its points is kept")});
  }

  Settings settings_;
  SheetFile& file_;
  std::string name_;
  Journal journal_;
  ListConversion list_;
  const Job* job_ = nullptr;
  std::size_t lists_ = 0;
  std::optional<std::vector<ExaminedList>> lists_found_;
  Leftovers leftovers_;

  bool is_in_place_ = true;
  std::optional<NewWorkbook> workbook_;
  std::size_t rows_ = 0;
  Spool text_;
  std::size_t width_ = 0;
};

/// Its name would promise a format that the result does not have.
void check_output(const std::string& output, const std::string& extension) {
  if (is_in(extension,
            ".xls .xlsm .xlsb .gpx .kml .kmz .shp .shx .dbf .prj .gpkg .geojson .json .dxf .dwg .tif .zip "
            ".pdf"))
    throw UsageError{output + ": " +
                     tr("transform writes the format of its input, text, .xlsx or .ods. For a layer, use "
                        "`proj-ign migrate`")};
}

}  // namespace

bool has_sheets(std::string_view head) {
  return is_zip(head) || is_dbase(head) || is_landxml(head) || is_gsi(head);
}

std::vector<ExaminedList> examine(Source& source) {
  AnySource whole{source};
  if (!has_sheets(whole.head())) return {{"", sets_in(whole, std::nullopt, {})}};
  const auto file = whole.open_sheets();
  return file ? lists_in(*file, source.name()) : std::vector<ExaminedList>{};
}

Outcome convert_any(const Settings& settings, Source& source, Sink& sink,
                    const std::optional<std::string>& output, Observer& observer,
                    route::Elsewhere& elsewhere) {
  AnySource whole{source};
  const auto extension =
      output ? std::optional{lower(std::filesystem::path{*output}.extension().string())} : std::nullopt;
  if (has_sheets(whole.head())) {
    try {
      const auto file = whole.open_sheets();
      if (!file && whole.head().find(".kml") != npos) refuse_layer(source.name());
      if (!file)
        throw DataError{source.name(), tr("this is a zip archive, and not an .xlsx, .xlsm or .ods workbook")};
      SheetConversion conversion{settings, *file, source.name(), extension, observer, elsewhere};
      if (!conversion.is_in_place()) check_output(output.value_or(""), extension.value_or(""));
      return conversion.run(sink);
    } catch (const DatasetError& error) {
      if (!output) throw;
      throw DataError{source.name(), error.what()};
    }
  }
  refuse_other_formats(source.name(), whole.head());
  check_output(output.value_or(""), extension.value_or(""));
  if (extension != ".xlsx" && extension != ".ods") return convert(settings, whole, sink, observer, elsewhere);
  Spool text;
  FunctionSink converted{[&](std::string_view bytes) { text.append(bytes); }};
  Outcome outcome = convert(settings, whole, converted, observer, elsewhere);
  if (outcome.passages.size() != 1)
    throw UsageError{tr("a file of Circé's blocks cannot be written as a workbook")};
  write_as_workbook(text, outcome.passages[0], extension == ".ods", sink);
  return outcome;
}

}  // namespace proj_ign::points
