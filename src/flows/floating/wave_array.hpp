#pragma once

#include <complex>
#include <vector>

#include <span>
#include "spectral/modes.hpp"

namespace triad {

/// Real fields are known from half their waves: those whose number along the halved axis is not negative.
struct HalfSpace {
  std::size_t axis = 1;

  [[nodiscard]] bool holds(const Mode& wave) const { return wave.at(axis) >= 0; }
  /// How many waves of the whole space one of the half stands for.
  [[nodiscard]] double multiplicity(const Mode& wave) const { return wave.at(axis) > 0 ? 2 : 1; }
};

/// A column of complex numbers for each wave and item, such as a field's values at nodes in y. Its real parts
/// stand before its imaginary ones, so that loops over it fill vector registers.
class WaveArray {
 public:
  using Complex = std::complex<double>;

  WaveArray() = default;
  WaveArray(std::size_t waves, std::size_t items, std::size_t length)
      : waves_(waves), items_(items), length_(length), parts_(2 * waves * items * length) {}

  [[nodiscard]] std::size_t waves() const { return waves_; }
  [[nodiscard]] std::size_t items() const { return items_; }
  [[nodiscard]] std::size_t length() const { return length_; }
  [[nodiscard]] double* data() { return parts_.data(); }
  [[nodiscard]] const double* data() const { return parts_.data(); }
  [[nodiscard]] std::span<double> parts() { return parts_; }
  [[nodiscard]] std::span<const double> parts() const { return parts_; }
  [[nodiscard]] double* column(std::size_t wave, std::size_t item) { return data() + offset(wave, item); }
  [[nodiscard]] const double* column(std::size_t wave, std::size_t item) const {
    return data() + offset(wave, item);
  }
  [[nodiscard]] Complex at(std::size_t wave, std::size_t item, std::size_t n) const {
    return {column(wave, item)[n], column(wave, item)[length_ + n]};
  }
  void add(std::size_t wave, std::size_t item, std::size_t n, Complex value) {
    column(wave, item)[n] += value.real();
    column(wave, item)[length_ + n] += value.imag();
  }

 private:
  [[nodiscard]] std::size_t offset(std::size_t wave, std::size_t item) const {
    return 2 * (wave * items_ + item) * length_;
  }

  std::size_t waves_ = 0;
  std::size_t items_ = 0;
  std::size_t length_ = 0;
  std::vector<double> parts_;
};

/// The product, without the slow care for infinities.
[[nodiscard]] inline WaveArray::Complex quick_product(WaveArray::Complex a, WaveArray::Complex b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

/// Takes steps that do not depend on each other. In a box there is a single one, and a vector loop would take
/// longer to begin than that.
template <class Step>
void along_column(std::size_t length, const Step& step) {
  if (length == 1) return step(0);
#pragma omp simd
  for (std::size_t n = 0; n < length; ++n) step(n);
}

/// Adds a multiple of a column to another. With a `sign` of -1 it is that of the conjugate.
inline void add_column(double* sum, WaveArray::Complex factor, const double* column, std::size_t length,
                       double sign = 1) {
  const double re = factor.real();
  const double im = factor.imag();
  along_column(length, [&](std::size_t n) {
    sum[n] += re * column[n] - sign * im * column[length + n];
    sum[length + n] += sign * re * column[length + n] + im * column[n];
  });
}

/// Adds the real part of a multiple of a column to a real list.
inline void add_real_part(double* sum, WaveArray::Complex factor, const double* column, std::size_t length) {
  const double re = factor.real();
  const double im = factor.imag();
  along_column(length, [&](std::size_t n) { sum[n] += re * column[n] - im * column[length + n]; });
}

}  // namespace triad
