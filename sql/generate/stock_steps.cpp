#include "stock_steps.h"

#include <algorithm>

#include "base/text.h"

namespace proj_ign::generate {

using Runs = StockStep::Runs;

StockSteps operator+(StockSteps first, const StockSteps& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

StockSteps reversed(StockSteps steps) {
  std::ranges::reverse(steps);
  for (StockStep& step : steps) {
    step.inverse = !step.inverse;
    if (step.runs != Runs::both_ways)
      step.runs = step.runs == Runs::forwards ? Runs::backwards : Runs::forwards;
  }
  return steps;
}

StockSteps on_the_way_there(StockSteps steps) {
  for (StockStep& step : steps) step.runs = Runs::forwards;
  return steps;
}

StockSteps on_the_way_back(const StockSteps& steps) { return reversed(on_the_way_there(steps)); }

std::string text_of(const StockSteps& steps) {
  std::string text;
  for (const StockStep& step : steps) {
    text += cat(" +step", step.inverse ? " +inv" : "", step.runs == Runs::forwards ? " +omit_inv" : "",
                step.runs == Runs::backwards ? " +omit_fwd" : "", ' ', step.words);
  }
  return text;
}

}  // namespace proj_ign::generate
