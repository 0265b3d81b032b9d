#pragma once

#include <optional>
#include <string>
#include <vector>

#include "triad/matrix.hpp"

// Large matrices of doubles as text, without loss (docs/formats.md).
namespace triad::sos {

/// Whole numbers of so many digits are still doubles.
constexpr unsigned most_packed_digits = 9;

/// An entry is a whole number times a power of two, which is the same throughout a column.
struct PackedMatrix {
  std::vector<int> exponents;
  /// How many digits of base 64 each whole number has.
  unsigned digits = 0;
  /// Without the zeros that they start with.
  std::vector<std::string> rows;
};

/// Nothing if it has too many digits. Small matrices stay legible too, and so do those that are mostly zeros.
[[nodiscard]] std::optional<PackedMatrix> packed(const Matrix<double>& matrix);
/// Throws `InputError` if it is malformed.
[[nodiscard]] Matrix<double> unpacked(const PackedMatrix& packed);
/// With each column rounded to so many digits.
[[nodiscard]] Matrix<double> shortened(Matrix<double> matrix, unsigned digits);

}  // namespace triad::sos
