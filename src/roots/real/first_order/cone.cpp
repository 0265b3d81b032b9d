#include "roots/real/first_order/cone.hpp"

#include <cmath>

#include "support/parallel.hpp"

namespace triad::sos {
namespace {

/// If it is larger, the multipliers of the constraints stray further from their cones. If it is smaller, they
/// move more slowly.
constexpr double constraint_norm = 0.5;

/// The rows without their parts along some orthonormal rows.
Dense without(const Dense& rows, const Dense& basis) {
  return rows - lapack::times(lapack::times_transposed(rows, basis), basis);
}

Dense without_both_ways(const Dense& symmetric, const Dense& basis) {
  return without(without(symmetric, basis).transpose(), basis);
}

}  // namespace

Dense Cone::Face::projected(const Dense& rows) const {
  return without(without(rows, at_roots), ideal.basis);
}

Dense Cone::Face::restricted(const Dense& matrix) const {
  return projected(projected(matrix).transpose());
}

Cone::Cone(const Setting& setting, const Quartics& quartics, Dense frame)
    : quartics_(&quartics), frame_(std::move(frame)) {
  for (const Vector& root : setting.roots) roots_.push_back(lapack::solve(frame_, homogeneous(root)));
  std::vector<Dense> consequences;
  for (const Dense& form : setting.consequences) consequences.push_back(through(form, frame_));
  for (const Quartics::Block& block : quartics.blocks()) {
    Face& face = faces_.emplace_back(Face{RowSpace(values_at(roots_, block.monomials), block.order()).basis,
                                          ideal_of(consequences, setting.classes, block.monomials),
                                          {}});
    face.avoided.resize(block.order(), face.at_roots.rows() + face.ideal.basis.rows());
    face.avoided.leftCols(face.at_roots.rows()) = face.at_roots.transpose().cast<float>();
    face.avoided.rightCols(face.ideal.basis.rows()) = face.ideal.basis.transpose().cast<float>();
  }
  std::vector<Vector> parts;
  for (unsigned own_class = 0; !roots_.empty() && own_class <= std::ranges::max(setting.classes);
       ++own_class) {
    Vector part(frame_.rows());
    for (std::size_t a = 0; a < part.size(); ++a)
      part[a] = setting.classes[a] == own_class ? roots_[0][a] : 0;
    if (part.norm() > 0) parts.emplace_back(part.normalized());
  }
  root_parts_ = Dense(parts, frame_.rows());
  const Pairs& invariants = quartics.blocks()[0].monomials;
  constraints_ = Dense(setting.constraints.size(), invariants.size());
  for (std::size_t k = 0; k < constraints_.rows(); ++k) {
    constraints_.row(k) = natural_coefficients(through(setting.constraints[k], frame_), invariants);
    // A product does not vanish at a root, so it serves only where there is none.
    for (std::size_t l = 0; l < k && roots_.empty(); ++l) products_.push_back({l, k});
  }
  reduced_ = without(constraints_, faces_[0].ideal.basis);
  scales_ = reduced_.rowwise().norm().cwiseMax(1e-6 * constraints_.rowwise().norm()).cwiseInverse() *
            constraint_norm;
  constraints_ = scales_.asDiagonal() * constraints_;
  reduced_ = scales_.asDiagonal() * reduced_;
}

template <class Packed>
Packed Cone::weighted(const Packed& point, const Dense& constraints) const {
  using Number = typename Packed::Scalar;
  using Rows = Eigen::Matrix<Number, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  const Rows& forms = constraints.cast<Number>();
  Rows multipliers = Rows::Map(point.data() + multiplier_start(0), forms.rows(), forms.cols());
  for (std::size_t p = 0; p < products_.size(); ++p)
    multipliers.row(products_[p][0]) +=
        point[multiplier_start(forms.rows()) + p] * forms.row(products_[p][1]);
  multipliers /= std::numbers::sqrt2_v<Number>;
  Packed gram = Packed::Zero(quartics_->blocks()[0].entries());
  for (std::size_t i = 0, at = 0; i < constraints.columns(); at += ++i) {
    for (std::size_t k = 0; k < constraints.rows(); ++k)
      gram.segment(at, i + 1) +=
          forms(k, i) * multipliers.row(k).head(i + 1) + multipliers(k, i) * forms.row(k).head(i + 1);
    gram[at + i] /= std::numbers::sqrt2_v<Number>;
  }
  return gram;
}

template <class Packed>
Packed Cone::sum_of(const Packed& point) const {
  Packed quartic = Packed::Zero(quartics_->moments());
  quartics_->add_quartic(point, quartic);
  quartics_->add_quartic(weighted(point, reduced_), quartic);
  return quartic;
}

Singles Cone::adjoint(const Singles& quartic) const {
  Singles point(size());
  quartics_->spread(quartic, point);
  const SingleDense forms = reduced_.transpose().cast<float>();
  const SingleDense moments =
      lapack::symmetric_times(quartics_->blocks()[0].lower<SingleDense>(point), forms);
  point.segment(multiplier_start(0), moments.size()) = moments.reshaped<Eigen::ColMajor>();
  for (std::size_t p = 0; p < products_.size(); ++p)
    point[multiplier_start(reduced_.rows()) + p] =
        moments.col(products_[p][0]).dot(forms.col(products_[p][1]));
  return point;
}

Singles Cone::balanced(const Singles& point) const {
  Singles change(size());
  quartics_->spread(sum_of(point), change);
  change.tail(size() - quartics_->entries()).setZero();
  change = point - change;
  return change;
}

Singles Cone::through_balance(const Singles& gradient) const {
  Singles quartic = Singles::Zero(quartics_->moments());
  quartics_->add_quartic(gradient, quartic);
  Singles part = adjoint(quartic);
  part = gradient - part;
  return part;
}

float Cone::gram_excess(std::size_t c, const Singles& point, Singles& excess) const {
  const Quartics::Block& block = quartics_->blocks()[c];
  const SingleDense& avoided = faces_[c].avoided;
  const std::size_t roots = faces_[c].at_roots.rows();
  // With U the avoided columns and H = Z U - U (U'Z U)/2, the part of Z off the face is U H' + H U'.
  auto matrix = block.lower<SingleDense>(point);
  const SingleDense image = lapack::symmetric_times(matrix, avoided);
  const SingleDense corner = avoided.transpose() * image / 2;
  lapack::subtract_both_ways(matrix, avoided, image - avoided * corner - avoided);
  matrix.diagonal().array() -= 1;
  const SingleDense factor = negative_factor(matrix);
  lapack::assign_square(matrix, factor);
  lapack::subtract_both_ways(
      matrix, avoided.leftCols(roots),
      image.leftCols(roots) - avoided.leftCols(roots) * corner.topLeftCorner(roots, roots));
  block.pack(-matrix, excess);
  return factor.cols() > 0 ? factor.col(0).squaredNorm() : 0;
}

void Cone::multiplier_excess(std::size_t k, const Singles& point, Singles& excess) const {
  const Vector multiplier = point.segment(multiplier_start(k), reduced_.columns()).cast<double>();
  const Dense kept =
      negative_factor(-without_both_ways(quartics_->form_of(multiplier), root_parts_).cast<float>())
          .cast<double>();
  excess.segment(multiplier_start(k), multiplier.size()) =
      (multiplier -
       natural_coefficients(lapack::times_transposed(kept, kept), quartics_->blocks()[0].monomials))
          .cast<float>();
}

Cone::Excess Cone::excess(const Singles& point, const Budget& budget) const {
  constexpr std::size_t order_worth_a_thread = 150;
  Singles vector(size());
  Singles worst(faces_.size());
  parallel_for(faces_.size(), reduced_.columns() < order_worth_a_thread ? budget.with_jobs(1) : budget,
               [&](std::size_t c) { worst[c] = gram_excess(c, point, vector); });
  for (std::size_t k = 0; k < reduced_.rows(); ++k) multiplier_excess(k, point, vector);
  vector.tail(products_.size()) = point.tail(products_.size()).cwiseMin(0);
  return {std::move(vector), worst.maxCoeff()};
}

Dense Cone::squares_of(const Vector& multiplier) const {
  const auto [values, vectors] =
      lapack::eigensystem(without_both_ways(quartics_->form_of(multiplier), root_parts_));
  const auto count = (values.array() > 0).count();
  return without(values.tail(count).cwiseSqrt().asDiagonal() * vectors.bottomRows(count), root_parts_);
}

void Cone::make_vanish(Vector& point) const {
  for (std::size_t c = 0; c < faces_.size(); ++c) {
    const Quartics::Block& block = quartics_->blocks()[c];
    if (faces_[c].at_roots.rows() > 0)
      block.pack(without_both_ways(block.whole(point), faces_[c].at_roots), point);
  }
}

Vector Cone::repaired(const Singles& point, const Budget& budget) const {
  constexpr int most_repair_steps = 40;
  constexpr double rounding = 4e-16;
  Vector x = point.cast<double>();
  make_vanish(x);
  for (std::size_t k = 0; k < reduced_.rows(); ++k) {
    auto multiplier = x.segment(multiplier_start(k), reduced_.columns());
    const Dense rows = squares_of(multiplier);
    multiplier = natural_coefficients(lapack::transposed_times(rows, rows), quartics_->blocks()[0].monomials);
  }
  x.tail(products_.size()) = x.tail(products_.size()).cwiseMax(0);
  // Conjugate gradients, for the least change that still vanishes at the roots.
  Vector residual = sum_of(x);
  Vector direction = residual;
  Vector change(size());
  const double enough = rounding * x.norm();
  for (int step = 0; step < most_repair_steps && residual.norm() > enough; ++step) {
    budget.check();
    quartics_->spread(direction, change);
    make_vanish(change);
    const double before = residual.squaredNorm();
    const double length = before / change.squaredNorm();
    change *= -length;
    quartics_->add_quartic(change, residual);
    // What is left is the rounding of the roots, which nothing here can remove.
    if (!(residual.squaredNorm() < before)) break;
    x += change;
    direction = residual + residual.squaredNorm() / before * direction;
  }
  return x;
}

Terms Cone::terms_of(const Vector& point) const {
  Vector whole = point;
  whole.head(quartics_->blocks()[0].entries()) += weighted(point, reduced_) - weighted(point, constraints_);
  Terms terms{
      {},
      scales_.asDiagonal() * Dense::Map(&point[multiplier_start(0)], reduced_.rows(), reduced_.columns()),
      point.tail(products_.size())};
  for (const Quartics::Block& block : quartics_->blocks()) terms.grams.push_back(block.whole(whole));
  for (std::size_t p = 0; p < products_.size(); ++p)
    terms.factors[p] *= scales_[products_[p][0]] * scales_[products_[p][1]];
  return terms;
}

Vector Cone::point_of(Terms terms) const {
  Vector point(size());
  for (std::size_t c = 0; c < faces_.size(); ++c) quartics_->blocks()[c].pack(terms.grams[c], point);
  Dense::Map(&point[multiplier_start(0)], reduced_.rows(), reduced_.columns()) =
      scales_.cwiseInverse().asDiagonal() * terms.multipliers;
  for (std::size_t p = 0; p < products_.size(); ++p)
    terms.factors[p] /= scales_[products_[p][0]] * scales_[products_[p][1]];
  point.tail(products_.size()) = terms.factors;
  point.head(quartics_->blocks()[0].entries()) -=
      Vector(weighted(point, reduced_) - weighted(point, constraints_));
  return point;
}

Terms terms_through(Terms terms, const Dense& frame, const Quartics& quartics) {
  for (std::size_t c = 0; c < terms.grams.size(); ++c) {
    const Dense change = change_of_frame(frame, quartics.blocks()[c].monomials);
    terms.grams[c] = through(terms.grams[c], change);
    if (c == 0) terms.multipliers = lapack::times(terms.multipliers, change);
  }
  return terms;
}

}  // namespace triad::sos
