#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "triad/solve.hpp"

#pragma GCC visibility push(default)

// Floating-point tools for truncations far too large to solve. Nothing here is certified.
namespace triad {

struct SteadyState {
  Domain domain;
  std::vector<std::string> unknowns;
  /// With its eigenvalues, unless a warning says that they did not settle.
  Solution solution;
  /// The last Newton correction, relative to the state.
  double correction = 0;
  std::vector<std::string> warnings;
};

/// A steady state by damped Newton steps, and its linear stability.
/// The guess may come from any truncation of the same flow; if it has no coefficients, its `values` are used.
/// The default guess is rest, which leads to the laminar state of a parallel flow.
/// Throws `InputError` if Newton's method does not converge from the guess.
[[nodiscard]] SteadyState linear_stability(const Problem& problem, const Solution& guess = {},
                                           const Limits& limits = {});
[[nodiscard]] SteadyState linear_stability(const Problem& problem, const Solution& guess,
                                           const Limits& limits, const NewtonOptions& options);
/// The same from one state of a result, whose variables or fields are matched by name. A state of a smaller
/// truncation is carried to the problem's as `refine` carries it. Throws `InputError` for another problem's.
[[nodiscard]] SteadyState linear_stability_saved(const Problem& problem, const Result& saved,
                                                 std::size_t position, const Limits& limits = {},
                                                 const NewtonOptions& options = {});

/// Reads states to start from. A file named .ff is a field of Channelflow, and one named .csv a grid like
/// those of `to_csv`. Such a field is a guess: the result has the state that Newton's method reaches from it,
/// at a truncation that holds both the field and the problem's own. So is the last state of a simulation. Any
/// other file is read as `read_result` reads it. Throws `InputError` if the field does not fit the problem,
/// or leads to no state.
[[nodiscard]] Result read_states(const Problem& problem, const std::filesystem::path& file,
                                 const Limits& limits = {}, const NewtonOptions& options = {});

struct RefinementLevel {
  Truncation truncation;
  std::size_t unknowns = 0;
  /// False if Newton's method failed here or jumped to another state; the rest is then not set.
  bool found = false;
  double energy = 0;
  std::optional<double> wall_shear;
  /// The distance from the state at the previous level where it was found, relative to the larger of the two.
  double change = 0;
  /// As in a `Solution`.
  std::optional<double> residual;
};

enum class Fate {
  converged,  ///< Its residual is within the tolerance.
  unsettled,  ///< Still present, with a larger residual.
  lost        ///< Not found again, or it fell onto another solution: an artefact, as far as can be told.
};

struct RefinedSolution {
  /// Positions in `Refinement::start.solutions`: the one that was followed, then its symmetric copies.
  std::vector<std::size_t> solutions;
  std::vector<RefinementLevel> levels;
  Fate fate = Fate::unsettled;
  /// The position of the solution that it fell onto.
  std::optional<std::size_t> merged_with;
  /// At the last level where it was found.
  Solution last;
  /// Unless it is lost: its position in `Refinement::survivors.solutions`.
  std::optional<std::size_t> survivor;
};

struct Refinement {
  Result start;
  double tolerance = 0;
  std::vector<RefinedSolution> states;
  /// The distinct states at the last truncation, by energy and with their stability. After a stop, those
  /// of the last level that was finished, without it.
  Result survivors;
  /// Whether the truncations were chosen to bring each residual within the tolerance.
  bool is_adaptive = false;
};

struct RefineOptions {
  SolveOptions solve;
  /// The last truncation is the first with at least this many unknowns.
  std::size_t unknowns = 1000;
  /// The residual up to which a state counts as converged.
  double tolerance = 1e-2;
  /// The position of the one solution to follow.
  std::optional<std::size_t> solution;
  /// The positions of further ones. With neither, all real solutions are followed.
  std::vector<std::size_t> solutions;
  /// In place of `unknowns` and `tolerance`: each direction grows until every residual is at most this.
  std::optional<double> until;
  /// With `until`, no truncation has more unknowns than this. The default is the library's limit.
  std::optional<std::size_t> most_unknowns;
};

/// Solves the problem, then follows each real solution through growing truncations.
/// At a limit it throws `LimitError`: a `Stopped<Refinement>` once the solve has begun.
[[nodiscard]] Refinement refine(const Problem& problem, const RefineOptions& options = {});
/// The same from saved states of the flow, which start at their own truncation and must solve it. Of the
/// options for solving, the limits, the checkpoint and the bounds apply.
[[nodiscard]] Refinement refine_saved(const Problem& problem, const Result& saved,
                                      const RefineOptions& options = {});

}  // namespace triad

#pragma GCC visibility pop
