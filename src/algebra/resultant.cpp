#include "triad/resultant.hpp"

#include <fmt/format.h>

#include <array>

#include "algebra/polynomial_tools.hpp"
#include "support/budget.hpp"

namespace triad {
namespace {

Polynomial bounded_product(const Polynomial& a, const Polynomial& b, const Budget& budget) {
  constexpr std::size_t most_products = 10'000'000;
  budget.check();
  if (a.terms().size() * b.terms().size() > most_products) {
    throw LimitError(
        Limit::size,
        fmt::format("expanding the resultant takes over {} products of terms: shrink the truncation, or "
                    "evaluate the quartic at a candidate",
                    most_products));
  }
  return a * b;
}

/// Bareiss's elimination, in which every division is exact.
Polynomial determinant(Matrix<Polynomial> matrix, const Budget& budget) {
  const std::size_t size = matrix.rows();
  Polynomial previous = 1;
  long sign = 1;
  for (std::size_t k = 0; k < size; ++k) {
    std::size_t pivot = k;
    while (pivot < size && matrix(pivot, k).is_zero()) ++pivot;
    if (pivot == size) return {};
    if (pivot != k) sign = -sign;
    for (std::size_t j = k; j < size && pivot != k; ++j) std::swap(matrix(k, j), matrix(pivot, j));
    for (std::size_t i = k + 1; i < size; ++i) {
      for (std::size_t j = k + 1; j < size; ++j) {
        const Polynomial minor = bounded_product(matrix(i, j), matrix(k, k), budget) -
                                 bounded_product(matrix(i, k), matrix(k, j), budget);
        matrix(i, j) = exact_quotient(minor, previous).value();
      }
    }
    previous = matrix(k, k);
  }
  return previous * sign;
}

/// F, L and N of twice the polynomial, which is 2F + 2L + N.
std::array<Polynomial, 3> quadric_parts(const Polynomial& polynomial) {
  if (polynomial.degree() > 2) {
    throw InputError(fmt::format(
        "the quartic R_w is for equations of degree 2 at most, not {}: take the resultant in an unknown",
        polynomial.degree()));
  }
  std::array<std::vector<Term>, 3> terms;
  for (const Term& term : polynomial.terms()) terms.at(term.monomial.degree()).push_back(term);
  return {Polynomial(terms[0]), Polynomial(terms[1]), Polynomial(terms[2]) * 2};
}

Polynomial quartic_of(const std::array<Polynomial, 3>& a, const std::array<Polynomial, 3>& b,
                      const Budget& budget) {
  const auto cross = [&](std::size_t i, std::size_t j) {
    return bounded_product(a.at(i), b.at(j), budget) - bounded_product(b.at(i), a.at(j), budget);
  };
  return bounded_product(cross(0, 2), cross(0, 2) * 4, budget) -
         bounded_product(cross(0, 1) * 8, cross(1, 2), budget);
}

}  // namespace

Polynomial homogenise(const Polynomial& f, std::size_t w, unsigned degree) {
  if (f.degree_in(w) > 0 || degree < f.degree())
    throw InputError("homogenising needs a new variable, and a degree no lower than the polynomial's");
  std::vector<Term> terms(f.terms().begin(), f.terms().end());
  for (Term& term : terms) term.monomial = term.monomial * Monomial::of(w, degree - term.monomial.degree());
  return Polynomial(std::move(terms));
}

Matrix<Polynomial> sylvester_matrix(const Polynomial& f, const Polynomial& g, std::size_t variable) {
  const std::size_t size = f.degree_in(variable) + g.degree_in(variable);
  Matrix<Polynomial> matrix(size, size);
  std::size_t row = 0;
  for (const Polynomial* polynomial : {&f, &g}) {
    const std::vector<Polynomial> coefficients = coefficients_in(*polynomial, variable);
    for (std::size_t shift = 0; shift + coefficients.size() <= size; ++shift, ++row) {
      for (std::size_t k = 0; k < coefficients.size(); ++k)
        matrix(row, shift + k) = coefficients[coefficients.size() - 1 - k];
    }
  }
  return matrix;
}

Polynomial resultant(const Polynomial& f, const Polynomial& g, std::size_t variable, const Limits& limits) {
  if (f.degree_in(variable) == 0 && g.degree_in(variable) == 0) {
    throw InputError("neither equation contains that unknown, so there is nothing to eliminate");
  }
  return determinant(sylvester_matrix(f, g, variable), Budget(limits));
}

Polynomial quartic_resultant(const Polynomial& f, const Polynomial& g, const Limits& limits) {
  return quartic_of(quadric_parts(f), quadric_parts(g), Budget(limits));
}

Gaussian quartic_resultant_at(const Polynomial& f, const Polynomial& g, std::span<const Gaussian> candidate) {
  std::array parts{quadric_parts(f), quadric_parts(g)};
  for (auto& three : parts) {
    for (Polynomial& part : three) part = part.evaluate(candidate);
  }
  return quartic_of(parts[0], parts[1], {}).constant_term();
}

}  // namespace triad
