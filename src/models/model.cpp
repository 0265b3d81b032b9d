#include "models/model.hpp"

#include <fmt/format.h>

#include <random>

#include "flows/formulation.hpp"
#include "nonlinear/quadratic_table.hpp"
#include "nonlinear/stability.hpp"
#include "results/floating.hpp"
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
void balance_fields(const Discretisation& flow, std::span<const Jacobian::Entry> at_rest, Vector& weights) {
  const Space& space = flow.space;
  std::map<std::string, std::size_t> numbers;
  for (const Unknown& unknown : space.unknowns)
    numbers.emplace(flow.field_name(space.elements[unknown.element]), 0);
  std::size_t count = 0;
  for (auto& [label, number] : numbers) number = count++;
  Indices field_of;
  for (const Unknown& unknown : space.unknowns)
    field_of.push_back(numbers.at(flow.field_name(space.elements[unknown.element])));
  Dense squares(count, count);
  for (const auto& [i, j, value] : at_rest) {
    if (field_of[i] != field_of[j])
      squares(field_of[i], field_of[j]) += std::pow(value * weights[i] / weights[j], 2);
  }
  Vector factors(count, 1);
  for (int sweep = 0; sweep < 4; ++sweep) {
    for (std::size_t field = 0; field < count; ++field) {
      const double driven = squares.row(field).sum();
      const double driving = squares.col(field).sum();
      if (!(driven > 1e-24 * driving && driving > 1e-24 * driven)) continue;
      const double square = std::sqrt(driving / driven);
      squares.row(field) *= square;
      squares.col(field) /= square;
      factors[field] *= std::sqrt(square);
    }
  }
  weights.array() *= factors(field_of).array();
}

}  // namespace

FloatingModel::FloatingModel(const Problem& problem, const Budget& budget, const NewtonOptions& options)
    : options_(options), travelling_(problem.travelling), threads_(budget.unlimited()) {
  if (kind_of(problem.flow).has_fields()) {
    basis_ = std::make_shared<const FloatingBasis>(discretise(problem));
    const Discretisation& basis = basis_->flow();
    budget.check();
    rates_ = transformed_ =
        std::make_shared<const TransformedFlow>(basis_, std::span<const Gaussian>(), budget);
    if (basis.space.unknowns.size() <= SampledFlow::most_quickest) rates_ = certifiable_rates(budget);
    if (!basis.spec.conditions.empty())
      throw InputError("the force has a non-zero mean, so there is no steady state", problem.where("force"));
    std::ranges::transform(basis.space.unknowns, std::back_inserter(names_), &Unknown::name);
    warnings_ = basis.spec.warnings;
    has_dynamics_ = basis.spec.has_dynamics();
    rotations_ = Rotations(basis);
    metric_.weights = basis.norms();
    lift_size_ =
        std::sqrt(2 * FloatingState{basis.spec, basis_->fields(Vector())}.quantity("energy", budget));
  } else {
    Formulation formulation = formulate(problem, budget);
    if (!formulation.is_square()) {
      throw InputError("Newton's method needs one equation, its rate of change, for each variable",
                       problem.where("equations"));
    }
    names_ = formulation.system.unknowns;
    bounds::require_dense(size());
    warnings_ = formulation.warnings;
    repairs_ = std::move(formulation.repairs);
    has_dynamics_ = formulation.has_dynamics();
    metric_.weights = weights_of_system(formulation.system);
    rates_ = written_ = std::make_shared<const PolynomialMap>(std::move(formulation.system.polynomials));
  }
  measure_sizes();
}

/// Returns the size of a smooth state at which the nonlinear terms are as large as the others; 0 if they
/// never are.
double FloatingModel::balancing_size(const Vector& force, const Jacobian& linear, const Vector& rates) const {
  Vector sorted = rates;
  std::ranges::sort(sorted);
  const double slow_rate = sorted[std::min<std::size_t>(size() / 2, 4)] + 1e-9 * sorted.back() + 1e-300;
  std::mt19937_64 random(size());
  Vector direction;
  for (std::size_t j = 0; j < size(); ++j)
    direction.push_back(std::normal_distribution()(random) * slow_rate / (slow_rate + rates[j]) /
                        metric_.weights[j]);
  direction /= metric_.length(direction);
  const Vector slope = linear.times(direction);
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
  // Moving walls, or a flow rate, bound the speed of the fluid between them.
  const bool is_bounded = lift_size_ > 0 && flow()->spec.kind().is_fluid;
  double balancing = 0;
  if (!is_bounded) {
    const std::vector<Jacobian::Entry> linear = at_rest.jacobian.strong_entries();
    if (basis_ && !flow()->spec.kind().is_fluid) balance_fields(*flow(), linear, metric_.weights);
    Vector rates(size());
    for (const auto& [i, j, value] : linear) rates[i] += i == j ? std::abs(value) : 0;
    balancing = balancing_size(at_rest.values, at_rest.jacobian, rates);
  }
  // Where only those drive, the rates at rest are rounding errors.
  const bool is_forced = at_rest.values.norm() > 0 &&
                         !(is_bounded && std::ranges::all_of(flow()->forcing, &Polynomial::is_zero));
  // Sizes need be only rough.
  constexpr double accuracy = 1e-6;
  const std::optional<Jacobian::Product> inverse =
      is_forced ? std::move(at_rest.jacobian).inverse({accuracy, metric_.weights, threads_}) : std::nullopt;
  sizes_.linear_response = inverse ? Vector(-(*inverse)(at_rest.values)) : Vector(size());
  // If the lift is itself a solution, the response is to rounding errors, and tells of no size.
  constexpr double rounding_share = 1e-11;
  if (const double length = metric_.length(sizes_.linear_response);
      !std::isfinite(length) || length < rounding_share * lift_size_)
    sizes_.linear_response = Vector(size());
  std::vector<double> lengths{metric_.length(sizes_.linear_response), lift_size_, balancing};
  std::erase(lengths, 0.0);
  if (!basis_ || lengths.empty()) lengths.push_back(1);
  sizes_.least = metric_.floor = std::ranges::min(lengths) / 10;
  sizes_.most = std::ranges::max(lengths);
  // The energy balance of a fluid keeps its states below the laminar one, or nearly.
  sizes_.is_bounded = basis_ && flow()->spec.kind().is_fluid;
  if (is_bounded || at_rest.values.norm() > 0) return;
  // Without a force, the states lie where the nonlinear terms have taken over, and smaller starts fall to
  // rest.
  sizes_.most *= 6;
  if (basis_) sizes_.least *= 7;
}

std::span<const Polynomial> FloatingModel::polynomials() const {
  return written_ ? written_->polynomials() : std::span<const Polynomial>();
}

std::shared_ptr<const CertifiableSystem> FloatingModel::certifiable_rates(const Budget& budget) const {
  if (written_) return written_;
  std::call_once(sampling_, [&] { sampled_ = std::make_shared<const SampledFlow>(basis_->flow(), budget); });
  return sampled_;
}

std::shared_ptr<const System> FloatingModel::tabled_rates(std::size_t most_unknowns,
                                                          const Budget& budget) const {
  if (!basis_ || flow()->spec.degree() > 2 || size() > most_unknowns) return rates_;
  return std::make_shared<const QuadraticTable>(*certifiable_rates(budget), metric_, budget);
}

std::vector<StateSymmetry> FloatingModel::symmetries(const Budget& budget) const {
  return basis_ ? symmetries_of_flow(*flow(), budget)
                : symmetries_of_system(polynomials(), has_dynamics_, budget);
}

Vector FloatingModel::within_constraints(const Vector& state) const {
  Vector repaired = state;
  for (const auto& [position, repair] : repairs_)
    repaired[position] += PolynomialMap({repair}).values(state)[0];
  return repaired;
}

std::vector<Jacobian::Entry> FloatingModel::damping() const {
  if (transformed_) return transformed_->damping();
  std::vector<Jacobian::Entry> diagonal;
  for (std::size_t j = 0; j < size(); ++j)
    diagonal.push_back({j, j, to_double(polynomials()[j].coefficient(Monomial::of(j)).re())});
  return diagonal;
}

Vector FloatingModel::unknowns_of(const Solution& guess) const {
  if (basis_ && (!guess.coefficients.empty() || guess.energy))
    return unknowns_of(fields_from(basis_->strands().box, guess.coefficients));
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

Stability FloatingModel::stability(const Vector& state, const Budget& budget,
                                   const LeadingSettings& leading) const {
  Linearisation here = rates_->linearise(state);
  const std::size_t neutral = rotations_.balance(state, metric_, here).tangents.size();
  Stability stability =
      floating_stability(metric_.balanced(std::move(here.jacobian)), neutral, leading, budget);
  drop_constraints(stability, constraints());
  return stability;
}

FloatingState FloatingModel::whole_state(const Vector& state) const {
  return {flow()->spec, basis_->fields(state), {}, drift(state).value_or(std::array<double, 4>{})};
}

std::optional<Residual> FloatingModel::residual(const FloatingState& state) const {
  return state.residual(tolerance::rest_share * metric_.floor, threads_);
}

Domain FloatingModel::domain() const {
  return basis_ ? domain_of(flow()->spec) : Domain();
}

Solution FloatingModel::bare_solution(const Vector& state) const {
  Solution solution;
  solution.real = true;
  solution.group = 1;
  solution.error_bound = std::numeric_limits<double>::infinity();
  std::ranges::transform(state, std::back_inserter(solution.values), floating_value);
  Vector rates(size());
  solution.family_dimension = rotations_.balance(state, metric_, rates).tangents.size();
  return solution;
}

FloatingState FloatingModel::changing_state(const Vector& state) const {
  return {flow()->spec, basis_->fields(state), {}, {}, basis_->bare_fields(rates_->values(state))};
}

Solution FloatingModel::describe_instant(const Vector& state, double time) const {
  Solution solution = bare_solution(state);
  solution.time = time;
  if (!basis_) return solution;
  const FloatingState whole = changing_state(state);
  describe_fields(whole, threads_, solution);
  describe_balance(whole, tolerance::rest_share * metric_.floor, threads_, solution);
  return solution;
}

Solution FloatingModel::describe(const Vector& state) const {
  Solution solution = bare_solution(state);
  if (!basis_) return solution;
  const FloatingState whole = whole_state(state);
  if (travelling_ || whole.drifts())
    solution.speed = {floating_value(whole.speed[1]), floating_value(whole.speed[2]),
                      floating_value(whole.speed[3])};
  describe_fields(whole, threads_, solution);
  return solution;
}

std::optional<std::string> FloatingModel::complete(const Vector& state, Solution& solution,
                                                   const Budget& budget,
                                                   const LeadingSettings& leading) const {
  if (basis_) describe_balance(whole_state(state), tolerance::rest_share * metric_.floor, threads_, solution);
  try {
    if (has_dynamics_) solution.stability = stability(state, budget, leading);
  } catch (const EigenvaluesUnsettled& stall) {
    return fmt::format("{}, so the state is listed without them", stall.what());
  }
  return std::nullopt;
}

}  // namespace triad
