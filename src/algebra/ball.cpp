#include "algebra/ball.hpp"

#include <memory>

namespace triad {
namespace {

std::optional<Rational> guess_rational(const arb_struct* part) {
  if (arb_contains_zero(part) != 0) return Rational(0);
  if (arb_is_finite(part) == 0) return std::nullopt;
  if (arb_is_exact(part) != 0) return to_rational(arb_midref(part));
  flint::Arf low;
  flint::Arf high;
  arb_get_interval_arf(low, high, part, ARF_PREC_EXACT);
  flint::Fmpq simplest;
  fmpq_simplest_between(simplest, flint::Fmpq(to_rational(low)), flint::Fmpq(to_rational(high)));
  constexpr slong margin = 32;
  const auto size = static_cast<slong>(fmpz_bits(&simplest->num) + fmpz_bits(&simplest->den));
  if (size + margin > arb_rel_accuracy_bits(part)) return std::nullopt;
  return flint::to_rational(simplest);
}

}  // namespace

Ball::Ball(const Gaussian& exact, Precision precision) : Ball() {
  precision_ = precision;
  arb_set_fmpq(acb_realref(get()), flint::Fmpq(exact.re()), precision);
  if (!exact.is_real()) arb_set_fmpq(acb_imagref(get()), flint::Fmpq(exact.im()), precision);
}

Ball::Ball(std::complex<double> exact, Precision precision) : Ball() {
  flint::enlist_thread();
  precision_ = precision;
  acb_set_d_d(get(), exact.real(), exact.imag());
}

Ball::Ball(const acb_struct* value, Precision precision) : Ball() {
  flint::enlist_thread();
  precision_ = precision;
  acb_set(get(), value);
}

Ball Ball::half_turns(const Rational& turns, Precision precision) {
  Ball phase(Gaussian(), precision);
  arb_sin_cos_pi_fmpq(acb_imagref(phase.get()), acb_realref(phase.get()), flint::Fmpq(turns), precision);
  return phase;
}

std::complex<double> Ball::approximation() const {
  return {arf_get_d(arb_midref(acb_realref(get())), ARF_RND_NEAR),
          arf_get_d(arb_midref(acb_imagref(get())), ARF_RND_NEAR)};
}

double Ball::radius() const {
  flint::Mag sum;
  mag_hypot(sum, arb_radref(acb_realref(get())), arb_radref(acb_imagref(get())));
  return mag_get_d(sum);
}

double Ball::magnitude() const {
  flint::Mag bound;
  acb_get_mag(bound, get());
  return mag_get_d(bound);
}

Ball Ball::midpoint() const {
  Ball centre = *this;
  acb_get_mid(centre.get(), centre.get());
  return centre;
}

Ball Ball::real_part() const {
  Ball part = *this;
  arb_zero(acb_imagref(part.get()));
  return part;
}

Ball Ball::imaginary_part() const {
  Ball part = *this;
  acb_div_onei(part.get(), part.get());
  return part.real_part();
}

Ball Ball::conjugate() const {
  Ball mirrored = *this;
  acb_conj(mirrored.get(), mirrored.get());
  return mirrored;
}

std::optional<Gaussian> Ball::guess_exact() const {
  const std::optional<Rational> re = guess_rational(acb_realref(get()));
  const std::optional<Rational> im = re ? guess_rational(acb_imagref(get())) : std::nullopt;
  if (!re || !im) return std::nullopt;
  return Gaussian(*re, *im);
}

std::string Ball::real_digits(int digits) const {
  const std::unique_ptr<char, void (*)(void*)> text(
      arb_get_str(acb_realref(get()), digits, ARB_STR_NO_RADIUS), flint_free);
  return text.get();
}

Ball evaluate(const Polynomial& polynomial, std::span<const Ball> point, Precision precision) {
  Ball sum(Gaussian(), precision);
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    Ball product(coefficient, precision);
    for (const Power power : monomial.powers()) {
      if (power.exponent == 1) {
        product *= point[power.variable];
        continue;
      }
      Ball raised(Gaussian(), precision);
      acb_pow_ui(raised.get(), point[power.variable].get(), power.exponent, precision);
      product *= raised;
    }
    sum += product;
  }
  return sum;
}

bool boxes_overlap(std::span<const Ball> a, std::span<const Ball> b) {
  return std::ranges::equal(a, b, [](const Ball& x, const Ball& y) { return x.overlaps(y); });
}

Precision bits_for_digits(int digits) {
  return static_cast<Precision>(digits) * 10 / 3 + 8;
}

Rational simplest_between(double low, double high) {
  flint::Fmpq simplest;
  fmpq_simplest_between(simplest, flint::Fmpq(Rational(low)), flint::Fmpq(Rational(high)));
  return flint::to_rational(simplest);
}

Rational to_rational(const arf_struct* value) {
  flint::Fmpq exact;
  arf_get_fmpq(exact, value);
  return flint::to_rational(exact);
}

}  // namespace triad
