#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

#include "base/message.h"

namespace proj_ign {

/// Bad data or a failed operation: exit status 1.
class DataError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  DataError(const std::string& file, const std::string& cause) : std::runtime_error{file + ": " + cause} {}
  DataError(const std::string& file, std::size_t line, const std::string& cause)
      : DataError{file + ':' + std::to_string(line), cause} {}
};

/// A request that makes no sense whatever the data: exit status 2.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace proj_ign
