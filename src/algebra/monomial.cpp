#include <algorithm>

#include "triad/polynomial.hpp"

namespace triad {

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
