#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "triad/matrix.hpp"
#include "triad/polynomial.hpp"

/// Complete lists of real roots by sums of squares (docs/real-lists.md).
/// A point y is written z = (1, y), so that a polynomial of degree at most 2 is z'Az for a matrix A.
/// In a proof, every double stands for its exact value.
namespace triad::sos {

/// What a proof is about. All coefficients are rational. A degree above 2 needs a `Restatement`.
struct Statement {
  std::size_t unknowns = 0;
  std::vector<Polynomial> equations;
  /// The size of a point. Its quadratic part must be positive definite for a proof to exist.
  Polynomial measure;
  /// Whether a level bounds the square root of the measure, as for a norm.
  bool squared = false;

  [[nodiscard]] Rational threshold(const Rational& level) const {
    return squared ? Rational(level * abs(level)) : level;
  }
};

/// The points whose measure lies between two levels, ends included.
struct Shell {
  std::optional<Rational> bottom;
  Rational top;
  friend bool operator==(const Shell&, const Shell&) = default;
};

/// The part of a shell where no cut is negative. Its constraints are numbered: the top, the bottom if there
/// is one, then the cuts.
struct Region {
  Shell shell;
  std::vector<Matrix<double>> cuts;
};

/// Polynomials, one per row, over monomials z_a z_b.
struct Table {
  std::vector<std::array<std::size_t, 2>> monomials;
  Matrix<double> rows;
};

/// The sum of the squares of the polynomials, times a product of constraints.
struct Squares {
  std::vector<std::size_t> constraints;
  Table table;
};

/// The sum of each polynomial times one of the proof's consequences.
struct Multiples {
  std::vector<std::size_t> consequences;
  Table table;
};

/// Says that q + squares + multiples is nearly zero, so that q is nearly zero at each root in a region.
/// Without a centre q is 1. With one, q is at least the squared distance to the nearest of its images.
struct Identity {
  /// Maps z = (1, y) to (1, x). All else is in the coordinates y, in which the top is nearly the unit sphere.
  Matrix<double> frame;
  std::vector<double> centre;
  /// Disjoint sets of coordinates. An image of the centre has the signs of any of these sets reversed.
  std::vector<std::vector<std::size_t>> mirrors;
  std::vector<Squares> squares;
  std::vector<Multiples> multiples;
};

struct Piece {
  Region region;
  /// Absent if the region is left open.
  std::optional<Identity> identity;
};

/// Says that the level's threshold, less the measure and the weighted consequences, is positive definite.
struct OuterBound {
  Rational level;
  std::vector<double> weights;
};

/// The same problem in more unknowns, or with another size. Its measure is the norm of the unknowns, each
/// divided by its unit.
struct Restatement {
  /// Each is the value of a further unknown, and is at most quadratic in those before it.
  std::vector<Polynomial> names;
  /// At most quadratic in all the unknowns.
  std::vector<Polynomial> equations;
  std::vector<Rational> units;
};

struct Proof {
  /// Each has one multiplier per equation. The sum of the products vanishes at every root.
  std::vector<std::vector<Polynomial>> consequences;
  /// They are sorted by increasing shell.
  std::vector<Piece> pieces;
  std::optional<OuterBound> outer;
  /// If there is one, all the rest is about that.
  std::optional<Restatement> restatement;
};

}  // namespace triad::sos
