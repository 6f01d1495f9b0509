#include "files/dbase_layout.h"

#include "base/encoding.h"
#include "files/binary.h"
#include "files/remark.h"

namespace proj_ign {
namespace {

using Storage = DbaseColumn::Storage;

constexpr std::size_t descriptor_size = 32;
constexpr std::size_t name_size = 11;

}  // namespace

DbaseLayout::DbaseLayout(std::string_view start, std::uint64_t file_size, const std::string& file) {
  const Argument name{"file", file};
  if (start.size() < descriptor_size || start.size() < load<std::uint16_t>(&start[8]))
    refuse_damaged(tr("{file} is cut short", {name}));
  header = start.substr(0, load<std::uint16_t>(&start[8]));
  rows = load<std::uint32_t>(&start[4]);
  row_size = load<std::uint16_t>(&start[10]);
  std::size_t offset = 1;
  for (std::size_t at = descriptor_size; at + descriptor_size <= header.size(); at += descriptor_size) {
    const std::string_view descriptor = start.substr(at, descriptor_size);
    if (descriptor[0] == '\r') break;
    const std::size_t width = load<std::uint8_t>(&descriptor[16]);
    const char type = descriptor[name_size];
    columns.push_back({as_utf8(descriptor.substr(0, std::min(descriptor.find('\0'), name_size))),
                       type == 'C'                  ? Storage::text
                       : type == 'N' || type == 'F' ? Storage::decimal
                                                    : Storage::other,
                       offset, width, load<std::uint8_t>(&descriptor[17])});
    offset += width;
  }
  if (header.size() < descriptor_size || offset > std::max<std::size_t>(row_size, 1) ||
      (row_size == 0 && rows > 0))
    refuse_damaged(tr("the header of {file} cannot be read", {name}));
  if (start_of(rows) > file_size) refuse_damaged(tr("{file} is cut short", {name}));
}

std::string DbaseLayout::header_for(const std::vector<DbaseColumn>& formats) const {
  std::string bytes = header;
  std::size_t size = row_size;
  for (std::size_t i = 0; i < formats.size(); ++i) {
    const DbaseColumn& format = formats[i];
    char* descriptor = &bytes[descriptor_size * (i + 1)];
    size += format.width - columns[i].width;
    if (size > UINT16_MAX || format.width > UINT8_MAX)
      throw DatasetError{"limit", tr("its table is too wide for its fields to be widened")};
    store(descriptor + 16, static_cast<std::uint8_t>(format.width));
    store(descriptor + 17, static_cast<std::uint8_t>(format.decimals));
    if (format.name == columns[i].name) continue;
    std::fill_n(descriptor, name_size, '\0');
    format.name.copy(descriptor, name_size - 1);
  }
  store(&bytes[10], static_cast<std::uint16_t>(size));
  return bytes;
}

void DbaseLayout::append_row(std::string& out, std::string_view row, const std::vector<DbaseColumn>& formats,
                             const std::vector<std::string>& cells) const {
  std::size_t done = 0;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const DbaseColumn& column = columns[i];
    if (cells[i].empty() && formats[i].width == column.width) continue;
    out += row.substr(done, column.offset - done);
    const std::string_view cell = cells[i].empty() ? row.substr(column.offset, column.width) : cells[i];
    // Texts are set to the left, and numbers to the right.
    if (column.storage != Storage::text) out.append(formats[i].width - cell.size(), ' ');
    out += cell;
    if (column.storage == Storage::text) out.append(formats[i].width - cell.size(), text_padding);
    done = column.offset + column.width;
  }
  out += row.substr(done);
}

}  // namespace proj_ign
