// A change of system hardly moves features against each other, so an R-tree keeps its shape and only its
// boxes are fitted again, which is many times faster than filling a new one. SQLite's rtree.c describes the
// nodes.
#include <array>
#include <cmath>

#include "datasets/database/geometry_blob.h"
#include "datasets/database/table.h"

namespace proj_ign::datasets::database {
namespace {

/// West, east, south and north, rounded outwards.
std::array<float, 4> sides_of(const Bounds& bounds) {
  const auto outwards = [](double side, float way) {
    const auto near = static_cast<float>(side);
    return (way < 0 ? near > side : near < side) ? std::nextafter(near, way) : near;
  };
  return {outwards(bounds.low.x, -INFINITY), outwards(bounds.high.x, INFINITY),
          outwards(bounds.low.y, -INFINITY), outwards(bounds.high.y, INFINITY)};
}

class Refitter {
 public:
  Refitter(const Connection& connection, const std::string& rtree, const Table& table,
           const std::string& column, std::size_t count)
      : read_node_{connection.prepare("SELECT data FROM " + quoted_name(rtree + "_node") +
                                      " WHERE nodeno = ?")},
        write_node_{
            connection.prepare("UPDATE " + quoted_name(rtree + "_node") + " SET data = ? WHERE nodeno = ?")},
        geometry_{connection.prepare(cat("SELECT ", quoted_name(column), " FROM ", quoted_name(table.name),
                                         " WHERE ", table.key, " = ?"))},
        left_{count} {}

  /// False if the tree did not have exactly the column's geometries.
  bool run() { return refit(1, std::nullopt) && left_ == 0; }

 private:
  std::optional<Bounds> refit(std::int64_t number, std::optional<unsigned> height) {
    constexpr std::size_t cell_size = 24;
    constexpr unsigned max_height = 40;
    if (!read_node_.with({number}).step() || read_node_.blob(0).size() < 4) return std::nullopt;
    std::string node{read_node_.blob(0)};
    read_node_.reset();
    const unsigned levels = height.value_or(load<std::uint16_t>(node.data(), std::endian::big));
    const std::size_t cells = load<std::uint16_t>(&node[2], std::endian::big);
    if (levels > max_height || 4 + cells * cell_size > node.size() || (height && cells == 0))
      return std::nullopt;
    Bounds whole;
    for (std::size_t at = 4; at < 4 + cells * cell_size; at += cell_size) {
      const auto id = load<std::int64_t>(&node[at], std::endian::big);
      const auto bounds = levels > 0 ? refit(id, levels - 1) : bounds_of_row(id);
      if (!bounds || bounds->is_empty()) return std::nullopt;
      whole.add(*bounds);
      for (std::size_t i = 0; const float side : sides_of(*bounds))
        store(&node[at + 8 + 4 * i++], side, std::endian::big);
    }
    write_node_.with({Blob{node}, number}).step();
    return whole;
  }

  std::optional<Bounds> bounds_of_row(std::int64_t id) {
    if (left_ == 0 || !geometry_.with({id}).step() || geometry_.blob(0).empty()) return std::nullopt;
    --left_;
    return bounds_of_geometry(geometry_.blob(0));
  }

  Statement read_node_;
  Statement write_node_;
  Statement geometry_;
  std::size_t left_;
};

}  // namespace

bool refit_rtree(const Connection& connection, const std::string& rtree, const Table& table,
                 const std::string& column, std::size_t count) {
  return Refitter{connection, rtree, table, column, count}.run();
}

void rebuild_rtree(const Connection& connection, const std::string& rtree, const Table& table,
                   const std::string& column) {
  // An empty tree is a root of zeros.
  connection.run("DELETE FROM " + quoted_name(rtree + "_rowid"));
  connection.run("DELETE FROM " + quoted_name(rtree + "_parent"));
  connection.run("DELETE FROM " + quoted_name(rtree + "_node") + " WHERE nodeno <> 1");
  connection.run("UPDATE " + quoted_name(rtree + "_node") + " SET data = zeroblob(length(data))");
  Statement insert = connection.prepare("INSERT INTO " + quoted_name(rtree) + " VALUES (?, ?, ?, ?, ?)");
  for (Statement row = connection.prepare(
           cat("SELECT ", table.key, ", ", quoted_name(column), " FROM ", quoted_name(table.name)));
       row.step();) {
    const Bounds bounds = row.blob(1).empty() ? Bounds{} : bounds_of_geometry(row.blob(1));
    if (!bounds.is_empty())
      insert.with({row.integer(0), bounds.low.x, bounds.high.x, bounds.low.y, bounds.high.y}).step();
  }
}

}  // namespace proj_ign::datasets::database
