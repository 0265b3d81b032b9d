#include "roots/real/geometry.hpp"

#include <cmath>
#include <numeric>

#include "roots/tracking/sign_symmetry.hpp"

namespace triad::sos {

Classes classes_of(const Statement& statement) {
  std::vector<Polynomial> kept = statement.equations;
  kept.push_back(statement.measure);
  const std::vector<std::vector<bool>> generators = sign_generators(kept, statement.unknowns);
  Classes classes(statement.unknowns + 1);
  for (unsigned g = 0; g < std::min<std::size_t>(most_generators, generators.size()); ++g) {
    for (std::size_t j = 0; j < statement.unknowns; ++j)
      classes[j + 1] |= static_cast<unsigned>(generators[g][j]) << g;
  }
  return classes;
}

Dense dilation(std::size_t unknowns, double factor) {
  Dense frame = Vector(unknowns + 1, factor).asDiagonal();
  frame(0, 0) = 1;
  return frame;
}

Rational normalising_factor(const Polynomial& polynomial) {
  Rational largest;
  for (const Term& term : polynomial.terms())
    largest = std::max<Rational>(largest, abs(term.coefficient.re()));
  return largest == 0 ? Rational(1) : 1 / largest;
}

Geometry::Geometry(const Statement& statement, const std::vector<Polynomial>& consequences)
    : statement_(statement), classes_(classes_of(statement)) {
  // If the quadratic part is U'U, then u is Ux plus an offset that completes the square.
  // Earlier checkpoints are keyed by its bits, so sums are taken in their plain order.
  const std::size_t size = statement.unknowns;
  const Dense measure = matrix_of(statement.measure, size);
  const std::optional<Dense> factor = lapack::cholesky(quadratic_part(measure));
  if (!factor) throw lapack::Breakdown();
  const Dense back = lapack::triangular_inverse(*factor);
  const Vector offset = Dense(back.transpose()).plain().apply(Vector(measure.col(0).tail(size)).list());
  least_ =
      std::max(0.0, measure(0, 0) - std::inner_product(offset.begin(), offset.end(), offset.begin(), 0.0));
  frame_ = inverse_ = dilation(size, 0);
  frame_.bottomRows(size) << -Vector(back.plain().apply(offset.list())), back;
  inverse_.bottomRows(size) << offset, *factor;
  for (const Polynomial& equation : statement.equations)
    equations_.push_back(through(matrix_of(equation * Gaussian(normalising_factor(equation)), size), frame_));
  for (const Polynomial& consequence : consequences)
    consequences_.push_back(through(matrix_of(consequence, size), frame_));
}

Classes Geometry::classes_in(const Region& region) const {
  Classes classes = classes_;
  for (const Matrix<double>& cut : region.cuts) {
    const unsigned broken = class_of(Dense(cut), classes);
    for (unsigned& own_class : classes) own_class = std::min(own_class, own_class ^ broken);
  }
  return classes;
}

double Geometry::height_of(const Rational& level) const {
  return to_double(statement_.threshold(level)) - least_;
}

double Geometry::level_of(double height) const {
  return statement_.squared ? std::sqrt(least_ + height) : least_ + height;
}

Rational Geometry::level_above(double height, double slack) const {
  const double level = level_of(height);
  const double room = std::max(level_of(height + slack) - level, 1e-15 * level);
  if (!std::isnormal(room)) throw lapack::Breakdown();
  const auto exponent = static_cast<int>(std::floor(std::log10(room / 2)));
  const Rational power = pow(Gaussian(10), static_cast<unsigned>(std::abs(exponent))).re();
  const Rational unit = exponent < 0 ? Rational(1 / power) : power;
  return unit * (Integer(Rational(level) / unit + fraction(3, 10)) + fraction(7, 10));
}

Dense Geometry::frame_of(const Shell& shell) const {
  return lapack::times(frame_, dilation(unknowns(), std::sqrt(height_of(shell.top))));
}

Dense Geometry::cut_from(const Dense& form, const Shell& shell) const {
  const Dense to_shell = lapack::times(dilation(unknowns(), 1 / std::sqrt(height_of(shell.top))), inverse_);
  const Dense cut = through(unit_form(form), to_shell);
  return cut + cut.transpose();
}

std::vector<Dense> Geometry::constraints_of(const Region& region) const {
  std::vector<Dense> constraints{dilation(unknowns(), -1)};
  if (region.shell.bottom) {
    Dense& bottom = constraints.emplace_back(dilation(unknowns(), 1));
    bottom(0, 0) = -height_of(*region.shell.bottom) / height_of(region.shell.top);
  }
  for (const Matrix<double>& cut : region.cuts)
    constraints.push_back(through(Dense(cut), frame_of(region.shell)));
  return constraints;
}

std::vector<Vector> Geometry::inside(const Region& region, const std::vector<Vector>& points) const {
  const std::vector<Dense> constraints = constraints_of(region);
  std::vector<Vector> kept;
  for (const Vector& u : points) {
    Vector y = u * (1 / std::sqrt(height_of(region.shell.top)));
    if (std::ranges::all_of(constraints, [&](const Dense& form) { return value_at(form, y) >= 0; }))
      kept.push_back(std::move(y));
  }
  return kept;
}

Dense Geometry::first_frame(const Region& region, const std::vector<Vector>& roots) const {
  constexpr double share_of_the_rest = 0.1;
  const Shell& shell = region.shell;
  const double middle = (1 + (shell.bottom ? height_of(*shell.bottom) / height_of(shell.top) : 0)) / 2;
  Dense spread(unknowns() + 1, unknowns() + 1);
  for (const Vector& root : roots) {
    if (root.squaredNorm() > 1e-12 * height_of(shell.top))
      spread += invariants_of(root.normalized() * std::sqrt(middle), classes_in(region));
  }
  spread = spread(0, 0) > 0 ? Dense(spread / spread(0, 0))
                            : dilation(unknowns(), middle / static_cast<double>(unknowns()));
  spread.diagonal().tail(unknowns()).array() += share_of_the_rest / static_cast<double>(unknowns());
  const std::optional<Dense> factor = lapack::cholesky(spread);
  if (!factor) throw lapack::Breakdown();
  return factor->transpose();
}

Setting Geometry::setting_of(const Region& region, const std::vector<Vector>& roots) const {
  Setting setting{classes_in(region), {}, {}, constraints_of(region), inside(region, roots)};
  const Dense scale = dilation(unknowns(), std::sqrt(height_of(region.shell.top)));
  for (const Dense& equation : equations_) setting.equations.push_back(through(equation, scale));
  for (const Dense& consequence : consequences_) setting.consequences.push_back(through(consequence, scale));
  return setting;
}

}  // namespace triad::sos
