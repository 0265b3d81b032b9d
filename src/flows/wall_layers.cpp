// exp(ky) has the Chebyshev coefficients I_0(k) and 2 I_n(k). All is scaled by exp(-k).

#include "flows/wall_layers.hpp"

#include <cmath>
#include <numbers>

namespace triad {
namespace {

std::size_t last_layer_degree(double wavenumber, std::size_t from, Precision fall) {
  constexpr std::size_t highest_degree = 8192;
  std::size_t n = from;
  // I_(n+1)/I_n is about exp(-asinh((n + 1/2)/k)).
  for (double fallen = 0; fallen < static_cast<double>(fall) * std::numbers::ln2 && n < highest_degree; ++n)
    fallen += std::asinh((static_cast<double>(n) + 0.5) / wavenumber);
  return n + 1;
}

Ball square_root(const Rational& square, Precision precision) {
  Ball root(Gaussian(square), precision);
  acb_sqrt(root.get(), root.get(), precision);
  return root;
}

Ball scaled_bessel(std::size_t order, const Rational& square, Precision precision) {
  const Ball index(Gaussian(static_cast<long>(order)), precision);
  Ball value(Gaussian(), precision);
  for (Precision working = precision + 32;; working *= 2) {
    arb_hypgeom_bessel_i_scaled(acb_realref(value.get()), acb_realref(index.get()),
                                acb_realref(square_root(square, working).get()), working);
    if (value.is_accurate(precision)) return value;
  }
}

}  // namespace

Column wall_layers(const Rational& square, std::size_t from, Precision fall, Precision precision) {
  const Ball k = square_root(square, precision);
  const auto whole = [&](std::size_t n) { return Ball(Gaussian(static_cast<long>(n)), precision); };
  const std::size_t last = last_layer_degree(k.approximation().real(), from, fall);
  Box bessel(last + 1);
  for (const std::size_t n : {last, last - 1}) bessel[n] = scaled_bessel(n, square, precision);
  // Downwards the recurrence only adds positive terms.
  for (std::size_t n = last - 1; n > 0; --n) bessel[n - 1] = bessel[n + 1] + whole(2 * n) / k * bessel[n];
  Ball decay = whole(0) - k - k;
  acb_expm1(decay.get(), decay.get(), precision);
  const Ball twice_sinh = whole(0) - decay;
  const Ball twice_cosh = whole(2) + decay;
  Column layers;
  for (std::size_t n = 0; n <= last; ++n)
    layers.emplace_back(whole(n == 0 ? 2 : 4) * bessel[n] / (k * (n % 2 == 0 ? twice_sinh : twice_cosh)));
  return layers;
}

}  // namespace triad
