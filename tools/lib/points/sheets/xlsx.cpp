// Edits an Excel workbook in place.
#include <algorithm>

#include "base/wording.h"
#include "files/xml_tag.h"
#include "points/sheets/formulas.h"
#include "points/sheets/new_workbook.h"
#include "points/sheets/sheet_text.h"
#include "points/sheets/xlsx_reader.h"

namespace proj_ign::points {
namespace {

enum XlsxEdit : std::uint8_t {
  to_number = 1,
  to_text,
  new_number,
  new_text,
  of_formula,
  to_stored_value,
  of_dimension,
  of_settings,
  of_table_column
};

/// The content of a cell, less its value or its formula.
std::string without_child(const XmlTag& cell, char name) {
  std::string content{cell.content()};
  const std::string full = cat(cell.prefix(), name);
  const std::size_t begin = content.find('<' + full);
  if (begin == npos) return content;
  const XmlTag child{std::string_view{content}.substr(begin)};
  const std::size_t end = child.text().ends_with("/>")
                              ? begin + child.size()
                              : content.find('>', content.find("</" + full, begin)) + 1;
  return content.erase(begin, end - begin);
}

class XlsxFile final : public SheetFile {
 public:
  XlsxFile(Package package, const std::string& part, bool has_macros)
      : SheetFile{{tr("an Excel workbook"), has_macros ? ".xlsm .xltm" : ".xlsx .xltx", true}},
        package_{std::move(package)},
        workbook_{package_, part},
        sheets_(workbook_.sheets.size()) {}

  std::unique_ptr<SheetReader> reader() override { return xlsx_reader(workbook_); }

  void change(const SheetRow& row, std::span<const CellChange> changes, bool is_above_points) override {
    SheetState& sheet = sheets_.at(row.sheet);
    if (sheet.edits == nullptr) start_sheet(row.sheet);
    std::erase_if(sheet.arrays, [&](const Array& array) { return array.last_row < row.number; });
    auto change = changes.begin();
    const auto add_cells_before = [&](std::size_t column, std::uint64_t offset) {
      for (; change != changes.end() && change->column < column; ++change) {
        sheet.edits->add({offset, offset, change->is_number ? new_number : new_text,
                          cat(column_letters(change->column), row.number, ' ', change->text)});
        sheet.last_column = std::max(sheet.last_column, change->column);
      }
    };
    sheet.has_changes = sheet.has_changes || !changes.empty();
    for (const SheetCell& cell : row.cells) {
      add_cells_before(cell.column, cell.begin);
      const CellChange* own = change != changes.end() && change->column == cell.column ? &*change++ : nullptr;
      // A column of a table must have a name.
      if (own != nullptr && is_above_points && own->text.empty() && !sheet.tables.empty()) own = nullptr;
      if (own != nullptr && is_above_points) sheet.headings.emplace(cell.text, own->text);
      own != nullptr ? replace(row, cell, *own) : keep(row, cell);
    }
    add_cells_before(SIZE_MAX, row.cells.back().end);
  }

  std::vector<Note> write(Sink& sink, const Passage& /*passage*/) override {
    std::vector<std::string> names;
    for (const XlsxWorkbook::Part& each : workbook_.sheets) names.push_back(each.sheet.name);
    formulas_.settle(names);
    for (const SheetState& sheet : sheets_) rename_table_columns(sheet);
    for (std::size_t rank = 0; rank < sheets_.size(); ++rank) {
      const SheetState& sheet = sheets_[rank];
      const bool has_stale_values = std::ranges::any_of(
          sheet.computed, [&](std::size_t formula) { return formulas_.is_stale(formula); });
      if (!sheet.has_changes && !has_stale_values && (renamed_.empty() || !sheet.uses_tables))
        changes_.erase(workbook_.sheets[rank].name);
    }
    if (formulas_.has_any())
      start_part(workbook_.part).add({workbook_.settings_begin, workbook_.settings_end, of_settings});
    if (formulas_.has_losses()) remove_calculation_chain();
    package_.write(sink, changes_);
    return formulas_.notes();
  }

 private:
  struct SharedFormula {
    std::size_t column;
    std::string text;
    bool is_replaced;
  };
  struct Array {
    std::size_t first_column;
    std::size_t last_column;
    std::size_t last_row;
  };
  struct SheetState {
    Edits* edits = nullptr;
    std::string prefix;
    std::vector<std::string> tables;
    bool has_changes = false;
    bool uses_tables = false;
    std::size_t last_column = 0;
    /// The numbers of the formulas that have a stored value.
    std::set<std::size_t> computed;
    /// The new text of each old one.
    std::map<std::string, std::string> headings;
    std::map<std::int64_t, SharedFormula> shared;
    /// Those that reach the row at hand.
    std::vector<Array> arrays;
  };

  Edits& start_part(const std::string& name, std::size_t sheet = 0) {
    Package::Change& change = changes_[name];
    change.rewrite = [this, sheet](const Edit& edit, std::string_view old) {
      return rewritten(edit, old, sheet);
    };
    return change.edits;
  }

  void start_sheet(std::size_t rank) {
    const std::string& name = workbook_.sheets[rank].name;
    SheetState& sheet = sheets_[rank];
    sheet.edits = &start_part(name, rank);
    for (const Relationship& link : relationships_of(package_, name)) {
      if (link.type == "table") sheet.tables.push_back(link.part);
    }
    for (const auto events = package_.events_of(name); const PartEvent* event = events->next();) {
      if (event->kind != PartEvent::Kind::start) continue;
      sheet.prefix = event->prefix;
      if (event->name == "sheetData") break;
      if (event->name == "dimension") sheet.edits->add({event->offset, event->end, of_dimension});
    }
  }

  void replace(const SheetRow& row, const SheetCell& cell, const CellChange& change) {
    SheetState& sheet = sheets_[row.sheet];
    const std::string& name = workbook_.sheets[row.sheet].sheet.name;
    if (std::ranges::any_of(sheet.arrays, [&](const Array& array) {
          return cell.column >= array.first_column && cell.column <= array.last_column;
        })) {
      throw DatasetError{
          "not_converted",
          tr("the cell {cell} is filled by the array formula of another: paste its values in its place first",
             {{"cell", cat(printable(name), '!', column_letters(cell.column), row.number)}})};
    }
    sheet.edits->add({cell.begin, cell.end, change.is_number ? to_number : to_text, change.text});
    sheet.last_column = std::max(sheet.last_column, cell.column);
    formulas_.add_change({row.sheet, cell.column});
    if (!cell.formula) return;
    formulas_.add_loss(name, cell.column, row.number);
    if (cell.detail > 0 && !cell.formula->empty()) sheet.shared[cell.detail] = {cell.column, "", true};
  }

  void keep(const SheetRow& row, const SheetCell& cell) {
    if (!cell.formula) return;
    SheetState& sheet = sheets_[row.sheet];
    std::string_view formula = *cell.formula;
    std::size_t shift = 0;
    if (cell.detail == array_formula) {
      const std::string_view corner = formula.substr(0, formula.find(' ')).substr(formula.find(':') + 1);
      sheet.arrays.push_back({cell.column, column_of_reference(corner).value_or(0),
                              count_in(corner.substr(corner.find_last_not_of("0123456789") + 1), 0)});
      formula.remove_prefix(formula.find(' '));
    } else if (cell.detail > 0 && !formula.empty()) {
      sheet.shared[cell.detail] = {cell.column, cat(formula), false};
    } else if (const auto first = sheet.shared.find(cell.detail); first != sheet.shared.end()) {
      if (first->second.is_replaced) {
        formulas_.add_loss(workbook_.sheets[row.sheet].sheet.name, cell.column, row.number);
        return sheet.edits->add({cell.begin, cell.end, to_stored_value});
      }
      formula = cell.column >= first->second.column ? std::string_view{first->second.text} : "INDIRECT()";
      shift = cell.column - first->second.column;
    }
    const std::size_t number = formulas_.add({row.sheet, cell.column}, formula, false, shift);
    sheet.uses_tables = sheet.uses_tables || formula.find('[') != npos;
    if (cell.value_begin != cell.value_end) sheet.computed.insert(number);
    sheet.edits->add({cell.begin, cell.end, of_formula, cat(number)});
  }

  /// Excel finds a workbook damaged if the columns of a table are not named as its headings are.
  void rename_table_columns(const SheetState& sheet) {
    for (const std::string& part : sheet.headings.empty() ? std::vector<std::string>{} : sheet.tables) {
      std::string table;
      std::vector<Edit> edits;
      const std::size_t before = renamed_.size();
      package_.for_each_element(part, [&](const PartEvent& element, PartReader& events) {
        if (events.depth() == 1) table = element.attribute("displayName").value_or("");
        if (element.name != "tableColumn") return;
        const auto heading = sheet.headings.find(cat(element.attribute("name").value_or("")));
        if (heading != sheet.headings.end()) renamed_.push_back({table, heading->first, heading->second});
        Edit& edit = edits.emplace_back(
            Edit{element.offset, 0, of_table_column,
                 heading != sheet.headings.end() ? std::string_view{heading->second} : ""});
        edit.end = events.finish_element();
      });
      for (const Edit& edit : renamed_.size() > before ? edits : std::vector<Edit>{})
        start_part(part).add(edit);
    }
  }

  /// It lists the cells that have formulas. Excel makes it again.
  void remove_calculation_chain() {
    const auto link = std::ranges::find(workbook_.links, "calcChain", &Relationship::type);
    if (link == workbook_.links.end()) return;
    changes_[link->part].is_removed = true;
    start_part(relationships_part(workbook_.part)).add({link->begin, link->end});
    const std::string types = "[Content_Types].xml";
    package_.for_each_element(types, [&](const PartEvent& element, PartReader& events) {
      const std::uint64_t begin = element.offset;
      if (element.attribute("PartName") == '/' + link->part)
        start_part(types).add({begin, events.finish_element()});
    });
  }

  /// A file names the table before each of its columns: Points[X], Points[[#This Row],[X]].
  std::string with_new_names(std::string text) const {
    for (const auto& [table, old_name, new_name] : renamed_) {
      const std::string old = cat('[', xml_escaped(old_name), ']');
      for (std::size_t at = 0; (at = text.find(table + '[', at)) != npos;) {
        at += table.size();
        const std::size_t end = text.compare(at, 2, "[[") == 0 ? text.find("]]", at) : text.find(']', at);
        if (const std::size_t found = text.find(old, at); found < end)
          text.replace(found, old.size(), cat('[', xml_escaped(new_name), ']'));
      }
    }
    return text;
  }

  std::string rewritten(const Edit& edit, std::string_view old, std::size_t rank) const {
    if (edit.kind == new_number || edit.kind == new_text) {
      const std::size_t space = edit.text.find(' ');
      return xlsx_cell(XmlTag{cat('<', sheets_[rank].prefix, "c r=\"", edit.text.substr(0, space), "\"/>")},
                       edit.text.substr(space + 1), edit.kind == new_number);
    }
    const std::string new_settings = cat('<', workbook_.prefix, "calcPr/>");
    XmlTag tag{old.empty() ? new_settings : old};
    switch (edit.kind) {
      case of_formula:
        if (!formulas_.is_stale(count_in(edit.text, 0)) ||
            !sheets_[rank].computed.contains(count_in(edit.text, 0)))
          return with_new_names(cat(old));
        tag.remove({"t"});
        return with_new_names(tag.around(without_child(tag, 'v')));
      case to_stored_value:
        return tag.around(without_child(tag, 'f'));
      case of_dimension: {
        const std::string range{tag.value_of("ref").value_or("")};
        const std::string corner = range.substr(range.find(':') + 1);
        if (range.find(':') == npos ||
            column_of_reference(corner).value_or(SIZE_MAX) >= sheets_[rank].last_column)
          return cat(old);
        tag.set("ref", cat(range.substr(0, range.find(':') + 1), column_letters(sheets_[rank].last_column),
                           corner.substr(corner.find_last_not_of("0123456789") + 1)));
        return tag.text();
      }
      case of_settings:
        tag.set("fullCalcOnLoad", "1");
        return tag.around(tag.content());
      case of_table_column:
        if (!edit.text.empty()) tag.set("name", edit.text);
        return tag.around(with_new_names(cat(tag.content())));
      default:
        tag.remove({"t", "cm", "vm"});
        return xlsx_cell(std::move(tag), edit.text, edit.kind == to_number);
    }
  }

  Package package_;
  XlsxWorkbook workbook_;
  std::vector<SheetState> sheets_;
  std::map<std::string, Package::Change> changes_;
  Formulas formulas_;
  /// A table, and the old and the new name of one of its columns.
  std::vector<std::array<std::string, 3>> renamed_;
};

}  // namespace

std::unique_ptr<SheetFile> open_xlsx(const Spool& bytes) {
  Package package{bytes};
  std::string part = "xl/workbook.xml";
  for (const Relationship& link : relationships_of(package, "")) {
    if (link.type == "officeDocument") part = link.part;
  }
  if (!part.starts_with("xl/") || !part.ends_with(".xml") || package.find(part) == nullptr) return nullptr;
  bool has_macros = false;
  if (const std::string types = "[Content_Types].xml"; package.find(types) != nullptr) {
    package.for_each_element(types, [&](const PartEvent& element, PartReader&) {
      has_macros =
          has_macros || element.attribute("ContentType").value_or("").ends_with("macroEnabled.main+xml");
    });
  }
  return std::make_unique<XlsxFile>(std::move(package), part, has_macros);
}

}  // namespace proj_ign::points
