#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "solve/tracking/homotopy.hpp"

namespace triad {

template <std::size_t Width>
struct Register {
  // NOLINTBEGIN(modernize-use-using): GCC drops a dependent vector_size from an alias declaration.
  typedef double Real __attribute__((vector_size(sizeof(double) * Width)));
  typedef std::int64_t Mask __attribute__((vector_size(sizeof(double) * Width)));
  // NOLINTEND(modernize-use-using)
};

/// One complex number per path, laid out for a vector register. Paths never interact.
template <std::size_t Width>
struct alignas(sizeof(double) * Width) Lanes {
  using Real = typename Register<Width>::Real;
  using Mask = typename Register<Width>::Mask;

  Real re{};
  Real im{};

  [[nodiscard]] Complex lane(std::size_t j) const { return {re[j], im[j]}; }
  void set_lane(std::size_t j, Complex value) {
    re[j] = value.real();
    im[j] = value.imag();
  }

  /// These write in place: vectors passed by value have no one calling convention across instruction sets.
  void set_product(const Lanes& a, const Lanes& b) {
    const Real real = a.re * b.re - a.im * b.im;
    im = a.re * b.im + a.im * b.re;
    re = real;
  }
  void subtract_product(const Lanes& a, const Lanes& b) {
    const Real real = re - a.re * b.re + a.im * b.im;
    im = im - a.re * b.im - a.im * b.re;
    re = real;
  }
  void set_times_i(const Lanes& a) {
    re = -a.im;
    im = a.re;
  }
  void swap_where(const Mask& mask, Lanes& other) {
    swap_part(mask, re, other.re);
    swap_part(mask, im, other.im);
  }

 private:
  static void swap_part(const Mask& mask, Real& a, Real& b) {
    const Mask difference = (reinterpret_cast<Mask>(a) ^ reinterpret_cast<Mask>(b)) & mask;
    a = reinterpret_cast<Real>(reinterpret_cast<Mask>(a) ^ difference);
    b = reinterpret_cast<Real>(reinterpret_cast<Mask>(b) ^ difference);
  }
};

/// Evaluates a homotopy and solves with its Jacobian, for several paths at once.
template <std::size_t Width>
class LaneSolver {
 public:
  using Value = Lanes<Width>;
  using Real = typename Value::Real;
  using Vector = std::vector<Value>;

  explicit LaneSolver(const Homotopy& homotopy)
      : homotopy_(homotopy),
        size_(homotopy.unknowns + 1),
        stride_(size_ + 3),
        monomials_(2 * homotopy.monomials.size()),
        weighted_(4 * homotopy.jacobian_monomials),
        values_(2 * size_),
        matrix_(size_ * stride_),
        sizes_(size_) {
    for (const Homotopy::Entry& entry : homotopy.jacobian) {
      cells_.push_back({static_cast<std::uint32_t>(entry.output / size_ * stride_ + entry.output % size_),
                        entry.source, entry.coefficient});
    }
  }

  /// At (x, s): the Newton correction, and the velocity dx/du for s = exp(-u), both orthogonal to `patch`.
  /// `sizes`, unless null, has each coordinate's squared size; pivots are chosen as if those were 1.
  void solve(const Vector& x, const Real& s, const Vector& patch, const Vector* sizes, Vector& correction,
             Vector& velocity) {
    fill(x, s, patch);
    weigh_rows(sizes);
    for (std::size_t k = 0; k < size_; ++k) {
      pivot(k);
      eliminate(k);
    }
    for (std::size_t k = size_; k-- > 0;) {
      const Value* row = &matrix_[k * stride_];
      Value first = row[size_];
      Value second = row[size_ + 1];
      for (std::size_t j = k + 1; j < size_; ++j) {
        first.subtract_product(row[j], correction[j]);
        second.subtract_product(row[j], velocity[j]);
      }
      correction[k].set_product(first, row[k]);
      velocity[k].set_product(second, row[k]);
    }
  }

 private:
  /// The entries are sorted by output, so each sum stays in registers.
  static void accumulate(std::span<const Homotopy::Entry> entries, const Value* table, Value* outputs) {
    for (auto entry = entries.begin(); entry != entries.end();) {
      const std::uint32_t output = entry->output;
      Value sum;
      for (; entry != entries.end() && entry->output == output; ++entry) {
        sum.re += entry->coefficient * table[entry->source].re;
        sum.im += entry->coefficient * table[entry->source].im;
      }
      outputs[output] = sum;
    }
  }

  void fill(const Vector& x, const Real& s, const Vector& patch) {
    monomials_[0].re = Real{} + 1;
    monomials_[1].im = Real{} + 1;
    for (std::size_t m = 1; m < homotopy_.monomials.size(); ++m) {
      const auto [parent, variable] = homotopy_.monomials[m];
      monomials_[2 * m].set_product(monomials_[std::size_t{2} * parent], x[variable]);
      monomials_[2 * m + 1].set_times_i(monomials_[2 * m]);
    }
    const Value target_weight{1 - s, Real{}};
    const Value start_weight{s * homotopy_.gamma.real(), s * homotopy_.gamma.imag()};
    for (std::size_t m = 0; m < homotopy_.jacobian_monomials; ++m) {
      weighted_[4 * m].set_product(monomials_[2 * m], target_weight);
      weighted_[4 * m + 1].set_times_i(weighted_[4 * m]);
      weighted_[4 * m + 2].set_product(monomials_[2 * m], start_weight);
      weighted_[4 * m + 3].set_times_i(weighted_[4 * m + 2]);
    }
    for (Value& value : matrix_) value = Value{};
    accumulate(homotopy_.values, monomials_.data(), values_.data());
    accumulate(cells_, weighted_.data(), matrix_.data());
    for (std::size_t row = 0; row + 1 < size_; ++row) {
      const Value& target = values_[2 * row];
      Value start;
      start.set_product(values_[2 * row + 1], start_weight);
      matrix_[row * stride_ + size_] = {(s - 1) * target.re - start.re, (s - 1) * target.im - start.im};
      matrix_[row * stride_ + size_ + 1] = {start.re - s * target.re, start.im - s * target.im};
    }
    for (std::size_t j = 0; j < size_; ++j) matrix_[(size_ - 1) * stride_ + j] = {patch[j].re, -patch[j].im};
  }

  void weigh_rows(const Vector* sizes) {
    for (std::size_t i = 0; i < size_; ++i) {
      Value* const row = &matrix_[i * stride_];
      row[size_ + 2].re = Real{} + 1;
      if (sizes == nullptr) continue;
      Real square{};
      for (std::size_t j = 0; j < size_; ++j)
        square += (row[j].re * row[j].re + row[j].im * row[j].im) * (*sizes)[j].re;
      row[size_ + 2].re = 1 / square;
    }
  }

  /// Each lane takes its own pivot row, but keeps the diagonal unless another entry is much larger.
  void pivot(std::size_t k) {
    constexpr double diagonal_advantage = 16;
    for (std::size_t i = k; i < size_; ++i) {
      const Value& entry = matrix_[i * stride_ + k];
      sizes_[i].re = (entry.re * entry.re + entry.im * entry.im) * matrix_[i * stride_ + size_ + 2].re;
    }
    std::array<std::size_t, Width> chosen{};
    for (std::size_t lane = 0; lane < Width; ++lane) {
      double largest = diagonal_advantage * sizes_[k].re[lane];
      std::size_t row = k;
      for (std::size_t i = k + 1; i < size_; ++i) {
        const double size = sizes_[i].re[lane];
        row = size > largest ? i : row;
        largest = size > largest ? size : largest;
      }
      chosen[lane] = row;
    }
    for (std::size_t lane = 0; lane < Width; ++lane) {
      const std::size_t row = chosen[lane];
      if (row == k) continue;
      typename Value::Mask mask{};
      for (std::size_t other = lane; other < Width; ++other) {
        mask[other] = chosen[other] == row ? -1 : 0;
        chosen[other] = chosen[other] == row ? k : chosen[other];
      }
      for (std::size_t j = k; j < stride_; ++j)
        matrix_[k * stride_ + j].swap_where(mask, matrix_[row * stride_ + j]);
    }
  }

  /// Clears column k below the diagonal, and leaves the reciprocal of the pivot on it.
  void eliminate(std::size_t k) {
    const std::size_t stride = stride_;
    Value* const top = &matrix_[k * stride];
    const Real scale = 1 / (top[k].re * top[k].re + top[k].im * top[k].im);
    top[k] = {top[k].re * scale, -top[k].im * scale};
    for (std::size_t i = k + 1; i < size_; ++i) {
      Value* const row = &matrix_[i * stride];
      Value factor;
      factor.set_product(row[k], top[k]);
      for (std::size_t j = k + 1; j + 1 < stride; ++j) row[j].subtract_product(factor, top[j]);
    }
  }

  const Homotopy& homotopy_;
  std::size_t size_;
  std::size_t stride_;  ///< Each row is followed by its two right-hand sides and its weight as a pivot.
  std::vector<Homotopy::Entry> cells_;
  Vector monomials_;
  Vector weighted_;
  Vector values_;
  Vector matrix_;
  Vector sizes_;
};

}  // namespace triad
