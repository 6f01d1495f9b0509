#include "datasets/mapinfo/mif_header.h"

#include "base/encoding.h"

namespace proj_ign::datasets::mapinfo {
namespace {

bool starts_clause(const MifWords& words) {
  return words.word().empty() || words.is("version") || words.is("charset") || words.is("delimiter") ||
         words.is("unique") || words.is("index") || words.is("transform") || words.is("columns") ||
         words.is("description") || words.is("coordsys") || words.is("data");
}

MifColumn read_column(MifWords& words, std::size_t index) {
  MifColumn column{{.name = as_utf8(words.word()), .index = index}};
  words.next();
  column.type = lower(words.word());
  if (column.type.empty()) words.refuse_word();
  column.field.is_integer = column.type.ends_with("int") || column.type == "integer";
  words.next();
  if (!words.skip("(")) return column;
  column.width = words.take_number();
  if (words.is_number()) column.decimals = words.take_number();
  if (!words.skip(")")) words.refuse_word();
  return column;
}

}  // namespace

MifHeader read_mif_header(MifWords& words, const std::filesystem::path& path) {
  MifHeader header;
  std::vector<std::size_t> keys;
  while (!words.skip("data")) {
    const std::uint64_t start = words.offset();
    if (words.word().empty() && !header.coordsys.empty()) break;  // a header alone still defines a system
    if (words.word().empty()) words.refuse_word();
    if (words.skip("coordsys")) {
      while (!starts_clause(words)) words.next();
      header.coordsys_start = start;
      header.coordsys_end = words.last_end();
      if (header.coordsys_end - start > max_token_bytes) refuse_token();
      header.coordsys = SourceFile{path}.at(start, header.coordsys_end - start);
    } else if (words.skip("delimiter")) {
      if (words.word().size() < 3) words.refuse_word();
      header.delimiter = words.word() == R"("\t")" ? '\t' : words.word()[1];
      words.next();
    } else if (words.skip("unique")) {
      while (words.is_number()) keys.push_back(words.take_count());
    } else if (words.skip("transform")) {
      header.transform = {words.take_number(), words.take_number(), words.take_number(), words.take_number()};
    } else if (words.skip("columns")) {
      if (header.coordsys.empty()) header.coordsys_start = header.coordsys_end = start;
      for (std::size_t count = words.take_count(); count > 0; --count)
        header.columns.push_back(read_column(words, header.columns.size()));
    } else {
      words.next();
    }
  }
  for (const std::size_t key : keys) {
    if (key >= 1 && key <= header.columns.size()) header.columns[key - 1].field.is_key = true;
  }
  return header;
}

bool MidRows::next() {
  for (std::size_t most = 1024;; most = std::min(4 * most, max_token_bytes + 2)) {
    const std::string_view text = file_.from(offset_, most);
    if (text.empty()) return false;
    const bool is_last = offset_ + text.size() == file_.size();
    cells_.clear();
    std::size_t start = 0;
    bool is_quoted = false;
    for (std::size_t i = 0; i + (is_last ? 0 : 2) <= text.size(); ++i) {
      const char letter = i < text.size() ? text[i] : '\n';
      if (letter == '"' && (is_quoted || text[start] == '"')) is_quoted = !is_quoted;
      const bool ends_row = letter == '\n' || letter == '\r';
      if ((is_quoted && i < text.size()) || (letter != delimiter_ && !ends_row)) continue;
      const std::size_t quotes = i >= start + 2 && text[start] == '"' ? 1 : 0;
      cells_.push_back({text.substr(start + quotes, i - start - 2 * quotes), offset_ + start + quotes});
      start = i + 1;
      if (!ends_row) continue;
      if (i > max_token_bytes) refuse_token();
      length_ = text.substr(0, i) == "\x1A" ? 0 : i;
      offset_ += i + (text.substr(i).starts_with("\r\n") ? 2 : 1);
      return true;
    }
    if (most > max_token_bytes) refuse_token();
  }
}

}  // namespace proj_ign::datasets::mapinfo
