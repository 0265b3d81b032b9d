#pragma once

#include <gmpxx.h>

#include <complex>
#include <string>
#include <utility>

#pragma GCC visibility push(default)

namespace triad {

using Integer = mpz_class;
using Rational = mpq_class;

/// numerator/denominator in lowest terms. GMP's own two-argument constructor does not reduce.
[[nodiscard]] Rational fraction(const Integer& numerator, const Integer& denominator);

/// The nearest double. GMP's own conversion truncates.
[[nodiscard]] double to_double(const Rational& value);

/// An exact element of Q(i).
class Gaussian {
 public:
  Gaussian() = default;
  Gaussian(long value) : re_(value) {}
  Gaussian(Rational re) { re_.swap(re); }
  Gaussian(Rational re, Rational im) : re_(std::move(re)), im_(std::move(im)) {}
  Gaussian(const Gaussian&) = default;
  Gaussian(Gaussian&& other) noexcept : re_(std::move(other.re_)), im_(std::move(other.im_)) {}
  Gaussian& operator=(const Gaussian&) = default;
  Gaussian& operator=(Gaussian&&) noexcept = default;
  ~Gaussian() = default;

  [[nodiscard]] static Gaussian i() { return {0, 1}; }

  [[nodiscard]] const Rational& re() const { return re_; }
  [[nodiscard]] const Rational& im() const { return im_; }
  [[nodiscard]] bool is_zero() const { return sgn(re_) == 0 && is_real(); }
  [[nodiscard]] bool is_real() const { return sgn(im_) == 0; }
  [[nodiscard]] Gaussian conjugate() const { return {re_, -im_}; }
  [[nodiscard]] Rational squared_modulus() const { return re_ * re_ + im_ * im_; }
  [[nodiscard]] std::complex<double> to_complex() const { return {to_double(re_), to_double(im_)}; }
  /// Such as `1/18`, `-i` or `1/2+3/4*i`.
  [[nodiscard]] std::string to_string() const;

  Gaussian& operator+=(const Gaussian& other);
  Gaussian& operator-=(const Gaussian& other);
  Gaussian& operator*=(const Gaussian& other);
  /// Throws `InputError` on division by zero.
  Gaussian& operator/=(const Gaussian& other);

  friend Gaussian operator+(Gaussian a, const Gaussian& b) { return std::move(a += b); }
  friend Gaussian operator-(Gaussian a, const Gaussian& b) { return std::move(a -= b); }
  friend Gaussian operator*(Gaussian a, const Gaussian& b) { return std::move(a *= b); }
  friend Gaussian operator/(Gaussian a, const Gaussian& b) { return std::move(a /= b); }
  friend Gaussian operator-(const Gaussian& a) { return {-a.re_, -a.im_}; }
  friend bool operator==(const Gaussian& a, const Gaussian& b) { return a.re_ == b.re_ && a.im_ == b.im_; }

 private:
  Rational re_;
  Rational im_;
};

[[nodiscard]] Gaussian pow(const Gaussian& base, unsigned exponent);

}  // namespace triad

#pragma GCC visibility pop
