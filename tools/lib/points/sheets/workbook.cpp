#include "points/sheets/workbook.h"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "base/wording.h"
#include "points/layout/doubt.h"
#include "points/text/row_edits.h"
#include "points/text/text_input.h"

namespace proj_ign::points {
namespace {

using Type = Sheet::Type;

constexpr Dialect sheet_dialect{';'};
constexpr std::size_t max_sheet_rows = 1'048'575;

/// Gives back the first bytes, which were read to know the format.
class Rewound final : public Source {
 public:
  explicit Rewound(Source& source) : source_{source} {
    std::array<char, 4> first{};
    while (start_.size() < first.size() && !source.is_typed()) {
      const std::size_t got = source.read(first.data(), first.size() - start_.size());
      if (got == 0) break;
      start_.append(first.data(), got);
    }
  }

  bool is_zip() const { return start_ == "PK\3\4"; }
  std::string name() const override { return source_.name(); }
  std::optional<std::size_t> size() const override { return source_.size(); }
  bool is_typed() const override { return source_.is_typed(); }
  std::size_t read(char* bytes, std::size_t most) override {
    const std::size_t count = start_.copy(bytes, most);
    start_.erase(0, count);
    return count > 0 ? count : source_.read(bytes, most);
  }

 private:
  Source& source_;
  std::string start_;
};

class LimitedSink final : public Sink {
 public:
  void write(std::string_view more) override {
    bytes += more;
    if (bytes.size() > 4 * max_workbook_bytes)
      throw DataError{tr("this is too much for a workbook: write a .csv file")};
  }
  std::string bytes;
};

std::vector<Sheet> read_sheets(Source& source) {
  std::string bytes;
  std::string block(std::size_t{1} << 16U, '\0');
  while (const std::size_t got = source.read(block.data(), block.size())) {
    bytes.append(block, 0, got);
    if (std::max(bytes.size(), source.size().value_or(0)) > max_workbook_bytes)
      throw DataError{source.name(), tr("a workbook is limited to 50 MiB: save the sheet as CSV")};
  }
  if (bytes.find("doc.kml") != std::string::npos) refuse_dataset(source.name());
  try {
    return read_sheets(bytes, bytes.find("xl/workbook.xml") != std::string::npos ? WorkbookFormat::xlsx
                                                                                 : WorkbookFormat::ods);
  } catch (const DataError& error) {
    throw DataError{source.name(), error.what()};
  }
}

/// Text is in quotes, and so stays text. For a spreadsheet that opens the result, so does what is like a
/// formula.
std::string text_of(const Sheet& sheet, bool is_for_people) {
  std::string text;
  const auto add = [&](const std::vector<std::string>& row, bool all_text) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const bool is_text = all_text || sheet.types[i] == Type::text;
      GeometryCell geometry;
      const bool is_like_formula = is_for_people && is_text && row[i].find_first_of("=+-@") == 0 &&
                                   read_coordinate(row[i], Unit::deg, {','}).fault != nullptr &&
                                   !read_geometry(row[i], geometry);
      const bool needs_quotes =
          is_for_people ? row[i].find_first_of(";\"\r\n") != std::string::npos : is_text && !row[i].empty();
      const std::string value = cat(is_like_formula ? "'" : "", row[i]);
      text += cat(i > 0 ? ";" : "", needs_quotes ? in_quotes(value) : value);
    }
    text += '\n';
  };
  if (!sheet.headings.empty()) add(sheet.headings, true);
  for (const auto& row : sheet.rows) add(row, false);
  return text;
}

/// "007" and a long serial number would not come back from a number.
std::optional<std::string> as_number(const std::string& value, NumberStyle style) {
  const std::string_view digits = std::string_view{value}.substr(value.starts_with('-') ? 1 : 0);
  const bool is_plain =
      !digits.empty() &&
      digits.find_first_not_of(cat("0123456789", style.decimal)) == std::string_view::npos &&
      !(digits.size() > 1 && digits[0] == '0' && is_digit(digits[1])) &&
      digits.substr(0, digits.find(style.decimal)).size() <= 15;
  const auto number = is_plain ? read_number(value, style) : std::nullopt;
  return number ? std::optional{shortest(*number)} : std::nullopt;
}

/// From converted text to the sheet of its points, and maybe one of its titles.
class SheetBuilder {
 public:
  SheetBuilder(const Layout& layout, const Sheet* original) : layout_{layout}, original_{original} {}

  std::vector<Sheet> build(const std::string& name, std::string_view text, std::size_t lines_above) {
    Sheet sheet{name};
    Sheet titles{cat(first_characters(name, 20), " (titles)")};
    std::vector<Cell> cells;
    std::vector<std::vector<std::string>> above;
    Records records{text, layout_.dialect};
    std::size_t next_line = 0;
    while (const auto record = records.next()) {
      const std::size_t line = std::exchange(next_line, next_line + record->lines);
      const bool is_prose =
          original_ == nullptr && (is_comment(record->text) && !may_be_a_name(record->text));
      split_cells(record->text, layout_.dialect, cells);
      if (is_prose) cells = {{record->text}};
      if (line < lines_above && is_empty_record(record->text, layout_.dialect)) continue;
      const bool is_above = line < lines_above || is_prose;
      auto& row = (is_above ? above : sheet.rows).emplace_back();
      for (const Cell& cell : cells) row.push_back(as_utf8(value_of(cell)));
      // The header is the last line above the points, or the one before a row of units.
      if (line < lines_above && sheet.headings.empty() && row.size() > 1 && is_header(row)) {
        sheet.headings = std::move(row);
        above.pop_back();
      }
      if (!is_above) note_quotes(cells);
    }
    if (sheet.rows.size() > max_sheet_rows)
      throw DataError{tr("this is too much for a workbook: write a .csv file")};
    give_types(sheet);
    titles.rows = std::move(above);
    for (const auto& row : titles.rows) titles.types.resize(std::max(titles.types.size(), row.size()));
    return titles.rows.empty() ? std::vector{sheet} : std::vector{sheet, titles};
  }

 private:
  bool is_header(const std::vector<std::string>& row) const {
    const auto filled = [](const std::vector<std::string>& cells) {
      return std::ranges::count_if(cells, [](auto& cell) { return !cell.empty(); });
    };
    const auto gone = std::ssize(layout_.readings) * 6;
    return !layout_.headings.empty() &&
           filled(row) >= std::max<std::ptrdiff_t>(2, filled(layout_.headings) - gone) &&
           std::ranges::any_of(row,
                               [&](auto& cell) {
                                 return std::ranges::count(layout_.headings, cell) > 0 ||
                                        read_heading(cell).role == Role::x;
                               }) &&
           (filled(row) >= filled(layout_.headings) || row.size() < layout_.headings.size());
  }

  void note_quotes(const std::vector<Cell>& cells) {
    is_quoted_.resize(std::max(is_quoted_.size(), cells.size()));
    for (std::size_t i = 0; i < cells.size(); ++i) is_quoted_[i] = is_quoted_[i] || cells[i].quoted;
  }

  /// A column of the original that holds neither text nor numbers is found by its cells, which have not
  /// changed.
  Type special_type(const Sheet& sheet, std::size_t column) const {
    for (std::size_t i = column; original_ != nullptr && i < original_->types.size(); ++i) {
      const auto same = [&](const auto& old, const auto& row) { return old[i] == row[column]; };
      const bool has_its_name = sheet.headings.empty() || original_->headings.empty() ||
                                original_->headings[i] == sheet.headings[column];
      if (original_->types[i] > Type::number && has_its_name &&
          std::ranges::equal(original_->rows, sheet.rows, same))
        return original_->types[i];
    }
    return Type::text;
  }

  void give_types(Sheet& sheet) const {
    const std::size_t width = std::max(is_quoted_.size(), sheet.headings.size());
    if (!sheet.headings.empty()) sheet.headings.resize(width);
    for (auto& row : sheet.rows) row.resize(width);
    // Where a title makes a whole column text for GDAL, its numbers come in quotes.
    const bool quotes_tell =
        original_ != nullptr && layout_.preamble_lines == (original_->headings.empty() ? 0 : 1);
    std::vector<std::string> refused(sheet.rows.size());
    for (std::size_t column = 0; column < width; ++column) {
      const auto is_number = [&](const auto& row) {
        return as_number(row[column], layout_.style).has_value();
      };
      const auto may_be_number = [&](const auto& row) {
        return row[column].empty() || row[column][0] == '*' || is_number(row);
      };
      const bool is_text = quotes_tell && column < is_quoted_.size() && is_quoted_[column];
      const Type special = special_type(sheet, column);
      const bool has_numbers = special == Type::text && !is_text &&
                               std::ranges::all_of(sheet.rows, may_be_number) &&
                               std::ranges::any_of(sheet.rows, is_number);
      sheet.types.push_back(has_numbers ? Type::number : special);
      for (std::size_t i = 0; has_numbers && i < sheet.rows.size(); ++i) {
        std::string& cell = sheet.rows[i][column];
        if (cell.starts_with('*')) refused[i] += cat(refused[i].empty() ? "" : " ", cell);
        cell = as_number(cell, layout_.style).value_or("");
      }
    }
    // Marked coordinates are text, which a column of numbers cannot hold.
    if (std::ranges::all_of(refused, &std::string::empty)) return;
    if (!sheet.headings.empty()) sheet.headings.emplace_back("refused");
    sheet.types.push_back(Type::text);
    for (std::size_t i = 0; i < sheet.rows.size(); ++i) sheet.rows[i].push_back(refused[i]);
  }

  const Layout& layout_;
  const Sheet* original_;
  std::vector<bool> is_quoted_;
};

void add_to(Outcome& whole, Outcome part) {
  if (whole.passages.empty()) whole.map = std::move(part.map);
  std::ranges::move(part.passages, std::back_inserter(whole.passages));
  std::ranges::move(part.refusals, std::back_inserter(whole.refusals));
  std::ranges::move(part.points, std::back_inserter(whole.points));
  whole.converted += part.converted;
  whole.refused += part.refused;
}

Outcome convert_workbook(Settings settings, Source& source, Sink& sink, std::optional<WorkbookFormat> format,
                         Observer& observer, route::Elsewhere& elsewhere) {
  const std::vector<Sheet> sheets = read_sheets(source);
  settings.separator = sheet_dialect.separator;
  settings.encoding = Encoding::utf8;
  settings.may_lack_points = sheets.size() > 1;
  Outcome outcome;
  std::vector<Sheet> results;
  MemorySink converted;
  for (const Sheet& sheet : sheets) {
    const std::string text = text_of(sheet, !format);
    MemorySource part{sheets.size() > 1 ? cat(source.name(), '[', printable(sheet.name), ']') : source.name(),
                      text};
    if (format) converted.bytes.clear();
    const std::size_t before = converted.bytes.size();
    try {
      add_to(outcome, convert(settings, part, converted, observer, elsewhere));
    } catch (const NoPoints&) {
      if (!settings.may_lack_points) throw;
      converted.bytes.resize(before);
      observer.noted(format ? tr("{sheet} holds no points, and is copied", {{"sheet", part.name()}})
                            : tr("{sheet} holds no points, and is left out", {{"sheet", part.name()}}));
      results.push_back(sheet);
      continue;
    }
    if (!format && before > 0)
      throw DataError{
          source.name(),
          tr("several sheets hold points: write a workbook, with -o and a name that ends in .xlsx or .ods")};
    const Layout& layout = outcome.passages.back().layout;
    if (format)
      std::ranges::move(SheetBuilder{layout, &sheet}.build(sheet.name, converted.bytes,
                                                           settings.skipped_lines + layout.preamble_lines),
                        std::back_inserter(results));
  }
  if (outcome.passages.empty())
    throw NoPoints{source.name(), tr("no sheet holds points in the source system")};
  observer.noted(
      tr("only the values of a workbook are kept: its formulas, formats, merged cells, comments and charts "
         "are lost"));
  sink.write(format ? write_sheets(results, *format) : converted.bytes);
  return outcome;
}

}  // namespace

std::optional<WorkbookFormat> workbook_format_for(const std::string& name) {
  const std::string extension = lower(std::filesystem::path{name}.extension().string());
  if (extension == ".xlsx") return WorkbookFormat::xlsx;
  if (extension == ".ods") return WorkbookFormat::ods;
  for (const char* other : {".xls", ".xlsm", ".gpx", ".kml", ".kmz", ".shp", ".shx", ".dbf", ".prj", ".gpkg",
                            ".geojson", ".json", ".dxf", ".dwg", ".tif", ".zip", ".pdf"}) {
    if (extension == other)
      throw UsageError{name + ": " +
                       tr("transform writes text, .xlsx or .ods. For a layer, use `proj-ign migrate`")};
  }
  return std::nullopt;
}

Outcome convert_any(const Settings& settings, Source& source, Sink& sink,
                    std::optional<WorkbookFormat> format, Observer& observer, route::Elsewhere& elsewhere) {
  Rewound whole{source};
  if (whole.is_zip()) return convert_workbook(settings, whole, sink, format, observer, elsewhere);
  if (!format) return convert(settings, whole, sink, observer, elsewhere);
  LimitedSink converted;
  Outcome outcome = convert(settings, whole, converted, observer, elsewhere);
  if (outcome.passages.size() != 1)
    throw UsageError{tr("a file of Circé's blocks cannot be written as a workbook")};
  const Passage& passage = outcome.passages[0];
  std::string_view bytes = converted.bytes;
  if (const auto mark = byte_order_mark_of(passage.encoding); bytes.starts_with(mark))
    bytes.remove_prefix(mark.size());
  const std::string text =
      is_utf16(passage.encoding) ? recode(bytes, passage.encoding, Encoding::utf8) : cat(bytes);
  sink.write(write_sheets(SheetBuilder{passage.layout, nullptr}.build(
                              "points", text, settings.skipped_lines + passage.layout.preamble_lines),
                          *format));
  return outcome;
}

}  // namespace proj_ign::points
