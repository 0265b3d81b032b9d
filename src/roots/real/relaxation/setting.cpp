#include "roots/real/relaxation/setting.hpp"

#include <bit>
#include <numbers>

namespace triad::sos {

std::map<unsigned, Pairs> monomials_by_class(const Classes& classes, std::size_t degree) {
  std::map<unsigned, Pairs> lists;
  for (std::size_t b = 0; b < (degree > 0 ? classes.size() : 1); ++b) {
    for (std::size_t a = 0; a <= (degree > 1 ? b : 0); ++a) lists[classes[a] ^ classes[b]].push_back({a, b});
  }
  return lists;
}

Vector natural_sizes(const Pairs& monomials) {
  Vector sizes(monomials.size());
  for (std::size_t k = 0; k < sizes.size(); ++k)
    sizes[k] = monomials[k][0] == monomials[k][1] ? 1 : std::numbers::sqrt2;
  return sizes;
}

Vector natural_coefficients(const Dense& form, const Pairs& monomials) {
  Vector coefficients = natural_sizes(monomials);
  for (std::size_t k = 0; k < coefficients.size(); ++k)
    coefficients[k] *= form(monomials[k][0], monomials[k][1]);
  return coefficients;
}

Dense natural_rows(const std::vector<Dense>& forms, const Pairs& monomials) {
  std::vector<Vector> rows;
  for (const Dense& form : forms) {
    if (Vector row = natural_coefficients(form, monomials); row.norm() > 0) rows.push_back(std::move(row));
  }
  return {rows, monomials.size()};
}

double moment_count(const Classes& classes) {
  // counts[d][c]: the products of d of the entries of z so far that have class c.
  const std::size_t kinds = std::bit_ceil(std::ranges::max(classes) + std::size_t{1});
  std::vector<Vector> counts(5, Vector(kinds));
  counts[0][0] = 1;
  for (const unsigned own_class : classes) {
    for (std::size_t degree = 1; degree < counts.size(); ++degree) {
      for (std::size_t c = 0; c < kinds; ++c) counts[degree][c] += counts[degree - 1][c ^ own_class];
    }
  }
  return counts.back()[0];
}

RowSpace::RowSpace(const std::vector<Vector>& rows, std::size_t columns) {
  constexpr double dependent = 1e-9;
  const lapack::SingularValues parts = lapack::singular_values({rows, columns});
  const auto rank = static_cast<std::size_t>((parts.values.array() > dependent).count());
  basis = parts.right.topRows(rank);
  complement = parts.right.bottomRows(columns - rank);
  mixture = parts.values.head(rank).cwiseInverse().asDiagonal() * parts.left.leftCols(rank).transpose();
}

Ideal ideal_of(const std::vector<Dense>& consequences, const Classes& classes, const Pairs& monomials) {
  const unsigned own_class = classes[monomials[0][0]] ^ classes[monomials[0][1]];
  Ideal ideal;
  std::vector<Vector> rows;
  Vector reciprocals;
  for (std::size_t k = 0; k < consequences.size(); ++k) {
    const Vector row = natural_coefficients(consequences[k], monomials);
    const double size = row.norm();
    if (class_of(consequences[k], classes) != own_class || size == 0) continue;
    ideal.consequences.push_back(k);
    reciprocals.push_back(1 / size);
    rows.emplace_back(row / size);
  }
  const RowSpace space(rows, monomials.size());
  ideal.basis = space.basis;
  ideal.mixture = space.mixture * reciprocals.asDiagonal();
  return ideal;
}

std::vector<Vector> values_at(const std::vector<Vector>& points, const Pairs& monomials) {
  std::vector<Vector> rows;
  for (const Vector& z : points) {
    const Vector values = natural_coefficients(z * z.transpose(), monomials);
    if (values.norm() > 0) rows.emplace_back(values.normalized());
  }
  return rows;
}

std::vector<std::vector<std::size_t>> mirrors_of(const Setting& setting) {
  std::map<unsigned, std::vector<std::size_t>> members;
  for (std::size_t j = 0; j + 1 < setting.classes.size(); ++j) members[setting.classes[j + 1]].push_back(j);
  std::vector<std::vector<std::size_t>> mirrors;
  for (const auto& [own_class, set] : members) {
    if (own_class != 0 && std::ranges::any_of(set, [&](std::size_t j) { return setting.roots[0][j] != 0; }))
      mirrors.push_back(set);
  }
  return mirrors;
}

std::vector<Dense> squares_of_target(const Setting& setting) {
  const std::size_t size = setting.classes.size();
  const Vector one = Vector::Unit(size, 0);
  if (setting.roots.empty()) return {product_form(one, one)};
  const Vector z = homogeneous(setting.roots[0]);
  std::vector<Dense> squares;
  Dense gaps = Dense::Identity(size, size) - z * one.transpose();
  for (const std::vector<std::size_t>& mirror : mirrors_of(setting)) {
    Vector part(size);
    for (const std::size_t j : mirror) part[j + 1] = z[j + 1];
    const Vector along = part.normalized();
    for (const std::size_t j : mirror) gaps.row(j + 1) = Vector::Unit(size, j + 1) - along[j + 1] * along;
    squares.emplace_back(product_form(along, along) / part.norm() - part.norm() * product_form(one, one));
  }
  for (std::size_t j = 1; j < size; ++j) squares.push_back(product_form(one, gaps.row(j)));
  return squares;
}

}  // namespace triad::sos
