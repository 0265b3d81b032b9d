#pragma once

#include <map>
#include <span>
#include <vector>

#include "algebra/ball.hpp"
#include "flows/discretisation.hpp"
#include "spectral/products.hpp"
#include "support/budget.hpp"

namespace triad {

/// How the terms of a real flow are evaluated at nodes in y, whatever the arithmetic. The integrals are
/// Gauss sums with enough nodes to be exact, and a flow without walls has a single node.
struct SampleLayout {
  explicit SampleLayout(const Discretisation& flow);

  /// A field, and how often its profile is differentiated.
  using Slot = std::pair<std::size_t, std::size_t>;
  /// A term with one factor singled out.
  struct Factorisation {
    std::size_t jet;
    std::size_t others;  ///< It is the number of a product.
  };
  /// An equation, and a power of y that its terms have. The test takes up that power.
  using Balance = std::pair<std::size_t, std::size_t>;
  struct Term {
    std::size_t balance;
    Polynomial coefficient;
    /// It picks one of the slices of a `Tested`.
    std::size_t pattern;
    /// There is one for each factor.
    std::vector<Factorisation> factorisations;
  };
  /// A product of jets, from one with a factor less. The first is the empty one.
  struct Product {
    std::size_t factors = 0;
    Factorisation parts{};
  };
  /// What an unknown, or the lift, adds to one wave.
  struct Share {
    std::size_t unknown;  ///< The lift follows the unknowns.
    Shape shape;
  };
  /// A wave whose equations are those of some unknowns, which are consecutive.
  struct Tested {
    std::size_t wave;
    std::size_t first_row;
    std::size_t rows;
    /// There is one per pattern, which is a number of factors and the wave of a coefficient.
    std::vector<FourierProducts::Slice> slices;
  };

  [[nodiscard]] const std::vector<Mode>& waves() const { return fourier.waves(1); }

  std::size_t unknowns;
  std::vector<Balance> balances;
  std::size_t nodes;
  FourierProducts fourier;
  std::vector<Slot> slots;
  std::vector<Jet> jets;
  std::vector<std::size_t> slot_of_jet;
  std::vector<Product> products{{}};
  std::vector<Term> terms;
  std::vector<std::vector<Share>> shares;  ///< Each wave has a list.
  std::vector<Tested> tested;
  /// A product of two or more factors has a slice for each of its waves.
  std::map<std::size_t, std::vector<FourierProducts::Slice>> inner_slices;
};

/// The constants of a `SampleLayout` in one arithmetic. Each list over the nodes has the node running
/// fastest.
template <class Number>
struct SampleTables {
  /// They are real, and indexed by profile and then by the order of its derivative.
  std::vector<std::vector<std::vector<Number>>> profiles;
  /// Each wave has a symbol for each jet, and a scale for each factor of its shares.
  std::vector<std::vector<Number>> symbols;
  std::vector<std::vector<Number>> scales;
  /// An unknown's test runs over balances and nodes. Its rate is the real part of test times balance.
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
