#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "algebra/enclosure.hpp"
#include "flows/discretisation.hpp"

namespace triad {

/// Turns unknowns into fields and the quantities derived from them. Exact input gives exact output.
/// The dissipation, and the amplitude of the lift unless it is passed, need a flow without symbolic
/// parameters.
class Decoder {
 public:
  explicit Decoder(const Discretisation& flow);

  /// The whole fields, with the lift.
  [[nodiscard]] VectorSpectrum fields(std::span<const Enclosure> unknowns) const {
    return fields(unknowns, flow_.spec.lift.amplitude.constant_term());
  }
  [[nodiscard]] VectorSpectrum fields(std::span<const Enclosure> unknowns, const Enclosure& lift) const;
  [[nodiscard]] Enclosure energy(const VectorSpectrum& fields) const;
  [[nodiscard]] Enclosure dissipation(const VectorSpectrum& velocity) const {
    return squared_gradient(velocity) * flow_.spec.viscosity.constant_term();
  }

 private:
  [[nodiscard]] Enclosure squared_gradient(const VectorSpectrum& velocity) const;
  /// The unweighted mean over y of |column|^2.
  [[nodiscard]] static Enclosure mean_square(const Column& column);

  const Discretisation& flow_;
  std::vector<Series> chebyshev_profiles_;
  Matrix<Rational> derivative_;
};

/// The quantities that results report of a real state, by their keys in JSON.
[[nodiscard]] std::vector<std::string> quantity_names(const FlowSpec& spec);
/// The unweighted mean over [-1, 1] of T_m T_n.
[[nodiscard]] Rational chebyshev_product_mean(std::size_t m, std::size_t n);
[[nodiscard]] Column multiply(const Matrix<Rational>& matrix, const Column& column);
/// target += factor * source, growing the target if need be.
void add_multiple(Column& target, const Enclosure& factor, const Column& source);

}  // namespace triad
