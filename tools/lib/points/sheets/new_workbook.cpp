#include "points/sheets/new_workbook.h"

#include <algorithm>

#include "base/error.h"
#include "base/wording.h"
#include "points/sheets/dates.h"
#include "points/sheets/formulas.h"
#include "points/sheets/workbook_limits.h"

namespace proj_ign::points {
namespace {

using Type = SheetCell::Type;

constexpr std::string_view declaration = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
constexpr std::string_view schemas = "http://schemas.openxmlformats.org/";

constexpr std::string_view ods_start = R"(<office:document-content office:version="1.2"
 xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
 xmlns:style="urn:oasis:names:tc:opendocument:xmlns:style:1.0"
 xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0"
 xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0"><office:automatic-styles>
<style:style style:name="hidden" style:family="table"><style:table-properties table:display="false"/></style:style>
</office:automatic-styles><office:body><office:spreadsheet>)";

/// For any value, then a date, a date with its time, and a duration.
constexpr std::string_view xlsx_styles =
    R"(<fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0"/></cellStyleXfs><cellXfs count="4"><xf numFmtId="0"/>
<xf numFmtId="14" applyNumberFormat="1"/><xf numFmtId="22" applyNumberFormat="1"/>
<xf numFmtId="46" applyNumberFormat="1"/></cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>)";

[[noreturn]] void refuse_size() { throw DataError{tr("this is too much for a workbook: write a .csv file")}; }

std::string root_tag(std::string_view name) {
  return cat('<', name, " xmlns=\"", schemas, "spreadsheetml/2006/main\"");
}

std::string link(std::string_view id, std::string_view type, std::string_view target) {
  return cat("<Relationship Id=\"", id, "\" Type=\"", schemas, "officeDocument/2006/relationships/", type,
             "\" Target=\"", target, "\"/>");
}

std::string links(std::string_view all) {
  return cat("<Relationships xmlns=\"", schemas, "package/2006/relationships\">", all, "</Relationships>");
}

std::string content_type(std::string_view part, std::string_view type) {
  return cat("<Override PartName=\"/xl/", part,
             "\" ContentType=\"application/vnd.openxmlformats-officedocument.spreadsheetml.", type,
             "+xml\"/>");
}

std::string new_xlsx_cell(const SheetCell& cell, std::size_t row) {
  constexpr std::size_t longest_text = 32'767;
  if (cell.text.size() > longest_text && character_count(cell.text) > longest_text) refuse_size();
  XmlTag tag{cat("<c r=\"", column_letters(cell.column), row, "\"/>")};
  if (cell.type == Type::text || cell.type == Type::number)
    return xlsx_cell(std::move(tag), cell.text, cell.type == Type::number);
  if (cell.type == Type::boolean) {
    tag.add("t", "b");
    return xlsx_cell(std::move(tag), cell.text == "TRUE" ? "1" : "0", true);
  }
  tag.add("s", cell.type == Type::time ? "3" : cell.text.find('T') != npos ? "2" : "1");
  return xlsx_cell(std::move(tag), shortest(days_in(cell.text, cell.type == Type::date)), true);
}

/// Runs of blanks would otherwise count as one space.
std::string ods_paragraph(std::string_view text) {
  std::string xml = "<text:p>";
  xml.reserve(text.size() + 20);
  for (std::size_t at = 0; at < text.size();) {
    std::size_t end = at;
    const auto is_lone_space = [&](std::size_t i) {
      return text[i] == ' ' && i > 0 && static_cast<unsigned char>(text[i - 1]) > ' ';
    };
    while (end < text.size() && (static_cast<unsigned char>(text[end]) > ' ' || is_lone_space(end))) ++end;
    xml += xml_escaped(text.substr(at, end - at));
    if (end < text.size() && text[end] != '\r')
      xml += text[end] == '\n' ? "</text:p><text:p>" : text[end] == '\t' ? "<text:tab/>" : "<text:s/>";
    at = end + 1;
  }
  return std::move(xml += "</text:p>");
}

}  // namespace

std::string xlsx_cell(XmlTag tag, std::string_view text, bool is_number) {
  const std::string prefix{tag.prefix()};
  if (text.empty()) return tag.around("");
  if (is_number) return tag.around(cat('<', prefix, "v>", text, "</", prefix, "v>"));
  tag.add("t", "inlineStr");
  std::string xml = xml_escaped(text);
  // Excel would read _x0041_ as "A".
  for (std::size_t at = 0; (at = xml.find("_x", at)) != npos; at += 2) {
    if (xml.find('_', at + 1) != at + 6) continue;
    xml.insert(at + 1, "x005F_");
    at += 5;
  }
  return tag.around(cat('<', prefix, "is><", prefix, trim(text) == text ? "t>" : "t xml:space=\"preserve\">",
                        xml, "</", prefix, "t></", prefix, "is>"));
}

std::string ods_cell(XmlTag tag, std::string_view others, const SheetCell& cell) {
  if (cell.text.empty()) return tag.around(others);
  tag.add("office:value-type",
          std::array{"string", "float", "boolean", "date", "time"}.at(static_cast<std::size_t>(cell.type)));
  if (cell.type == Type::number) tag.add("office:value", cell.text);
  if (cell.type == Type::boolean) tag.add("office:boolean-value", lower(cell.text));
  if (cell.type == Type::date) tag.add("office:date-value", cell.text);
  if (cell.type == Type::time) {
    const auto parts = split(cell.text, "-:");
    tag.add("office:time-value",
            cat(cell.text[0] == '-' ? "-PT" : "PT", parts.at(0), 'H', parts.at(1), 'M', parts.at(2), 'S'));
  }
  return tag.around(ods_paragraph(cell.text).insert(0, others));
}

NewWorkbook::NewWorkbook(bool is_ods) : is_ods_{is_ods} {
  if (!is_ods) return;
  archive_.begin("mimetype", false);
  archive_.write(ods_type);
  add_part(
      "META-INF/manifest.xml",
      cat(R"(<manifest:manifest xmlns:manifest="urn:oasis:names:tc:opendocument:xmlns:manifest:1.0" manifest:version="1.2">)",
          R"(<manifest:file-entry manifest:full-path="/" manifest:media-type=")", ods_type, R"("/>)",
          R"(<manifest:file-entry manifest:full-path="content.xml" manifest:media-type="text/xml"/></manifest:manifest>)"));
  add_part("content.xml", ods_start);
}

void NewWorkbook::add_part(const std::string& name, std::string_view xml) {
  archive_.begin(name);
  archive_.write(cat(declaration, xml));
}

void NewWorkbook::end_sheet() {
  if (sheets_.empty()) return;
  archive_.write(!is_ods_        ? "</sheetData></worksheet>"
                 : last_row_ > 0 ? "</table:table>"
                                 : "<table:table-row><table:table-cell/></table:table-row></table:table>");
  last_row_ = 0;
}

void NewWorkbook::add_sheet(const Sheet& sheet) {
  end_sheet();
  // These are Excel's rules.
  constexpr std::size_t longest_name = 31;
  std::string name{first_characters(sheet.name.empty() ? "points" : sheet.name, longest_name)};
  std::ranges::replace_if(
      name, [](char letter) { return std::string_view{"[]:*?/\\"}.find(letter) != npos; }, '_');
  if (std::ranges::count(sheets_, name, &Sheet::name) > 0)
    name = cat(first_characters(name, longest_name - 6), ' ', sheets_.size() + 1);
  sheets_.push_back({name, sheet.is_hidden});
  if (!is_ods_)
    return add_part(cat("xl/worksheets/sheet", sheets_.size(), ".xml"),
                    root_tag("worksheet") + "><sheetData>");
  archive_.write(cat("<table:table table:name=\"", xml_escaped(name),
                     sheet.is_hidden ? R"(" table:style-name="hidden">)" : "\">", "<table:table-column/>"));
}

void NewWorkbook::add_row(std::size_t number, std::span<const SheetCell> cells) {
  constexpr std::size_t max_rows = 1'048'576;
  if (cells.empty()) return;
  if (number > max_rows || cells.back().column >= max_sheet_columns) refuse_size();
  const std::size_t gap = number - std::exchange(last_row_, number) - 1;
  std::string xml = !is_ods_ ? cat("<row r=\"", number, "\">") : "<table:table-row>";
  if (is_ods_ && gap > 0)
    xml.insert(0, cat("<table:table-row table:number-rows-repeated=\"", gap,
                      "\"><table:table-cell/></table:table-row>"));
  for (std::size_t next = 0; const SheetCell& cell : cells) {
    if (is_ods_ && cell.column > next)
      xml += cat("<table:table-cell table:number-columns-repeated=\"", cell.column - next, "\"/>");
    xml += is_ods_ ? ods_cell(XmlTag{"<table:table-cell/>"}, "", cell) : new_xlsx_cell(cell, number);
    next = cell.column + 1;
  }
  archive_.write(xml + (is_ods_ ? "</table:table-row>" : "</row>"));
}

void NewWorkbook::add_xlsx_parts() {
  std::string types = content_type("workbook.xml", "sheet.main") + content_type("styles.xml", "styles");
  std::string targets = link("styles", "styles", "styles.xml");
  std::string names;
  for (std::size_t number = 1; const Sheet& sheet : sheets_) {
    const std::string part = cat("worksheets/sheet", number, ".xml");
    types += content_type(part, "worksheet");
    targets += link(cat("rId", number), "worksheet", part);
    names += cat("<sheet name=\"", xml_escaped(sheet.name), "\" sheetId=\"", number,
                 sheet.is_hidden ? R"(" state="hidden)" : "", "\" r:id=\"rId", number, "\"/>");
    ++number;
  }
  const auto active = std::ranges::find(sheets_, false, &Sheet::is_hidden) - sheets_.begin();
  add_part("xl/workbook.xml",
           cat(root_tag("workbook"), " xmlns:r=\"", schemas,
               "officeDocument/2006/relationships\"><bookViews><workbookView activeTab=\"",
               active % std::ssize(sheets_), "\"/></bookViews><sheets>", names, "</sheets></workbook>"));
  add_part("xl/styles.xml", cat(root_tag("styleSheet"), '>', xlsx_styles));
  add_part("xl/_rels/workbook.xml.rels", links(targets));
  add_part("_rels/.rels", links(link("rId1", "officeDocument", "xl/workbook.xml")));
  add_part(
      "[Content_Types].xml",
      cat("<Types xmlns=\"", schemas, "package/2006/content-types\">",
          R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)",
          types, "</Types>"));
}

void NewWorkbook::write(Sink& sink) {
  end_sheet();
  is_ods_ ? archive_.write("</office:spreadsheet></office:body></office:document-content>")
          : add_xlsx_parts();
  const Spool& bytes = archive_.finish();
  bytes.copy(0, bytes.size(), [&](std::string_view part) { sink.write(part); });
}

}  // namespace proj_ign::points
