#pragma once

#include "proof/existence/potentials.hpp"
#include "support/budget.hpp"

// Forms at a state, as functions, functionals and operators.
namespace triad::existence {

/// All the coefficients of a form that has only jets of the state.
template <class Real>
[[nodiscard]] Tensor<Real> function_of(const WeakForm& weak, const Form& form,
                                       const Coefficients<double>& state);

/// What multiplies each jet of the test function in a form. It is in long doubles, since the terms of a
/// residual cancel.
using Sources = std::vector<std::pair<Jet, Tensor<long double>>>;
[[nodiscard]] Sources sources_of(const WeakForm& weak, const Form& form, const Coefficients<double>& state,
                                 const Budget& budget);
/// The mean of that form.
[[nodiscard]] Coefficients<double> functional_of(const WeakForm& weak, const Sources& sources);

/// The bilinear form that takes the mean of a function times a jet of each argument, summed over its keys.
using Bilinear = std::map<std::pair<Jet, Jet>, Tensor<double>>;

/// The change of a form with the state. Its first argument is the test function.
[[nodiscard]] Bilinear linearised(const WeakForm& weak, const Form& form, const Coefficients<double>& state,
                                  const Budget& budget);
[[nodiscard]] Mode reach_of(const Bilinear& bilinear, const Geometry& geometry);

/// Puts a function into the first argument of a bilinear form.
class Operator {
 public:
  /// The jets of one argument are cut at one of the reaches, and those of the other at the other.
  Operator(const WeakForm& weak, const Bilinear& bilinear, const Mode& inner, const Mode& outer);

  /// The first argument has the inner reach, or the outer one.
  [[nodiscard]] Coefficients<double> outwards(const Coefficients<double>& function) const {
    return apply(function, inner_, outer_);
  }
  [[nodiscard]] Coefficients<double> inwards(const Coefficients<double>& function) const {
    return apply(function, outer_, inner_);
  }

 private:
  [[nodiscard]] Coefficients<double> apply(const Coefficients<double>& function, const Sizes& from,
                                           const Sizes& to) const;

  /// Values on the grid, with bounds on their size.
  struct Sampled {
    explicit Sampled(Tensor<double> found)
        : values(std::move(found)), largest(values.largest()), norm(values.norm()) {}
    Tensor<double> values;
    double largest;
    double norm;
  };
  [[nodiscard]] static Tensor<double> sum_of(
      const std::vector<std::pair<const Sampled*, const Sampled*>>& products);

  struct Entry {
    Jet first;
    /// The factor, or its values on the grid if it is not constant.
    Ball constant;
    std::optional<Sampled> values;
  };

  const WeakForm& weak_;
  Sizes inner_;
  Sizes outer_;
  Grid<double> grid_;
  /// By the jet of the second argument.
  std::map<Jet, std::vector<Entry>> entries_;
};

}  // namespace triad::existence
