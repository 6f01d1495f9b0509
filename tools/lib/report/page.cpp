#include "report/page.h"

#include "base/language.h"
#include "base/message.h"
#include "report/markup.h"

namespace proj_ign::report {
namespace {

constexpr std::string_view head = R"(<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
@page { margin: 16mm }
body { font: 10pt/1.4 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 178mm; margin: 2em auto; padding: 0 1em }
@media print { body { margin: 0; padding: 0 } }
h1 { font-size: 15pt; margin: 0; overflow-wrap: anywhere }
h2 { font-size: 11pt; margin: 1.4em 0 .3em; break-after: avoid }
table { border-collapse: collapse; width: 100% }
th, td { text-align: left; vertical-align: top; padding: .2em .8em .2em 0; border-top: 1px solid #d5dae0 }
td { overflow-wrap: anywhere }
th[scope=row] { width: 9em; font-weight: normal; color: #525e6e }
tr, figure { break-inside: avoid }
td:first-child { white-space: nowrap }
.numbers { font-size: 8pt; font-variant-numeric: tabular-nums }
.numbers :is(th, td) + * { text-align: right; padding: .2em 0 .2em .6em }
.numbers td + td { white-space: nowrap }
.numbers td:first-child { white-space: normal; min-width: 4em }
.compact { font-size: 7.5pt; line-height: 1.2; table-layout: fixed }
.compact td:first-child { white-space: normal }
hr { border: 0; margin: 0; break-after: page }
.blanks { margin-top: 2em; table-layout: fixed; break-inside: avoid }
.blanks td { height: 20mm; border: 1px solid #d5dae0 }
.blanks th { border: 0 }
.refused { color: #b3261e; font-weight: bold }
figure { margin: 1em 0 }
figcaption, footer { color: #525e6e; font-size: 9pt }
footer { margin-top: 2em }
svg { width: 100%; height: auto }
</style>
)";

}  // namespace

Page::Page(std::string_view title)
    : html_{cat("<!DOCTYPE html>\n<html lang=\"", language_spoken(), "\">\n", head, "<title>",
                xml_text(title), "</title>\n<h1>", xml_text(title), "</h1>\n")} {}

void Page::heading(std::string_view text) { html_ += cat("<h2>", xml_text(text), "</h2>\n"); }

void Page::paragraph(std::string_view text, bool is_warning) {
  html_ += cat(is_warning ? "<p class=refused>" : "<p>", xml_text(text), "</p>\n");
}

void Page::figure(const Drawing& drawing, std::string_view caption) {
  html_ += cat("<figure>", to_svg(drawing), "<figcaption>", xml_text(caption), "</figcaption></figure>\n");
}

void Page::facts(const std::vector<Row>& rows) {
  html_ += "<table>\n";
  for (const Row& row : rows)
    html_ += cat("<tr><th scope=row>", xml_text(row.at(0)), "<td>", xml_text(row.at(1)), '\n');
  html_ += "</table>\n";
}

void Page::table(const Row& headings, const std::vector<Row>& rows) { add_table("<table>", headings, rows); }

void Page::table_of_numbers(const Row& headings, const std::vector<Row>& rows) {
  add_table("<table class=numbers>", headings, rows);
}

void Page::compact_table(const Row& headings, const std::vector<int>& widths, const std::vector<Row>& rows) {
  std::string tag = "<table class=compact>";
  for (const int width : widths) tag += cat("<col style=\"width: ", width, "%\">");
  add_table(tag, headings, rows);
}

void Page::new_page() { html_ += "<hr>\n"; }

void Page::blanks(const Row& headings) {
  add_table("<table class=blanks>", headings, {Row(headings.size())});
}

void Page::add_table(std::string_view tag, const Row& headings, const std::vector<Row>& rows) {
  html_ += cat(tag, "\n<thead><tr>");
  for (const std::string& name : headings) html_ += "<th>" + xml_text(name);
  html_ += "</thead>\n";
  for (const Row& row : rows) {
    html_ += "<tr>";
    for (const std::string& cell : row) html_ += "<td>" + xml_text(cell);
    html_ += '\n';
  }
  html_ += "</table>\n";
}

std::string Page::html() const {
  return cat(html_, "<footer>",
             xml_text(tr("Made by proj-ign {version}, which is independent of IGN.",
                         {{"version", PROJ_IGN_VERSION}})),
             "</footer>\n</html>\n");
}

}  // namespace proj_ign::report
