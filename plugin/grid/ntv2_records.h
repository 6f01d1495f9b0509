// The header records of NTv2 (IGN, NT 111, section 2).
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace proj_ign::ntv2 {

enum class Type : std::uint8_t { integer, text, real };

struct Record {
  std::string_view key;
  Type type;
};

inline constexpr std::size_t header_records = 11;
using Records = std::array<Record, header_records>;

inline constexpr Records overview{{{"NUM_OREC", Type::integer},
                                   {"NUM_SREC", Type::integer},
                                   {"NUM_FILE", Type::integer},
                                   {"GS_TYPE", Type::text},
                                   {"VERSION", Type::text},
                                   {"SYSTEM_F", Type::text},
                                   {"SYSTEM_T", Type::text},
                                   {"MAJOR_F", Type::real},
                                   {"MINOR_F", Type::real},
                                   {"MAJOR_T", Type::real},
                                   {"MINOR_T", Type::real}}};

inline constexpr Records subgrid{{{"SUB_NAME", Type::text},
                                  {"PARENT", Type::text},
                                  {"CREATED", Type::text},
                                  {"UPDATED", Type::text},
                                  {"S_LAT", Type::real},
                                  {"N_LAT", Type::real},
                                  {"E_LONG", Type::real},
                                  {"W_LONG", Type::real},
                                  {"LAT_INC", Type::real},
                                  {"LONG_INC", Type::real},
                                  {"GS_COUNT", Type::integer}}};

/// Latitude shift, longitude shift (positive west), latitude accuracy, longitude accuracy.
using Node = std::array<float, 4>;

/// NTv2 runs west along each row, and a Grid east.
inline std::size_t grid_index(std::size_t rank, std::size_t columns) {
  return rank - rank % columns + (columns - 1 - rank % columns);
}

}  // namespace proj_ign::ntv2
