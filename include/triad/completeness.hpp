#pragma once

namespace triad {

/// How far a list of solutions is known to be complete, from weakest to strongest (docs/guarantees.md).
enum class Completeness {
  unproved,  ///< No count was reached. The list is a lower bound.
  counted,   ///< As many as a Groebner basis modulo a prime counts.
  proved     ///< As many as a Groebner basis over the rationals counts.
};

}  // namespace triad
