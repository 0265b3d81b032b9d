#pragma once

#include "proof/existence/grid.hpp"
#include "proof/existence/weak_form.hpp"

// From the coefficients of potentials to the derivatives of fields, and back by the transpose (section 2).
namespace triad::existence {

/// A tensor for each potential. In a box it has the potential's coefficients. Between walls it has those of
/// its highest derivative in y, whose first `order` are zero: then any such list meets the conditions.
/// A functional has the same shape, and acts by the sum of products.
template <class Real>
using Coefficients = std::vector<Tensor<Real>>;

template <class Real>
[[nodiscard]] Tensor<Real> jet_of(const WeakForm& weak, const Coefficients<Real>& function, const Jet& jet);

/// Adds the functional that takes the mean of a source times a jet.
template <class Real>
void add_functional(const WeakForm& weak, const Tensor<Real>& source, const Jet& jet,
                    Coefficients<Real>& functional);

/// Whether the space has the entry at a place of a potential's tensor.
[[nodiscard]] bool is_in_space(const WeakForm& weak, const Potential& potential, const Sizes& place);
[[nodiscard]] Coefficients<double> zero_function(const WeakForm& weak, const Mode& reach);

/// Bounds the reach of every jet of a function, and that of the functionals whose sources have a reach.
[[nodiscard]] Mode with_integrals(const WeakForm& weak, Mode reach);
[[nodiscard]] Mode reach_of(const WeakForm& weak, const Coefficients<double>& function);
[[nodiscard]] Ball dot(const Coefficients<double>& functional, const Coefficients<double>& function);

/// The a of the integral of P(n) over Y, which is a(n + 1) P(n + 1) - a(n) P(n - 1) for n > 0.
template <class Real>
[[nodiscard]] Real integral_step(std::size_t n) {
  return n == 0 ? 0 : 1 / std::sqrt(static_cast<Real>(4 * n * n - 1));
}

}  // namespace triad::existence
