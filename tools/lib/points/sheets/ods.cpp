// Reads an OpenDocument spreadsheet, and edits it in place. All its sheets are in one part.
#include <algorithm>
#include <set>

#include "base/wording.h"
#include "files/binary.h"
#include "files/xml_tag.h"
#include "points/sheets/dates.h"
#include "points/sheets/formulas.h"
#include "points/sheets/new_workbook.h"
#include "points/sheets/package.h"

namespace proj_ign::points {
namespace {

using Type = SheetCell::Type;

constexpr const char* content_part = "content.xml";

class OdsReader final : public SheetReader {
 public:
  /// It adds the names of the sheets that are new.
  OdsReader(const Package& package, std::vector<std::string>& names)
      : events_{package.events_of(content_part)}, names_{names} {}

  std::optional<Sheet> next_sheet() override {
    constexpr std::size_t table_depth = 4;
    std::string style;
    repetitions_ = 0;
    while (const PartEvent* event = events_->next()) {
      if (event->kind != PartEvent::Kind::start || events_->depth() > table_depth) continue;
      if (event->name == "style") style = event->attribute("name").value_or("");
      if (event->name == "table-properties" && event->attribute("display") == "false")
        hidden_styles_.insert(style);
      if (event->name != "table") continue;
      if (sheets_++ == names_.size())
        names_.emplace_back(first_characters(event->attribute("name").value_or(""), 256));
      number_ = 0;
      depth_ = events_->depth();
      return Sheet{names_[sheets_ - 1],
                   hidden_styles_.contains(cat(event->attribute("style-name").value_or("")))};
    }
    return std::nullopt;
  }

  bool next_row(SheetRow& row) override {
    if (repetitions_ > 0) {
      --repetitions_;
      row = repeated_;
      row.number = ++number_;
      return true;
    }
    const PartEvent* event = nullptr;
    while (events_->depth() >= depth_ && (event = events_->next()) != nullptr) {
      if (event->kind != PartEvent::Kind::start) continue;
      if (event->name == "table-row") return read_row(*event, row);
      if (event->name == "shapes") events_->finish_element();
    }
    return false;
  }

 private:
  bool read_row(const PartEvent& start, SheetRow& row) {
    const std::size_t count = std::max<std::size_t>(count_in(start.attribute("number-rows-repeated"), 1), 1);
    row.sheet = sheets_ - 1;
    row.number = ++number_;
    row.is_repetition = false;
    row.cells.clear();
    row.cells.reserve(cells_);
    for (const std::size_t own = events_->depth(); const PartEvent* event = events_->next();) {
      if (events_->depth() < own) break;
      if (event->kind == PartEvent::Kind::start) read_cell(*event, row);
    }
    cells_ = row.cells.size();
    if (count == 1) return true;
    if (std::ranges::all_of(row.cells, [](const SheetCell& cell) { return cell.text.empty(); })) {
      number_ += count - 1;
    } else {
      if (number_ + count > max_sheet_rows) refuse_sheet_size();
      repetitions_ = count - 1;
      (repeated_ = row).is_repetition = true;
    }
    return true;
  }

  void read_cell(const PartEvent& start, SheetRow& row) {
    const std::size_t column = row.cells.empty() ? 0 : row.cells.back().column + row.cells.back().repeat;
    if (row.cells.size() > max_sheet_columns) refuse_sheet_size();
    SheetCell& cell = row.cells.emplace_back();
    cell.column = column;
    cell.repeat = std::max<std::size_t>(count_in(start.attribute("number-columns-repeated"), 1), 1);
    cell.begin = start.offset;
    if (const auto formula = start.attribute("formula")) cell.formula = *formula;
    const std::string_view type = start.attribute("value-type").value_or("string");
    const auto value = start.attribute(type == "string"    ? "string-value"
                                       : type == "date"    ? "date-value"
                                       : type == "time"    ? "time-value"
                                       : type == "boolean" ? "boolean-value"
                                                           : "value");
    const bool has_value = value.has_value();
    if (value) {
      cell.type = type == "string"    ? Type::text
                  : type == "date"    ? Type::date
                  : type == "time"    ? Type::time
                  : type == "boolean" ? Type::boolean
                                      : Type::number;
      cell.text = cell.type == Type::time      ? time_text(days_in(*value, false))
                  : cell.type == Type::boolean ? (*value == "true" ? "TRUE" : "FALSE")
                                               : cat(*value);
    }
    for (const std::size_t own = events_->depth(); const PartEvent* event = events_->next();) {
      cell.end = event->end;
      if (events_->depth() < own) break;
      if (event->kind != PartEvent::Kind::start) continue;
      // A comment or a drawing.
      if (event->name != "p") {
        events_->finish_element();
        continue;
      }
      if (cell.value_end == 0) cell.value_begin = event->offset;
      if (cell.value_end != 0 && !has_value) cell.text += '\n';
      cell.value_end = has_value ? events_->finish_element() : read_paragraph(cell.text, row.number);
    }
  }

  std::uint64_t read_paragraph(std::string& text, std::size_t row) {
    for (const std::size_t own = events_->depth(); const PartEvent* event = events_->next();) {
      if (events_->depth() < own) return event->end;
      if (event->kind == PartEvent::Kind::text) text += event->text;
      if (event->kind == PartEvent::Kind::start && event->name == "s")
        text.append(std::min(count_in(event->attribute("c"), 1), max_record_bytes), ' ');
      if (event->kind == PartEvent::Kind::start && (event->name == "tab" || event->name == "line-break"))
        text += event->name == "tab" ? '\t' : '\n';
      if (text.size() > max_record_bytes) refuse_row_size(row);
    }
    return 0;
  }

  std::unique_ptr<PartReader> events_;
  std::vector<std::string>& names_;
  std::set<std::string> hidden_styles_;
  std::size_t sheets_ = 0;
  std::size_t depth_ = 0;
  std::size_t number_ = 0;
  std::size_t cells_ = 0;
  SheetRow repeated_;
  std::size_t repetitions_ = 0;
};

/// The text of the edit of a cell starts with this. Each change follows: its place among the cells that the
/// element stands for, then 'n' for a number or 't', then its text, ended by a zero.
struct OdsCellEdit {
  /// As Formulas::add() gives it.
  std::uint64_t formula;
  std::uint64_t repeat;
  /// Of its paragraphs, in the element.
  std::uint64_t value_begin;
  std::uint64_t value_end;
};

class OdsFile final : public SheetFile {
 public:
  explicit OdsFile(Package package)
      : SheetFile{{tr("an OpenDocument workbook"), ".ods .ots", true}}, package_{std::move(package)} {}

  std::unique_ptr<SheetReader> reader() override { return std::make_unique<OdsReader>(package_, names_); }

  void change(const SheetRow& row, std::span<const CellChange> changes, bool /*is_above_points*/) override {
    if (row.is_repetition) return;
    auto change = changes.begin();
    const auto edit = [&](const SheetCell& cell) {
      const bool has_text = cell.value_end != 0;
      std::string text(sizeof(OdsCellEdit), '\0');
      std::size_t changed = 0;
      for (; change != changes.end() && change->column - cell.column < cell.repeat; ++change, ++changed) {
        text += cat(change->column - cell.column, change->is_number ? 'n' : 't', change->text, '\0');
        formulas_.add_change({row.sheet, change->column});
        if (cell.formula) formulas_.add_loss(names_.at(row.sheet), change->column, row.number);
      }
      const bool keeps_formula = cell.formula && changed < cell.repeat;
      const OdsCellEdit facts{
          keeps_formula ? formulas_.add({row.sheet, cell.column}, *cell.formula, true) : SIZE_MAX,
          cell.repeat, has_text ? cell.value_begin - cell.begin : 0,
          has_text ? cell.value_end - cell.begin : 0};
      store(text.data(), facts, std::endian::native);
      if (cell.formula || changed > 0) content_.edits.add({cell.begin, cell.end, 1, text});
    };
    for (const SheetCell& cell : row.cells) {
      if (cell.formula || (change != changes.end() && change->column - cell.column < cell.repeat)) edit(cell);
    }
    if (change == changes.end()) return;
    const SheetCell& last = row.cells.back();
    const std::size_t next = last.column + last.repeat;
    edit({.column = next, .repeat = changes.back().column + 1 - next, .begin = last.end, .end = last.end});
  }

  std::vector<Note> write(Sink& sink, const Passage& /*passage*/) override {
    formulas_.settle(names_);
    content_.rewrite = [this](const Edit& edit, std::string_view old) {
      return rewritten(edit.text, old.empty() ? "<table:table-cell/>" : old);
    };
    std::map<std::string, Package::Change> changes;
    changes.emplace(content_part, std::move(content_));
    package_.write(sink, changes);
    return formulas_.notes();
  }

 private:
  std::string rewritten(std::string_view edit, std::string_view old) const {
    const auto cell = load<OdsCellEdit>(edit.data(), std::endian::native);
    edit.remove_prefix(sizeof cell);
    XmlTag tag{old};
    const bool is_stale = formulas_.is_stale(cell.formula);
    if (edit.empty() && !is_stale) return cat(old);
    std::string others{tag.content()};
    if (cell.value_end != 0) others.erase(cell.value_begin - tag.size(), cell.value_end - cell.value_begin);
    if (cell.repeat > 1) tag.remove({"number-columns-repeated"});
    XmlTag blank = tag;
    blank.remove(
        {"value-type", "value", "string-value", "date-value", "time-value", "boolean-value", "currency"});
    std::string text;
    std::size_t done = 0;
    const auto keep_up_to = [&](std::size_t place) {
      XmlTag kept = is_stale ? blank : tag;
      if (place > done + 1) kept.set("table:number-columns-repeated", cat(place - done));
      text += kept.around(is_stale ? others : tag.content());
    };
    for (; !edit.empty(); edit.remove_prefix(edit.find('\0') + 1)) {
      const std::size_t place = count_in(edit, 0);
      const std::string_view change = edit.data() + edit.find_first_of("nt");
      if (place > done) keep_up_to(place);
      XmlTag changed = blank;
      changed.remove({"formula"});
      text += ods_cell(std::move(changed), others,
                       {.text = cat(change.substr(1)), .type = change[0] == 'n' ? Type::number : Type::text});
      done = place + 1;
    }
    if (cell.repeat > done) keep_up_to(cell.repeat);
    return text;
  }

  Package package_;
  std::vector<std::string> names_;
  Package::Change content_;
  Formulas formulas_;
};

}  // namespace

std::unique_ptr<SheetFile> open_ods(const Spool& bytes) {
  Package package{bytes};
  const ZipMember* member = package.find("mimetype");
  std::string type(100, '\0');
  type.resize(member != nullptr ? ZipReader{bytes, *member}.read(type.data(), type.size()) : 0);
  return type.starts_with(ods_type) ? std::make_unique<OdsFile>(std::move(package)) : nullptr;
}

}  // namespace proj_ign::points
