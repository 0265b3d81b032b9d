#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "roots/tracking/homotopy.hpp"
#include "roots/tracking/sign_symmetry.hpp"

namespace triad {

/// The product of the degrees: the number of paths, before symmetry.
[[nodiscard]] Integer bezout_number(const Equations& equations);

/// A system with the same degrees whose roots are known, regular and as many as Bezout's bound, so that its
/// paths reach every isolated root. It shares as many sign symmetries as it can; then symmetric starts have
/// symmetric paths, and one of each orbit is enough.
///
/// It is made of independent blocks. An unknown that the symmetries fix may stand alone, with x^d = 1.
/// Otherwise a block has one unknown for each character of a quotient group, and says that each entry of
/// their Hadamard transform has a fixed square. The group only permutes those entries.
class StartSystem {
 public:
  /// The equations must be square, with a Bezout number that fits a machine word.
  StartSystem(const Equations& equations, const std::vector<SignFlip>& symmetries);

  [[nodiscard]] const std::vector<Polynomial>& polynomials() const { return polynomials_; }
  [[nodiscard]] std::size_t root_count() const { return root_count_; }
  /// The symmetries that it shares, with the identity.
  [[nodiscard]] const std::vector<SignFlip>& group() const { return group_; }
  /// Appends root `number` to `points`, unless its orbit has a root with a smaller number.
  void append_if_first(std::size_t number, ComplexVector& points) const;

 private:
  /// Entry a belongs to the character that is the sum of the `characters` selected by the bits of a.
  struct Block {
    std::vector<unsigned> characters;
    std::vector<std::size_t> unknowns;
    std::vector<std::size_t> equations;
    std::size_t roots = 0;
  };

  [[nodiscard]] static std::optional<std::vector<Block>> decompose(const Equations& equations,
                                                                   const std::vector<SignFlip>& generators);
  /// The number of the image of a block's root under a member of the group.
  [[nodiscard]] static std::size_t moved_root(const Block& block, std::size_t root, unsigned member);

  std::vector<Block> blocks_;
  std::vector<SignFlip> group_{0};
  std::vector<Polynomial> polynomials_;
  std::size_t root_count_ = 1;
};

}  // namespace triad
