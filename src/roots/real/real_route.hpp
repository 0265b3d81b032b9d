#pragma once

#include <optional>
#include <vector>

#include "proof/squares/proof.hpp"
#include "roots/roots.hpp"

namespace triad::sos {

struct RealRequest {
  /// The level up to which the list is wanted. Otherwise it is wanted whole, or up to a generous level.
  std::optional<Rational> bound;

  /// Points that nearly solve the equations. A root that is missing from them costs one more attempt.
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
  /// The checker's. They hold one root each, and all those up to a level that is at least `complete_to`.
  std::vector<Box> boxes;
  Rational covered;
  std::optional<LimitError> stopped;
};

/// The unknowns of a real root, without any speeds that follow them.
[[nodiscard]] std::vector<double> approximation_of(const Root& root, std::size_t unknowns);

/// Finds the real roots and proves, as far as it can, that there are no others. `equations` are those of the
/// statement, with their hints. A limit is reported in the result, not thrown.
[[nodiscard]] RealList real_route(const Statement& statement, const Equations& equations, RealRequest request,
                                  const Search& search);

}  // namespace triad::sos
