#include "triad/number.hpp"

#include <mpfr.h>

#include <limits>

#include "algebra/polynomial_tools.hpp"
#include "triad/error.hpp"

namespace triad {

Rational fraction(const Integer& numerator, const Integer& denominator) {
  if (denominator == 0) throw InputError("division by zero");
  Rational value(numerator, denominator);
  value.canonicalize();
  return value;
}

double to_double(const Rational& value) {
  if (sgn(value) == 0) return 0;
  MPFR_DECL_INIT(rounded, std::numeric_limits<double>::digits);
  mpfr_set_q(rounded, value.get_mpq_t(), MPFR_RNDN);
  return mpfr_get_d(rounded, MPFR_RNDN);
}

std::string Gaussian::to_string() const {
  if (is_real()) return re_.get_str();
  const std::string size = abs(im_) == 1 ? "i" : Rational(abs(im_)).get_str() + "*i";
  if (sgn(re_) == 0) return (sgn(im_) < 0 ? "-" : "") + size;
  return re_.get_str() + (sgn(im_) < 0 ? "-" : "+") + size;
}

Gaussian& Gaussian::operator+=(const Gaussian& other) {
  if (sgn(other.re_) != 0) re_ += other.re_;
  if (!other.is_real()) im_ += other.im_;
  return *this;
}

Gaussian& Gaussian::operator-=(const Gaussian& other) {
  if (sgn(other.re_) != 0) re_ -= other.re_;
  if (!other.is_real()) im_ -= other.im_;
  return *this;
}

Gaussian& Gaussian::operator*=(const Gaussian& other) {
  // Nearly every factor is real or imaginary, which saves most of the work.
  if (other.is_real()) {
    if (!is_real()) im_ *= other.re_;
    if (sgn(re_) != 0) re_ *= other.re_;
  } else if (sgn(other.re_) == 0 && this != &other) {
    re_.swap(im_);
    if (sgn(re_) != 0) re_ = -re_ * other.im_;
    if (!is_real()) im_ *= other.im_;
  } else {
    *this = Gaussian(re_ * other.re_ - im_ * other.im_, re_ * other.im_ + im_ * other.re_);
  }
  return *this;
}

Gaussian& Gaussian::operator/=(const Gaussian& other) {
  if (other.is_zero()) throw InputError("division by zero");
  if (other.is_real()) return *this *= Gaussian(1 / other.re_);
  const Rational size = other.squared_modulus();
  return *this *= Gaussian(other.re_ / size, -other.im_ / size);
}

Gaussian pow(const Gaussian& base, unsigned exponent) {
  return power_by_squaring(base, exponent);
}

}  // namespace triad
