#pragma once

#include <optional>

#include "flows/decoder.hpp"

namespace triad {

/// Recovers the pressure: the field of zero mean whose gradient is nearest, in the unweighted mean square,
/// to what the momentum equations ask for. It lives on every mode that the products and the force reach.
class PressureSolver {
 public:
  explicit PressureSolver(const Discretisation& flow);
  [[nodiscard]] ScalarSpectrum pressure(const VectorSpectrum& velocity) const;

 private:
  [[nodiscard]] std::array<Column, 3> without_advection(const Mode& wave,
                                                        const VectorSpectrum& velocity) const;
  [[nodiscard]] Column gradient(const Column& column, const Mode& wave, std::size_t axis) const;
  [[nodiscard]] Column potential(const Mode& wave, const std::array<Column, 3>& field) const;

  const Discretisation& flow_;
  std::vector<Mode> factors_;
  std::vector<Mode> reached_;
  std::size_t length_ = 1;
  std::optional<CompositeCombination> combination_;
  Matrix<Rational> derivative_;
  Matrix<Rational> gram_;
  Matrix<Rational> slope_gram_;
  std::map<Rational, Matrix<Rational>> inverse_laplacians_;
};

}  // namespace triad
