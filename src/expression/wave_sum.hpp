#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <optional>

#include "triad/polynomial.hpp"

namespace triad {

/// The w of exp(i w.(t, x, y, z)), in units of the box's own wavenumbers.
using Frequency = std::array<Rational, 4>;
[[nodiscard]] Frequency opposite(const Frequency& frequency);

/// The value of a formula: a sum of polynomials times complex exponentials, over a polynomial.
struct WaveSum {
  std::map<Frequency, Polynomial> waves;  ///< No polynomial is zero.
  Polynomial denominator = 1;

  WaveSum() = default;
  explicit WaveSum(Polynomial polynomial, const Frequency& frequency = {});

  [[nodiscard]] bool oscillates() const;
  /// The numerator of a value that does not oscillate.
  [[nodiscard]] Polynomial numerator() const;
  [[nodiscard]] std::optional<Gaussian> constant() const;
  /// It takes all the variables to be real.
  [[nodiscard]] WaveSum conjugate() const;
  /// Whether any variable from `first` up to, but not including, `last` occurs.
  [[nodiscard]] bool uses(std::size_t first, std::size_t last) const;
};

/// Arithmetic that throws `InputError` before an expansion grows past the stated limits.
/// One object serves a whole problem, so that many large formulas cannot add up to a hang.
class BoundedArithmetic {
 public:
  [[nodiscard]] WaveSum add(WaveSum a, WaveSum b);
  [[nodiscard]] WaveSum multiply(const WaveSum& a, const WaveSum& b);
  /// The value must be a single wave, and not zero.
  [[nodiscard]] static WaveSum reciprocal(const WaveSum& value);
  [[nodiscard]] WaveSum power(const WaveSum& base, const Integer& exponent);
  /// Counts work that is done elsewhere, in products of small terms.
  void spend(std::size_t products);
  /// Allows for work in proportion to the length of a formula, or counts a copy of a value.
  void allow(std::size_t products) { allowance_ += products; }
  void spend_on_copy(const WaveSum& value);

 private:
  [[nodiscard]] Polynomial product(const Polynomial& a, const Polynomial& b);

  std::size_t spent_ = 0;
  std::size_t allowance_ = 0;
};

}  // namespace triad
