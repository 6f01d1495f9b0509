#include "transform/report.h"

#include <nettle/sha2.h>

#include <array>
#include <cstdint>

#include "base/files.h"
#include "base/text.h"
#include "grid/markup.h"
#include "points/text_input.h"

namespace proj_ign {
namespace {

constexpr std::string_view head = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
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
td.line { white-space: nowrap }
td.text { font: 8.5pt/1.6 monospace; width: 38% }
.refused { color: #b3261e; font-weight: bold }
figure { margin: 1em 0 }
figcaption, footer { color: #525e6e; font-size: 9pt }
footer { margin-top: 2em }
svg { width: 100%; height: auto; font-size: 11px }
</style>
)";

std::string text(std::string_view any) { return xml_text(as_utf8(any)); }

std::string refusals_of(const Report& report) {
  if (report.refused == 0) return {};
  std::string html = "<h2>Refused lines</h2>\n<table>\n<thead><tr><th>Line<th>Cause<th>Text</thead>\n";
  for (const Report::Refused& row : report.refusals) {
    html += cat("<tr><td class=line>", row.line, "<td>", text(row.cause), "<td class=text>", text(row.text),
                '\n');
  }
  html += "</table>\n";
  if (report.refused > report.refusals.size()) {
    html +=
        cat("<p>And ", report.refused - report.refusals.size(), " more, each marked with * in the output.\n");
  }
  return html;
}

}  // namespace

std::string counted(std::size_t count, std::string_view noun) {
  return cat(count, ' ', noun, count == 1 ? "" : "s");
}

std::string html_of(const Report& report) {
  std::string html = cat(head, "<title>", text(report.title), "</title>\n<h1>", text(report.title),
                         "</h1>\n<p>", counted(report.converted, "point"), " converted, <span",
                         report.refused > 0 ? " class=refused>" : ">", counted(report.refused, "line"),
                         " refused</span>.\n", report.map.figure());
  for (const Report::Section& section : report.sections) {
    html += cat("<h2>", text(section.title), "</h2>\n<table>\n");
    for (const auto& [name, value] : section.facts)
      html += cat("<tr><th scope=row>", text(name), "<td>", text(value), '\n');
    html += "</table>\n";
  }
  return cat(html, refusals_of(report), "<footer>Made by proj-ign ", PROJ_IGN_VERSION,
             ", which is independent of IGN.</footer>\n</html>\n");
}

std::string sha256_of(const std::filesystem::path& file) {
  const std::string bytes = read_file(file, std::size_t{1} << 30U);
  sha256_ctx context{};
  sha256_init(&context);
  sha256_update(&context, bytes.size(), reinterpret_cast<const std::uint8_t*>(bytes.data()));
  std::array<std::uint8_t, SHA256_DIGEST_SIZE> digest{};
  sha256_digest(&context, digest.size(), digest.data());
  constexpr std::string_view digits = "0123456789abcdef";
  std::string hex;
  for (const std::uint8_t byte : digest) hex += cat(digits[byte >> 4U], digits[byte & 15U]);
  return hex;
}

}  // namespace proj_ign
