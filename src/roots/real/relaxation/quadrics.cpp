#include "roots/real/relaxation/quadrics.hpp"

namespace triad::sos {

Dense matrix_of(const Polynomial& polynomial, std::size_t unknowns) {
  Dense form(unknowns + 1, unknowns + 1);
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    const std::size_t a = monomial.degree() == 2 ? monomial.powers().front().variable + 1 : 0;
    const std::size_t b = monomial.degree() > 0 ? monomial.powers().back().variable + 1 : 0;
    const double half = to_double(coefficient.re()) / 2;
    form(a, b) += half;
    form(b, a) += half;
  }
  return form;
}

Dense quadratic_part(const Dense& form) {
  return form.bottomRightCorner(form.rows() - 1, form.rows() - 1);
}

Dense through(const Dense& form, const Dense& frame) {
  return lapack::transposed_times(frame, lapack::times(form, frame));
}

Vector homogeneous(const Vector& point) {
  Vector z(point.size() + 1, 1);
  std::ranges::copy(point, z.begin() + 1);
  return z;
}

Vector mapped(const Dense& frame, const Vector& point) {
  // Earlier checkpoints are keyed by these bits, so the terms are added in their plain order.
  return Vector(frame.plain().apply(homogeneous(point).list())).tail(point.size());
}

double value_at(const Dense& form, const Vector& point) {
  const Vector z = homogeneous(point);
  return z.dot(form * z);
}

Dense product_form(const Vector& a, const Vector& b) {
  return (a * b.transpose() + b * a.transpose()) / 2;
}

Dense unit_form(Dense form) {
  form.normalize();
  return form;
}

Polynomial polynomial_of(const Dense& form) {
  const auto entry = [](std::size_t a) { return a == 0 ? Monomial() : Monomial::of(a - 1); };
  std::vector<Term> terms;
  for (std::size_t a = 0; a < form.rows(); ++a) {
    for (std::size_t b = 0; b <= a; ++b) {
      if (form(a, b) != 0) terms.push_back({entry(a) * entry(b), Rational((a == b ? 1 : 2) * form(a, b))});
    }
  }
  return Polynomial(std::move(terms));
}

Dense invariant_part(Dense matrix, const Classes& classes) {
  for (std::size_t a = 0; a < classes.size(); ++a) {
    for (std::size_t b = 0; b < classes.size(); ++b)
      matrix(a, b) = classes[a] == classes[b] ? matrix(a, b) : 0;
  }
  return matrix;
}

Dense invariants_of(const Vector& point, const Classes& classes) {
  const Vector z = homogeneous(point);
  return invariant_part(z * z.transpose(), classes);
}

unsigned class_of(const Dense& form, const Classes& classes) {
  Eigen::Index a = 0;
  Eigen::Index b = 0;
  form.cwiseAbs().maxCoeff(&a, &b);
  return classes[a] ^ classes[b];
}

}  // namespace triad::sos
