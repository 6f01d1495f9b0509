// Where the user knows the data to be.
#pragma once

#include <string>
#include <vector>

#include "geodesy/coordinates.h"
#include "report/drawing.h"

namespace proj_ign::identify {

class Place {
 public:
  /// A département, by its number or its name, or "LON,LAT" in degrees. Throws UsageError.
  explicit Place(const std::string& text);

  const std::string& name() const { return name_; }
  /// Whether a longitude and a latitude are in it or close by.
  bool is_near(Vec3 position) const;

 private:
  std::string name_;
  std::vector<std::vector<report::Drawing::Point>> rings_;
  double reach_ = 0;  // kilometres
};

/// "Dordogne (24)". Empty at sea or abroad.
std::string department_at(Vec3 position);

}  // namespace proj_ign::identify
