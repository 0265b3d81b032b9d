#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "algebra/linear_algebra.hpp"
#include "flows/discretisation.hpp"

namespace triad {

/// A direction in (t, x, y, z), in physical units.
using Translation = std::array<Rational, 4>;

/// A basis of the translations that leave the problem unchanged, oblique ones too: they keep the force that
/// drives the flow, and commute with the declared symmetries.
[[nodiscard]] std::vector<Translation> uniform_directions(const Discretisation& flow, bool with_time);

/// A cosine and sine pair that those translations rotate, at one rate per direction.
struct RotatingPair {
  std::size_t cosine = 0;
  std::size_t sine = 0;
  Mode wave{};
  RationalVector rates;
};

/// Turns the amplitude of a pair by this angle.
void turn_pair(double& cosine, double& sine, double angle);

/// Empty if the translations move nothing, or the unknowns are not real.
[[nodiscard]] std::vector<RotatingPair> rotating_pairs(const Discretisation& flow);

/// Real states with their phases fixed. Every real state is a translate of one in exactly one slice.
struct Slice {
  /// Pairs with independent rates whose sine part is zero and whose cosine part is not.
  std::vector<RotatingPair> pivots;
  /// Pairs that vanish.
  std::vector<RotatingPair> zeros;
  /// All others. Their rates are combinations of the pivots'.
  std::vector<RotatingPair> followers;

  /// Returns how far each pivot, and then each follower, turns when one pivot turns and the others rest.
  [[nodiscard]] std::vector<RationalVector> weights() const;
  /// The translations that keep the slice turn each pivot by whole half turns. For each of them, this gives
  /// the half turns of the pivots and then of the followers.
  [[nodiscard]] std::vector<RationalVector> residual_turns() const;
  /// Applies one of those, or any such list of angles. `rotate(cosine, sine, angle)` turns one pair.
  template <class Values, class Angles, class Rotate>
  [[nodiscard]] Values turned(Values values, const Angles& turns, Rotate rotate) const {
    for (std::size_t j = 0; j < turns.size(); ++j) {
      const RotatingPair& pair = j < pivots.size() ? pivots[j] : followers[j - pivots.size()];
      rotate(values[pair.cosine], values[pair.sine], turns[j]);
    }
    return values;
  }
};

/// Sorts states by the first pair that does not vanish, then the next with independent rates, and so on.
[[nodiscard]] std::vector<Slice> slices_of(const std::vector<RotatingPair>& pairs);

/// The slice that holds a state whose phases are fixed.
[[nodiscard]] Slice slice_of(const std::vector<RotatingPair>& pairs, std::span<const double> state);

/// Whether some translation along `directions` turns the pair and none of the pivots.
[[nodiscard]] bool turns_alone(const Discretisation& flow, const std::vector<Translation>& directions,
                               const Slice& slice, const RotatingPair& pair);

/// Independent directions among `directions` that together turn the pivots in every way that those can.
/// They span the shortest such translations, so that a drift has no part along which nothing varies.
[[nodiscard]] std::vector<Translation> moving_directions(const Discretisation& flow,
                                                         const std::vector<Translation>& directions,
                                                         const Slice& slice);

}  // namespace triad
