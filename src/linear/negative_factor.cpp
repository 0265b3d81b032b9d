// LAPACK has this as ssyevd or ssyevr, which take several times as long at orders of 100 to 1,000. Here each
// lane of a vector register has an eigenvalue of its own, and the matrix is read once for each reflector.
//
// 1. Reflectors make the matrix tridiagonal.
// 2. Its diagonal is shaken by about one rounding error of a float. That parts equal eigenvalues by far more
//    than the rounding of doubles, so eigenvectors come out orthogonal without being made so.
// 3. Bisection finds the negative eigenvalues, and twisted factorisations their vectors, in doubles.
// 4. The reflectors take those vectors back.

#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <random>
#include <vector>

#include "linear/lapack.hpp"
#include "linear/singles.hpp"
#include "support/registers.hpp"

namespace triad {
namespace {

/// A register as an element of containers. No function takes or returns the bare vector by value, since that
/// has no one calling convention across instruction sets.
template <class Number, std::size_t Bytes>
struct alignas(Bytes) Lanes {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops a dependent vector_size from an alias declaration.
  typedef Number All __attribute__((vector_size(Bytes), may_alias));
  All all{};
};

struct Tridiagonal {
  std::vector<double> diagonal;
  /// Entry i couples rows i - 1 and i. The first is zero.
  std::vector<double> beside;
  std::vector<double> beside_squared;

  void shake() {
    constexpr double amplitude = 2e-7;
    std::minstd_rand random(diagonal.size());
    for (double& entry : diagonal)
      entry += amplitude * (static_cast<double>(random()) / std::minstd_rand::max() - 0.5);
    for (const double entry : beside) beside_squared.push_back(entry * entry);
  }

  /// Gershgorin's bound.
  [[nodiscard]] double floor() const {
    double least = 0;
    for (std::size_t i = 0; i < diagonal.size(); ++i)
      least = std::min(least, diagonal[i] - std::abs(beside[i]) - std::abs(beside[(i + 1) % beside.size()]));
    return least;
  }

  [[nodiscard]] std::size_t negative_count() const {
    std::size_t count = 0;
    double pivot = 1;
    for (std::size_t i = 0; i < diagonal.size(); ++i) {
      pivot = diagonal[i] - beside_squared[i] / pivot;
      count += pivot < 0 ? 1 : 0;
    }
    return count;
  }
};

/// Steps 1 and 4. Reflector i is I - u u', and acts on the first i coordinates.
template <std::size_t Bytes>
class Reflectors {
 public:
  using Floats = Lanes<float, Bytes>;
  using All = typename Floats::All;
  static constexpr std::size_t width = Bytes / sizeof(float);

  /// The entries are divided by `scale`.
  Reflectors(const SingleDense& symmetric, float scale) : size_(symmetric.rows()), rows_(start_of(padded())) {
    for (std::size_t i = 0; i < size_; ++i) {
      float* const own = entries(row(i));
      std::memcpy(own, symmetric.row(i).data(), (i + 1) * sizeof(float));
      for (std::size_t j = i + 1; j < std::min(size_, (i / width + 1) * width); ++j) own[j] = symmetric(j, i);
      for (std::size_t c = 0; c <= i / width; ++c) row(i)[c].all *= 1 / scale;
    }
  }

  /// Leaves each reflector in the row that it cleared.
  [[nodiscard]] Tridiagonal reduce() {
    Tridiagonal result{std::vector<double>(size_), std::vector<double>(size_), {}};
    // The matrix still lacks the update -v w' - w v' of the reflector before.
    std::vector<Floats> u(padded() / width);
    std::vector<Floats> v = u;
    std::vector<Floats> w = u;
    std::vector<Floats> product = u;
    for (std::size_t i = size_; i-- > 0;) {
      const std::size_t chunks = i / width + 1;
      const float v_i = entries(v.data())[i];
      const float w_i = entries(w.data())[i];
      for (std::size_t c = 0; c < chunks; ++c) {
        u[c].all = row(i)[c].all - v_i * w[c].all - w_i * v[c].all;
        product[c] = {};
      }
      result.diagonal[i] = entries(u.data())[i];
      clear_from(i, u);
      result.beside[i] = make_reflector(i, u);
      clear_from(i, v);
      clear_from(i, w);
      for (std::size_t first = 0; first < i; first += at_once) update_and_multiply(first, v, w, u, product);
      clear_from(i, product);
      const float share = dot(chunks, u, product) / 2;
      for (std::size_t c = 0; c < chunks; ++c) {
        row(i)[c] = v[c] = u[c];
        w[c].all = product[c].all - share * u[c].all;
      }
    }
    return result;
  }

  /// Each lane is a vector. Each pass applies one reflector, and takes the product with the next.
  void take_back(std::vector<Floats>& vectors) {
    All along{};
    for (std::size_t i = 1; i < size_; ++i) {
      const float* const u = entries(row(i));
      const float* const next = entries(row(std::min(i + 1, size_ - 1)));
      std::array<Floats, at_once> sums{};
      for (std::size_t first = 0; first <= i; first += at_once) {
#pragma GCC unroll 4
        for (std::size_t k = 0; k < at_once; ++k) {
          const All moved = vectors[first + k].all - u[first + k] * along;
          vectors[first + k].all = moved;
          sums[k].all += next[first + k] * moved;
        }
      }
      along = (sums[0].all + sums[1].all) + (sums[2].all + sums[3].all);
    }
  }

  [[nodiscard]] std::size_t padded() const {
    return (size_ + width - 1) / width * width;
  }

 private:
  static constexpr std::size_t at_once = 4;

  /// Each row goes on to the end of the register that has its diagonal entry.
  [[nodiscard]] static std::size_t start_of(std::size_t i) {
    const std::size_t band = i / width;
    return (band + 1) * (band * width / 2 + i % width);
  }
  [[nodiscard]] Floats* row(std::size_t i) {
    return &rows_[start_of(i)];
  }
  [[nodiscard]] static float* entries(Floats* registers) {
    return reinterpret_cast<float*>(registers);
  }

  /// To the end of the register.
  static void clear_from(std::size_t i, std::vector<Floats>& vector) {
    std::fill_n(entries(vector.data()) + i, width - i % width, 0.0F);
  }

  [[nodiscard]] static float total(const Floats& lanes) {
    if constexpr (Bytes == 16) {
      return (lanes.all[0] + lanes.all[2]) + (lanes.all[1] + lanes.all[3]);
    } else {
      std::array<Lanes<float, Bytes / 2>, 2> halves;
      std::memcpy(static_cast<void*>(halves.data()), &lanes, Bytes);
      return Reflectors<Bytes / 2>::total({halves[0].all + halves[1].all});
    }
  }
  friend class Reflectors<2 * Bytes>;

  [[nodiscard]] static float dot(std::size_t chunks, const std::vector<Floats>& a,
                                 const std::vector<Floats>& b) {
    Floats sum;
    for (std::size_t c = 0; c < chunks; ++c) sum.all += a[c].all * b[c].all;
    return total(sum);
  }

  /// Turns the first i entries of a row into the reflector that leaves only their last. Returns that entry.
  static float make_reflector(std::size_t i, std::vector<Floats>& u) {
    constexpr float negligible = 1e-12F;
    const float length = std::sqrt(dot(i / width + 1, u, u));
    float& last = entries(u.data())[std::max<std::size_t>(i, 1) - 1];
    const float left = i < 2 ? last : -std::copysign(length, last);
    const float factor = i < 2 || length < negligible ? 0 : 1 / std::sqrt(length * (length + std::abs(last)));
    last -= left;
    for (std::size_t c = 0; c <= i / width; ++c) u[c].all *= factor;
    return left;
  }

  /// Subtracts v w' + w v' from some rows, and adds their share of the matrix times u to the product.
  void update_and_multiply(std::size_t first, std::vector<Floats>& v, std::vector<Floats>& w,
                           std::vector<Floats>& u, std::vector<Floats>& product) {
    const std::size_t band = first / width;
    Floats* const rows = row(first);
    Floats* const sums = product.data();
    const Floats* const all_u = u.data();
    const Floats* const all_v = v.data();
    const Floats* const all_w = w.data();
    std::array<Floats, at_once> own_u;
    std::array<Floats, at_once> own_v;
    std::array<Floats, at_once> own_w;
    std::array<Floats, at_once> dots;
#pragma GCC unroll 4
    for (std::size_t k = 0; k < at_once; ++k) {
      own_u[k].all = entries(u.data())[first + k] - All{};
      own_v[k].all = entries(v.data())[first + k] - All{};
      own_w[k].all = entries(w.data())[first + k] - All{};
    }
    for (std::size_t c = 0; c <= band; ++c) {
      // The square on the diagonal is stored whole, so it has no mirror image to count.
      const All mirrored = c < band ? all_u[c].all : All{};
      const All v_c = all_v[c].all;
      const All w_c = all_w[c].all;
      All sum = sums[c].all;
#pragma GCC unroll 4
      for (std::size_t k = 0; k < at_once; ++k) {
        const All entry = rows[k * (band + 1) + c].all - own_v[k].all * w_c - own_w[k].all * v_c;
        rows[k * (band + 1) + c].all = entry;
        dots[k].all += entry * mirrored;
        sum += entry * own_u[k].all;
      }
      sums[c].all = sum;
    }
#pragma GCC unroll 4
    for (std::size_t k = 0; k < at_once; ++k) entries(sums)[first + k] += total(dots[k]);
  }

  std::size_t size_;
  std::vector<Floats> rows_;
};

/// Step 3, for as many eigenvalues as a few registers hold. Several registers hide each other's latency.
template <std::size_t Bytes>
class Eigenpairs {
 public:
  static constexpr std::size_t registers = 4;
  static constexpr std::size_t width = Bytes / sizeof(double);
  static constexpr std::size_t count = registers * width;

  explicit Eigenpairs(const Tridiagonal& matrix)
      : matrix_(matrix), size_(matrix.diagonal.size()), downward_(size_), upward_(size_), vectors_(size_) {}

  /// From this place in the increasing order.
  void find(std::size_t first) {
    bisect(first);
    for (std::size_t r = 0; r < registers; ++r) solve(r);
  }

  /// Sets the lanes of `vectors` to those from `first` on, each times the root of minus its eigenvalue.
  void copy_weighted(std::size_t first, std::vector<Lanes<float, Bytes>>& vectors) const {
    using Half = typename Lanes<float, Bytes / 2>::All;
    constexpr double negligible = 1e-18;  // Subnormal floats are slow.
    for (std::size_t half = 0; half < 2; ++half) {
      const std::size_t r = first / width + half;
      All weights{};
      for (std::size_t i = 0; i < size_; ++i) weights += vectors_[i][r].all * vectors_[i][r].all;
      for (std::size_t k = 0; k < width; ++k) weights[k] = std::sqrt(-values_[r].all[k] / weights[k]);
      for (std::size_t i = 0; i < size_; ++i) {
        const All entry = vectors_[i][r].all * weights;
        reinterpret_cast<Half*>(&vectors[i])[half] =
            __builtin_convertvector(entry * entry > negligible * negligible ? entry : All{}, Half);
      }
    }
  }

 private:
  using All = typename Lanes<double, Bytes>::All;
  using Bits = typename Lanes<std::uint64_t, Bytes>::All;
  using Group = std::array<Lanes<double, Bytes>, registers>;
  using Counts = std::array<Lanes<std::uint64_t, Bytes>, registers>;

  /// Counts the changes of sign among the leading minors, which needs no division.
  [[nodiscard]] Counts counts_below(const Group& shifts) const {
    constexpr std::size_t rows_between_scalings = 8;
    constexpr std::uint64_t exponent = std::uint64_t{0x7FF} << 52U;
    constexpr std::uint64_t twice_bias = std::uint64_t{0x7FE} << 52U;
    Counts counts;
    Group minors;
    Group earlier;
    for (auto& minor : minors) minor.all += 1;
    for (std::size_t first = 0; first < size_; first += rows_between_scalings) {
      for (std::size_t i = first; i < std::min(size_, first + rows_between_scalings); ++i) {
#pragma GCC unroll 4
        for (std::size_t r = 0; r < registers; ++r) {
          const All next = (matrix_.diagonal[i] - shifts[r].all) * minors[r].all -
                           matrix_.beside_squared[i] * earlier[r].all;
          counts[r].all += (reinterpret_cast<Bits>(next) ^ reinterpret_cast<Bits>(minors[r].all)) >> 63U;
          earlier[r].all = minors[r].all;
          minors[r].all = next;
        }
      }
#pragma GCC unroll 4
      for (std::size_t r = 0; r < registers; ++r) {
        const auto scale =
            reinterpret_cast<All>(twice_bias - (reinterpret_cast<Bits>(minors[r].all) & exponent));
        minors[r].all *= scale;
        earlier[r].all *= scale;
      }
    }
    return counts;
  }

  void bisect(std::size_t first) {
    constexpr double accuracy = 1e-14;
    Counts places;
    for (std::size_t k = 0; k < count; ++k) places[k / width].all[k % width] = first + k;
    double step = -floor_ / 2;
    for (auto& value : values_) value.all = -step - All{};
    while (step > accuracy) {
      step /= 2;
      const Counts counts = counts_below(values_);
      for (std::size_t r = 0; r < registers; ++r)
        values_[r].all += counts[r].all > places[r].all ? -step - All{} : step - All{};
    }
    floor_ = std::min(values_.back().all[width - 1] - 2 * step, 0.0);
  }

  /// Eliminates from both ends, and starts the vector at the row where it is largest.
  void solve(std::size_t r) {
    constexpr double no_zero = 1e-100;
    const All shift = values_[r].all;
    All from_top{};
    All from_bottom{};
    for (std::size_t i = 0, j = size_ - 1; i < size_; ++i, --j) {
      downward_[i].all = from_top =
          1 / (matrix_.diagonal[i] - shift - matrix_.beside_squared[i] * from_top + no_zero);
      upward_[j].all = from_bottom = 1 / (matrix_.diagonal[j] - shift -
                                          matrix_.beside_squared[i > 0 ? j + 1 : 0] * from_bottom + no_zero);
    }
    All least = HUGE_VAL - All{};
    All twist{};
    for (std::size_t i = 0; i < size_; ++i) {
      All rest = matrix_.diagonal[i] - shift;
      if (i > 0) rest -= matrix_.beside_squared[i] * downward_[i - 1].all;
      if (i + 1 < size_) rest -= matrix_.beside_squared[i + 1] * upward_[i + 1].all;
      rest *= rest;
      twist = rest < least ? static_cast<double>(i) - All{} : twist;
      least = rest < least ? rest : least;
    }
    All entry{};
    for (std::size_t i = size_; i-- > 0;) {
      entry *= -matrix_.beside[i + 1 < size_ ? i + 1 : 0] * downward_[i].all;
      vectors_[i][r].all = entry = twist == static_cast<double>(i) ? 1 - All{} : entry;
    }
    for (std::size_t i = 1; i < size_; ++i) {
      entry *= -matrix_.beside[i] * upward_[i].all;
      vectors_[i][r].all = entry = twist < static_cast<double>(i) ? entry : vectors_[i][r].all;
    }
  }

  const Tridiagonal& matrix_;
  std::size_t size_;
  /// Below the eigenvalues that are still to be found.
  double floor_ = matrix_.floor();
  Group values_;
  /// The reciprocals of the pivots.
  std::vector<Lanes<double, Bytes>> downward_;
  std::vector<Lanes<double, Bytes>> upward_;
  std::vector<Group> vectors_;
};

template <std::size_t Bytes>
SingleDense negative_factor_in(const SingleDense& symmetric, float scale) {
  constexpr std::size_t width = Reflectors<Bytes>::width;
  Reflectors<Bytes> reflectors(symmetric, scale);
  Tridiagonal tridiagonal = reflectors.reduce();
  tridiagonal.shake();
  const std::size_t count = tridiagonal.negative_count();
  SingleDense factor(symmetric.rows(), count);
  Eigenpairs<Bytes> pairs(tridiagonal);
  std::vector<Lanes<float, Bytes>> vectors(reflectors.padded());
  for (std::size_t first = 0; first < count; first += width) {
    if (first % Eigenpairs<Bytes>::count == 0) pairs.find(first);
    pairs.copy_weighted(first % Eigenpairs<Bytes>::count, vectors);
    reflectors.take_back(vectors);
    for (Eigen::Index i = 0; i < factor.rows(); ++i) {
      vectors[i].all *= std::sqrt(scale);
      std::memcpy(&factor(i, first), &vectors[i], std::min(width, count - first) * sizeof(float));
    }
  }
  return factor;
}

}  // namespace

SingleDense negative_factor(const SingleDense& symmetric, std::size_t most_register_bytes) {
  float largest = 0;
  float sum = 0;
  for (Eigen::Index i = 0; i < symmetric.rows(); ++i) {
    largest = std::max(largest, symmetric.row(i).head(i + 1).cwiseAbs().maxCoeff());
    sum += symmetric.row(i).head(i + 1).sum();
  }
  if (!std::isfinite(sum)) throw lapack::Breakdown();
  SingleDense factor(symmetric.rows(), 0);
  if (std::isnormal(largest)) {
    with_widest_registers(most_register_bytes,
                          [&]<std::size_t Bytes> { factor = negative_factor_in<Bytes>(symmetric, largest); });
  }
  return factor;
}

}  // namespace triad
