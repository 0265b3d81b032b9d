#pragma once

#include <cmath>
#include <numbers>
#include <vector>

namespace triad::test {

struct Node {
  double y;
  double weight;
};

/// A mean over [-1, 1] with the Chebyshev weight (Gauss) or with none (Fejer), exact below degree `count`.
inline std::vector<Node> mean_rule(int count, bool chebyshev) {
  std::vector<Node> nodes;
  for (int j = 0; j < count; ++j) {
    const double angle = std::numbers::pi * (j + 0.5) / count;
    double weight = 1;
    for (int m = 1; !chebyshev && 2 * m <= count; ++m)
      weight -= 2 * std::cos(2 * m * angle) / (4 * m * m - 1);
    nodes.push_back({std::cos(angle), weight / count});
  }
  return nodes;
}

}  // namespace triad::test
