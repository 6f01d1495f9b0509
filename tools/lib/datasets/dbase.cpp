#include "datasets/dbase.h"

#include "datasets/editing/fields.h"

namespace proj_ign::datasets {
namespace {

using Storage = DbaseColumn::Storage;

std::optional<Number> value_in(std::string_view row, const DbaseColumn& column) {
  const std::string_view cell = row.substr(column.offset, column.width);
  if (column.storage == Storage::integer) return Number{static_cast<double>(load<std::int32_t>(cell.data()))};
  if (column.storage == Storage::real) return Number{load<double>(cell.data())};
  return column.storage == Storage::other ? std::nullopt : read_value(cell);
}

std::string cell_of(double value, const DbaseColumn& column, Precision precision, char mark) {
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

}  // namespace

DbaseTable::DbaseTable(const fs::path& path)
    : file_{path},
      layout{file_.from(0, DbaseLayout::max_header_size), file_.size(), path.filename().string()} {}

std::size_t DbaseTable::count_live_rows() {
  std::size_t live = 0;
  for (std::size_t row = 0; row < rows(); ++row) live += is_deleted(row) ? 0 : 1;
  return live;
}

void DbaseTable::add_fields_to(Survey& survey) const {
  for (const DbaseColumn& column : layout.columns) survey.add_field({column.name});
}

void DbaseTable::add_row_to(Survey& survey, std::size_t row) {
  const std::string_view bytes = file_.at(layout.start_of(row), layout.row_size);
  for (std::size_t i = 0; i < layout.columns.size(); ++i) {
    if (layout.columns[i].storage == Storage::text) {
      survey.add_value(i, bytes.substr(layout.columns[i].offset, layout.columns[i].width));
    } else if (const auto number = value_in(bytes, layout.columns[i])) {
      survey.add_value(i, number->value);
    }
  }
}

std::size_t DbaseTable::for_each_row(
    const LayerJob& job, const std::vector<DbaseColumn>& formats,
    const std::function<void(std::string_view, const std::vector<std::string>&)>& take) {
  struct Values {
    std::optional<Number> x;
    std::optional<Number> y;
    bool is_added;
  };
  const std::size_t rows_in_block =
      std::max<std::size_t>(SourceFile::block_size / std::max<std::size_t>(layout.row_size, 1), 1);
  FieldBatch batch;
  std::vector<Values> values;
  std::vector<std::string> cells(layout.columns.size());
  for (std::size_t first = 0; first < rows(); first += rows_in_block) {
    const std::string_view block =
        file_.at(layout.start_of(first), std::min(rows_in_block, rows() - first) * layout.row_size);
    batch.clear();
    values.clear();
    for (std::size_t at = 0; at < block.size(); at += layout.row_size) {
      for (const FieldPair& pair : job.field_pairs) {
        const auto x = value_in(block.substr(at), layout.columns.at(pair.x.index));
        const auto y = value_in(block.substr(at), layout.columns.at(pair.y.index));
        values.push_back({x, y, batch.add(x, y)});
      }
    }
    batch.transform(*job.transform);
    auto next = values.begin();
    for (std::size_t at = 0; at < block.size(); at += layout.row_size) {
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
      take(block.substr(at, layout.row_size), cells);
    }
  }
  return batch.unconverted_rows;
}

void DbaseTable::convert(LayerJob& job, const fs::path& result) {
  std::vector<DbaseColumn> formats = layout.columns;
  for (const FieldPair& pair : job.field_pairs) {
    for (DbaseColumn* column : {&formats.at(pair.x.index), &formats.at(pair.y.index)}) {
      if (column->storage == Storage::decimal && job.transform->changes_unit() &&
          job.transform->gives_angles())
        column->decimals = std::max<std::size_t>(column->decimals, 9);
    }
  }
  for_each_row(job, formats, [&](std::string_view /*row*/, const std::vector<std::string>& cells) {
    for (std::size_t i = 0; i < cells.size(); ++i)
      formats[i].width = std::max(formats[i].width, cells[i].size());
  });
  ResultFile out{result};
  out.append(layout.header_for(formats));
  std::string bytes;
  const auto write_row = [&](std::string_view row, const std::vector<std::string>& cells) {
    bytes.clear();
    layout.append_row(bytes, row, formats, cells);
    out.append(bytes);
  };
  report_unconverted_rows(job, for_each_row(job, formats, write_row));
  file_.copy_to(out, layout.start_of(rows()), file_.size());
  out.flush();
  layout.columns = formats;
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

}  // namespace proj_ign::datasets
