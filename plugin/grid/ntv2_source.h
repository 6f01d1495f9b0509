// NTv2 comes in binary and in ASCII: two sources of records, and one reader.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "grid/grid_file.h"
#include "grid/ntv2_records.h"

namespace proj_ign::ntv2 {

struct Value {
  Place place;
  double number = 0;
  std::string text;
};

/// A header's values, under the keys of ntv2_records.h.
using Header = std::map<std::string_view, Value>;

/// In any letter case; null if there is none.
const Record* find_record(const Records& records, std::string_view key);

class Source {
 public:
  virtual ~Source() = default;
  virtual Place place() const = 0;
  virtual Header overview() = 0;
  virtual Header subgrid_header() = 0;
  /// Stops unless what is left can hold this many nodes. Tells whether they have accuracies.
  virtual bool expect_nodes(std::size_t count, const Place& claim) = 0;
  virtual Node node() = 0;
  /// The key of the next record, lowered; none at the end of the file.
  virtual std::optional<std::string> next_key() const = 0;
  virtual void read_end() = 0;
};

GridFile read(Source& source, GridFormat format, Findings& findings);

}  // namespace proj_ign::ntv2
