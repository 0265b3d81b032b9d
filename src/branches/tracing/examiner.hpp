#pragma once

#include <map>

#include "branches/tracing/polynomial_branches.hpp"
#include "nonlinear/local_form.hpp"

namespace triad {

/// A point of a curve, with estimates of its errors.
struct Landmark {
  dense::Vector point;
  double parameter_error = 0;
  /// As a length; infinite if the state runs to infinity.
  double state_error = 0;
};

/// An event on one branch.
struct Sighting {
  Landmark place;
  Naming naming;
  bool oscillatory = false;
  /// The directions of the branches through it, if they are just two.
  std::vector<dense::Vector> tangents;
  /// Whether branches may be born whose directions are not known.
  bool hides_branches = false;
};

/// Polishes and names the events of one `CurveSystem`. Each kind has equations of which it is a simple root,
/// so an event at which none of them converges fast is degenerate.
class Examiner {
 public:
  Examiner(const ParameterFamily& family, const CurveSystem& system) : family_(family), system_(system) {}

  /// Near a point where a branch with this heading turns, or an eigenvalue passes zero. Nothing for noise.
  [[nodiscard]] std::optional<Sighting> steady(const dense::Vector& point, const dense::Vector& heading,
                                               bool turns);
  /// Near a point where a pair of this frequency passes the imaginary axis.
  [[nodiscard]] std::optional<Sighting> oscillatory(const dense::Vector& point, const dense::Vector& heading,
                                                    double frequency);

 private:
  using Vector = dense::Vector;
  /// A point followed by further variables, and the sizes of all.
  struct Start {
    Vector values;
    Vector sizes;
    void append(double value, double size) {
      values.push_back(value);
      sizes.push_back(size);
    }
  };

  [[nodiscard]] const PreciseSystem& fold_equations();
  [[nodiscard]] Start fold_start(const Vector& point) const;

  [[nodiscard]] std::optional<Sighting> as_simple_event(const Vector& point, const Vector& heading);
  [[nodiscard]] std::optional<Sighting> as_fold(const Vector& point);
  [[nodiscard]] std::optional<Landmark> nearest_singular_state(const Vector& point);
  [[nodiscard]] std::optional<Sighting> as_branch_point(const Vector& point,
                                                        std::span<const Vector> left_null);
  [[nodiscard]] bool bears_family(const LocalForm& form, const Box& place) const;
  /// Returns the point alone.
  [[nodiscard]] std::optional<Box> polish(const PreciseSystem& equations, const Start& start) const;
  [[nodiscard]] Landmark landmark_of(const Box& place) const;
  /// Looks to both sides until an eigenvalue of this frequency clearly has opposite signs.
  [[nodiscard]] std::optional<Landmark> bracket(const Vector& point, const Vector& heading,
                                                double frequency) const;
  [[nodiscard]] Landmark degenerate_landmark(const Vector& point, double spread) const;

  const ParameterFamily& family_;
  const CurveSystem& system_;
  std::optional<PreciseSystem> fold_;
  std::optional<PreciseSystem> hopf_;
  std::map<std::size_t, PreciseSystem> branch_points_;  ///< By their corank.
};

}  // namespace triad
