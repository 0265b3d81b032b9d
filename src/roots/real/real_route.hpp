#pragma once

#include <optional>
#include <vector>

#include "proof/squares/proof.hpp"
#include "roots/roots.hpp"

namespace triad::sos {

struct RealRequest {
  /// The level up to which the list is wanted. Otherwise it is wanted whole, or up to a generous level.
  std::optional<Rational> bound;
  /// Real roots that are known already.
  std::vector<Root> known;
  /// Points that nearly solve the equations. A root that is missing from both costs one more attempt.
  std::vector<std::vector<double>> likely;
  /// Otherwise roots are only sought.
  bool wants_proof = true;
};

/// Levels between which roots may be missing.
struct Gap {
  enum class Cause { singular, resistant, stopped };
  Shell shell;
  Cause cause = Cause::resistant;
};

struct RealList {
  /// All that were found, beyond the bound too.
  std::vector<Root> roots;
  /// No root is missing up to this level, which is at most the one wanted.
  std::optional<Rational> complete_to;
  /// No root is missing at all.
  bool everywhere = false;
  std::vector<Gap> gaps;
  /// Set if no bound on all roots was proved: the level at which the attempt ended.
  std::optional<Rational> unexamined_above;
  Proof proof;
  /// The number of roots that the proof encloses up to `complete_to`.
  std::size_t enclosed = 0;
  std::optional<LimitError> stopped;
};

/// Finds the real roots and proves, as far as it can, that there are no others. `equations` are those of the
/// statement, with their hints. A limit is reported in the result, not thrown.
[[nodiscard]] RealList real_route(const Statement& statement, const Equations& equations,
                                  const RealRequest& request, const Search& search);

}  // namespace triad::sos
