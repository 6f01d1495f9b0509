#include "grid/findings.h"

#include "base/text.h"

namespace proj_ign {

std::string Finding::message(const std::string& file, std::string_view label) const {
  std::string text = place.line != 0 ? cat(file, ':', place.line, ": ") : cat(file, ": ");
  if (!place.words.empty()) text += cat(place.words, ": ");
  if (!label.empty()) text += cat(label, ": ");
  return text + tr("{rule}: found {found}, expected {expected}",
                   {{"rule", rule}, {"found", found}, {"expected", expected}});
}

void Findings::warning(Place place, std::string rule, std::string found, std::string expected) {
  add({Severity::warning, std::move(place), std::move(rule), std::move(found), std::move(expected)}, false);
}

void Findings::error(Place place, std::string rule, std::string found, std::string expected) {
  add({Severity::error, std::move(place), std::move(rule), std::move(found), std::move(expected)},
      mode_ == Mode::stop_at_first_error);
}

void Findings::fatal(Place place, std::string rule, std::string found, std::string expected) {
  add({Severity::error, std::move(place), std::move(rule), std::move(found), std::move(expected)}, true);
  __builtin_unreachable();
}

void Findings::add(const Finding& finding, bool stop) {
  ++(finding.severity == Severity::error ? errors_ : warnings_);
  if (listed_.size() < max_listed || stop) listed_.push_back(finding);
  if (stop) throw GridError{finding.message(file_)};
}

}  // namespace proj_ign
