#pragma once

#include <optional>

#include "nonlinear/polynomial_map.hpp"
#include "roots/real/relaxation/solver.hpp"

namespace triad::sos {

/// What came of a region. All of it is in the region's coordinates, and none of it is trusted.
struct Outcome {
  /// Without its frame.
  std::optional<Identity> identity;
  /// Otherwise: roots in the region that were not known, if Newton's method reached any.
  std::vector<Vector> new_roots;
  Obstacle obstacle;
  /// What the first-order solver had learnt, for the parts of the region.
  Dense frame;
};

/// A solver on one region, with a search for roots where it meets resistance.
class Attempt {
 public:
  /// Goes on from the state of another attempt, if that fits.
  Attempt(Setting setting, const std::vector<Dense>& state);
  Attempt(const Attempt&) = delete;
  Attempt& operator=(const Attempt&) = delete;
  ~Attempt() = default;

  /// Takes one step. Nothing if it is not finished by that.
  [[nodiscard]] std::optional<Outcome> advance(const Budget& budget);
  [[nodiscard]] std::vector<Dense> state() const { return solver_->state(); }

 private:
  [[nodiscard]] Outcome success(Identity identity) const;
  [[nodiscard]] Outcome failure(bool thorough) const;

  Setting setting_;
  PolynomialMap equations_;
  std::unique_ptr<Solver> solver_;
};

}  // namespace triad::sos
