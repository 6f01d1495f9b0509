#pragma once

#include <initializer_list>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace proj_ign {

/// An unknown parameter, or a value that cannot be read. The message names it.
class ParameterError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The parameters of one step of a PROJ string, each "name" or "name=value", without the plus sign.
class Parameters {
 public:
  /// `inherited` are those written ahead of a pipeline's first step, which PROJ hands to every step.
  explicit Parameters(std::vector<std::string> own, std::vector<std::string> inherited = {});

  /// Throws ParameterError if one of the step's own is neither in `names` nor one that PROJ reads itself.
  /// A misspelt +rx would otherwise count as zero.
  void allow_only(std::initializer_list<std::string_view> names) const;

  /// These throw ParameterError on a value that is absent or malformed.
  std::optional<std::string> text(std::string_view name) const;
  double number(std::string_view name, double otherwise) const;
  /// The first choice is the default.
  std::string_view choice(std::string_view name, std::initializer_list<std::string_view> choices) const;

  /// Without the inherited parameters.
  Parameters own() const { return Parameters{own_}; }

 private:
  std::vector<std::string> own_;
  std::vector<std::string> inherited_;
};

}  // namespace proj_ign
