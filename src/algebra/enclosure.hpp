#pragma once

#include <span>
#include <variant>
#include <vector>

#include "algebra/ball.hpp"

namespace triad {

/// A number that stays exact for as long as its inputs are, and is a ball otherwise.
class Enclosure {
 public:
  Enclosure() = default;
  Enclosure(Gaussian exact) : value_(std::move(exact)) {}
  Enclosure(Ball ball) : value_(std::move(ball)) {}

  /// Returns null unless the number is known exactly.
  [[nodiscard]] const Gaussian* exact() const { return std::get_if<Gaussian>(&value_); }
  [[nodiscard]] bool is_exactly_zero() const { return exact() != nullptr && exact()->is_zero(); }
  /// `precision` applies only to an exact number.
  [[nodiscard]] Ball ball(Precision precision) const;
  [[nodiscard]] Enclosure conjugate() const;
  [[nodiscard]] Enclosure real_part() const;

  Enclosure& operator+=(const Enclosure& other);
  friend Enclosure operator+(Enclosure a, const Enclosure& b) { return std::move(a += b); }
  friend Enclosure operator-(const Enclosure& a, const Enclosure& b) { return a + b * Gaussian(-1); }
  friend Enclosure operator*(const Enclosure& a, const Enclosure& b);
  friend Enclosure operator*(const Enclosure& a, const Gaussian& b);
  /// The divisor must not be exactly zero.
  friend Enclosure operator/(const Enclosure& a, const Enclosure& b);

 private:
  [[nodiscard]] Precision precision() const {
    return exact() != nullptr ? 0 : std::get<Ball>(value_).precision();
  }

  std::variant<Gaussian, Ball> value_;
};

using Point = std::vector<Enclosure>;

[[nodiscard]] Enclosure evaluate(const Polynomial& polynomial, std::span<const Enclosure> point);
[[nodiscard]] Point evaluate_all(std::span<const Polynomial> polynomials, std::span<const Enclosure> point);
[[nodiscard]] Box to_box(std::span<const Enclosure> point, Precision precision);

}  // namespace triad
