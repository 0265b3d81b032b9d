#include "flows/floating/chebyshev.hpp"

#include "flows/decoder.hpp"
#include "flows/sampled/layout.hpp"
#include "linear/lapack.hpp"

namespace triad::series {
namespace {

void add_any_product(Eigen::Ref<Dense::ByRows> sum, const lapack::Rows& a, const Dense& b) {
  constexpr Eigen::Index most_without_blas = 200'000;
  if (a.rows() * b.size() > most_without_blas && b.size() > 1) return lapack::add_product(sum, 1, a, b);
  for (Eigen::Index i = 0; i < a.rows(); ++i) {
    for (Eigen::Index k = 0; k < a.cols(); ++k) sum.row(i) += a(i, k) * b.row(k);
  }
}

/// The values of p_n, where p_0 = 1 and p_(n+1) = (1 + c) y p_n - c p_(n-1) for c = `lag(n)`.
Dense recurrent_values(std::size_t length, const Vector& places, long double (*lag)(long double)) {
  Dense values(length, places.size());
  for (std::size_t j = 0; j < places.size(); ++j) {
    long double before = 0;
    long double value = 1;
    for (std::size_t n = 0; n < length; ++n) {
      values(n, j) = static_cast<double>(value);
      const long double c = lag(n);
      before = std::exchange(value, (1 + c) * places[j] * value - c * before);
    }
  }
  return values;
}

}  // namespace

Nodes::Nodes(Weight weight, std::size_t count) {
  const Quadrature rule = gauss_rule(weight, count, 64);
  for (std::size_t j = 0; j < count; ++j) {
    places.push_back(rule.nodes[j].approximation().real());
    weights.push_back(rule.weights[j].approximation().real());
  }
}

Nodes Nodes::upper_half() const {
  Nodes half = *this;
  half.places = places.resized((size() + 1) / 2);
  half.weights = weights.resized(half.size());
  half.weights.head(size() / 2) *= 2;
  return half;
}

Dense chebyshev_values(std::size_t length, const Vector& places) {
  return recurrent_values(length, places, [](long double n) { return n == 0 ? 0.0L : 1.0L; });
}

Dense legendre_values(std::size_t length, const Vector& places) {
  return recurrent_values(length, places, [](long double n) { return n / (n + 1); });
}

double at_wall(std::size_t n, std::size_t order, bool is_upper) {
  double value = is_upper || (n + order) % 2 == 0 ? 1 : -1;
  for (std::size_t k = 0; k < order; ++k)
    value *= (static_cast<double>(n * n) - static_cast<double>(k * k)) / static_cast<double>(2 * k + 1);
  return value;
}

Dense derivative(std::size_t length) {
  Dense matrix(length, length);
  for (std::size_t n = 1; n < length; ++n) {
    for (std::size_t k = (n + 1) % 2; k < n; k += 2) matrix(n, k) = static_cast<double>(k == 0 ? n : 2 * n);
  }
  return matrix;
}

Dense from_legendre(std::size_t length) {
  // P_n(cos t) is the sum of g_k g_(n-k) cos((n - 2k) t), with g_k = (2k choose k) / 4^k.
  std::vector<long double> g{1};
  for (std::size_t k = 1; k < length; ++k) g.push_back(g.back() * (2 * k - 1) / (2 * k));
  Dense matrix(length, length);
  for (std::size_t n = 0; n < length; ++n) {
    for (std::size_t k = 0; 2 * k <= n; ++k)
      matrix(n, n - 2 * k) = static_cast<double>((2 * k == n ? 1 : 2) * g[k] * g[n - k]);
  }
  return matrix;
}

Dense times_y(std::size_t length) {
  Dense matrix(length, length);
  for (std::size_t n = 0; n + 1 < length; ++n) {
    matrix(n, n + 1) += 0.5;
    matrix(n, n == 0 ? 1 : n - 1) += 0.5;
  }
  return matrix;
}

Dense from_powers(std::size_t length) {
  const Dense step = times_y(length);
  Dense matrix(length, length);
  matrix(0, 0) = 1;
  for (std::size_t n = 1; n < length; ++n) matrix.row(n) = matrix.row(n - 1).lazyProduct(step).eval();
  return matrix;
}

Dense product_means(std::size_t length) {
  Vector means(2 * length);
  for (std::size_t k = 0; k < means.size(); k += 2) means[k] = to_double(chebyshev_product_mean(k, 0));
  Dense matrix(length, length);
  for (std::size_t m = 0; m < length; ++m) {
    for (std::size_t n = 0; n < length; ++n) matrix(m, n) = (means[m + n] + means[m > n ? m - n : n - m]) / 2;
  }
  return matrix;
}

Dense of_profiles(const Profiles& profiles) {
  const std::size_t length = profiles.degree() + 1;
  Dense series(profiles.size(), length);
  for (Profiles::Id id = 0; id < profiles.size(); ++id) {
    for (std::size_t n = 0; n < length; ++n) series(id, n) = to_double(profiles.series(id)[n]);
  }
  return profiles.family().lambda() == 0 ? series : lapack::times(series, from_legendre(length));
}

Dense product(const Dense& a, const Dense& b) {
  Dense sum(a.rows(), b.columns());
  add_any_product(sum, a, b);
  return sum;
}

WaveArray transformed(const WaveArray& array, const Dense& matrix) {
  WaveArray result(array.waves(), array.items(), matrix.columns());
  const std::size_t rows = 2 * array.waves() * array.items();
  if (rows == 0) return result;
  add_any_product(Eigen::Map<Dense::ByRows>(result.data(), rows, matrix.columns()),
                  Eigen::Map<const Dense::ByRows>(array.data(), rows, array.length()), matrix);
  return result;
}

}  // namespace triad::series
