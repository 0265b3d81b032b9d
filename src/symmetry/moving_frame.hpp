#pragma once

#include <optional>

#include "nonlinear/metric.hpp"
#include "nonlinear/system.hpp"
#include "symmetry/translations.hpp"

namespace triad {

/// What the translations that keep a flow do to its unknowns, in doubles. Empty for a `system`.
class Rotations {
 public:
  Rotations() = default;
  explicit Rotations(const Discretisation& flow);

  [[nodiscard]] const std::vector<RotatingPair>& pairs() const { return pairs_; }

  /// These are the uniform directions. A shift has an entry for each.
  [[nodiscard]] const std::vector<Translation>& directions() const { return directions_; }
  /// How fast each pair turns along one of them.
  [[nodiscard]] const Vector& rates(std::size_t direction) const { return rates_[direction]; }
  /// Returns u(x + shift), and its derivative along one direction.
  [[nodiscard]] Vector shifted(Vector state, const Vector& shift) const;
  [[nodiscard]] Vector tangent(const Vector& state, std::size_t direction) const;
  /// The matrix that takes a state to its derivative along a combination of the directions.
  [[nodiscard]] std::vector<Jacobian::Entry> turning(const Vector& speeds) const;

  /// The directions in which translations move a state, and the drift that best balances its rates.
  struct Frame {
    /// Orthonormal.
    std::vector<Vector> tangents;
    /// Along each of the uniform directions.
    Vector speeds;
    /// The direction that each tangent brought in.
    Indices directions{};
  };
  /// Adds the drift to the rates.
  Frame balance(const Vector& state, const Metric& metric, Vector& rates) const;
  /// The same for their derivatives too, which makes them those in the frame that moves with the state.
  Frame balance(const Vector& state, const Metric& metric, Linearisation& rates) const;
  /// Along t, x, y and z, or nothing if it is no more than rounding. Further variables may follow the state.
  [[nodiscard]] std::optional<std::array<double, 4>> drift(const System& equations, Vector point,
                                                           const Metric& metric) const;

 private:
  std::vector<Translation> directions_;
  std::vector<RotatingPair> pairs_;
  std::vector<Vector> rates_;  ///< By direction and pair.
};

/// Equations whose simple roots are the steady and the travelling states, each family with one root near any
/// of its members. The drift is taken off the rates, and steps are normal to the family. Further variables
/// may follow the unknowns.
class MovingFrame final : public System {
 public:
  MovingFrame(const System& rates, const Rotations& rotations, const Metric& metric)
      : rates_(rates), rotations_(rotations), metric_(metric) {}

  [[nodiscard]] Vector values(const Vector& point) const override;
  [[nodiscard]] Linearisation linearise(const Vector& point) const override;

 private:
  const System& rates_;
  const Rotations& rotations_;
  const Metric& metric_;
};

/// A slice that suits one state, with what it takes to move other states into it. All in doubles.
class PhaseFixer {
 public:
  /// The pivots are slow pairs that are not small in this state.
  PhaseFixer(const Rotations& rotations, const Metric& metric, const Vector& state);

  [[nodiscard]] const Slice& slice() const { return slice_; }
  /// A translate whose pivots have no sine part.
  [[nodiscard]] Vector fixed(const Vector& state) const;
  /// Returns the nearest to a target among the translates whose pivots are in phase with its own.
  [[nodiscard]] Vector aligned(const Vector& state, const Vector& target, const Metric& metric) const;

 private:
  /// The pivots and the followers turn by these angles as the state is fixed.
  [[nodiscard]] Vector angles_of(const Vector& state) const;

  Slice slice_;
  std::vector<Vector> weights_;
  std::vector<Vector> residual_angles_;
};

}  // namespace triad
