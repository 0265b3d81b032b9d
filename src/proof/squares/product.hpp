#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace triad::sos {

/// A monomial of degree at most 4, as a product of four entries of z = (1, y).
class Product {
 public:
  static constexpr std::size_t most_variables = 0xFFFF;

  Product() = default;
  explicit Product(const std::array<std::size_t, 2>& pair)
      : factors_{0, 0, static_cast<std::uint16_t>(std::min(pair[0], pair[1])),
                 static_cast<std::uint16_t>(std::max(pair[0], pair[1]))} {}

  /// Increasing, so the zeros that stand for 1 come first.
  [[nodiscard]] const std::array<std::uint16_t, 4>& factors() const { return factors_; }
  [[nodiscard]] std::size_t degree() const { return 4 - std::ranges::count(factors_, 0); }
  /// Tells monomials apart, and orders them so that multiplying keeps the order.
  [[nodiscard]] std::uint64_t key() const {
    std::uint64_t key = 0;
    for (std::size_t j = 0; j < factors_.size(); ++j) key |= std::uint64_t{factors_.at(j)} << (16 * j);
    return key;
  }

  /// Its place in that order, among the `count` monomials in so many entries of z.
  [[nodiscard]] std::size_t rank() const {
    const std::size_t b = factors_[1];
    const std::size_t c = factors_[2];
    return factors_[0] + b * (b + 1) / 2 + c * (c + 1) * (c + 2) / 6 + count(factors_[3]);
  }
  [[nodiscard]] static std::size_t count(std::size_t size) {
    return size * (size + 1) * (size + 2) * (size + 3) / 24;
  }

  /// The degrees must add up to at most 4.
  friend Product operator*(const Product& a, const Product& b) {
    std::array<std::uint16_t, 8> both{};
    std::ranges::merge(a.factors_, b.factors_, both.begin());
    Product product;
    std::copy(both.begin() + 4, both.end(), product.factors_.begin());
    return product;
  }

 private:
  std::array<std::uint16_t, 4> factors_{};
};

}  // namespace triad::sos
