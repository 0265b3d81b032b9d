#pragma once

#include <span>
#include <vector>

#include "algebra/ball.hpp"
#include "flows/sampled/layout.hpp"
#include "support/budget.hpp"

namespace triad {

/// The constants of a `SampleLayout` in one arithmetic. Each list over the nodes has the node running
/// fastest.
template <class Number>
struct SampleTables {
  /// By profile and then by its derivative. They are real.
  std::vector<std::vector<std::vector<Number>>> profiles;
  /// By wave: the symbol of each jet, and the scale of each share and field.
  std::vector<std::vector<Number>> symbols;
  std::vector<std::vector<Number>> scales;
  /// By unknown, over equations and nodes. The rate of change is the real part of its product with a balance.
  std::vector<std::vector<Number>> tests;

  template <class Convert>
  [[nodiscard]] auto converted(Convert convert) const {
    SampleTables<decltype(convert(Number()))> result;
    const auto each = [&](const auto& from, auto& to) {
      for (const std::vector<Number>& list : from)
        std::ranges::transform(list, std::back_inserter(to.emplace_back()), convert);
    };
    for (const auto& derivatives : profiles) each(derivatives, result.profiles.emplace_back());
    each(symbols, result.symbols);
    each(scales, result.scales);
    each(tests, result.tests);
    return result;
  }
};

/// Gauss's rule for the flow's weight, with weights that add up to 1.
struct Quadrature {
  Box nodes;
  Box weights;
};

[[nodiscard]] Quadrature gauss_rule(Weight weight, std::size_t count, Precision precision);
[[nodiscard]] SampleTables<Ball> enclosed_tables(const Discretisation& flow, const SampleLayout& layout,
                                                 Precision precision, const Budget& budget);

}  // namespace triad
