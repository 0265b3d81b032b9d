#include "branches/tracing/polynomial_branches.hpp"

#include <numbers>
#include <numeric>

#include "algebra/polynomial_tools.hpp"
#include "nonlinear/tolerances.hpp"
#include "symmetry/drift.hpp"

namespace triad {
namespace {

std::vector<Polynomial> curve_equations(const ParameterFamily& family, const Slice& slice,
                                        const RationalVector& centre) {
  std::vector<Polynomial> rates = centred_rates(family, centre);
  const std::optional<Discretisation>& flow = family.symbolic().flow;
  if (!flow || slice.pivots.empty()) return rates;
  // The parameter makes room for the speeds.
  std::vector<std::size_t> numbers(rates.size() + 1);
  std::iota(numbers.begin(), numbers.end(), 0);
  numbers.back() += slice.pivots.size();
  for (Polynomial& rate : rates) rate = renumber(rate, numbers);
  return in_drifting_frame(*flow, std::move(rates),
                           moving_directions(*flow, uniform_directions(*flow, true), slice), slice.pivots,
                           renumber(family.symbolic().denominator, numbers));
}

TracingRules polishing_rules(const ContinuationOptions& options, const Scales& scales) {
  const StepControl steps{.longest = options.max_step.value_or(tolerance::longest_arc),
                          .shortest = options.min_step.value_or(tolerance::shortest_arc),
                          .accuracy = options.tolerance,
                          .smallest_cosine = 0.97,
                          .largest_correction = 0.1,
                          .jacobians_per_correction = 8,
                          .exact_tangents = true};
  return {steps,
          options.max_points.value_or(50'000),
          scales.usual,
          tolerance::escape_growth,
          tolerance::settled_creep,
          true};
}

CurveMetric metric_of(const ParameterRange& range, const Scales& scales) {
  return {{scales.norms, scales.floor},
          [width = to_double(range.high - range.low), floor = scales.parameter_floor](double value) {
            return 1 / (1 / width + tolerance::decade_weight / (std::abs(value) + floor));
          }};
}

}  // namespace

PolynomialBranches::PolynomialBranches(const ParameterFamily& family, Slice slice, const Scales& scales,
                                       const ContinuationOptions& options, const Budget& budget)
    : BranchSystem(polishing_rules(options, scales)),
      family_(family),
      slice_(std::move(slice)),
      turns_(slice_.residual_turns()),
      time_sign_(static_cast<double>(family.time_sign())),
      equations_(curve_equations(family, slice_, scales.centre)),
      curve_(equations_, metric_of(family.range(), scales), rules().steps, budget),
      extended_(equations_, family.unknowns()) {
  for (const Rational& entry : scales.centre) centre_.push_back(to_double(entry));
}

Vector PolynomialBranches::point_of(const Vector& state, double parameter) const {
  const std::size_t speeds = slice_.pivots.size();
  Vector point = Vector(state - centre_).resized(state.size() + speeds + 1);
  point.back() = parameter;
  if (speeds == 0) return point;
  Linearisation still = equations_.linearise(point);
  point.segment(state.size(), speeds) = -lapack::least_squares(
      std::move(still.jacobian).entries().middleCols(state.size(), speeds), still.values);
  return point;
}

double PolynomialBranches::state_distance(const Vector& a, const Vector& b) const {
  const auto rotate = [](double& cosine_part, double& sine_part, const Rational& half_turns) {
    turn_pair(cosine_part, sine_part, std::numbers::pi * to_double(half_turns));
  };
  double nearest = std::numeric_limits<double>::infinity();
  for (const RationalVector& turns : turns_)
    nearest =
        std::min(nearest, metric().state.distance(a, slice_.turned(b, turns, rotate).resized(a.size())));
  return nearest;
}

bool PolynomialBranches::is_regular(const Vector& point) const {
  // A derivative along the state that is tiny for its equation shows up as a large inverse.
  const Vector sizes = metric().sizes(point);
  const Dense matrix =
      bordered(equations_.linearise(point).jacobian, Vector::Unit(point.size(), point.size() - 1), sizes)
          .entries() *
      sizes.asDiagonal();
  const Vector lengths = matrix.rowwise().norm();
  return std::ranges::all_of(lengths, [](double length) { return std::isnormal(length); }) &&
         lapack::singular_values(lengths.cwiseInverse().asDiagonal() * matrix).values.back() >
             tolerance::regular;
}

lapack::SingularValues PolynomialBranches::singular_values(const Vector& point, const Vector& heading) const {
  const Vector sizes = metric().sizes(point);
  Vector magnitudes = equations_.magnitudes(point, sizes);
  magnitudes.push_back(metric().length(heading, point));
  Jacobian matrix = bordered(equations_.linearise(point).jacobian, heading, sizes);
  matrix.scale(magnitudes.cwiseInverse(), sizes);
  return lapack::singular_values(std::move(matrix).entries());
}

BranchLabel PolynomialBranches::label(const Vector& point) const {
  Vector still = point;
  still.segment(centre_.size(), slice_.pivots.size()).setZero();
  const Vector change = equations_.values(still) - equations_.values(point);
  const bool drifts = (change.array().abs() >
                       tolerance::same_root * equations_.magnitudes(point, metric().sizes(point)).array())
                          .any();
  return {drifts ? BranchKind::travelling : BranchKind::steady};
}

Spectrum PolynomialBranches::spectrum(const Vector& point) const {
  const std::size_t count = centre_.size();
  const Vector sizes = metric().sizes(point);
  const Dense jacobian = metric().state.balanced(equations_.linearise(point).jacobian).entries();
  Spectrum result{
      eigenvalues_of(Dense(time_sign_ * jacobian)),
      tolerance::eigenvalue_noise *
          equations_.magnitudes(point, sizes).head(count).cwiseQuotient(sizes.head(count)).maxCoeff()};
  for (std::size_t left = slice_.pivots.size(); left > 0; --left)
    result.values.erase(std::ranges::min_element(
        result.values, {}, [](std::complex<double> value) { return std::norm(value); }));
  return result;
}

}  // namespace triad
