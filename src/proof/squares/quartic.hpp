#pragma once

#include <string>
#include <unordered_map>

#include "algebra/ball.hpp"
#include "proof/squares/product.hpp"
#include "triad/error.hpp"

// The checker's arithmetic: real balls, and polynomials with such coefficients.
namespace triad::sos {

/// A step of a proof does not hold.
struct Refuted : Error {
  using Error::Error;
};

/// Throws `Refuted` with the reason unless the condition holds.
void require(bool condition, const char* reason);

constexpr Precision checking_bits = 128;
/// Throws `Refuted` for a number that is not finite.
[[nodiscard]] Ball exactly(double number);
[[nodiscard]] Ball exactly(const Rational& number);
/// Whether every number in a is below every number in b.
[[nodiscard]] bool is_below(const Ball& a, const Ball& b);
/// Exact numbers that are at least the modulus, and at least its square root.
[[nodiscard]] Ball size_bound(const Ball& number);
[[nodiscard]] Ball root_bound(const Ball& number);

/// A polynomial of degree at most 4.
class Quartic {
 public:
  Quartic() = default;
  /// The monomial z_a z_b times a coefficient.
  Quartic(const std::array<std::size_t, 2>& pair, const Ball& coefficient) {
    add(Product(pair), coefficient);
  }

  void add(const Product& monomial, const Ball& coefficient);
  /// Throws `Refuted` if the product has a degree above 4.
  void add_product(const Quartic& a, const Quartic& b);

  /// A bound on the Euclidean norm of the coefficients.
  [[nodiscard]] Ball norm() const;
  /// The value at z = (1, y), then the derivative along each coordinate of y.
  [[nodiscard]] Box value_and_gradient(const Box& z) const;

 private:
  struct Summand {
    Product monomial;
    Ball coefficient;
  };

  [[nodiscard]] Ball& coefficient_of(const Product& monomial);

  std::vector<Summand> terms_;
  std::unordered_map<std::uint64_t, std::size_t> positions_;
  std::size_t degree_ = 0;
};

}  // namespace triad::sos
