#include <cstdio>
#include <proj_ign/batch.hpp>
#include <vector>

int main() try {
  namespace batch = proj_ign::batch;
  const batch::Transformation to_lambert93{"EPSG:27572", "EPSG:2154"};
  std::vector<double> x{565767.906, 586916.354}, y{2669005.730, 2685313.909};
  std::vector<batch::Status> status(x.size());
  to_lambert93.transform({.x = x, .y = y, .status = status});
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (batch::succeeded(status[i])) std::printf("%.4f %.4f\n", x[i], y[i]);
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
