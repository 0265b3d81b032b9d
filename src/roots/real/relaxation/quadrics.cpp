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
  Dense part(form.rows() - 1, form.rows() - 1);
  for (std::size_t i = 0; i < part.rows(); ++i) std::copy_n(&form(i + 1, 1), part.rows(), &part(i, 0));
  return part;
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
  const Vector image = frame.apply(homogeneous(point));
  return {image.begin() + 1, image.end()};
}

double value_at(const Dense& form, const Vector& point) {
  const Vector z = homogeneous(point);
  return lapack::dot(z, form.apply(z));
}

Dense unit_form(Dense form) {
  const double size = lapack::norm(lapack::entries(form));
  return lapack::scaled(std::move(form), size > 0 ? 1 / size : 1);
}

Dense invariants_of(const Vector& point, const Classes& classes) {
  const Vector z = homogeneous(point);
  Dense products(z.size(), z.size());
  for (std::size_t a = 0; a < z.size(); ++a) {
    for (std::size_t b = 0; b < z.size(); ++b) products(a, b) = classes[a] == classes[b] ? z[a] * z[b] : 0;
  }
  return products;
}

unsigned class_of(const Dense& form, const Classes& classes) {
  const std::span<const double> entries = lapack::entries(form);
  const auto largest = static_cast<std::size_t>(
      std::ranges::max_element(entries, {}, [](double entry) { return std::abs(entry); }) - entries.begin());
  return classes[largest / classes.size()] ^ classes[largest % classes.size()];
}

}  // namespace triad::sos
