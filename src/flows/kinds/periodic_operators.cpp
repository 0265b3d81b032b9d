#include "triad/error.hpp"
#include "triad/operators.hpp"

namespace triad {

Gaussian periodic_linear_operator(const Wavevector& k, const Rational& viscosity) {
  return {viscosity * (k[1] * k[1] + k[2] * k[2] + k[3] * k[3]), k[0]};
}

Gaussian periodic_nonlinear_operator(const Wavevector& p, const Wavevector& q, std::size_t i, std::size_t j,
                                     std::size_t m) {
  for (const std::size_t component : {i, j, m}) {
    if (component < 1 || component > 3) throw InputError("components are numbered from 1 to 3");
  }
  const Wavevector k{0, p[1] + q[1], p[2] + q[2], p[3] + q[3]};
  const Rational square = periodic_linear_operator(k, 1).re();
  if (square == 0) return {};
  // Advection, then pressure. The paper prints p_i q_j, which continuity would make vanish.
  return {0, (j == m ? q.at(i) : Rational(0)) - k.at(m) * p.at(j) * q.at(i) / square};
}

}  // namespace triad
