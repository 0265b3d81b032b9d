#include "triad/quadric.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algebra/linear_algebra.hpp"
#include "algebra/polynomial_tools.hpp"
#include "support/budget.hpp"
#include "support/partition.hpp"
#include "triad/error.hpp"
#include "triad/operators.hpp"

namespace triad {
namespace {

/// A symmetric matrix has real eigenvalues, so Descartes' rule of signs counts them exactly.
std::size_t positive_eigenvalues(const Matrix<Rational>& symmetric) {
  std::size_t changes = 0;
  int last = 0;
  for (const Rational& coefficient : characteristic_polynomial(symmetric)) {
    if (sgn(coefficient) * last < 0) ++changes;
    if (coefficient != 0) last = sgn(coefficient);
  }
  return changes;
}

std::string essential_type(const Quadric& quadric, Quadric::Signature signs) {
  const bool definite = signs.positive == 0 || signs.negative == 0;
  if (!quadric.centred)
    return quadric.rank == 1 ? "parabola" : definite ? "elliptic paraboloid" : "hyperbolic paraboloid";
  const int side = sgn(quadric.centred->radius.re());
  if (side == 0) {
    if (quadric.rank == 1) return "double plane";
    return definite ? "point" : quadric.rank == 2 ? "crossing planes" : "cone";
  }
  if ((side > 0 ? signs.positive : signs.negative) == 0) return "empty";
  if (quadric.rank == 1) return "parallel planes";
  if (quadric.rank == 2) return definite ? "ellipse" : "hyperbola";
  return definite ? "ellipsoid" : "hyperboloid";
}

std::string type_of(const Quadric& quadric) {
  if (quadric.rank == 0)
    return !quadric.centred ? "plane" : quadric.constant.is_zero() ? "whole space" : "empty";
  if (!quadric.signature)
    return !quadric.centred                    ? "complex paraboloid"
           : quadric.centred->radius.is_zero() ? "complex cone"
                                               : "complex central quadric";
  std::string base = essential_type(quadric, *quadric.signature);
  const bool has_free_directions = quadric.rank + (quadric.centred ? 0 : 1) < quadric.linear.size();
  if (!has_free_directions || base == "empty" || base.find("plane") != std::string::npos) return base;
  if (base == "point") return "flat subspace";
  if (base == "parabola") return "parabolic cylinder";
  if (base == "ellipse") return "elliptic cylinder";
  if (base == "hyperbola") return "hyperbolic cylinder";
  return (base.starts_with('e') ? "cylinder over an " : "cylinder over a ") + base;
}

/// Finds the rank, the signature and the centre. The matrices of flows fall into small independent blocks.
void analyse(Quadric& quadric, bool real) {
  const std::size_t size = quadric.linear.size();
  Partition coupled(size);
  for (const auto& entry : quadric.matrix) coupled.unite(entry.i, entry.j);
  std::vector<std::vector<const Operators::Quadratic*>> entries(size);
  for (const auto& entry : quadric.matrix) entries[coupled.find(entry.i)].push_back(&entry);

  Quadric::Signature signs;
  quadric.centred = {std::vector<Gaussian>(size), quadric.constant * -2};
  for (const std::vector<std::size_t>& block : coupled.sets()) {
    // Over Q(i), real and imaginary parts make a real system of twice the size.
    const std::size_t count = block.size();
    const std::size_t copies = real ? 1 : 2;
    const auto place = [&](std::size_t unknown) {
      return static_cast<std::size_t>(std::ranges::lower_bound(block, unknown) - block.begin());
    };
    Matrix<Rational> matrix(copies * count, copies * count);
    for (const Operators::Quadratic* entry : entries[block[0]]) {
      const std::size_t i = place(entry->i);
      const std::size_t j = place(entry->j);
      matrix(i, j) = entry->value.re();
      if (real) continue;
      matrix(count + i, count + j) = entry->value.re();
      matrix(count + i, j) = entry->value.im();
      matrix(i, count + j) = -entry->value.im();
    }
    RationalVector right(2 * count);
    for (std::size_t i = 0; i < count; ++i) {
      right[i] = quadric.linear[block[i]].re();
      right[count + i] = quadric.linear[block[i]].im();
    }
    quadric.rank += rank(matrix) / copies;
    if (real) signs.positive += positive_eigenvalues(matrix);
    const std::optional<RationalVector> zeta = solve_linear(matrix, right);
    if (!zeta) quadric.centred.reset();
    for (std::size_t i = 0; i < count && zeta && quadric.centred; ++i) {
      const Gaussian value((*zeta)[i], real ? Rational(0) : (*zeta)[count + i]);
      quadric.centred->zeta[block[i]] = value;
      quadric.centred->radius += value * quadric.linear[block[i]];
    }
  }
  signs.negative = quadric.rank - signs.positive;
  if (real) quadric.signature = signs;
  quadric.type = type_of(quadric);
}

}  // namespace

std::vector<Quadric> quadrics(const PolynomialSystem& system, const Limits& limits) {
  const Budget budget(limits);
  const Operators parts = operators(system);
  std::vector<Quadric> result(system.polynomials.size());
  for (std::size_t m = 0; m < result.size(); ++m) {
    budget.check();
    result[m].constant = parts.force[m];
    result[m].linear.resize(system.unknowns.size());
  }
  for (const auto& [m, i, value] : parts.linear) result[m].linear[i] = value;
  for (Operators::Quadratic& entry : parts.symmetric()) result[entry.m].matrix.push_back(std::move(entry));
  for (std::size_t m = 0; m < result.size(); ++m) {
    budget.check();
    analyse(result[m], system.polynomials[m].is_real());
  }
  return result;
}

std::vector<Operators::Quadratic> Operators::symmetric() const {
  std::vector<Quadratic> entries;
  for (const auto& [m, i, j, value] : nonlinear) {
    entries.push_back({m, i, j, i == j ? value * 2 : value});
    if (i != j) entries.push_back({m, j, i, value});
  }
  return entries;
}

Operators operators(const PolynomialSystem& system) {
  require_well_formed(system);
  if (!system.parameters.empty()) throw InputError("operators and quadrics need a value for every parameter");
  Operators result;
  for (std::size_t m = 0; m < system.polynomials.size(); ++m) {
    const Polynomial& polynomial = system.polynomials[m];
    if (polynomial.degree() > 2) {
      throw InputError(
          fmt::format("equation {} has degree {}, so it is not a quadric", m + 1, polynomial.degree()));
    }
    result.force.push_back(polynomial.constant_term());
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      const std::span<const Power> powers = monomial.powers();
      if (monomial.degree() == 1) result.linear.push_back({m, powers[0].variable, coefficient});
      if (monomial.degree() == 2)
        result.nonlinear.push_back({m, powers.front().variable, powers.back().variable, coefficient});
    }
  }
  return result;
}

}  // namespace triad
