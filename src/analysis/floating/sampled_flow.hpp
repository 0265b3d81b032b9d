#pragma once

#include <complex>
#include <map>
#include <vector>

#include "algebra/float_system.hpp"
#include "analysis/floating/dense.hpp"
#include "flows/discretisation.hpp"
#include "support/budget.hpp"
#include "triad/solution.hpp"

namespace triad {

/// The Galerkin equations of a real flow in doubles, without ever writing their terms: integrals in y are
/// Gauss sums, exact for these degrees. A Jacobian costs about as much as it has entries, times the degree.
class SampledFlow {
 public:
  SampledFlow(const Discretisation& flow, const Budget& budget);

  [[nodiscard]] const Matrix<double>& mass() const { return mass_; }
  /// The mass matrix times the rates of change, and its derivative.
  [[nodiscard]] Linearisation at(const dense::Vector& state) const;
  /// The unknowns of the nearest field to a total velocity from any truncation.
  [[nodiscard]] dense::Vector project(const std::vector<Coefficient>& velocity) const;

 private:
  using Number = std::complex<double>;
  /// Values at the nodes, component after component.
  using Samples = std::vector<Number>;
  struct Sampled {
    Samples values;
    Samples slopes;  ///< Along y, in a channel.
  };
  struct Trial : Sampled {
    Samples curvatures;
    std::vector<std::pair<std::size_t, Number>> shares;
  };
  struct Test {
    std::size_t element;
    Samples weighted;  ///< Conjugated, and times the quadrature weights.
    std::vector<std::pair<std::size_t, Number>> rows;
  };
  struct Wave {
    Mode mode;
    std::array<double, 4> rates;
    std::vector<Trial> trials;
    std::vector<Test> tests;
  };

  void place_nodes();
  [[nodiscard]] Samples sample(const Shape& shape, std::size_t derivatives) const;
  /// Adds the tests of a wave against a field that one trial field gave rise to.
  static void add_column(const Wave& tested, const Samples& field, const Trial& trial,
                         Matrix<double>& matrix);
  [[nodiscard]] Matrix<double> linear_part(bool just_mass) const;
  /// The derivative of the quadratic terms along `trial`, at a state whose part at the wave p is `base`.
  void interact(const Sampled& base, const Wave& p, const Trial& trial, const Wave& q, Samples& field) const;
  void add_interactions(const std::vector<Sampled>& bases, Matrix<double>& matrix) const;

  const Discretisation& flow_;
  const Budget& budget_;
  std::size_t size_;
  dense::Vector nodes_;
  dense::Vector weights_;
  std::vector<std::array<dense::Vector, 3>> profiles_;  ///< Values and two derivatives at the nodes.
  std::vector<Wave> waves_;
  std::map<Mode, std::size_t> wave_numbers_;
  Matrix<double> mass_;
  Matrix<double> at_rest_;  ///< The Jacobian with all unknowns zero.
  dense::Vector force_;
};

}  // namespace triad
