// The records of a .gsb, with the quirks of real files.
#include <algorithm>

#include "base/text.h"
#include "grid/bytes.h"
#include "grid/formats.h"
#include "grid/ntv2_source.h"

namespace proj_ign {
namespace {

using ntv2::find_record;
using ntv2::Header;
using ntv2::Type;
using ntv2::Value;

class BinarySource : public ntv2::Source {
 public:
  BinarySource(std::string_view bytes, Findings& findings) : bytes_{bytes}, findings_{findings} {
    require(2 * record_size);
    // The byte order is not declared, but NUM_OREC is a small number.
    if (number_at<std::uint32_t>(bytes, 8, order_) > 0xFFFF) order_ = std::endian::big;
    unpadded_ = key_at(12) == "num_srec";
    if (unpadded_)
      findings.warning({0, tr("record 1")}, tr("no padding after integers"), tr("12 bytes"), "16");
  }

  std::endian order() const { return order_; }
  Place place() const override { return {0, tr("record {number}", {{"number", records_}})}; }

  Header overview() override {
    const auto count = number_at<std::uint32_t>(bytes_, 8, order_);
    subgrid_records_ = number_at<std::uint32_t>(bytes_, unpadded_ ? 20 : 24, order_);
    check_length({0, tr("record 1")}, "NUM_OREC", count);
    check_length({0, tr("record 2")}, "NUM_SREC", subgrid_records_);
    return header(ntv2::overview, count);
  }

  Header subgrid_header() override { return header(ntv2::subgrid, subgrid_records_); }

  bool expect_nodes(std::size_t count, const Place& claim) override {
    const auto ends_well = [&](std::size_t size) {
      const std::string key = key_at(at_ + count * size);
      return key == "end" || key == "sub_name";
    };
    // proj4js reads files without the two accuracy columns.
    node_size_ = ends_well(8) && !ends_well(record_size) ? 8 : record_size;
    if (node_size_ == 8) findings_.warning(claim, tr("no accuracy columns"), tr("8 bytes per node"), "16");
    const std::size_t room = (bytes_.size() - at_) / node_size_;
    if (count > room) {
      findings_.fatal(claim, tr("GS_COUNT claims more than the file holds: is it truncated?"),
                      tr("room for {room} nodes", {{"room", room}}), cat(count));
    }
    return node_size_ == record_size;
  }

  ntv2::Node node() override {
    // With one node lost, the size still adds up if END is taken for the last. As a shift it is 1e-19.
    using namespace std::string_view_literals;
    const std::string_view start = bytes_.substr(at_, 8);
    if (start.starts_with("END ") || start.starts_with("END\0"sv) || start == "SUB_NAME") {
      findings_.fatal({0, tr("record {number}", {{"number", records_ + 1}})}, tr("too few nodes"),
                      excerpt(trim(up_to_nul(start))), tr("as many as GS_COUNT"));
    }
    ntv2::Node node{};
    for (std::size_t i = 0; i < node_size_ / 4; ++i) node[i] = number_at<float>(bytes_, at_ + 4 * i, order_);
    at_ += node_size_;
    ++records_;
    return node;
  }

  std::optional<std::string> next_key() const override {
    if (at_ == bytes_.size()) return std::nullopt;
    return key_at(at_);
  }

  void read_end() override {
    ++records_;
    const std::string_view end = bytes_.substr(at_);
    if (end.size() != record_size) {
      findings_.warning(place(), tr("END record of the wrong size"),
                        tr("{number} bytes", {{"number", end.size()}}), "16");
    } else if (end.find_first_not_of(std::string_view{" \0", 2}, 3) != std::string_view::npos) {
      findings_.warning(place(), tr("junk after END"), excerpt(end.substr(3)), tr("blanks and zeros"));
    }
  }

 private:
  static constexpr std::size_t record_size = 16;

  static std::string_view up_to_nul(std::string_view text) { return text.substr(0, text.find('\0')); }

  std::string key_at(std::size_t offset) const {
    if (offset >= bytes_.size()) return {};
    std::string key = lower(trim(up_to_nul(bytes_.substr(offset, 8))));
    return key.starts_with("end") ? "end" : key;
  }

  void require(std::size_t size) {
    if (bytes_.size() - at_ < size) {
      findings_.fatal({0, tr("record {number}", {{"number", records_ + 1}})}, tr("truncated header"),
                      tr("the end of the file"), tr("a record of 16 bytes"));
    }
  }

  void check_length(const Place& place, std::string_view key, std::uint32_t count) {
    if (count == ntv2::header_records) return;
    if (count < 3 || count > 64) findings_.fatal(place, tr("bad {key}", {{"key", key}}), cat(count), "11");
    findings_.warning(place, tr("unusual {key}, which PROJ refuses", {{"key", key}}), cat(count), "11");
  }

  Header header(const ntv2::Records& records, std::size_t count) {
    Header header;
    for (std::size_t i = 0; i < count; ++i) {
      require(record_size);
      ++records_;
      const std::string_view key = trim(up_to_nul(bytes_.substr(at_, 8)));
      const ntv2::Record* record = find_record(records, key);
      if (record == nullptr && count == records.size()) {
        record = &records[i];
        findings_.warning(place(), tr("unknown record name"), field_found(key), std::string{record->key});
      } else if (record == nullptr) {
        findings_.fatal(place(), tr("unknown record name"), field_found(key), tr("one of NTv2's header"));
      }
      header[record->key] = value(*record);
      at_ += unpadded_ && record->type == Type::integer ? 12 : record_size;
    }
    return header;
  }

  Value value(const ntv2::Record& record) {
    if (record.type == Type::integer) {
      return {place(), static_cast<double>(number_at<std::int32_t>(bytes_, at_ + 8, order_))};
    }
    if (record.type == Type::real) return {place(), number_at<double>(bytes_, at_ + 8, order_)};
    std::string_view raw = up_to_nul(bytes_.substr(at_ + 8, 8));
    if (std::ranges::any_of(raw, [](char letter) { return letter < ' ' || letter > '~'; })) {
      findings_.warning(place(), tr("control or accented characters in {key}", {{"key", record.key}}),
                        excerpt(raw), tr("printable ASCII"));
    }
    return {place(), 0, ntv2_text(raw.substr(0, raw.find('\n')))};
  }

  std::string_view bytes_;
  Findings& findings_;
  std::endian order_ = std::endian::little;
  bool unpadded_ = false;
  std::size_t at_ = 0;
  std::size_t records_ = 0;
  std::uint32_t subgrid_records_ = 0;
  std::size_t node_size_ = record_size;
};

}  // namespace

bool is_ntv2(std::string_view bytes) {
  return lower(bytes.substr(0, 8)) == "num_orec" && bytes.substr(8, 4).find('\0') != std::string_view::npos;
}

GridFile read_ntv2(std::string_view bytes, Findings& findings) {
  BinarySource source{bytes, findings};
  GridFile file = ntv2::read(source, GridFormat::ntv2, findings);
  file.big_endian = source.order() == std::endian::big;
  return file;
}

}  // namespace proj_ign
