#pragma once

#include <cstdint>
#include <random>

#include "models/model.hpp"
#include "symmetry/fixed_subspace.hpp"

namespace triad {

/// Each numbered start has its own random numbers, so that threads and checkpoints change none.
[[nodiscard]] std::mt19937_64 generator_for(std::uint64_t seed, std::size_t number);

/// Random states of a size and a spectrum that solutions are likely to have.
class RandomStarts {
 public:
  RandomStarts(const FloatingModel& model, std::span<const Jacobian::Entry> damping);

  /// With no knowledge of any solution.
  [[nodiscard]] Vector blind(const FixedSubspace& subspace, std::mt19937_64& random) const;
  /// From two states that are known, or copies of them.
  [[nodiscard]] Vector like(const Vector& first, const Vector& second, std::mt19937_64& random) const;

  /// How fast each unknown is damped, against the slowest.
  [[nodiscard]] Vector relative_rates() const { return rates_ / slow_rate_; }
  /// Two or three of the smoothest unknowns. Such a start has symmetries that no subspace lists.
  [[nodiscard]] Vector few_modes(std::mt19937_64& random) const;
  /// White noise, from a tenth to half as long as a state.
  [[nodiscard]] Vector push_for(const Vector& state, std::mt19937_64& random) const;

 private:
  /// With amplitudes that fall as a power of the damping, from a rate at which it sets in.
  [[nodiscard]] Vector spectrum(double onset, double slope, std::mt19937_64& random) const;

  const FloatingModel& model_;
  double imbalance_;
  /// At these sizes of a `system`'s unknowns, one per octave, two terms of an equation balance.
  Vector scales_;
  /// How fast each unknown is damped, and a slow and a middling one of those rates.
  Vector rates_;
  /// The unknowns by those rates.
  Indices by_rate_;
  double slow_rate_ = 1;
  double middling_rate_ = 1;
};

}  // namespace triad
