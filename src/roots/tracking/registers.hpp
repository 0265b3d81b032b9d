#pragma once

#include <cstddef>
#include <cstdint>

// Real numbers, one per path, laid out for vector registers. No function takes or returns a bare vector by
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
    Doubles error;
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

}  // namespace triad
