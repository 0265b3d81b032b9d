#pragma once

#include "flows/floating/strands.hpp"
#include "linear/jacobian.hpp"

namespace triad {

/// The terms of the inertia that have one derivative in y and one power of y.
struct InertiaPart {
  /// It lacks both.
  WaveOperator along_walls;
  std::size_t order;
  std::size_t power;

  /// The matrix that does both to series of one length, and gives them another.
  [[nodiscard]] Dense across_walls(std::size_t length, std::size_t longer) const;
};
[[nodiscard]] std::vector<InertiaPart> inertia_parts(const FlowSpec& spec, const Strands& strands);

/// The Galerkin matrix of the inertia, in doubles. It falls into small blocks.
class Mass {
 public:
  /// The tables have the Chebyshev series of the profiles, and their integrals against each T_n that the
  /// inertia reaches.
  Mass(const Discretisation& flow, const Strands& strands, const Strands::Tables& series,
       const Strands::Tables& integrals);

  [[nodiscard]] Vector solve(const Vector& right, bool transposed = false) const;
  [[nodiscard]] Vector transposed_times(const Vector& vector) const;
  [[nodiscard]] double diagonal(std::size_t unknown) const { return diagonal_[unknown]; }
  [[nodiscard]] std::vector<Jacobian::Entry> inverse_times_diagonal(const Vector& diagonal) const;
  /// Multiplies rows, which are those of some unknowns, by the inverse of the mass of these alone.
  void divide(const Indices& unknowns, Dense& rows) const;

 private:
  struct Block {
    Indices unknowns;
    Dense matrix;
    Dense inverse;
  };
  void add_blocks(std::size_t first, const Dense& of_group);

  Vector diagonal_;
  /// Those of more than one unknown.
  std::vector<Block> blocks_;
  /// By unknown; past the last for one that is alone.
  Indices block_of_;
};

/// The number that the integral of two profiles is multiplied by, in the Galerkin matrix of an operator that
/// has no derivative in y.
[[nodiscard]] double pairing(const Strands::Part& test, const WaveOperator& linear,
                             const Strands::Part& trial);

}  // namespace triad
