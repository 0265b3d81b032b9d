#include "models/model.hpp"

#include <fmt/format.h>

#include <random>

#include "flows/formulation.hpp"
#include "nonlinear/stability.hpp"
#include "results/values.hpp"
#include "roots/tracking/scaling.hpp"
#include "support/bounds.hpp"

namespace triad {
namespace {

/// Balancing the coefficients is a dense problem for each equation.
constexpr std::size_t most_balanced_unknowns = 200;

Vector weights_of_system(const PolynomialSystem& system) {
  Vector weights(system.unknowns.size(), 1);
  if (weights.size() > most_balanced_unknowns) return weights;
  const Scaling scaling({weights.size(), system.polynomials, {}, {}});
  for (std::size_t j = 0; j < weights.size(); ++j)
    weights[j] = std::clamp(1 / to_double(scaling.unit(j)), 1e-50, 1e50);
  return weights;
}

/// Typed fields can differ in size by orders of magnitude. Where two drive each other, they are weighted so
/// that both couplings are as strong, as they are in an energy.
void balance_fields(const Space& space, const Dense& at_rest, Vector& weights) {
  std::map<std::string, std::vector<std::size_t>> fields;
  for (std::size_t j = 0; j < weights.size(); ++j)
    fields[space.elements[space.unknowns[j].element].label].push_back(j);
  const auto coupling = [&](const std::vector<std::size_t>& rows, const std::vector<std::size_t>& columns) {
    double square = 0;
    for (const std::size_t i : rows) {
      for (const std::size_t j : columns) square += std::pow(at_rest(i, j) * weights[i] / weights[j], 2);
    }
    return square;
  };
  for (int sweep = 0; sweep < 4; ++sweep) {
    for (const auto& [name, own] : fields) {
      double driven = 0;
      double driving = 0;
      for (const auto& [other_name, others] : fields) {
        driven += other_name != name ? coupling(own, others) : 0;
        driving += other_name != name ? coupling(others, own) : 0;
      }
      if (!(driven > 1e-24 * driving && driving > 1e-24 * driven)) continue;
      for (const std::size_t j : own) weights[j] *= std::pow(driving / driven, 0.25);
    }
  }
}

}  // namespace

FloatingModel::FloatingModel(const Problem& problem, const Budget& budget, const NewtonOptions& options)
    : options_(options), travelling_(problem.travelling) {
  if (kind_of(problem.flow).has_fields()) {
    rates_ = sampled_ = std::make_shared<const SampledFlow>(discretise(problem), budget);
    const Discretisation& basis = sampled_->flow();
    if (!basis.spec.conditions.empty())
      throw InputError("the force has a non-zero mean, so there is no steady state", problem.where("force"));
    std::ranges::transform(basis.space.unknowns, std::back_inserter(names_), &Unknown::name);
    warnings_ = basis.spec.warnings;
    has_dynamics_ = basis.spec.has_dynamics();
    rotations_ = Rotations(basis);
    metric_.weights = basis.norms();
    const Decoder decoder(basis);
    lift_size_ = std::sqrt(2 * decoder.energy(decoder.fields(Point(size()))).ball(64).approximation().real());
  } else {
    Formulation formulation = formulate(problem, budget);
    if (!formulation.is_square()) {
      throw InputError("Newton's method needs one equation, its rate of change, for each variable",
                       problem.where("equations"));
    }
    names_ = formulation.system.unknowns;
    bounds::require_dense(size());
    warnings_ = formulation.warnings;
    constraints_ = formulation.constraints;
    has_dynamics_ = formulation.has_dynamics();
    metric_.weights = weights_of_system(formulation.system);
    rates_ = written_ = std::make_shared<const PolynomialMap>(std::move(formulation.system.polynomials));
  }
  measure_sizes();
}

/// Returns the size of a smooth state at which the nonlinear terms are as large as the others; 0 if they
/// never are.
double FloatingModel::balancing_size(const Vector& force, const Dense& linear) const {
  const Vector rates = linear.diagonal().cwiseAbs();
  Vector sorted = rates;
  std::ranges::sort(sorted);
  const double slow_rate = sorted[std::min<std::size_t>(size() / 2, 4)] + 1e-9 * sorted.back() + 1e-300;
  std::mt19937_64 random(size());
  Vector direction;
  for (std::size_t j = 0; j < size(); ++j)
    direction.push_back(std::normal_distribution()(random) * slow_rate / (slow_rate + rates[j]) /
                        metric_.weights[j]);
  direction /= metric_.length(direction);
  const Vector slope = linear * direction;
  const auto is_nonlinear = [&](double length) {
    const Vector excess = rates_->values(length * direction) - force - length * slope;
    return !(metric_.length(excess) <= metric_.length(force) + length * metric_.length(slope));
  };
  const bool shrinks = is_nonlinear(1);
  for (int power = 0; std::abs(power) < 100; power += shrinks ? -1 : 1) {
    if (is_nonlinear(std::ldexp(1.0, power)) != shrinks) return std::ldexp(1.0, power);
  }
  return 0;
}

void FloatingModel::measure_sizes() {
  Linearisation at_rest = rates_->linearise(Vector(size()));
  const Dense linear = Jacobian(at_rest.jacobian).entries();
  if (sampled_ && !sampled_->flow().spec.kind().is_fluid)
    balance_fields(sampled_->flow().space, linear, metric_.weights);
  const std::optional<Jacobian::Product> inverse =
      at_rest.values.norm() > 0 ? std::move(at_rest.jacobian).inverse() : std::nullopt;
  if (inverse) sizes_.linear_response = -(*inverse)(at_rest.values);
  if (!inverse || !std::isfinite(metric_.length(sizes_.linear_response)))
    sizes_.linear_response = Vector(size());
  // Moving walls bound the speed of the fluid between them.
  const bool is_bounded = lift_size_ > 0 && sampled_->flow().spec.lift.is_wall_motion;
  std::vector<double> lengths{metric_.length(sizes_.linear_response), lift_size_,
                              is_bounded ? 0 : balancing_size(at_rest.values, linear)};
  std::erase(lengths, 0.0);
  if (!sampled_ || lengths.empty()) lengths.push_back(1);
  sizes_.least = metric_.floor = std::ranges::min(lengths) / 10;
  sizes_.most = std::ranges::max(lengths);
  // The energy balance of a fluid keeps its states below the laminar one, or nearly.
  sizes_.is_bounded = sampled_ && sampled_->flow().spec.kind().is_fluid;
  if (is_bounded || at_rest.values.norm() > 0) return;
  // Without a force, the states lie where the nonlinear terms have taken over, and smaller starts fall to
  // rest.
  sizes_.most *= 6;
  if (sampled_) sizes_.least *= 7;
}

std::span<const Polynomial> FloatingModel::polynomials() const {
  return written_ ? written_->polynomials() : std::span<const Polynomial>();
}

Dense FloatingModel::damping() const {
  if (sampled_) return sampled_->damping();
  Vector diagonal;
  for (const Polynomial& rate : polynomials())
    diagonal.push_back(to_double(rate.coefficient(Monomial::of(diagonal.size())).re()));
  return diagonal.asDiagonal();
}

Vector FloatingModel::unknowns_of(const Solution& guess) const {
  if (sampled_ && (!guess.coefficients.empty() || guess.energy)) return sampled_->project(guess.coefficients);
  if (!guess.values.empty() && guess.values.size() != size()) {
    throw InputError(
        fmt::format("the guess has {} values, and the problem {} unknowns", guess.values.size(), size()));
  }
  Vector values(size());
  std::ranges::transform(guess.values, values.begin(), &Value::real);
  return values;
}

NewtonResult FloatingModel::converge(Vector guess, const Budget& budget, const System* rates) const {
  return newton(MovingFrame(rates != nullptr ? *rates : *rates_, rotations_, metric_), std::move(guess),
                metric_, {.options = options_}, budget);
}

double FloatingModel::distance(const Vector& a, const Vector& b) const {
  return metric_.length(a - b) / std::hypot(std::max(metric_.length(a), metric_.length(b)),
                                            lift_size_ + tolerance::rest_share * metric_.floor);
}

std::optional<std::array<double, 4>> FloatingModel::drift(const Vector& state) const {
  return rotations_.drift(*rates_, state, metric_);
}

Stability FloatingModel::stability(const Vector& state, const Budget& budget) const {
  Linearisation here = rates_->linearise(state);
  const std::size_t neutral = rotations_.balance(state, metric_, here).tangents.size();
  Stability stability = floating_stability(metric_.balanced(std::move(here.jacobian)), neutral,
                                           {.most_in_full = most_with_all_eigenvalues}, budget);
  drop_constraints(stability, constraints_);
  return stability;
}

Solution FloatingModel::describe(const Vector& state) const {
  Solution solution;
  solution.real = true;
  solution.group = 1;
  solution.error_bound = std::numeric_limits<double>::infinity();
  std::ranges::transform(state, std::back_inserter(solution.values), floating_value);
  if (!sampled_) return solution;
  Vector rates(size());
  solution.family_dimension = rotations_.balance(state, metric_, rates).tangents.size();
  const std::optional<std::array<double, 4>> moving = drift(state);
  const std::array<double, 4> speed = moving.value_or(std::array<double, 4>{});
  if (travelling_ || moving)
    solution.speed = {floating_value(speed[1]), floating_value(speed[2]), floating_value(speed[3])};
  const Decoder decoder(sampled_->flow());
  ValueWriter(0).describe_flow(sampled_->flow(), decoder, decoder.fields(floating_point(state)), solution);
  return solution;
}

}  // namespace triad
