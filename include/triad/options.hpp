#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "triad/cluster.hpp"
#include "triad/groebner.hpp"
#include "triad/limits.hpp"

#pragma GCC visibility push(default)

namespace triad {

struct Result;

enum class Method {
  automatic,  ///< The strongest grade that is cheap.
  exact,      ///< A basis over Q, then an exact parametrisation of the roots.
  eigen,      ///< A basis over Q, then eigenvectors of a multiplication matrix.
  counted,    ///< Path tracking, against a count modulo a prime.
  numerical,  ///< Path tracking alone.
  real,       ///< The real solutions alone, with a proof by sums of squares that none is missing.
  search      ///< Real solutions from many starts of Newton's method, at any size. Always `unproved`.
};

/// These steer Newton's method where it starts from a guess. No certified digit depends on them.
struct NewtonOptions {
  /// It has converged when a step is below this share of the state. A simple root is then right to about its
  /// square.
  double tolerance = 1e-9;
  /// It gives up after so many Jacobians, or after twice as many while the steps keep shrinking.
  std::size_t max_steps = 60;

  friend bool operator==(const NewtonOptions&, const NewtonOptions&) = default;
};

/// These steer the following of branches. Lengths are relative to the sizes of the state and the parameter.
struct ContinuationOptions {
  /// Events that cancel within a step are missed. The default is 0.01, or 0.04 where events are named from
  /// eigenvalues alone, as they are from a saved state.
  std::optional<double> max_step;
  /// A branch that needs a shorter step ends with a warning. The default is 1e-9, or 4e-7 with the longer
  /// step.
  std::optional<double> min_step;
  /// A point is on the branch when Newton's correction is below this.
  double tolerance = 1e-10;
  /// A curve ends with a warning after so many points. The default is 50,000, or 2,000 with the longer step.
  std::optional<std::size_t> max_points;
  /// From a saved state of a flow: the truncation grows until the residual is at most this all along.
  std::optional<double> until;
};

struct SolveOptions {
  Method method = Method::automatic;
  /// By default `std` over Q and `slimgb` modulo a prime. A Buchberger algorithm implies a route over Q.
  std::optional<Algorithm> algorithm;
  /// List complex solutions too.
  bool all = false;
  int digits = 15;
  std::uint64_t seed = 0;
  /// The time allowed for the count. By default two minutes, or less if it is plainly out of reach.
  std::optional<Seconds> count_time;
  /// A file in which progress is kept, and from which it is resumed.
  std::optional<std::filesystem::path> checkpoint;
  /// Switches for measuring the tracker; they do not change the solutions.
  bool use_vectors = true;
  bool use_symmetry = true;
  /// Not owned.
  Cluster* cluster = nullptr;
  Limits limits;
  /// List only the real solutions within a bound, its value included; give at most one. The norm is the root
  /// mean square of a flow's total velocity, and Euclidean for a `system`.
  std::optional<Rational> max_dissipation;
  std::optional<Rational> max_norm;
  /// A file for the proof that the real list is complete, which is then made whatever the method.
  /// `verify` checks it.
  std::optional<std::filesystem::path> certificate;
  /// `solve` and `refine` may call this once, on the calling thread, with the real solutions certified so
  /// far, if they have been waiting for a second on the count.
  std::function<void(const Result&)> preview;
  /// How many starts a search makes, in place of its stopping rule.
  std::optional<std::size_t> starts;
  /// What the curves and events of a diagram measure: a quantity such as `dissipation` or `speed`, or an
  /// unknown. By default the energy, or the Euclidean norm for a `system`.
  std::string plotted;
  NewtonOptions newton;
  ContinuationOptions continuation;
};

}  // namespace triad

#pragma GCC visibility pop
