#pragma once

#include <mutex>

#include "flows/floating/basis.hpp"
#include "flows/floating/grid_terms.hpp"

// The parts of a `TransformedFlow`, from those that last longest.
namespace triad {

/// A basis at the nodes in y. A flow without walls has a single one.
struct NodalBasis {
  NodalBasis(std::shared_ptr<const FloatingBasis> floating, std::span<const NumericFormula> balances,
             const Budget& budget);

  [[nodiscard]] const Strands& strands() const { return basis->strands(); }

  std::shared_ptr<const FloatingBasis> basis;
  std::size_t nodes = 0;
  Vector places;
  std::size_t orders;
  Strands::Tables trials;
  /// They have the weights of the nodes.
  Strands::Tables tests;
  /// It limits nothing, and has one thread if more would not pay.
  Budget threads;
};

/// The equations at some values of the parameters.
struct NodalEquations {
  NodalEquations(std::shared_ptr<const NodalBasis> at_nodes, std::span<const NumericFormula> balances,
                 std::span<const Gaussian> values);

  /// It is made when it is first needed.
  [[nodiscard]] std::shared_ptr<const Coupling> coupling() const;

  std::shared_ptr<const NodalBasis> nodal;
  std::vector<Gaussian> parameters;
  WaveOperator linear;
  GridTerms products;
  WaveOperator channels;
  WaveGrid grid;
  /// Its Galerkin integrals.
  Vector force;

 private:
  mutable std::once_flag once_;
  mutable std::shared_ptr<const Coupling> coupling_;
};

/// The derivatives of the rates at one state.
class NodalJacobian {
 public:
  NodalJacobian(std::shared_ptr<const NodalEquations> equations, GridTerms::Slopes slopes)
      : equations_(std::move(equations)), slopes_(std::move(slopes)) {}

  [[nodiscard]] Vector times(const Vector& change) const;
  [[nodiscard]] Vector transposed_times(const Vector& weights) const;
  /// That of the truncation to these unknowns.
  [[nodiscard]] Dense restricted(const Indices& unknowns) const;

 private:
  std::shared_ptr<const NodalEquations> equations_;
  GridTerms::Slopes slopes_;
  /// The slopes on every wave of the grid, which only `restricted` needs.
  mutable std::once_flag once_;
  mutable WaveArray spectra_;
};

}  // namespace triad
