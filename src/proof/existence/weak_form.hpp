#pragma once

#include "proof/existence/equations.hpp"

// The space of a proof and the equations as a map on it (sections 2 and 3).
namespace triad::existence {

/// What a certificate chooses of the space.
struct Setting {
  /// The weight of each field in the norm. A velocity has one for all its components.
  std::vector<double> weights;
  /// Symmetries besides the problem's own, and further fields without a mean.
  std::vector<Mirror> mirrors;
  std::vector<std::size_t> zero_mean;
  /// The speed along an axis is an unknown. Its change has this weight in the norm.
  struct Drift {
    std::size_t axis = 1;
    double speed = 0;
    double weight = 1;
  };
  std::vector<Drift> drifts;
};

/// A function from which fields follow. Its derivative of the order `order` has the size of their norm.
struct Potential {
  /// A field has a jet of the potential, times a sign and a power of the wavenumber across y.
  struct Part {
    Jet jet;
    int power = 0;
    int sign = 1;
  };
  /// Which Fourier modes it has, by their wavenumber across y.
  enum class Waves { all, varying, uniform };

  std::vector<Part> parts;
  Waves waves = Waves::all;
  int order = 0;
  /// The first of its fields that has its weight and its order.
  std::size_t block = 0;
  /// In a box: whether it has a constant part.
  bool has_mean = false;
};

/// F(u)(v) is the mean of `norm + excess`, where u is the state less the lift, and v the test function.
struct WeakForm {
  /// Throws `Unproved` if the equations or the setting do not meet the hypotheses.
  WeakForm(Equations typed, Setting chosen);

  [[nodiscard]] const Geometry& geometry() const { return equations.geometry; }
  [[nodiscard]] int order(const Jet& jet) const { return equations.fields[field_of(jet)].order; }
  /// The components of a velocity form one block, and each other field another.
  [[nodiscard]] std::size_t block(std::size_t field) const;
  /// Bounds the root mean square of all derivatives of an order of a block, by the norm.
  [[nodiscard]] double poincare(std::size_t field, int derivatives) const {
    return up(whole_power(below(least_wavenumber), derivatives - order({field})) /
              std::sqrt(setting.weights[field]));
  }
  /// Whether no jet has more derivatives than the norm.
  [[nodiscard]] bool is_bounded(const Form& form) const;
  /// The form in the state less the lift.
  [[nodiscard]] Form lifted(const Form& form) const;

  Equations equations;
  Setting setting;
  /// All that the space has: the problem's and the setting's.
  std::vector<Mirror> mirrors;
  std::vector<Potential> potentials;
  /// The least wavenumber that is not zero. Between walls it is pi over the gap.
  Ball least_wavenumber;
  /// The inner product of the state with the test function.
  Form norm;
  Form excess;
  /// The derivative of F with respect to the speed of each drift.
  std::vector<Form> drift_forms;
};

/// Whether a mirror maps the space of the equations, and their solutions, to themselves.
[[nodiscard]] bool is_symmetry(const Mirror& mirror, const WeakForm& weak);
/// The sign that a symmetry gives to a potential, or 0 if its parts disagree.
[[nodiscard]] int sign_of(const Mirror& mirror, const Potential& potential);

}  // namespace triad::existence
