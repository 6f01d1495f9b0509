// Any bytes, as a file that is read as sheets, or as the main part of a workbook.
#pragma once

#include <string>

#include "base/error.h"
#include "files/zip.h"
#include "points/sheets/any_file.h"

namespace proj_ign::points::test {

inline std::string zipped(const std::vector<std::pair<std::string, std::string_view>>& members) {
  ZipWriter archive;
  for (const auto& [name, bytes] : members) {
    archive.begin(name);
    archive.write(bytes);
  }
  const Spool& bytes = archive.finish();
  return bytes.part(0, bytes.size());
}

/// A worksheet becomes an .xlsx, and the content of a spreadsheet an .ods. Anything else stays as it is.
inline std::string as_file(std::string_view part) {
  if (part.starts_with("<office"))
    return zipped({{"mimetype", "application/vnd.oasis.opendocument.spreadsheet"}, {"content.xml", part}});
  if (!part.starts_with("<worksheet")) return std::string{part};
  return zipped(
      {{"xl/workbook.xml", R"(<workbook><sheets><sheet name="a" id="1"/></sheets></workbook>)"},
       {"xl/_rels/workbook.xml.rels",
        R"(<r><Relationship Id="1" Type="worksheet" Target="a.xml"/><Relationship Id="2" Type="sharedStrings" Target="s.xml"/></r>)"},
       {"xl/s.xml", "<sst><si><t>X_L2E</t></si><si><r><t>Y_</t></r><r><t>L2E</t></r></si></sst>"},
       {"xl/a.xml", part}});
}

/// From Lambert II étendu to Lambert-93. Empty if the file is refused.
inline std::string converted_file(std::string_view bytes, const std::optional<std::string>& output,
                                  bool appends = false) {
  MemorySource source{"f", bytes};
  MemorySink sink;
  Observer observer;
  route::Elsewhere nowhere;
  try {
    convert_any({.from = "27572", .to = "2154", .appends = appends, .has_report = true}, source, sink, output,
                observer, nowhere);
  } catch (const DataError&) {
    return "";
  } catch (const UsageError&) {
    return "";
  }
  return sink.bytes;
}

}  // namespace proj_ign::points::test
