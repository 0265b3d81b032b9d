#include "triad/orthogonal.hpp"

#include <algorithm>

#include "triad/error.hpp"

namespace triad {
namespace {

/// Entry n is a (a + 1) ... (a + n - 1) / n!.
Series rising_binomials(const Rational& a, std::size_t last) {
  Series values{1};
  for (std::size_t n = 1; n <= last; ++n) values.emplace_back(values.back() * (a + (n - 1)) / n);
  return values;
}

/// Entry m is the c of phi_m = P_m - c P_(m mod 2).
Series wall_ratios(const OrthogonalFamily& family, std::size_t degree) {
  Series ratios;
  for (std::size_t m = 0; m <= degree; ++m) ratios.emplace_back(family.at_wall(m) / family.at_wall(m % 2));
  return ratios;
}

}  // namespace

OrthogonalFamily OrthogonalFamily::gegenbauer(const Rational& lambda) {
  if (lambda <= Rational(-1, 2) || lambda == 0) {
    throw InputError(
        "Gegenbauer polynomials need lambda > -1/2 and lambda != 0; the limit at 0 is Chebyshev");
  }
  return OrthogonalFamily(lambda);
}

Rational OrthogonalFamily::at_wall(std::size_t n) const {
  return lambda_ == 0 ? Rational(1) : rising_binomials(2 * lambda_, n).back();
}

Rational OrthogonalFamily::squared_norm(std::size_t n) const {
  if (lambda_ == 0) return {1, n == 0 ? 1 : 2};
  return lambda_ / (lambda_ + n) * at_wall(n);
}

/// (a, b) with y P_n = a P_(n+1) + b P_(n-1).
std::pair<Rational, Rational> OrthogonalFamily::recurrence(std::size_t n) const {
  if (lambda_ == 0) return {Rational(1, n == 0 ? 1 : 2), Rational(1, 2)};
  const Rational scale = 2 * (lambda_ + n);
  return {(n + 1) / scale, (2 * lambda_ + n - 1) / scale};
}

Series OrthogonalFamily::times_y(const Series& series) const {
  Series product(series.size() + 1);
  for (std::size_t n = 0; n < series.size(); ++n) {
    if (series[n] == 0) continue;
    const auto [up, down] = recurrence(n);
    product[n + 1] += up * series[n];
    if (n > 0) product[n - 1] += down * series[n];
  }
  return product;
}

std::optional<Series> OrthogonalFamily::over_weight_factor(const Series& series) const {
  // Long division from the highest degree.
  Series rest = times_y(series);
  Series quotient(series.size());
  for (std::size_t n = rest.size(); n-- > 0;) {
    if (rest[n] == 0) continue;
    if (n < 2) return std::nullopt;
    // This is (1 - y^2) P_m, for m = n - 2.
    const auto [up, down] = recurrence(n - 2);
    const auto [next_up, next_down] = recurrence(n - 1);
    const Rational& share = quotient[n - 2] = -rest[n] / (up * next_up);
    rest[n - 2] -= share * (1 - up * next_down);
    if (n < 3) continue;
    const auto [last_up, last_down] = recurrence(n - 3);
    rest[n - 2] += share * down * last_up;
    if (n > 3) rest[n - 4] += share * down * last_down;
  }
  return quotient;
}

Series OrthogonalFamily::from_powers(const Series& powers) const {
  Series series;
  for (std::size_t n = powers.size(); n-- > 0;) {
    series = times_y(series);
    series[0] += powers[n];
  }
  return series;
}

Series OrthogonalFamily::to_powers(const Series& series) const {
  Series powers(series.size());
  Series previous;
  Series current{1};
  for (std::size_t n = 0; n < series.size(); ++n) {
    const auto [up, down] = recurrence(n);
    Series next(n + 2);
    for (std::size_t j = n % 2; j <= n; j += 2) {
      powers[j] += series[n] * current[j];
      next[j + 1] = current[j] / up;
    }
    for (std::size_t j = (n + 1) % 2; j < n; j += 2) next[j] -= down / up * previous[j];
    previous = std::exchange(current, std::move(next));
  }
  return powers;
}

CombinationMatrix OrthogonalFamily::combination(std::size_t degree, std::size_t product_degree) const {
  std::vector<CombinationMatrix::Slice> slices(product_degree + 1);
  const Series a = rising_binomials(lambda_, 2 * degree);
  const Series b = rising_binomials(2 * lambda_, 2 * degree);
  for (std::size_t p = 0; p <= degree; ++p) {
    for (std::size_t q = 0; q <= degree; ++q) {
      const std::size_t lower = std::min(p, q);
      for (std::size_t j = 0; j <= lower; ++j) {
        const std::size_t k = p + q - 2 * j;
        if (k > product_degree) continue;
        if (lambda_ != 0) {  // Dougall's linearisation formula.
          const std::size_t s = p + q - j;
          slices[k].push_back(
              {p, q, (lambda_ + k) / (lambda_ + s) * a[j] * a[p - j] * a[q - j] * b[s] / (a[s] * b[k])});
        } else if (j == 0 || j == lower) {
          slices[k].push_back({p, q, Rational(1, lower == 0 ? 1 : 2)});
        }
      }
    }
  }
  return CombinationMatrix(std::move(slices));
}

Matrix<Rational> OrthogonalFamily::first_derivative(std::size_t degree) const {
  Matrix<Rational> matrix(degree + 1, degree + 1);
  for (std::size_t k = 0; k <= degree; ++k) {
    for (std::size_t n = k + 1; n <= degree; n += 2) {
      matrix(k, n) = lambda_ == 0 ? Rational(k == 0 ? n : 2 * n) : Rational(2 * (lambda_ + k));
    }
  }
  return matrix;
}

Matrix<Rational> OrthogonalFamily::second_derivative(std::size_t degree) const {
  Matrix<Rational> matrix(degree + 1, degree + 1);
  for (std::size_t k = 0; k <= degree; ++k) {
    for (std::size_t n = k + 2; n <= degree; n += 2) {
      const Rational weight = lambda_ == 0 ? fraction(n, k == 0 ? 2 : 1) : Rational(lambda_ + k);
      matrix(k, n) = weight * (n - k) * (2 * lambda_ + (n + k));
    }
  }
  return matrix;
}

Matrix<Rational> OrthogonalFamily::laplacian(std::size_t degree, const Rational& squared_wavenumber) const {
  Matrix<Rational> matrix = second_derivative(degree);
  for (std::size_t k = 0; k <= degree; ++k) matrix(k, k) -= squared_wavenumber;
  return matrix;
}

Series NoSlipBasis::function(std::size_t m) const {
  if (m < 2 || m > degree_) throw InputError("the no-slip functions are numbered from 2 to the degree");
  Series series(m + 1);
  series[m] = 1;
  series[m % 2] = -family_.at_wall(m) / family_.at_wall(m % 2);
  return series;
}

Matrix<Rational> NoSlipBasis::mass() const {
  const Series ratios = wall_ratios(family_, degree_);
  Matrix<Rational> matrix(degree_ + 1, degree_ + 1);
  for (std::size_t m = 2; m <= degree_; ++m) {
    const Rational shared = ratios[m] * family_.squared_norm(m % 2);
    for (std::size_t n = 2 + m % 2; n <= degree_; n += 2) matrix(m, n) = shared * ratios[n];
    matrix(m, m) += family_.squared_norm(m);
  }
  return matrix;
}

CombinationMatrix NoSlipBasis::combination() const {
  const CombinationMatrix plain = family_.combination(degree_, degree_);
  const Series c = wall_ratios(family_, degree_);
  // Entry (p, q) is <phi_p phi_q, P_k>.
  const auto against = [&](std::size_t k) {
    Matrix<Rational> products(degree_ + 1, degree_ + 1);
    const Rational norm = family_.squared_norm(k);
    for (const auto& [p, q, value] : plain.slice(k)) products(p, q) = value * norm;
    for (std::size_t p = 2; p <= degree_; ++p) {
      for (std::size_t q = 0; q <= degree_; ++q) products(p, q) -= c[p] * products(p % 2, q);
      for (std::size_t q = 2; q <= degree_; ++q) products(p, q) -= c[q] * products(p, q % 2);
    }
    return products;
  };
  std::vector<CombinationMatrix::Slice> slices(degree_ + 1);
  for (std::size_t parity = 0; parity < 2 && parity + 2 <= degree_; ++parity) {
    const Matrix<Rational> lowest = against(parity);
    for (std::size_t k = parity + 2; k <= degree_; k += 2) {
      const Matrix<Rational> own = against(k);
      for (std::size_t p = 2; p <= degree_; ++p) {
        for (std::size_t q = 2 + (p + k) % 2; q <= degree_; q += 2) {
          Rational value = own(p, q) - c[k] * lowest(p, q);
          if (value != 0) slices[k].push_back({p, q, std::move(value)});
        }
      }
    }
  }
  return CombinationMatrix(std::move(slices));
}

}  // namespace triad
