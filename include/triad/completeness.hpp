#pragma once

#include "triad/number.hpp"

#pragma GCC visibility push(default)

namespace triad {

/// How far a list of solutions is known to be complete, from weakest to strongest (docs/guarantees.md).
enum class Completeness {
  unproved,  ///< No count was reached. The list is a lower bound.
  counted,   ///< As many as a Groebner basis modulo a prime counts.
  proved     ///< As many as a basis over the rationals, Bezout's theorem or sums of squares allow.
};

/// The size by which real solutions are bounded.
enum class Measure { dissipation, norm };

/// The real solutions whose measure is at most the level.
struct Bound {
  Measure measure = Measure::dissipation;
  Rational level;
  friend bool operator==(const Bound&, const Bound&) = default;
};

}  // namespace triad

#pragma GCC visibility pop
