#pragma once

#include <map>
#include <vector>

#include "flows/discretisation.hpp"
#include "spectral/products.hpp"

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
    std::size_t others;  ///< Among the products.
  };
  struct Term {
    std::size_t equation;
    Polynomial coefficient;
    /// Among the patterns.
    std::size_t pattern;
    /// One for each factor.
    std::vector<Factorisation> factorisations;
    /// Whether it is linear and of its equation's highest order, as viscosity is.
    bool damps;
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
    /// Per pattern, which is a number of factors and the wave of a coefficient.
    std::vector<FourierProducts::Slice> slices;
  };

  [[nodiscard]] const std::vector<Mode>& waves() const { return fourier.waves(1); }

  std::size_t unknowns;
  std::size_t fields;
  std::size_t nodes;
  FourierProducts fourier;
  std::vector<Slot> slots;
  std::vector<Jet> jets;
  std::vector<std::size_t> slot_of_jet;
  std::vector<Product> products{{}};
  std::vector<Term> terms;
  std::vector<std::vector<Share>> shares;  ///< By wave.
  std::vector<Tested> tested;
  /// For each number of factors from 2 on, the slice of each wave of such a product.
  std::map<std::size_t, std::vector<FourierProducts::Slice>> inner_slices;
};

}  // namespace triad
