// Steps of stock PROJ, as the text that the patch puts into pipelines.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace proj_ign::generate {

struct StockStep {
  enum class Runs : std::uint8_t { both_ways, forwards, backwards };

  std::string words;
  bool inverse = false;
  Runs runs = Runs::both_ways;
};

using StockSteps = std::vector<StockStep>;

StockSteps operator+(StockSteps first, const StockSteps& second);

/// The same steps, for a pipeline that is written from the other end.
StockSteps reversed(StockSteps steps);

/// Steps that run as they are written, in one direction of the pipeline only.
StockSteps on_the_way_there(StockSteps steps);
StockSteps on_the_way_back(const StockSteps& steps);

std::string text_of(const StockSteps& steps);

}  // namespace proj_ign::generate
