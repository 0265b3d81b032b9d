#pragma once

#include <cmath>
#include <string>

#include "algebra/ball.hpp"
#include "triad/error.hpp"

// The checker of proofs that a state of the untruncated equations exists. Section numbers refer to
// docs/existence-theorem.md.
namespace triad::existence {

/// The equations are outside the theorem, or an inequality does not hold.
struct Unproved : Error {
  using Error::Error;
};

inline void require(bool holds, const std::string& reason) {
  if (!holds) throw Unproved(reason);
}

constexpr Precision ball_bits = 256;

/// It covers the rounding of any formula in doubles that has up to 10^9 operations and no cancellation but
/// in a difference of two of its inputs.
constexpr double rounding_margin = 1e-6;
/// It covers underflow, also of the squares in a norm.
constexpr double underflow_margin = 1e-140;

/// A bound above the true value of such a formula. Every bound passes here, so none is ever NaN.
[[nodiscard]] inline double up(double computed) {
  if (!std::isfinite(computed)) throw Unproved("a bound is too large for doubles");
  return computed + std::abs(computed) * rounding_margin + underflow_margin;
}
[[nodiscard]] inline double down(double computed) {
  return -up(-computed);
}
/// Bounds on the modulus.
[[nodiscard]] inline double above(const Ball& ball) {
  return up(ball.magnitude());
}
[[nodiscard]] inline double below(const Ball& ball) {
  return down(1 / (Ball(Gaussian(1), ball_bits) / ball).magnitude());
}

[[nodiscard]] inline Ball ball_of(const Rational& number) {
  return {Gaussian(number), ball_bits};
}
[[nodiscard]] inline Ball square_root(Ball ball) {
  acb_sqrt(ball.get(), ball.get(), ball.precision());
  return ball;
}
[[nodiscard]] inline Ball pi_ball() {
  Ball pi = ball_of(0);
  acb_const_pi(pi.get(), ball_bits);
  return pi;
}
/// By products alone, so that its rounding is known.
[[nodiscard]] inline double whole_power(double base, int exponent) {
  double product = 1;
  for (int j = 0; j < std::abs(exponent); ++j) product *= base;
  return exponent < 0 ? 1 / product : product;
}

}  // namespace triad::existence
