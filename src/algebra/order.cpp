#include "algebra/order.hpp"

#include <algorithm>

#include "algebra/polynomial_tools.hpp"

namespace triad {
namespace {

/// Compares the unknowns first, and the symbolic parameters only on a tie.
bool less_in_unknowns(const Monomial& a, const Monomial& b, const MonomialOrder& order,
                      std::size_t unknowns) {
  const Monomial left = leading_variables(a, unknowns);
  const Monomial right = leading_variables(b, unknowns);
  return left == right ? a < b : order.less(left, right);
}

const Term& leading_term(const Polynomial& polynomial, const MonomialOrder& order, std::size_t unknowns) {
  return *std::ranges::max_element(polynomial.terms(), [&](const Term& a, const Term& b) {
    return less_in_unknowns(a.monomial, b.monomial, order, unknowns);
  });
}

}  // namespace

Monomial leading_variables(const Monomial& monomial, std::size_t count) {
  std::vector<Power> powers;
  for (const Power power : monomial.powers()) {
    if (power.variable < count) powers.push_back(power);
  }
  return Monomial(std::move(powers));
}

bool MonomialOrder::less(const Monomial& a, const Monomial& b) const {
  if (lex_) {
    return std::ranges::lexicographical_compare(a.powers(), b.powers(), [](Power p, Power q) {
      return p.variable != q.variable ? p.variable > q.variable : p.exponent < q.exponent;
    });
  }
  return eliminated_ == 0 ? a < b : less_in_unknowns(a, b, grevlex(), eliminated_);
}

std::vector<Term> terms_in_order(const Polynomial& polynomial, const MonomialOrder& order,
                                 std::size_t unknowns) {
  std::vector<Term> terms(polynomial.terms().begin(), polynomial.terms().end());
  std::ranges::sort(terms, [&](const Term& a, const Term& b) {
    return less_in_unknowns(b.monomial, a.monomial, order, unknowns);
  });
  return terms;
}

Polynomial normalised(const Polynomial& polynomial, const MonomialOrder& order, std::size_t unknowns) {
  if (polynomial.is_zero()) return polynomial;
  return primitive_part(polynomial * (Gaussian(1) / leading_term(polynomial, order, unknowns).coefficient));
}

void sort_basis(std::vector<Polynomial>& basis, const MonomialOrder& order, std::size_t unknowns) {
  std::vector<std::pair<Monomial, Polynomial>> keyed;
  keyed.reserve(basis.size());
  for (Polynomial& member : basis) {
    Monomial lead = leading_variables(leading_term(member, order, unknowns).monomial, unknowns);
    keyed.emplace_back(std::move(lead), std::move(member));
  }
  std::ranges::sort(keyed, [&](const auto& a, const auto& b) {
    const bool papers_order = order == MonomialOrder::grevlex() && a.first.degree() == b.first.degree();
    return papers_order ? b.first < a.first : order.less(a.first, b.first);
  });
  for (std::size_t j = 0; j < basis.size(); ++j) basis[j] = std::move(keyed[j].second);
}

}  // namespace triad
