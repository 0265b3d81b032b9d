#pragma once

#include <complex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "algebra/flint.hpp"
#include "triad/polynomial.hpp"

namespace triad {

/// Working precision, in bits.
using Precision = slong;

/// A complex rectangle that is proved to hold a number. Operations work at the larger precision of the two.
class Ball {
 public:
  Ball() { acb_init(&value_); }
  Ball(const Gaussian& exact, Precision precision);
  Ball(std::complex<double> exact, Precision precision);
  Ball(const acb_struct* value, Precision precision);
  Ball(const Ball& other) : Ball(other.get(), other.precision_) {}
  Ball(Ball&& other) noexcept : Ball() { swap(other); }
  Ball& operator=(Ball other) noexcept {
    swap(other);
    return *this;
  }
  ~Ball() { acb_clear(&value_); }

  /// exp(i pi turns).
  [[nodiscard]] static Ball half_turns(const Rational& turns, Precision precision);

  [[nodiscard]] acb_struct* get() { return &value_; }
  [[nodiscard]] const acb_struct* get() const { return &value_; }
  [[nodiscard]] Precision precision() const { return precision_; }

  [[nodiscard]] std::complex<double> approximation() const;
  /// An upper bound on the distance from the midpoint to the number.
  [[nodiscard]] double radius() const;
  /// An upper bound on the modulus.
  [[nodiscard]] double magnitude() const;
  [[nodiscard]] bool contains_zero() const { return acb_contains_zero(get()) != 0; }
  [[nodiscard]] bool overlaps(const Ball& other) const { return acb_overlaps(get(), other.get()) != 0; }
  /// Whether the radius is below 2^-bits of the modulus.
  [[nodiscard]] bool is_accurate(Precision bits) const { return acb_rel_accuracy_bits(get()) >= bits; }
  [[nodiscard]] Ball midpoint() const;
  [[nodiscard]] Ball real_part() const;
  [[nodiscard]] Ball imaginary_part() const;
  [[nodiscard]] Ball conjugate() const;
  /// The simplest Gaussian rational inside, if it is far simpler than chance would give. Only a guess.
  [[nodiscard]] std::optional<Gaussian> guess_exact() const;
  /// The real part with at most `digits` significant digits, each established up to one unit in the last.
  [[nodiscard]] std::string real_digits(int digits) const;

  void add_product(const Ball& a, const Ball& b) {
    precision_ = std::max({precision_, a.precision_, b.precision_});
    acb_addmul(get(), a.get(), b.get(), precision_);
  }
  Ball& operator+=(const Ball& other) { return apply(acb_add, other); }
  Ball& operator-=(const Ball& other) { return apply(acb_sub, other); }
  Ball& operator*=(const Ball& other) { return apply(acb_mul, other); }
  Ball& operator/=(const Ball& other) { return apply(acb_div, other); }
  friend Ball operator+(Ball a, const Ball& b) { return std::move(a += b); }
  friend Ball operator-(Ball a, const Ball& b) { return std::move(a -= b); }
  friend Ball operator*(Ball a, const Ball& b) { return std::move(a *= b); }
  friend Ball operator/(Ball a, const Ball& b) { return std::move(a /= b); }

 private:
  void swap(Ball& other) noexcept {
    acb_swap(&value_, &other.value_);
    std::swap(precision_, other.precision_);
  }

  Ball& apply(void (*operation)(acb_ptr, acb_srcptr, acb_srcptr, slong), const Ball& other) {
    precision_ = std::max(precision_, other.precision_);
    operation(get(), get(), other.get(), precision_);
    return *this;
  }

  acb_struct value_{};
  Precision precision_ = 64;
};

using Box = std::vector<Ball>;

[[nodiscard]] Ball evaluate(const Polynomial& polynomial, std::span<const Ball> point, Precision precision);
[[nodiscard]] bool boxes_overlap(std::span<const Ball> a, std::span<const Ball> b);
[[nodiscard]] Precision bits_for_digits(int digits);
/// The simplest, which is the cheapest to compute with, of the numbers from `low` to `high`.
[[nodiscard]] Rational simplest_between(double low, double high);
/// The exact value of a dyadic number.
[[nodiscard]] Rational to_rational(const arf_struct* value);

}  // namespace triad
