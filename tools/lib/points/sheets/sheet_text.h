// One sheet as lines of text, and the way back from converted lines to changes of cells.
#pragma once

#include <deque>
#include <functional>
#include <mutex>

#include "points/sheets/sheet_file.h"

namespace proj_ign::points {

inline constexpr Dialect sheet_dialect{';'};

/// One thread may read it while another writes. Its errors are DataErrors.
class SheetText final : public Source, public Sink {
 public:
  using Take = std::function<void(SheetRow&, std::span<const CellChange>)>;

  /// Rows before the number `first` are no part of the text. Without `take`, it is only read.
  SheetText(SheetFile& file, SheetReader& reader, const std::string& file_name, const Sheet& sheet,
            std::size_t first, Take take = {});

  std::string name() const override { return name_; }
  std::string caption() const override { return caption_; }
  std::size_t read(char* bytes, std::size_t most) override;
  std::size_t number_of(std::size_t line) const override;
  /// Takes whole lines, one for each that was read.
  void write(std::string_view text) override;

 private:
  struct Line {
    SheetRow row;
    std::string text;
    std::size_t columns = 0;
    std::size_t bytes = 0;
  };

  std::optional<Line> next_line();
  void add(Line line);
  void find_changes(const Line& line, std::string_view converted);

  SheetFile& file_;
  SheetReader& reader_;
  std::string name_;
  std::string caption_;
  Take take_;
  std::size_t next_read_;
  std::size_t next_written_;
  bool has_ended_ = false;
  /// Rows are filled up to it, as a spreadsheet does when it saves text.
  std::size_t width_ = 0;
  std::string unread_;
  std::uint64_t text_bytes_ = 0;

  mutable std::mutex waiting_lock_;
  std::deque<Line> waiting_;
  std::size_t waiting_bytes_ = 0;

  std::vector<Cell> before_;
  std::vector<Cell> after_;
  std::vector<CellChange> changes_;
};

/// "plan.xlsx[Points]"
std::string name_of_sheet(const std::string& file, const Sheet& sheet);

/// The cell that stands at a column, or null.
const SheetCell* cell_in(const SheetRow& row, std::size_t column);

/// A row's cells that are not empty, one for each column, once its changes are made.
std::vector<SheetCell> changed_cells(const SheetRow& row, std::span<const CellChange> changes);

}  // namespace proj_ign::points
