#include "roots/real/first_order/reading.hpp"

#include <cmath>

namespace triad::sos {
namespace {

Dense inverse_of(const Dense& frame) {
  const std::optional<lapack::Factors> factors = lapack::Factors::of(frame);
  if (!factors) throw lapack::Breakdown();
  return factors->inverse();
}

/// A factor of the matrix on the face, and of the identity off it.
std::optional<Dense> factor_on(const Cone::Face& face, const Dense& gram) {
  return lapack::cholesky(face.restricted(gram) + lapack::transposed_times(face.at_roots, face.at_roots) +
                          lapack::transposed_times(face.ideal.basis, face.ideal.basis));
}

void add_gram(const Cone::Face& face, const Pairs& monomials, const Dense& gram, const Dense& back,
              Identity& identity) {
  const std::optional<Dense> factor = factor_on(face, gram);
  if (!factor) throw lapack::Breakdown();
  const Dense change = change_of_frame(back, monomials) * natural_sizes(monomials).asDiagonal();
  // A triangle takes half the room in a certificate.
  const std::size_t rank = monomials.size() - face.avoided.cols();
  const Dense rows = lapack::triangular_form(lapack::times(face.projected(*factor), change));
  if (rank > 0) identity.squares.push_back({{}, {monomials, rows.plain()}});
  const Ideal& ideal = face.ideal;
  if (ideal.consequences.empty()) return;
  const Dense along = lapack::times(ideal.basis, gram);
  const Dense multipliers =
      2 * along - lapack::times(lapack::times_transposed(along, ideal.basis), ideal.basis);
  identity.multiples.push_back(
      {ideal.consequences,
       {monomials, lapack::times(lapack::transposed_times(ideal.mixture, multipliers), change).plain()}});
}

/// The moments of the invariant class. The cone leaves open how much they hold of a root's derivatives, so
/// that is chosen to satisfy the equations.
Dense invariant_moments(const Cone& cone, const Vector& excess) {
  const std::vector<Quartics::Block>& blocks = cone.quartics().blocks();
  Dense moments = -blocks[0].whole(excess);
  if (cone.roots().empty()) return moments;
  const Vector& root = cone.roots()[0];
  std::vector<Vector> slopes;
  Vector misfit;
  for (std::size_t c = 0; c < blocks.size(); ++c) {
    const Vector values = natural_coefficients(product_form(root, root), blocks[c].monomials);
    const Dense& ideal = cone.faces()[c].ideal.basis;
    Dense tangents(blocks[c].order(), root.size());
    for (std::size_t a = 0; a < root.size(); ++a)
      tangents.col(a) =
          natural_coefficients(product_form(root, Vector::Unit(root.size(), a)), blocks[c].monomials);
    const Vector found = ideal * (blocks[c].whole(excess) * values.normalized());
    for (std::size_t k = 0; k < ideal.rows(); ++k) {
      slopes.emplace_back(values.norm() * ideal.row(k) * tangents);
      misfit.push_back(found[k]);
    }
  }
  if (slopes.empty()) return moments;
  const Vector move =
      lapack::least_squares({slopes, root.size()}, misfit, 1e-6 * root.squaredNorm() * root.norm());
  const Pairs& invariants = blocks[0].monomials;
  return moments + 2 * product_form(natural_coefficients(product_form(root, root), invariants),
                                    natural_coefficients(product_form(root, move), invariants));
}

template <class Function>
Dense function_of(const Dense& symmetric, const Function& function) {
  const auto [values, vectors] = lapack::eigensystem(symmetric);
  return vectors.transpose() * values.unaryExpr(function).asDiagonal() * vectors;
}

Dense log_of_shape(const Dense& trace) {
  constexpr double least_share = 1e-3;
  if (!(trace.trace() > 0)) return {trace.rows(), trace.rows()};
  return function_of(trace * (static_cast<double>(trace.rows()) / trace.trace()),
                     [](double value) { return std::log(std::max(value, 0.0) + least_share); });
}

}  // namespace

std::optional<Identity> identity_from(const Setting& setting, const Cone& cone, const Terms& terms) {
  const std::vector<Quartics::Block>& blocks = cone.quartics().blocks();
  std::vector<Dense> squares = squares_of_target(setting);
  for (Dense& form : squares) form = through(form, cone.frame());
  // The terms are scaled so that q takes half their room.
  std::vector<Dense> targets;
  double scale = 0;
  for (std::size_t c = 0; c < blocks.size(); ++c) {
    const std::optional<Dense> factor = factor_on(cone.faces()[c], terms.grams[c]);
    if (!factor) return std::nullopt;
    const Dense& rows = targets.emplace_back(natural_rows(squares, blocks[c].monomials));
    if (rows.rows() == 0) continue;
    const Dense relative =
        lapack::times(cone.faces()[c].projected(rows), lapack::triangular_inverse(*factor));
    scale = std::max(scale, -2 * lapack::smallest_eigenvalue(-lapack::times_transposed(relative, relative)));
  }
  const Dense back = inverse_of(cone.frame());
  Identity identity;
  for (std::size_t c = 0; c < blocks.size(); ++c) {
    add_gram(cone.faces()[c], blocks[c].monomials,
             scale * terms.grams[c] - lapack::transposed_times(targets[c], targets[c]), back, identity);
  }
  const Pairs linear = monomials_by_class(Classes(back.rows()), 1)[0];
  for (std::size_t k = 0; k < terms.multipliers.rows(); ++k)
    identity.squares.push_back(
        {{k}, {linear, lapack::times(cone.squares_of(scale * terms.multipliers.row(k)), back).plain()}});
  for (std::size_t p = 0; p < terms.factors.size(); ++p) {
    const auto [k, l] = cone.products()[p];
    identity.squares.push_back(
        {{k, l}, {{{0, 0}}, Dense(Vector(1, std::sqrt(scale * terms.factors[p]))).plain()}});
  }
  return identity;
}

Obstacle obstacle_from(const Setting& setting, const Cone& cone, const Singles& excess) {
  const Quartics& quartics = cone.quartics();
  const Cone::Face& face = cone.faces()[0];
  const Dense& frame = cone.frame();
  const Dense unit = product_form(frame.row(0), frame.row(0));
  const Vector one = natural_coefficients(unit, quartics.blocks()[0].monomials);
  const Dense moments = invariant_moments(cone, excess.cast<double>());
  const Vector sum = face.projected(one.transpose() * moments).transpose();
  Dense spread = face.restricted(moments);
  double mass = one.dot(sum);
  if (cone.roots().empty()) spread -= sum * sum.transpose() / mass;
  const auto [values, vectors] = lapack::eigensystem(spread);
  const Vector widest = vectors.row(vectors.rows() - 1);
  Obstacle obstacle;
  double place = widest.dot(sum) / mass;
  if (!cone.roots().empty()) {
    // A root adds to the mass by any amount, so that is the least that the other moments allow. The cut then
    // falls a little short of the false roots.
    constexpr double noise = 1e-3;
    mass = ((vectors * sum).array().square() / (values.array().abs() + noise * values.back())).sum();
    place =
        std::copysign(0.8 * std::max(std::abs(widest.dot(sum)) / mass, 0.6 * std::sqrt(values.back() / mass)),
                      widest.dot(sum));
  }
  obstacle.mean = through(quartics.form_of(sum / mass), frame.transpose());
  if (!cone.roots().empty())
    obstacle.mean += (1 - obstacle.mean(0, 0)) * invariants_of(setting.roots[0], setting.classes);
  obstacle.cut = through(quartics.form_of(widest) - place * unit, inverse_of(frame));
  return obstacle;
}

Dense better_frame(const Setting& setting, const Cone& cone, const Singles& point, const Singles& excess) {
  const Quartics& quartics = cone.quartics();
  std::vector<Dense> moments;
  std::vector<Dense> squared;
  const Vector grams = point.cast<double>();
  const Vector violations = -excess.cast<double>();
  for (std::size_t c = 0; c < cone.faces().size(); ++c) {
    moments.push_back(cone.faces()[c].restricted(quartics.blocks()[c].whole(violations)));
    const Dense gram = quartics.blocks()[c].whole(grams);
    squared.push_back(lapack::times(gram, gram));
  }
  Dense slope = log_of_shape(quartics.partial_trace(moments)) - log_of_shape(quartics.partial_trace(squared));
  slope.diagonal().array() -= slope.diagonal().mean();
  // False roots that are nearly one point would otherwise stretch the frame out of all shape.
  constexpr double longest_step = 0.4;
  constexpr double usual_rate = 0.2;
  const double rate =
      std::min(usual_rate, longest_step / lapack::eigensystem(slope).values.cwiseAbs().maxCoeff());
  return invariant_part(function_of(slope, [&](double value) { return std::exp(rate * value); }),
                        setting.classes);
}

}  // namespace triad::sos
