#include "triad/polynomial.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algebra/polynomial_tools.hpp"
#include "support/text.hpp"
#include "triad/error.hpp"

namespace triad {
namespace {

template <class Value>
const Value& value_of(std::span<const Value> values, Power power) {
  if (power.variable >= values.size())
    throw InputError(fmt::format("variable {} has no value", power.variable));
  return values[power.variable];
}

}  // namespace

Polynomial::Polynomial(Gaussian constant) {
  if (!constant.is_zero()) terms_.push_back({{}, std::move(constant)});
}

Polynomial::Polynomial(std::vector<Term> terms) {
  // Moving a GMP rational allocates, so sort pointers and move each term once.
  std::vector<Term*> order;
  order.reserve(terms.size());
  for (Term& term : terms) order.push_back(&term);
  std::ranges::sort(order, [](const Term* a, const Term* b) { return a->monomial > b->monomial; });
  std::size_t kept = 0;
  for (Term* term : order) {
    if (kept > 0 && order[kept - 1]->monomial == term->monomial) {
      order[kept - 1]->coefficient += term->coefficient;
    } else {
      order[kept++] = term;
    }
  }
  order.resize(kept);
  std::erase_if(order, [](const Term* term) { return term->coefficient.is_zero(); });
  terms_.reserve(order.size());
  for (Term* term : order) terms_.push_back(std::move(*term));
}

Polynomial Polynomial::variable(std::size_t index) {
  return term(Monomial::of(index));
}

Polynomial Polynomial::term(Monomial monomial, Gaussian coefficient) {
  Polynomial single(std::move(coefficient));
  if (!single.is_zero()) single.terms_[0].monomial = std::move(monomial);
  return single;
}

bool Polynomial::is_real() const {
  return std::ranges::all_of(terms_, [](const Term& term) { return term.coefficient.is_real(); });
}

unsigned Polynomial::degree() const {
  return is_zero() ? 0 : terms_.front().monomial.degree();
}

unsigned Polynomial::degree_in(std::size_t variable) const {
  unsigned highest = 0;
  for (const Term& term : terms_) highest = std::max(highest, term.monomial.exponent(variable));
  return highest;
}

Gaussian Polynomial::coefficient(const Monomial& monomial) const {
  const auto found =
      std::ranges::partition_point(terms_, [&](const Term& term) { return term.monomial > monomial; });
  return found != terms_.end() && found->monomial == monomial ? found->coefficient : Gaussian();
}

Polynomial Polynomial::derivative(std::size_t variable) const {
  const Monomial lowered = Monomial::of(variable);
  Polynomial result;  // Dividing by a variable keeps the order of the terms.
  for (const Term& term : terms_) {
    const unsigned exponent = term.monomial.exponent(variable);
    if (exponent > 0)
      result.terms_.push_back({term.monomial / lowered, term.coefficient * Gaussian(exponent)});
  }
  return result;
}

Gaussian Polynomial::evaluate(std::span<const Gaussian> point) const {
  Gaussian sum;
  for (const Term& term : terms_) {
    Gaussian product = term.coefficient;
    for (const Power power : term.monomial.powers()) product *= pow(value_of(point, power), power.exponent);
    sum += product;
  }
  return sum;
}

Polynomial Polynomial::substitute(std::span<const Polynomial> images) const {
  std::vector<Term> expanded;
  for (const Term& term : terms_) {
    Polynomial product(term.coefficient);
    for (const Power power : term.monomial.powers()) {
      const Polynomial& image = value_of(images, power);
      product = power.exponent == 1 ? product * image : product * pow(image, power.exponent);
    }
    std::ranges::move(product.terms_, std::back_inserter(expanded));
  }
  return Polynomial(std::move(expanded));
}

std::string Polynomial::to_string(std::span<const std::string> names) const {
  return write_terms(terms_, names);
}

Polynomial& Polynomial::operator+=(const Polynomial& other) {
  if (other.is_zero()) return *this;
  if (this == &other) return *this = other * 2;
  std::vector<Term> sum;
  sum.reserve(terms_.size() + other.terms_.size());
  auto mine = terms_.begin();
  for (const Term& term : other.terms_) {
    while (mine != terms_.end() && mine->monomial > term.monomial) sum.push_back(std::move(*mine++));
    if (mine == terms_.end() || mine->monomial != term.monomial) {
      sum.push_back(term);
      continue;
    }
    mine->coefficient += term.coefficient;
    if (!mine->coefficient.is_zero()) sum.push_back(std::move(*mine));
    ++mine;
  }
  std::move(mine, terms_.end(), std::back_inserter(sum));
  terms_ = std::move(sum);
  return *this;
}

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
  std::vector<Term> products;
  products.reserve(a.terms_.size() * b.terms_.size());
  for (const Term& left : a.terms_) {
    for (const Term& right : b.terms_) {
      products.push_back({left.monomial * right.monomial, left.coefficient * right.coefficient});
    }
  }
  if (a.terms_.size() > 1 && b.terms_.size() > 1) return Polynomial(std::move(products));
  Polynomial already_sorted;
  already_sorted.terms_ = std::move(products);
  return already_sorted;
}

Polynomial pow(const Polynomial& base, unsigned exponent) {
  return power_by_squaring(base, exponent);
}

std::vector<std::string> PolynomialSystem::names() const {
  std::vector<std::string> all = unknowns;
  all.insert(all.end(), parameters.begin(), parameters.end());
  return all;
}

std::size_t PolynomialSystem::index_of(const std::string& unknown) const {
  const auto found = std::ranges::find(unknowns, unknown);
  if (found == unknowns.end()) {
    throw InputError(fmt::format("there is no unknown '{}'{}", excerpt(unknown), suggest(unknown, unknowns)));
  }
  return static_cast<std::size_t>(found - unknowns.begin());
}

bool PolynomialSystem::is_real() const {
  return std::ranges::all_of(polynomials, &Polynomial::is_real);
}

Monomial::Monomial(std::vector<Power> powers) : powers_(std::move(powers)) {
  std::sort(powers_.begin(), powers_.end(), [](Power a, Power b) { return a.variable < b.variable; });
  std::size_t kept = 0;
  for (const Power power : powers_) {
    if (kept > 0 && powers_[kept - 1].variable == power.variable) {
      powers_[kept - 1].exponent += power.exponent;
    } else if (power.exponent > 0) {
      powers_[kept++] = power;
    }
  }
  powers_.resize(kept);
}

Monomial Monomial::of(std::size_t variable, unsigned exponent) {
  return Monomial({{static_cast<std::uint32_t>(variable), exponent}});
}

unsigned Monomial::degree() const {
  unsigned total = 0;
  for (const Power power : powers_) total += power.exponent;
  return total;
}

unsigned Monomial::exponent(std::size_t variable) const {
  for (const Power power : powers_) {
    if (power.variable == variable) return power.exponent;
  }
  return 0;
}

bool Monomial::divides(const Monomial& other) const {
  return std::ranges::all_of(powers_,
                             [&](Power power) { return power.exponent <= other.exponent(power.variable); });
}

Monomial operator*(const Monomial& a, const Monomial& b) {
  std::vector<Power> powers;
  powers.reserve(a.powers_.size() + b.powers_.size());
  powers.insert(powers.end(), a.powers_.begin(), a.powers_.end());
  powers.insert(powers.end(), b.powers_.begin(), b.powers_.end());
  return Monomial(std::move(powers));
}

Monomial operator/(const Monomial& a, const Monomial& b) {
  std::vector<Power> powers = a.powers_;
  for (Power& power : powers) power.exponent -= std::min(power.exponent, b.exponent(power.variable));
  return Monomial(std::move(powers));
}

std::strong_ordering operator<=>(const Monomial& a, const Monomial& b) {
  if (const auto by_degree = a.degree() <=> b.degree(); std::is_neq(by_degree)) return by_degree;
  // With equal degrees, the monomial with less of the last variable is the larger.
  for (auto i = a.powers_.rbegin(), j = b.powers_.rbegin(); i != a.powers_.rend(); ++i, ++j) {
    if (i->variable != j->variable) return j->variable <=> i->variable;
    if (i->exponent != j->exponent) return j->exponent <=> i->exponent;
  }
  return std::strong_ordering::equal;
}

}  // namespace triad
