#include "algebra/enclosure.hpp"

namespace triad {

Ball Enclosure::ball(Precision precision) const {
  return exact() != nullptr ? Ball(*exact(), precision) : std::get<Ball>(value_);
}

Enclosure Enclosure::conjugate() const {
  return std::visit([](const auto& value) { return Enclosure(value.conjugate()); }, value_);
}

Enclosure Enclosure::real_part() const {
  if (exact() != nullptr) return Gaussian(exact()->re());
  return std::get<Ball>(value_).real_part();
}

Enclosure& Enclosure::operator+=(const Enclosure& other) {
  if (other.is_exactly_zero()) return *this;
  if (exact() != nullptr && other.exact() != nullptr) {
    std::get<Gaussian>(value_) += *other.exact();
    return *this;
  }
  if (exact() != nullptr) value_ = ball(other.precision());
  std::get<Ball>(value_) += other.ball(precision());
  return *this;
}

Enclosure operator*(const Enclosure& a, const Enclosure& b) {
  if (b.exact() != nullptr) return a * *b.exact();
  if (a.exact() != nullptr) return b * *a.exact();
  return std::get<Ball>(a.value_) * std::get<Ball>(b.value_);
}

Enclosure operator*(const Enclosure& a, const Gaussian& b) {
  if (b.is_zero()) return {};
  if (a.exact() != nullptr) return *a.exact() * b;
  return Ball(b, a.precision()) * std::get<Ball>(a.value_);
}

Enclosure operator/(const Enclosure& a, const Enclosure& b) {
  if (b.exact() != nullptr) return a * (Gaussian(1) / *b.exact());
  if (a.is_exactly_zero()) return {};
  return a.ball(b.precision()) / std::get<Ball>(b.value_);
}

Enclosure evaluate(const Polynomial& polynomial, std::span<const Enclosure> point) {
  Enclosure sum;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    Enclosure product(coefficient);
    for (const Power power : monomial.powers()) {
      for (unsigned e = 0; e < power.exponent; ++e) product = product * point[power.variable];
    }
    sum += product;
  }
  return sum;
}

Point evaluate_all(std::span<const Polynomial> polynomials, std::span<const Enclosure> point) {
  Point values;
  values.reserve(polynomials.size());
  for (const Polynomial& polynomial : polynomials) values.push_back(evaluate(polynomial, point));
  return values;
}

Box to_box(std::span<const Enclosure> point, Precision precision) {
  Box box;
  box.reserve(point.size());
  for (const Enclosure& value : point) box.push_back(value.ball(precision));
  return box;
}

}  // namespace triad
