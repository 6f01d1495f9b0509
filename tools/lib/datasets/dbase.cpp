#include "datasets/dbase.h"

#include "base/encoding.h"
#include "datasets/editing/fields.h"
#include "datasets/formats.h"

namespace proj_ign::datasets {
namespace {

using Storage = DbaseTable::Storage;

constexpr std::size_t descriptor_size = 32;

std::optional<Number> value_in(std::string_view row, const DbaseTable::Column& column) {
  const std::string_view cell = row.substr(column.offset, column.width);
  if (column.storage == Storage::integer) return Number{static_cast<double>(load<std::int32_t>(cell.data()))};
  if (column.storage == Storage::real) return Number{load<double>(cell.data())};
  return column.storage == Storage::other ? std::nullopt : read_value(cell);
}

std::string cell_of(double value, const DbaseTable::Column& column, Precision precision, char mark) {
  if (column.storage == Storage::text) return number_text(value, precision, mark);
  if (column.storage == Storage::decimal) {
    const auto decimals = static_cast<std::uint8_t>(std::min<std::size_t>(column.decimals, 24));
    return number_text(value, precision.within(decimals), mark);
  }
  std::string bytes(column.width, '\0');
  if (column.storage == Storage::integer) store(bytes.data(), static_cast<std::int32_t>(std::lround(value)));
  if (column.storage == Storage::real)
    store(bytes.data(), precision.rounded == 0 ? std::round(value) : value);
  return bytes;
}

std::optional<Files> claim_dbase(Folder& folder, const fs::path& name) {
  if (!has_extension(name, ".dbf")) return std::nullopt;
  return folder.with_companions(name, ".cpg .dbt .fpt");
}

std::vector<Layer> inspect_dbase(const Dataset& dataset, const Inspection& /*inspection*/) {
  DbaseTable table{dataset.path()};
  return {table_layer(table)};
}

}  // namespace

DbaseTable::DbaseTable(const fs::path& path) : file_{path} {
  const Argument name{"file", path.filename()};
  const std::string_view header = file_.at(0, descriptor_size);
  rows_ = load<std::uint32_t>(&header[4]);
  header_size_ = load<std::uint16_t>(&header[8]);
  row_size_ = load<std::uint16_t>(&header[10]);
  std::size_t offset = 1;
  for (std::size_t at = descriptor_size; at + descriptor_size <= header_size_; at += descriptor_size) {
    const std::string_view descriptor = file_.at(at, descriptor_size);
    if (descriptor[0] == '\r') break;
    const std::size_t width = load<std::uint8_t>(&descriptor[16]);
    const char type = descriptor[11];
    columns.push_back({{as_utf8(descriptor.substr(0, std::min<std::size_t>(descriptor.find('\0'), 11)))},
                       type == 'C'                  ? Storage::text
                       : type == 'N' || type == 'F' ? Storage::decimal
                                                    : Storage::other,
                       offset,
                       width,
                       load<std::uint8_t>(&descriptor[17])});
    offset += width;
  }
  if (header_size_ < descriptor_size || offset > std::max<std::size_t>(row_size_, 1) ||
      (row_size_ == 0 && rows_ > 0))
    refuse_damaged(tr("the header of {file} cannot be read", {name}));
  if (start_of(rows_) > file_.size()) refuse_damaged(tr("{file} is cut short", {name}));
}

std::size_t DbaseTable::count_live_rows() {
  std::size_t live = 0;
  for (std::size_t row = 0; row < rows_; ++row) live += is_deleted(row) ? 0 : 1;
  return live;
}

void DbaseTable::add_fields_to(Survey& survey) const {
  for (const Column& column : columns) survey.add_field(column.field);
}

void DbaseTable::add_row_to(Survey& survey, std::size_t row) {
  const std::string_view bytes = file_.at(start_of(row), row_size_);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (columns[i].storage == Storage::text) {
      survey.add_value(i, bytes.substr(columns[i].offset, columns[i].width));
    } else if (const auto number = value_in(bytes, columns[i])) {
      survey.add_value(i, number->value);
    }
  }
}

std::size_t DbaseTable::for_each_row(
    const LayerJob& job, const std::vector<Column>& formats,
    const std::function<void(std::string_view, const std::vector<std::string>&)>& take) {
  struct Values {
    std::optional<Number> x;
    std::optional<Number> y;
    bool is_added;
  };
  const std::size_t rows_in_block =
      std::max<std::size_t>(SourceFile::block_size / std::max<std::size_t>(row_size_, 1), 1);
  FieldBatch batch;
  std::vector<Values> values;
  std::vector<std::string> cells(columns.size());
  for (std::size_t first = 0; first < rows_; first += rows_in_block) {
    const std::string_view block =
        file_.at(start_of(first), std::min(rows_in_block, rows_ - first) * row_size_);
    batch.clear();
    values.clear();
    for (std::size_t at = 0; at < block.size(); at += row_size_) {
      for (const FieldPair& pair : job.field_pairs) {
        const auto x = value_in(block.substr(at), columns.at(pair.x.index));
        const auto y = value_in(block.substr(at), columns.at(pair.y.index));
        values.push_back({x, y, batch.add(x, y)});
      }
    }
    batch.transform(*job.transform);
    auto next = values.begin();
    for (std::size_t at = 0; at < block.size(); at += row_size_) {
      for (const FieldPair& pair : job.field_pairs) {
        const auto& [x, y, is_added] = *next++;
        const auto point = is_added ? batch.next() : std::nullopt;
        const auto set = [&](std::size_t column, const std::optional<Number>& old, double Vec3::*axis) {
          cells[column] = point && old ? cell_of(*point.*axis, formats[column],
                                                 precision_of(*old, *job.transform, pair), old->mark)
                                       : "";
        };
        set(pair.x.index, x, &Vec3::x);
        set(pair.y.index, y, &Vec3::y);
      }
      take(block.substr(at, row_size_), cells);
    }
  }
  return batch.unconverted_rows;
}

void DbaseTable::convert(LayerJob& job, const fs::path& result) {
  std::vector<Column> formats = columns;
  for (const FieldPair& pair : job.field_pairs) {
    for (Column* column : {&formats.at(pair.x.index), &formats.at(pair.y.index)}) {
      if (column->storage == Storage::decimal && job.transform->changes_unit() &&
          job.transform->gives_angles())
        column->decimals = std::max<std::size_t>(column->decimals, 9);
    }
  }
  for_each_row(job, formats, [&](std::string_view /*row*/, const std::vector<std::string>& cells) {
    for (std::size_t i = 0; i < cells.size(); ++i)
      formats[i].width = std::max(formats[i].width, cells[i].size());
  });
  std::string header{file_.at(0, header_size_)};
  std::size_t new_row_size = row_size_;
  for (std::size_t i = 0; i < formats.size(); ++i) {
    new_row_size += formats[i].width - columns[i].width;
    store(&header[descriptor_size * (i + 1) + 16], static_cast<std::uint8_t>(formats[i].width));
    store(&header[descriptor_size * (i + 1) + 17], static_cast<std::uint8_t>(formats[i].decimals));
  }
  if (new_row_size > UINT16_MAX)
    throw DatasetError{"limit", tr("its table is too wide for its fields to be widened")};
  store(&header[10], static_cast<std::uint16_t>(new_row_size));
  ResultFile out{result};
  out.append(header);
  const auto write_row = [&](std::string_view row, const std::vector<std::string>& cells) {
    std::size_t done = 0;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const Column& column = columns[i];
      if (cells[i].empty() && formats[i].width == column.width) continue;
      out.append(row.substr(done, column.offset - done));
      const std::string_view cell = cells[i].empty() ? row.substr(column.offset, column.width) : cells[i];
      const std::string padding(formats[i].width - cell.size(),
                                column.storage == Storage::text ? text_padding : ' ');
      // Texts are set to the left, and numbers to the right.
      out.append(column.storage == Storage::text ? cell : padding);
      out.append(column.storage == Storage::text ? padding : cell);
      done = column.offset + column.width;
    }
    out.append(row.substr(done));
  };
  report_unconverted_rows(job, for_each_row(job, formats, write_row));
  file_.copy_to(out, start_of(rows_), file_.size());
  out.flush();
  columns = formats;
}

Layer table_layer(DbaseTable& table) {
  Survey survey;
  table.add_fields_to(survey);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (table.is_deleted(row)) continue;
    table.add_row_to(survey, row);
    survey.end_feature();
  }
  Layer layer{.kind = LayerKind::table};
  survey.describe(layer);
  return layer;
}

constinit const Format dbase_format{.claim = claim_dbase, .inspect = inspect_dbase, .has_layers = false};

}  // namespace proj_ign::datasets
