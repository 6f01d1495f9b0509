#include "route/point_block.h"

namespace proj_ign::route {
namespace {

std::vector<double> gathered(const std::vector<double>& all, std::span<const std::size_t> which) {
  std::vector<double> part(all.empty() ? 0 : which.size());
  for (std::size_t i = 0; i < part.size(); ++i) part[i] = all[which[i]];
  return part;
}

}  // namespace

PointBlock PointBlock::some(std::span<const std::size_t> which) const {
  return {gathered(x, which), gathered(y, which), gathered(z, which), gathered(epoch, which)};
}

void PointBlock::put(std::span<const std::size_t> which, const PointBlock& part) {
  const auto scatter = [&](auto... arrays) {
    for (std::size_t i = 0; i < which.size(); ++i) (((this->*arrays)[which[i]] = (part.*arrays)[i]), ...);
  };
  scatter(&PointBlock::x, &PointBlock::y, &PointBlock::z, &PointBlock::refusals, &PointBlock::operations,
          &PointBlock::longitude, &PointBlock::latitude);
  if (!details.empty()) scatter(&PointBlock::details);
}

Places Places::some(std::span<const std::size_t> which) const {
  return {gathered(longitude, which), gathered(latitude, which), gathered(height, which),
          gathered(epoch, which), gathered(variance, which)};
}

void Places::put(std::size_t index, const Places& from, std::size_t from_index) {
  for (const auto array :
       {&Places::longitude, &Places::latitude, &Places::height, &Places::epoch, &Places::variance}) {
    if (!(this->*array).empty()) (this->*array)[index] = (from.*array)[from_index];
  }
}

}  // namespace proj_ign::route
