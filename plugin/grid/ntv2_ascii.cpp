// The records of a .gsa: Esri's free form, or the older one with fixed columns.
#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "grid/formats.h"
#include "grid/ntv2_source.h"

namespace proj_ign {
namespace {

using ntv2::find_record;
using ntv2::Header;
using ntv2::Type;
using ntv2::Value;

class AsciiSource : public ntv2::Source {
 public:
  AsciiSource(const Fields& fields, Findings& findings) : fields_{fields}, findings_{findings} {}

  Place place() const override { return fields_.place(); }
  Header overview() override { return header(ntv2::overview); }
  Header subgrid_header() override { return header(ntv2::subgrid); }

  bool expect_nodes(std::size_t count, const Place& claim) override {
    const std::size_t room = fields_.bytes_left() / 4;
    if (count > room) {
      findings_.fatal(claim, tr("GS_COUNT claims more than the file holds"),
                      tr("room for {room} nodes at most", {{"room", room}}), cat(count));
    }
    nodes_left_ = count;
    Fields ahead = fields_;
    ahead.next();
    ahead.next_on_line();
    columns_ = ahead.next_on_line().empty() ? 2 : 4;
    return columns_ == 4;
  }

  ntv2::Node node() override {
    ntv2::Node node{};
    std::string_view field = fields_.next();
    if (!field_number(field) && (field.empty() || lower(field) == "end" || lower(field) == "sub_name")) {
      findings_.fatal(place(), tr("too few nodes"), field_found(field),
                      tr("{nodes_left} more, by GS_COUNT", {{"nodes_left", nodes_left_}}));
    }
    for (std::size_t i = 0; i < columns_; ++i, field = fields_.next_on_line()) {
      const auto number = field_number(field);
      const bool fits = number && std::abs(*number) < 1e38;
      if (!fits) findings_.error(place(), tr("bad value"), field_found(field), tr("a finite number"));
      node[i] = fits ? static_cast<float>(*number) : 0;
    }
    if (!field.empty())
      findings_.error(place(), tr("too many values"), excerpt(field),
                      tr("{columns} a line", {{"columns", columns_}}));
    fields_.rest_of_line();
    --nodes_left_;
    return node;
  }

  std::optional<std::string> next_key() const override {
    const std::string_view field = Fields{fields_}.next();
    if (field.empty()) return std::nullopt;
    return lower(field.substr(0, 8));
  }

  void read_end() override {
    fields_.next();
    fields_.rest_of_line();
    const std::string_view field = fields_.next();
    if (!field.empty()) findings_.warning(place(), tr("text after END"), excerpt(field), tr("nothing"));
  }

 private:
  Header header(const ntv2::Records& records) {
    Header header;
    while (!header.contains("GS_COUNT")) {
      Fields ahead = fields_;
      // In the fixed-width form, a value can touch its eight-letter key.
      const std::string_view field = ahead.next();
      const std::string_view key = field.substr(0, 8);
      const ntv2::Record* record = find_record(records, key);
      if (record == nullptr && find_record(ntv2::subgrid, key) != nullptr) break;
      if (record == nullptr || header.contains(record->key)) {
        findings_.fatal(ahead.place(), record == nullptr ? tr("unknown record name") : tr("repeated record"),
                        field_found(field), tr("the next one of NTv2's header"));
      }
      header[record->key] = value(*record, field.substr(key.size()), ahead);
      fields_ = ahead;
    }
    return header;
  }

  Value value(const ntv2::Record& record, std::string_view touching, Fields& fields) {
    const std::string_view field = touching.empty() ? Fields{fields}.next_on_line() : touching;
    const std::string_view rest = fields.rest_of_line();
    if (record.type == Type::text) {
      std::string text = cat(touching, ' ', field.empty() ? "" : rest);
      text = printable(text.substr(0, std::min(text.find(" #"), text.find("\t#"))));
      if (text.size() > 8) {
        findings_.warning(fields.place(), tr("{key} too long", {{"key", record.key}}), excerpt(text),
                          tr("8 characters"));
      }
      return {fields.place(), 0, ntv2_text(text)};
    }
    const auto number = field_number(field);
    if (!number)
      findings_.fatal(fields.place(), tr("bad {key}", {{"key", record.key}}), field_found(field),
                      tr("a number"));
    return {fields.place(), *number};
  }

  Fields fields_;
  Findings& findings_;
  std::size_t columns_ = 4;
  std::size_t nodes_left_ = 0;
};

}  // namespace

GridFile read_ntv2_ascii(Fields fields, Findings& findings) {
  AsciiSource source{fields, findings};
  return ntv2::read(source, GridFormat::ntv2_ascii, findings);
}

}  // namespace proj_ign
