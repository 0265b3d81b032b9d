#pragma once

#include <complex>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "triad/simulate.hpp"

// Periodic orbits of unknown period, in floating point (docs/time.md). Nothing here is certified.
#pragma GCC visibility push(default)

namespace triad {

/// How an orbit comes back to a copy of itself. For a flow, field(x, t) = sign * field(Rx + shift, t + time)
/// with R = diag(flip). For a `system`, x_j(t) = flip[j] * x_order[j](t + time).
struct Relative {
  double time = 0;
  /// One entry for each direction of a flow. The shift is a length, of at most half a period.
  std::vector<double> shift;
  std::vector<int> flip;
  std::vector<int> signs;
  std::vector<std::size_t> order;
  /// Those of the map over this time.
  std::vector<std::complex<double>> multipliers;
};

struct Orbit {
  /// Absent if the orbit drifts, and so never closes.
  std::optional<double> period;
  std::optional<Relative> relative;
  /// An estimate of the error of the period, or else of the relative time.
  double uncertainty = 0;
  /// How many distinct orbits the discrete symmetries make of it. Translates are not counted.
  std::size_t copies = 1;
  std::size_t hits = 0;
  /// Floquet's multipliers over the period, or else over the relative time, by falling modulus. Shifts in
  /// time and space have exactly 1.
  std::vector<std::complex<double>> multipliers;
  /// Whether the smallest are left out, because they were not resolved.
  bool leading_only = false;
  /// How many lie outside the unit circle.
  std::size_t unstable = 0;
  /// The means over time of the quantities in `path`.
  std::map<std::string, double> means;
  /// For a flow, the largest at a few instants of what the untruncated equations leave over.
  std::optional<double> residual;
  /// One period, or else one relative time.
  TimeSeries path;

  /// The time after which it first comes back to a copy of itself.
  [[nodiscard]] double closing_time() const { return relative ? relative->time : period.value_or(0); }
};

/// The list is always `unproved`.
struct Orbits {
  /// One for each prime orbit up to symmetry, by their `closing_time` or period, whichever was bounded.
  std::vector<Orbit> orbits;
  /// For each orbit, its state at the time 0.
  Result starts;
  /// The steady and travelling states that were met.
  Result steady;
  /// These are set after a search.
  std::optional<SearchSummary> search;
  std::optional<double> max_period;
  std::vector<std::string> warnings;
};

struct OrbitOptions {
  /// It bounds the period. Where translations move the states, it bounds the relative time instead.
  double max_period = 0;
  /// How many guesses are tried, in place of the stopping rule.
  std::optional<std::size_t> starts;
  std::uint64_t seed = 0;
  /// The error allowed in a step. The default is 1e-12 for a `system`, 1e-10 for a flow, and 1e-7 beyond 100
  /// unknowns.
  std::optional<double> tolerance;
  /// The truncation of a flow grows until the residual of every orbit is at most this.
  std::optional<double> until;
  /// The positions of the saved states or orbits to use. With none, all are used.
  std::vector<std::size_t> solutions;
  Limits limits;
};

/// Searches for orbits. At a limit it throws `LimitError`: a `Stopped<Orbits>` once the search has begun.
[[nodiscard]] Orbits find_orbits(const Problem& problem, const OrbitOptions& options);
/// The same about saved states alone, at the larger of their truncation and the problem's.
[[nodiscard]] Orbits find_orbits_saved(const Problem& problem, const Result& saved,
                                       const OrbitOptions& options);
/// Solves for known orbits again, at the problem's parameters and at the larger truncation. It makes no
/// search.
[[nodiscard]] Orbits refine_orbits(const Problem& problem, const Orbits& saved,
                                   const OrbitOptions& options = {});
/// A result with the state of one orbit at any time. Throws `InputError` if it is no orbit of the problem.
[[nodiscard]] Result orbit_state(const Problem& problem, const Orbits& orbits, std::size_t position,
                                 double time, const Limits& limits = {});

}  // namespace triad

#pragma GCC visibility pop
