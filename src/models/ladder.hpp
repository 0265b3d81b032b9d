#pragma once

#include <optional>
#include <vector>

#include "flows/spec.hpp"
#include "triad/solve.hpp"

// Sequences of truncations of one flow.
namespace triad {

/// The directions that grow at each step, in turn.
enum class Climb {
  /// They take turns in a 3D channel, which would soon be too large otherwise. Elsewhere all grow at once.
  in_turns,
  together,
  /// The degree in y grows twice as often as the rest, and first.
  profiles_first,
  /// The waves grow before the degree.
  waves_first
};

/// The truncations after a problem's own. A direction grows if the solution or the force varies along it.
class Ladder {
 public:
  /// No truncation goes beyond `top`, which must come from a ladder of the same problem.
  Ladder(const Problem& problem, Climb climb, std::optional<Truncation> top = std::nullopt);

  [[nodiscard]] bool can_grow() const { return !schedule_.empty(); }
  /// Returns nothing once no direction can grow.
  [[nodiscard]] std::optional<Truncation> next();

 private:
  [[nodiscard]] Truncation current() const;

  FlowSpec spec_;
  std::optional<Truncation> top_;
  Mode reach_;  ///< Between walls, the y entry is the growth of the degree.
  std::vector<std::vector<std::size_t>> schedule_;
  std::size_t level_ = 0;
};

/// A mean that a list of modes left out stays at zero if nothing determines it.
[[nodiscard]] Problem with_truncation(Problem problem, Truncation truncation);

/// It counts them also where they are somewhat past the limit.
[[nodiscard]] std::size_t unknowns_at(const Problem& problem, const Truncation& truncation);

/// The problem with about three quarters of the modes along each direction, if that is smaller and valid.
[[nodiscard]] std::optional<Problem> coarsened(const Problem& problem);

}  // namespace triad
