#include "points/sheets/xlsx_reader.h"

#include <algorithm>
#include <filesystem>

#include "base/wording.h"
#include "points/sheets/dates.h"
#include "points/sheets/formulas.h"

namespace proj_ign::points {
namespace {

using Type = SheetCell::Type;

/// Of the element `si` or `is` that has just started, without its phonetic runs.
std::string rich_text(PartReader& events) {
  std::string text;
  for (const std::size_t own = events.depth(); const PartEvent* event = events.next();) {
    if (events.depth() < own) break;
    if (event->kind == PartEvent::Kind::start && event->name != "r")
      events.finish_element(event->name == "t" ? &text : nullptr);
  }
  // Excel's own escapes, for a carriage return and for the start of such an escape.
  for (std::size_t at = 0; (at = text.find("_x00", at)) != npos; ++at) {
    for (const auto& [escape, letter] : {std::pair{"_x000D_", "\r"}, {"_x005F_", "_"}}) {
      if (text.compare(at, 7, escape) == 0) text.replace(at, 7, letter);
    }
  }
  return text;
}

Type type_of_format(std::size_t id, std::string_view code) {
  if (code.empty())
    return (id >= 14 && id <= 17) || id == 22                 ? Type::date
           : (id >= 18 && id <= 21) || (id >= 45 && id <= 47) ? Type::time
                                                              : Type::number;
  std::string letters;
  for (std::size_t at = 0; at < code.size(); ++at) {
    const bool is_duration = code[at] == '[' && code.substr(at + 1).find_first_of("hHmMsS") == 0 &&
                             code.substr(at, 4).find(']') != npos;
    if (code[at] == '"' || (code[at] == '[' && !is_duration)) {
      at = std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
    } else if (code[at] == '\\' || code[at] == '_' || code[at] == '*') {
      ++at;
    } else {
      letters += code[at];
    }
  }
  letters = lower(letters);
  if (letters.find('y') != npos || letters.find("dd") != npos || letters.find("d/") != npos)
    return Type::date;
  return letters.find('h') != npos || letters.find("ss") != npos ? Type::time : Type::number;
}

std::vector<Type> types_of_styles(const Package& package, const std::string& part) {
  std::map<std::size_t, std::string> codes;
  std::vector<Type> types;
  std::string list;
  package.for_each_element(part, [&](const PartEvent& element, PartReader& events) {
    if (events.depth() == 2) list = element.name;
    const std::size_t id = count_in(element.attribute("numFmtId"), 0);
    if (list == "numFmts" && codes.size() < UINT16_MAX)
      codes[id] = element.attribute("formatCode").value_or("").substr(0, 256);
    if (list == "cellXfs" && element.name == "xf")
      types.push_back(type_of_format(id, codes.contains(id) ? codes[id] : ""));
  });
  return types;
}

class XlsxReader final : public SheetReader {
 public:
  explicit XlsxReader(XlsxWorkbook& workbook) : workbook_{workbook} {}

  std::optional<Sheet> next_sheet() override {
    events_.reset();
    number_ = 0;
    while (next_sheet_ < workbook_.sheets.size() && workbook_.sheets[next_sheet_].name.empty()) ++next_sheet_;
    if (next_sheet_ == workbook_.sheets.size()) return std::nullopt;
    events_ = workbook_.package.events_of(workbook_.sheets[next_sheet_].name);
    return workbook_.sheets[next_sheet_++].sheet;
  }

  bool next_row(SheetRow& row) override {
    constexpr std::size_t row_depth = 3;
    const PartEvent* event = nullptr;
    while ((event = events_->next()) != nullptr &&
           (event->kind != PartEvent::Kind::start || events_->depth() != row_depth || event->name != "row")) {
    }
    if (event == nullptr) return false;
    row.sheet = next_sheet_ - 1;
    row.number = count_in(event->attribute("r"), number_ + 1);
    if (row.number <= std::exchange(number_, row.number)) refuse_damaged(tr("its cells are not in order"));
    row.cells.clear();
    row.cells.reserve(cells_);
    while ((event = events_->next()) != nullptr && events_->depth() >= row_depth) {
      if (event->kind != PartEvent::Kind::start) continue;
      event->name == "c" ? read_cell(*event, row) : void(events_->finish_element());
    }
    cells_ = row.cells.size();
    return true;
  }

 private:
  void read_cell(const PartEvent& start, SheetRow& row) {
    const std::size_t next = row.cells.empty() ? 0 : row.cells.back().column + 1;
    SheetCell& cell = row.cells.emplace_back();
    cell.column = column_of_reference(start.attribute("r").value_or("")).value_or(next);
    if (cell.column < next) refuse_damaged(tr("its cells are not in order"));
    if (cell.column >= max_sheet_columns) refuse_sheet_size();
    cell.begin = start.offset;
    const std::string type{start.attribute("t").value_or("n")};
    const std::size_t style = count_in(start.attribute("s"), 0);
    for (const std::size_t own = events_->depth(); const PartEvent* event = events_->next();) {
      cell.end = event->end;
      if (events_->depth() < own) break;
      if (event->kind != PartEvent::Kind::start) continue;
      if (event->name == "v") {
        cell.value_begin = event->offset;
        cell.value_end = events_->finish_element(&cell.text);
      } else if (event->name == "f") {
        const auto kind = event->attribute("t");
        const bool has_range = event->attribute("ref").value_or("").find(':') != npos;
        cell.detail = kind == "shared" ? std::int64_t(count_in(event->attribute("si"), 0)) + 1 : 0;
        // The range of an array comes before its formula.
        cell.formula = kind != "shared" && has_range ? cat(event->attribute("ref").value_or(""), ' ') : "";
        if (!cell.formula->empty()) cell.detail = array_formula;
        events_->finish_element(&*cell.formula);
      } else if (event->name == "is") {
        cell.text = rich_text(*events_);
      } else {
        events_->finish_element();
      }
    }
    if (cell.text.empty() && type != "str") cell.value_end = cell.value_begin;
    if (!cell.text.empty())
      give_type(cell, type, style < workbook_.types.size() ? workbook_.types[style] : Type::number);
  }

  void give_type(SheetCell& cell, const std::string& type, Type of_style) {
    if (type == "s") cell.text = workbook_.strings.at(count_in(cell.text, SIZE_MAX));
    if (type == "b") cell.text = cell.text == "0" ? "FALSE" : "TRUE";
    cell.type = type == "b"   ? Type::boolean
                : type == "d" ? Type::date
                : type == "n" ? Type::number
                              : Type::text;
    const auto days =
        cell.type == Type::number && of_style != Type::number ? parse_number(cell.text) : std::nullopt;
    if (!days) return;
    const auto date = of_style == Type::date ? date_text(*days + workbook_.first_day) : std::nullopt;
    cell.text = date.value_or(time_text(*days));
    cell.type = date ? Type::date : Type::time;
  }

  XlsxWorkbook& workbook_;
  std::size_t next_sheet_ = 0;
  std::unique_ptr<PartReader> events_;
  std::size_t number_ = 0;
  std::size_t cells_ = 0;
};

}  // namespace

std::string relationships_part(const std::string& part) {
  const std::size_t name = part.rfind('/') + 1;
  return cat(part.substr(0, name), "_rels/", part.substr(name), ".rels");
}

std::vector<Relationship> relationships_of(const Package& package, const std::string& part) {
  constexpr std::size_t max_links = 100'000;
  std::vector<Relationship> links;
  if (package.find(relationships_part(part)) == nullptr) return links;
  package.for_each_element(relationships_part(part), [&](const PartEvent& element, PartReader& events) {
    const std::string_view type = element.attribute("Type").value_or("");
    const std::string_view target = element.attribute("Target").value_or("").substr(0, 1024);
    if (element.name != "Relationship" || element.attribute("TargetMode") == "External" ||
        links.size() == max_links)
      return;
    const std::filesystem::path path =
        target.starts_with('/') ? cat(target.substr(1)) : cat(part.substr(0, part.rfind('/') + 1), target);
    links.push_back({cat(element.attribute("Id").value_or("").substr(0, 256)),
                     cat(type.substr(type.rfind('/') + 1, 256)), path.lexically_normal().generic_string(),
                     element.offset});
    links.back().end = events.finish_element();
  });
  return links;
}

void SharedStrings::add(std::string_view text) {
  if (count_++ % page_size == 0) page_starts_.push_back(texts_.size());
  texts_.append(text);
  texts_.append({"\0", 1});
}

std::string_view SharedStrings::at(std::size_t rank) {
  if (rank >= count_) refuse_damaged(tr("a cell refers to a text that the workbook does not have"));
  const std::size_t number = rank / page_size;
  const std::uint64_t size =
      (number + 1 < page_starts_.size() ? page_starts_[number + 1] : texts_.size()) - page_starts_[number];
  // Long pages share one place.
  Page& page = pages_.at(size > UINT16_MAX ? 0 : number % pages_.size());
  if (page.rank != number) page = {number, texts_.part(page_starts_[number], size)};
  const char* text = page.bytes.data();
  for (std::size_t i = 0; i < rank % page_size; ++i) text += std::strlen(text) + 1;
  return text;
}

XlsxWorkbook::XlsxWorkbook(const Package& its_package, std::string its_part)
    : package{its_package}, part{std::move(its_part)}, links{relationships_of(package, part)} {
  package.for_each_element(part, [&](const PartEvent& element, PartReader& events) {
    const std::string_view name = element.name;
    if (events.depth() == 1) prefix = element.prefix;
    if (name == "workbookPr" &&
        (element.attribute("date1904") == "1" || element.attribute("date1904") == "true"))
      first_day = days_in("1904-01-01", true);
    if (name == "calcPr" || name == "definedNames" || name == "externalReferences" ||
        name == "functionGroups") {
      const auto begin = name == "calcPr" ? std::optional{element.offset} : std::nullopt;
      settings_end = events.finish_element();
      settings_begin = begin.value_or(settings_end);
    }
    if (name != "sheets") return;
    for (const std::size_t own = events.depth(); const PartEvent* event = events.next();) {
      settings_begin = settings_end = event->end;
      if (events.depth() < own) break;
      if (event->kind != PartEvent::Kind::start || sheets.size() > links.size()) continue;
      const auto link = std::ranges::find(links, event->attribute("id").value_or(""), &Relationship::id);
      if (link == links.end())
        refuse_damaged(
            tr("its part {name} is missing", {{"name", excerpt(event->attribute("name").value_or(""))}}));
      sheets.push_back({{cat(first_characters(event->attribute("name").value_or(""), 256)),
                         event->attribute("state").value_or("visible") != "visible"},
                        link->type == "worksheet" ? link->part : ""});
    }
  });
  for (const Relationship& link : links) {
    if (package.find(link.part) == nullptr) continue;
    if (link.type == "styles") types = types_of_styles(package, link.part);
    if (link.type != "sharedStrings") continue;
    package.for_each_element(link.part, [&](const PartEvent& element, PartReader& events) {
      if (element.name == "si") strings.add(rich_text(events));
    });
  }
}

std::unique_ptr<SheetReader> xlsx_reader(XlsxWorkbook& workbook) {
  return std::make_unique<XlsxReader>(workbook);
}

}  // namespace proj_ign::points
