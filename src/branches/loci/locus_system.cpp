#include "branches/loci/locus_system.hpp"

#include <algorithm>

#include "flows/sampled/sampled_flow.hpp"
#include "linear/lapack.hpp"
#include "support/parallel.hpp"

namespace triad {
namespace {

/// Without a matrix, the defects are solved for to the first share, and the corrector then reaches the
/// second.
constexpr double accuracy_of_defects = 1e-10;
constexpr double least_accuracy_by_products = 1e-8;
/// Second derivatives are differences of Jacobians over this share of the state.
constexpr double state_difference = 2e-5;

/// The bend of a locus limits its steps well before this does.
constexpr double longest_locus_arc = 0.08;

TracingRules locus_rules(const PlaneModel& model, const ContinuationOptions& options) {
  const bool has_matrix =
      !model.free.symbolic().flow || model.metric.weights.size() <= SampledFlow::most_quickest;
  const StepControl steps{
      .longest = options.max_step.value_or(longest_locus_arc),
      .shortest = options.min_step.value_or(tolerance::shortest_sampled_arc),
      .accuracy = std::max(options.tolerance, has_matrix ? 0 : least_accuracy_by_products),
      .smallest_cosine = 0.95,
      .jacobians_per_correction = 3,
      .exact_tangents = true};
  return {steps, options.max_points.value_or(2000), 1, 1, 0, false};
}

CurveMetric locus_metric(const PlaneModel& model, double rate) {
  const auto further = [&model, rate](const Vector& point) {
    const std::size_t second = point.size() - 2;
    const double size = FamilyModel::parameter_size(model.free.ranges()[1], point[second]);
    return second == model.metric.weights.size()
               ? Vector{size}
               : Vector{2 * std::hypot(point[second - 1], rate * rate / 4), size};
  };
  return {model.metric, std::bind_front(FamilyModel::parameter_size, model.free.ranges()[0]), further};
}

/// Another orthonormal basis of the same space, which begins with the parts of some vectors that lie in it.
std::vector<Vector> led_by(const std::vector<Vector>& basis, const std::vector<Vector>& leaders) {
  constexpr double new_part = 1e-3;
  const Dense rows(basis, basis[0].size());
  std::vector<Vector> vectors;
  for (const Vector& leader : leaders) vectors.emplace_back(rows.transpose() * Vector(rows * leader));
  vectors.insert(vectors.end(), basis.begin(), basis.end());
  return orthonormal(std::move(vectors), new_part);
}

}  // namespace

LocusSystem::LocusSystem(const PlaneModel& model, const LocusStart& start, const ContinuationOptions& options)
    : BranchSystem(locus_rules(model, options)),
      model_(model),
      kind_(start.kind),
      count_(start.state.size()),
      parts_(start.kind == EventKind::hopf ? 2 : 1),
      multiplicity_(start.kind == EventKind::fold ? 1 : start.mode.count),
      rate_(start.mode.frequency > 0 ? start.mode.frequency : start.mode.separation),
      anchor_(point_of(start)),
      frame_(model.group.rotations(), model.metric, start.state, rate_),
      curve_(*this, locus_metric(model, rate_), rules().steps, model.budget) {}

Vector LocusSystem::point_of(const LocusStart& start) const {
  Vector point = start.state;
  if (parts_ == 2) point.push_back(start.mode.frequency * start.mode.frequency);
  point.push_back(start.values[1]);
  point.push_back(start.values[0]);
  return point;
}

Vector LocusSystem::point_of(const Vector& state, double parameter) const {
  Vector point = anchor_;
  point.head(count_) = state;
  point.back() = parameter;
  return point;
}

KrylovSettings LocusSystem::krylov() const {
  return {accuracy_of_defects, {}, model_.budget};
}

Linearisation LocusSystem::framed(const Vector& point) const {
  return frame_.linearise(*model_.rates({point.back(), point[point.size() - 2]}), state_of(point));
}

Jacobian LocusSystem::jacobian(const Vector& point) const {
  return model_.metric.balanced(framed(point).jacobian);
}

Eigen::Matrix2d LocusSystem::mixing(const Vector& point) const {
  return Eigen::Matrix2d{{0, rate_}, {-squared_frequency(point) / rate_, 0}};
}

Jacobian LocusSystem::singular_operator(Jacobian jacobian, const Vector& point) const {
  Jacobian balanced = model_.metric.balanced(std::move(jacobian));
  return parts_ == 1 ? std::move(balanced) : on_parts(balanced, mixing(point));
}

Vector LocusSystem::part_of(const Vector& vector, std::size_t part) const {
  return vector(Eigen::seqN(part, count_, parts_));
}

bool LocusSystem::anchor_at(const Vector& point) {
  anchor_ = point;
  frame_ = FixedFrame(model_.group.rotations(), model_.metric, point, rate_);
  const Jacobian singular = singular_operator(framed(point).jacobian, point);
  const std::size_t size = parts_ * multiplicity_;
  if (borders_.rows.empty())
    borders_ = {null_space(singular.transposed(), size, krylov()), null_space(singular, size, krylov())};
  if (borders_.rows.size() != size || borders_.columns.size() != size) return false;
  borders_ = {orthonormal_vectors(nearly_null(singular.transposed(), borders_.transposed(), size, krylov())),
              orthonormal_vectors(nearly_null(singular, borders_, size, krylov()))};
  if (borders_.rows.size() != size || borders_.columns.size() != size) return false;

  // The equations are the first defects of the first vector. That must not be one which K takes nearly to
  // zero.
  std::vector<Vector> leaders{borders_.rows[0]};
  if (parts_ == 2) {
    Dense images(size, singular.rows());
    for (std::size_t k = 0; k < size; ++k) images.row(k) = mixed_parts(mixing(point), borders_.rows[k]);
    const Vector shares =
        lapack::eigensystem(lapack::times_transposed(images, images)).vectors.row(size - 1).transpose();
    leaders[0] = Dense(borders_.rows, singular.rows()).transpose() * shares;
    leaders.push_back(mixed_parts(mixing(point), leaders[0]));
    borders_.rows = led_by(borders_.rows, leaders);
  }
  // Of a repeated eigenvalue, those defects must be the ones that a change of it alters.
  if (multiplicity_ > 1) borders_.columns = led_by(borders_.columns, leaders);
  return borders_.rows.size() == size && borders_.columns.size() == size;
}

Vector LocusSystem::asymmetry(const Vector& point) const {
  Vector parts;
  for (const Vector& row : borders_.rows) {
    if (kind_ == EventKind::pitchfork)
      parts.push_back(row.dot(state_of(point - anchor_).cwiseProduct(model_.metric.weights)));
  }
  return parts;
}

bool LocusSystem::keeps_symmetry(const Vector& point) const {
  return asymmetry(point).norm() < tolerance::same_state * model_.metric.size(point);
}

/// The rates of a pitchfork are singular along its null vectors, so a term that is zero on symmetric states
/// holds it.
Vector LocusSystem::joined_values(const Vector& point, Vector rates,
                                  std::span<const NearlyNull> right) const {
  const Vector parts = asymmetry(point);
  for (std::size_t k = 0; k < parts.size(); ++k)
    rates += rate_ * parts[k] * borders_.columns[k].cwiseQuotient(model_.metric.weights);
  for (std::size_t part = 0; part < parts_; ++part)
    rates.push_back(right.empty() ? std::nan("") : right[0].defects[part]);
  return rates;
}

Vector LocusSystem::values(const Vector& point) const {
  Linearisation here = framed(point);
  return joined_values(
      point, std::move(here.values),
      nearly_null(singular_operator(std::move(here.jacobian), point), borders_, 1, krylov()));
}

std::vector<Vector> LocusSystem::gradients(const Vector& point, const Vector& right,
                                           std::span<const NearlyNull> left) const {
  const Vector& weights = model_.metric.weights;
  std::vector<Vector> sums(left.size(), Vector(count_));
  for (std::size_t part = 0; part < parts_; ++part) {
    // Second derivatives are symmetric, so one difference along the right vector gives them all.
    const Vector direction = part_of(right, part);
    if (direction.norm() == 0) continue;
    const double step = state_difference * model_.metric.size(point) / direction.norm();
    for (const double side : {1, -1}) {
      const Jacobian beside =
          framed(point + side * step * Vector(direction.cwiseQuotient(weights)).resized(point.size()))
              .jacobian;
      for (std::size_t k = 0; k < left.size(); ++k)
        sums[k] +=
            side / (2 * step) * beside.transposed_times(part_of(left[k].vector, part).cwiseProduct(weights));
    }
  }
  return sums;
}

Linearisation LocusSystem::linearise(const Vector& point) const {
  const Vector& weights = model_.metric.weights;
  const std::size_t rows = count_ + parts_;
  Linearisation here = framed(point);
  const Jacobian singular = singular_operator(here.jacobian, point);
  const std::vector<NearlyNull> right = nearly_null(singular, borders_, 1, krylov());
  const std::vector<NearlyNull> left =
      nearly_null(singular.transposed(), borders_.transposed(), parts_, krylov());
  here.values =
      joined_values(point, std::move(here.values), left.empty() ? std::span<const NearlyNull>() : right);
  for (std::size_t k = 0; k < multiplicity_ && kind_ == EventKind::pitchfork; ++k)
    here.jacobian.add_outer(rate_ * borders_.columns[k].cwiseQuotient(weights),
                            borders_.rows[k].cwiseProduct(weights));
  here.jacobian.resize(rows, rows + 1);
  if (here.values.hasNaN()) return here;

  // A change of the operator changes each defect by minus its product with the left and the right vector.
  std::vector<Vector> slopes = gradients(point, right[0].vector, left);
  for (std::size_t k = 0; k < parts_; ++k) {
    slopes[k] = slopes[k].resized(rows + 1);
    if (parts_ == 2) slopes[k][count_] = -part_of(left[k].vector, 1).dot(part_of(right[0].vector, 0)) / rate_;
  }
  for (const std::size_t number : {0, 1}) {
    const Vector along = Vector::Unit(rows + 1, rows - number);
    const double step = parameter_step(point.dot(along), width_of(model_.free.ranges()[number]));
    // Each may need a discretisation of its own, which is worth a thread.
    std::array<std::optional<Linearisation>, 2> sides;
    parallel_for(2, model_.free.is_normalised() ? unless_nested(model_.budget) : model_.budget.with_jobs(1),
                 [&](std::size_t k) { sides.at(k) = framed(point + (k == 0 ? step : -step) * along); });
    Vector column(count_);
    for (const double side : {1, -1}) {
      const Linearisation& beside = sides.at(side > 0 ? 0 : 1).value();
      column += side / (2 * step) * beside.values;
      for (std::size_t part = 0; part < parts_; ++part) {
        const Vector image = beside.jacobian.times(part_of(right[0].vector, part).cwiseQuotient(weights))
                                 .cwiseProduct(weights);
        for (std::size_t k = 0; k < parts_; ++k)
          slopes[k][rows - number] += side / (2 * step) * part_of(left[k].vector, part).dot(image);
      }
    }
    here.jacobian.add_outer(column.resized(rows), along);
  }
  for (std::size_t k = 0; k < parts_; ++k)
    here.jacobian.add_outer(Vector::Unit(rows, count_ + k), -slopes[k]);
  return here;
}

LocusSystem::Degeneracies LocusSystem::degeneracies(const Vector& point) const {
  if (parts_ * multiplicity_ > 1) return {};
  const Jacobian singular = jacobian(point);
  const std::vector<NearlyNull> right = nearly_null(singular, borders_, 1, krylov());
  const std::vector<NearlyNull> left = nearly_null(singular.transposed(), borders_.transposed(), 1, krylov());
  if (right.empty() || left.empty()) return {};
  const Vector direction = right[0].vector.normalized();
  const double length = left[0].vector.norm();
  const double quadratic =
      kind_ == EventKind::fold
          ? gradients(point, direction, left)[0].dot(direction.cwiseQuotient(model_.metric.weights))
          : 0;
  return {quadratic / length * model_.metric.size(point) / rate_, left[0].vector.dot(direction) / length};
}

Spectrum LocusSystem::spectrum(const Vector& point) const {
  LeadingSettings settings = along_branches;
  settings.stable_ones += parts_ * multiplicity_;
  Eigenvalues values = eigenvalues_of(jacobian(point), settings, model_.budget);
  const std::complex<double> critical = std::sqrt(std::complex(-squared_frequency(point), 0.0));
  for (std::size_t k = 0; k < parts_ * multiplicity_ && !values.empty(); ++k) {
    const std::complex<double> target = k % 2 == 0 ? critical : -critical;
    values.erase(std::ranges::min_element(
        values, {}, [&](std::complex<double> value) { return std::norm(value - target); }));
  }
  // A spectrum is never empty.
  if (values.empty()) values.emplace_back(-rate_);
  return {std::move(values)};
}

std::optional<BranchEvent> LocusSystem::classify(const Crossing& crossing) const {
  // Where two eigenvalues meet at zero, rounding can make a slow pair of them.
  constexpr double least_frequency = 1e-4;
  const bool oscillates = crossing.frequency > least_frequency * rate_;
  if ((parts_ == 1 && !oscillates) || crossing.zero.gap > tolerance::widest_gap) return std::nullopt;
  return BranchEvent{.place = {crossing.zero.estimate, crossing.zero.uncertainty, crossing.zero.gap},
                     .oscillatory = oscillates};
}

}  // namespace triad
