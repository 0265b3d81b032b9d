#include "proof/squares/quartic.hpp"

#include <cmath>

#include "triad/matrix.hpp"

namespace triad::sos {

void require(bool condition, const char* reason) {
  if (!condition) throw Refuted(reason);
}

Ball exactly(double number) {
  require(std::isfinite(number), "a number is not finite");
  return {std::complex(number), checking_bits};
}

Ball exactly(const Rational& number) {
  return {Gaussian(number), checking_bits};
}

bool is_below(const Ball& a, const Ball& b) {
  return acb_is_finite(a.get()) != 0 && acb_is_finite(b.get()) != 0 &&
         arb_lt(acb_realref(a.get()), acb_realref(b.get())) != 0;
}

Ball size_bound(const Ball& number) {
  require(acb_is_finite(number.get()) != 0, "a number cannot be bounded");
  Ball bound = exactly(0.0);
  acb_get_abs_ubound_arf(arb_midref(acb_realref(bound.get())), number.get(), checking_bits);
  return bound;
}

Ball root_bound(const Ball& number) {
  Ball root = size_bound(number);
  acb_sqrt(root.get(), root.get(), checking_bits);
  return size_bound(root);
}

Ball& Quartic::coefficient_of(const Product& monomial) {
  const auto [position, is_new] = positions_.try_emplace(monomial.key(), terms_.size());
  if (is_new) {
    terms_.push_back({monomial, exactly(0.0)});
    degree_ = std::max(degree_, monomial.degree());
  }
  return terms_[position->second].coefficient;
}

void Quartic::add(const Product& monomial, const Ball& coefficient) {
  if (acb_is_zero(coefficient.get()) == 0) coefficient_of(monomial) += coefficient;
}

void Quartic::add_product(const Quartic& a, const Quartic& b) {
  require(a.degree_ + b.degree_ <= 4, "a product has a degree above 4");
  for (const Summand& left : a.terms_) {
    for (const Summand& right : b.terms_) {
      acb_addmul(coefficient_of(left.monomial * right.monomial).get(), left.coefficient.get(),
                 right.coefficient.get(), checking_bits);
    }
  }
}

Ball Quartic::norm() const {
  Ball square = exactly(0.0);
  for (const Summand& term : terms_) square.add_product(term.coefficient, term.coefficient);
  return root_bound(square);
}

Box Quartic::value_and_gradient(const Box& z) const {
  // A term is the product of two halves z_a z_b, and is first differentiated along each half.
  Matrix<Ball> halves(z.size(), z.size());
  Matrix<Ball> slopes(z.size(), z.size());
  for (std::size_t b = 0; b < z.size(); ++b) {
    for (std::size_t a = 0; a <= b; ++a) halves(a, b) = z[a] * z[b];
  }
  for (const auto& [monomial, coefficient] : terms_) {
    const auto [a, b, c, d] = monomial.factors();
    slopes(a, b).add_product(coefficient, halves(c, d));
    slopes(c, d).add_product(coefficient, halves(a, b));
  }
  Box result(z.size(), exactly(0.0));
  for (std::size_t b = 0; b < z.size(); ++b) {
    for (std::size_t a = 0; a <= b; ++a) {
      result[0].add_product(slopes(a, b), halves(a, b));
      if (a > 0) result[a].add_product(slopes(a, b), z[b]);
      if (b > 0) result[b].add_product(slopes(a, b), z[a]);
    }
  }
  result[0] /= exactly(2.0);
  return result;
}

}  // namespace triad::sos
