#pragma once

#include <optional>
#include <span>
#include <vector>

#include "proof/squares/proof.hpp"
#include "proof/squares/quartic.hpp"
#include "proof/squares/restated.hpp"
#include "support/budget.hpp"

// The count of real roots rests on this folder and on Arb alone. A step that does not hold throws
// `Refuted`. Nothing here trusts the search, or knows of symmetries.
namespace triad::sos {

/// A region with its roots. Only the checker can say what those are.
class CheckedRegion {
 public:
  /// A region that is left open.
  explicit CheckedRegion(Region region) : region_(std::move(region)) {}

  [[nodiscard]] const Region& region() const { return region_; }
  /// Boxes that each hold a root. No other root lies in the region.
  [[nodiscard]] const std::optional<std::vector<Box>>& roots() const { return roots_; }

 private:
  friend class Checker;
  Region region_;
  std::optional<std::vector<Box>> roots_;
};

struct Verdict {
  /// Disjoint boxes that each hold a root. Any other root lies in an open shell or beyond the last.
  std::vector<Box> roots;
  /// No root is missing up to this level.
  std::optional<Rational> complete_to;
  /// No root is missing at all.
  bool everywhere = false;
  std::vector<Shell> open;
};

class Checker {
 public:
  /// The statement must outlive the checker, which is safe to share between threads.
  Checker(const Statement& statement, const std::vector<std::vector<Polynomial>>& consequences);

  [[nodiscard]] const std::vector<Polynomial>& consequences() const { return consequences_; }
  [[nodiscard]] CheckedRegion check(const Region& region, const Identity& identity) const;
  /// Every real root has a measure below the level.
  void check(const OuterBound& bound) const;
  /// The regions must come by increasing shell, and leave nothing out below the last top.
  [[nodiscard]] Verdict conclude(std::span<const CheckedRegion> regions,
                                 const std::optional<OuterBound>& outer) const;

 private:
  const Statement& statement_;
  std::vector<Polynomial> consequences_;
};

/// How many of the roots are sure to lie at or below a level, and how many may.
[[nodiscard]] std::size_t fewest_within(const Statement& statement, std::span<const Box> roots,
                                        const Rational& level);
[[nodiscard]] std::size_t most_within(const Statement& statement, std::span<const Box> roots,
                                      const Rational& level);
/// The levels of a proof that does not hold everywhere.
struct Reach {
  Rational claimed;
  /// The boxes hold all the roots up to this, which is no lower.
  Rational covered;
};
/// Whether the list has the root of each box that the claim may include, and no root that the boxes rule out.
[[nodiscard]] bool is_list_of(const Statement& statement, std::span<const Box> boxes,
                              std::span<const Box> listed, const std::optional<Reach>& reach);
/// The roots are in the original unknowns, and the levels are those of the restated measure.
[[nodiscard]] Verdict check_proof(const Restated& restated, const Proof& proof, const Budget& budget);

}  // namespace triad::sos
