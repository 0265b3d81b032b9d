#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "roots/tracking/homotopy.hpp"

// Numbers, one per path, are laid out for vector registers. No function takes or returns a bare vector by
// value, since those have no one calling convention across instruction sets.
namespace triad {

template <std::size_t Count>
struct Register {
  // NOLINTBEGIN(modernize-use-using): GCC drops a dependent vector_size from an alias declaration.
  typedef double Doubles __attribute__((vector_size(sizeof(double) * Count)));
  typedef std::int64_t Mask __attribute__((vector_size(sizeof(double) * Count)));
  // NOLINTEND(modernize-use-using)

  static void swap_where(const Mask& mask, Doubles& a, Doubles& b) {
    const Mask difference = (reinterpret_cast<Mask>(a) ^ reinterpret_cast<Mask>(b)) & mask;
    a = reinterpret_cast<Doubles>(reinterpret_cast<Mask>(a) ^ difference);
    b = reinterpret_cast<Doubles>(reinterpret_cast<Mask>(b) ^ difference);
  }
};

template <std::size_t Count>
struct alignas(sizeof(double) * Count) Plain {
  static constexpr std::size_t width = Count;
  using Doubles = typename Register<Count>::Doubles;
  using Mask = typename Register<Count>::Mask;

  Doubles high{};

  /// The same number in each lane, from its nearest double and the rest.
  [[nodiscard]] static Plain all(double nearest, double /*rest*/ = 0) { return {nearest - Doubles{}}; }
  void set_lane(std::size_t j, double value) { high[j] = value; }
  void swap_where(const Mask& mask, Plain& other) { Register<Count>::swap_where(mask, high, other.high); }

  friend Plain operator+(const Plain& a, const Plain& b) { return {a.high + b.high}; }
  friend Plain operator-(const Plain& a, const Plain& b) { return {a.high - b.high}; }
  friend Plain operator-(const Plain& a) { return {-a.high}; }
  friend Plain operator*(const Plain& a, const Plain& b) { return {a.high * b.high}; }
  [[nodiscard]] Plain reciprocal() const { return {1 / high}; }
};

/// About 31 digits, as the unevaluated sum of two doubles (Dekker).
template <std::size_t Count>
struct alignas(sizeof(double) * Count) Twofold {
  static constexpr std::size_t width = Count;
  using Doubles = typename Register<Count>::Doubles;
  using Mask = typename Register<Count>::Mask;

  Doubles high{};
  Doubles low{};

  [[nodiscard]] static Twofold all(double nearest, double rest = 0) {
    return {nearest - Doubles{}, rest - Doubles{}};
  }
  void set_lane(std::size_t j, double value) {
    high[j] = value;
    low[j] = 0;
  }
  void swap_where(const Mask& mask, Twofold& other) {
    Register<Count>::swap_where(mask, high, other.high);
    Register<Count>::swap_where(mask, low, other.low);
  }

  friend Twofold operator+(const Twofold& a, const Twofold& b) {
    const Doubles sum = a.high + b.high;
    const Doubles share = sum - a.high;
    return normalised(sum, (a.high - (sum - share)) + (b.high - share) + (a.low + b.low));
  }
  friend Twofold operator-(const Twofold& a, const Twofold& b) { return a + -b; }
  friend Twofold operator-(const Twofold& a) { return {-a.high, -a.low}; }
  friend Twofold operator*(const Twofold& a, const Twofold& b) {
    const Doubles product = a.high * b.high;
    Doubles error{};
    for (std::size_t j = 0; j < Count; ++j) error[j] = __builtin_fma(a.high[j], b.high[j], -product[j]);
    return normalised(product, error + a.high * b.low + a.low * b.high);
  }
  [[nodiscard]] Twofold reciprocal() const {
    const Twofold guess{1 / high};
    return guess + guess * (all(1) - *this * guess);
  }

 private:
  static Twofold normalised(const Doubles& large, const Doubles& small) {
    const Doubles sum = large + small;
    return {sum, small - (sum - large)};
  }
};

/// One complex number per path. Paths never interact.
template <class Real>
struct Lanes {
  using Rough = Plain<Real::width>;

  Real re{};
  Real im{};

  [[nodiscard]] Complex lane(std::size_t j) const { return {re.high[j], im.high[j]}; }
  void set_lane(std::size_t j, Complex value) {
    re.set_lane(j, value.real());
    im.set_lane(j, value.imag());
  }
  [[nodiscard]] Rough squared_size() const { return {re.high * re.high + im.high * im.high}; }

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
  void swap_where(const typename Real::Mask& mask, Lanes& other) {
    re.swap_where(mask, other.re);
    im.swap_where(mask, other.im);
  }
};

/// Evaluates a homotopy and solves with its Jacobian, for several paths at once.
template <class Real>
class LaneSolver {
 public:
  using Value = Lanes<Real>;
  using Rough = typename Value::Rough;
  using Vector = std::vector<Value>;

  explicit LaneSolver(const Homotopy& homotopy)
      : homotopy_(homotopy),
        size_(homotopy.unknowns + 1),
        stride_(size_ + 2),
        monomials_(2 * homotopy.monomials.size()),
        weighted_(4 * homotopy.jacobian_monomials),
        values_(2 * size_),
        matrix_(size_ * stride_),
        weights_(size_),
        cells_(homotopy.jacobian) {
    for (Homotopy::Entry& cell : cells_)
      cell.output = static_cast<std::uint32_t>(cell.output / size_ * stride_ + cell.output % size_);
  }

  /// At (x, s): the Newton correction, and the velocity dx/du for s = exp(-u), both orthogonal to `patch`.
  /// `sizes`, unless null, has each coordinate's squared size; pivots are chosen as if those were 1.
  void solve(const Vector& x, const Real& s, const Vector& patch, const std::vector<Rough>* sizes,
             Vector& correction, Vector& velocity) {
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
  using Mask = typename Real::Mask;

  /// The entries are sorted by output, so each sum stays in registers.
  static void accumulate(std::span<const Homotopy::Entry> entries, const Value* table, Value* outputs) {
    for (auto entry = entries.begin(); entry != entries.end();) {
      const std::uint32_t output = entry->output;
      Value sum;
      for (; entry != entries.end() && entry->output == output; ++entry) {
        const Real coefficient = Real::all(entry->coefficient, entry->remainder);
        sum.re = sum.re + coefficient * table[entry->source].re;
        sum.im = sum.im + coefficient * table[entry->source].im;
      }
      outputs[output] = sum;
    }
  }

  void fill(const Vector& x, const Real& s, const Vector& patch) {
    monomials_[0].re = monomials_[1].im = Real::all(1);
    for (std::size_t m = 1; m < homotopy_.monomials.size(); ++m) {
      const auto [parent, variable] = homotopy_.monomials[m];
      monomials_[2 * m].set_product(monomials_[std::size_t{2} * parent], x[variable]);
      monomials_[2 * m + 1].set_times_i(monomials_[2 * m]);
    }
    const Real target_weight = Real::all(1) - s;
    const Value start_weight{s * Real::all(homotopy_.gamma.real()), s * Real::all(homotopy_.gamma.imag())};
    for (std::size_t m = 0; m < homotopy_.jacobian_monomials; ++m) {
      weighted_[4 * m] = {monomials_[2 * m].re * target_weight, monomials_[2 * m].im * target_weight};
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
      matrix_[row * stride_ + size_] = {-start.re - target_weight * target.re,
                                        -start.im - target_weight * target.im};
      matrix_[row * stride_ + size_ + 1] = {start.re - s * target.re, start.im - s * target.im};
    }
    for (std::size_t j = 0; j < size_; ++j) matrix_[(size_ - 1) * stride_ + j] = {patch[j].re, -patch[j].im};
  }

  void weigh_rows(const std::vector<Rough>* sizes) {
    for (std::size_t i = 0; i < size_; ++i) {
      weights_[i] = Rough::all(1);
      if (sizes == nullptr) continue;
      Rough square;
      for (std::size_t j = 0; j < size_; ++j)
        square = square + matrix_[i * stride_ + j].squared_size() * (*sizes)[j];
      weights_[i] = square.reciprocal();
    }
  }

  /// Each lane takes its own pivot row, but keeps the diagonal unless another entry is much larger.
  void pivot(std::size_t k) {
    constexpr double diagonal_advantage = 16;
    Rough largest = matrix_[k * stride_ + k].squared_size() * weights_[k] * Rough::all(diagonal_advantage);
    Rough chosen;
    for (std::size_t i = k + 1; i < size_; ++i) {
      const Rough size = matrix_[i * stride_ + k].squared_size() * weights_[i];
      chosen.high = size.high > largest.high ? Rough::all(static_cast<double>(i)).high : chosen.high;
      largest.high = size.high > largest.high ? size.high : largest.high;
    }
    for (std::size_t lane = 0; lane < Real::width; ++lane) {
      const auto row = static_cast<std::size_t>(static_cast<int>(chosen.high[lane]));
      if (row == 0) continue;
      const Mask mask = chosen.high == chosen.high[lane];
      chosen.high = reinterpret_cast<typename Rough::Doubles>(reinterpret_cast<Mask>(chosen.high) & ~mask);
      weights_[k].swap_where(mask, weights_[row]);
      for (std::size_t j = k; j < stride_; ++j)
        matrix_[k * stride_ + j].swap_where(mask, matrix_[row * stride_ + j]);
    }
  }

  /// Clears column k below the diagonal, and leaves the reciprocal of the pivot on it.
  void eliminate(std::size_t k) {
    const std::size_t stride = stride_;
    Value* const top = &matrix_[k * stride];
    const Real scale = (top[k].re * top[k].re + top[k].im * top[k].im).reciprocal();
    top[k] = {top[k].re * scale, -top[k].im * scale};
    for (std::size_t i = k + 1; i < size_; ++i) {
      Value* const row = &matrix_[i * stride];
      Value factor;
      factor.set_product(row[k], top[k]);
      for (std::size_t j = k + 1; j < stride; ++j) row[j].subtract_product(factor, top[j]);
    }
  }

  const Homotopy& homotopy_;
  std::size_t size_;
  std::size_t stride_;  ///< Each row is followed by its two right-hand sides.
  Vector monomials_;
  Vector weighted_;
  Vector values_;
  Vector matrix_;
  std::vector<Rough> weights_;  ///< Each row has this weight as a pivot.
  std::vector<Homotopy::Entry> cells_;
};

}  // namespace triad
