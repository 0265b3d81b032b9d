#include "triad/error.hpp"
#include "triad/orthogonal.hpp"

namespace triad {
namespace {

/// Entry m is the c of phi_m = P_m - c P_(m mod 2).
Series wall_ratios(const OrthogonalFamily& family, std::size_t degree) {
  Series ratios;
  for (std::size_t m = 0; m <= degree; ++m) ratios.emplace_back(family.at_wall(m) / family.at_wall(m % 2));
  return ratios;
}

}  // namespace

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
