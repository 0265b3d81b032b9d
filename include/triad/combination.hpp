#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "triad/number.hpp"

#pragma GCC visibility push(default)

namespace triad {

/// (k0, k1, k2, k3) for time, x, y and z. In a channel k2 is the degree of a polynomial in y.
using Mode = std::array<int, 4>;

/// The sparse array C^{pq,k} that turns a product into a bilinear form: h^k = sum f^p C^{pq,k} g^q.
/// p and q number the basis functions of the factors, and k those of the product.
class CombinationMatrix {
 public:
  struct Entry {
    std::size_t p = 0;
    std::size_t q = 0;
    Rational value;
    friend bool operator==(const Entry&, const Entry&) = default;
  };
  /// The non-zero entries for one k, by increasing (p, q).
  using Slice = std::vector<Entry>;

  CombinationMatrix() = default;
  explicit CombinationMatrix(std::vector<Slice> slices);
  /// 1 where factors[p] + factors[q] = products[k].
  [[nodiscard]] static CombinationMatrix fourier(std::span<const Mode> factors,
                                                 std::span<const Mode> products);

  /// The number of values of k.
  [[nodiscard]] std::size_t size() const { return slices_.size(); }
  [[nodiscard]] std::size_t nonzeros() const;
  [[nodiscard]] const Slice& slice(std::size_t k) const { return slices_.at(k); }
  [[nodiscard]] Rational at(std::size_t p, std::size_t q, std::size_t k) const;
  /// The coefficients of the product; coefficients missing from f or g are zero.
  [[nodiscard]] std::vector<Gaussian> multiply(std::span<const Gaussian> f,
                                               std::span<const Gaussian> g) const;

 private:
  std::vector<Slice> slices_;
};

/// The promotion operator raised to the power k, applied to a Fourier slice over `modes`: it moves each
/// entry (p, q) to (p + k, q), and drops it if p + k is not among the modes.
/// If the modes are closed under negation, promoting the slice at 0 gives the slice at k.
[[nodiscard]] CombinationMatrix::Slice promote(const CombinationMatrix::Slice& slice, const Mode& k,
                                               std::span<const Mode> modes);

}  // namespace triad

#pragma GCC visibility pop
