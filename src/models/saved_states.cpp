#include "models/saved_states.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "models/homotopy.hpp"
#include "nonlinear/tolerances.hpp"
#include "results/values.hpp"
#include "support/text.hpp"
#include "triad/equations.hpp"

namespace triad {
namespace {

/// Returns each saved name's position among the problem's.
std::vector<std::size_t> matched_by_name(const std::vector<std::string>& saved,
                                         const std::vector<std::string>& own, std::string_view noun) {
  std::vector<std::size_t> positions;
  std::set<std::size_t> taken;
  for (const std::string& name : saved)
    taken.insert(
        positions.emplace_back(static_cast<std::size_t>(std::ranges::find(own, name) - own.begin())));
  if (saved.size() == own.size() && taken.size() == own.size() && !taken.contains(own.size()))
    return positions;
  throw InputError(fmt::format("the saved states have other {} than the problem: {}, and not {}", noun,
                               excerpt(join(saved, ", ")), excerpt(join(own, ", "))));
}

void order_variables(const std::vector<std::string>& variables, Result& result) {
  const std::vector<std::size_t> positions = matched_by_name(result.unknowns, variables, "variables");
  result.unknowns = variables;
  for (Solution& solution : result.solutions) {
    const std::vector<Value> values = std::exchange(solution.values, std::vector<Value>(variables.size()));
    for (std::size_t j = 0; j < positions.size(); ++j) solution.values[positions[j]] = values.at(j);
  }
}

void order_fields(const std::vector<std::string>& fields, Result& result) {
  const std::vector<std::size_t> positions = matched_by_name(result.domain.fields, fields, "fields");
  result.domain.fields = fields;
  for (Solution& solution : result.solutions) {
    if (!solution.energy) throw InputError("a saved state of a flow has no energy");
    for (std::vector<Coefficient>* list : {&solution.coefficients, &solution.resting_pressure}) {
      for (Coefficient& coefficient : *list) {
        const auto field = static_cast<std::size_t>(coefficient.component - 1);
        if (field < positions.size()) coefficient.component = static_cast<int>(positions[field]) + 1;
      }
    }
  }
}

/// The largest ratio of a side in one box to that in the other.
double stretch_between(const Domain& a, const Domain& b, bool with_time) {
  double largest = 1;
  if (a.walls && b.walls) {
    const double ratio = ((*a.walls)[1] - (*a.walls)[0]) / ((*b.walls)[1] - (*b.walls)[0]);
    largest = std::max(ratio, 1 / ratio);
  }
  for (std::size_t axis = with_time ? 0 : 1; axis < a.wavenumbers.size(); ++axis) {
    const auto [low, high] = std::minmax(a.wavenumbers.at(axis), b.wavenumbers.at(axis));
    if (high > 0) largest = std::max(largest, high / low);
  }
  return largest;
}

/// Whether their sum and that of their squares are those of some rows and columns of a matrix.
bool may_have_eigenvalues(const Dense& matrix, std::span<const std::size_t> block,
                          std::span<const std::complex<double>> eigenvalues, double tolerance) {
  std::array<double, 2> excess{};
  double square = 0;
  for (const std::size_t i : block) {
    excess[0] += matrix(i, i);
    for (const std::size_t j : block) {
      excess[1] += matrix(i, j) * matrix(j, i);
      square += matrix(i, j) * matrix(i, j);
    }
  }
  for (const std::complex<double> value : eigenvalues) {
    excess[0] -= value.real();
    excess[1] -= (value * value).real();
  }
  return std::abs(excess[0]) <= tolerance * std::sqrt(square) && std::abs(excess[1]) <= tolerance * square;
}

/// Rounded constants can differ in their last digits from those of an earlier release.
double tolerance_for(const Problem& problem) {
  return std::clamp(std::pow(10.0, 2 - problem.round.value_or(16)), tolerance::saved_residual,
                    tolerance::loosest_saved_residual);
}

}  // namespace

SavedStates::SavedStates(const Problem& problem, Result saved, const Budget& budget)
    : budget_(budget), result_(std::move(saved)), given_(problem), resized_(problem) {
  const FlowKind& kind = kind_of(problem.flow);
  if (result_.domain.flow != problem.flow) {
    throw InputError(fmt::format(R"(the saved states are of flow = "{}", and the problem has flow = "{}")",
                                 kind_of(result_.domain.flow).word, kind.word));
  }
  if (!kind.has_fields()) {
    order_variables(problem.variables, result_);
    return;
  }
  const FlowSpec spec = resolve_flow(problem, {});
  const Domain domain = domain_of(spec);
  order_fields(domain.fields, result_);
  if (result_.domain.components != domain.components) {
    throw InputError(fmt::format("the saved states are in {}D, and the problem is in {}D",
                                 result_.domain.components, domain.components));
  }
  if (result_.domain.walls.has_value() != domain.walls.has_value())
    throw InputError(domain.walls ? "the problem has walls, and the saved states have none"
                                  : "the saved states have walls, and the problem has none");
  if (const double stretch = stretch_between(result_.domain, domain, false);
      stretch > bounds::stretch_of_guess) {
    throw InputError(
        fmt::format("the saved states are of another problem: a side of their box differs from this "
                    "one's by a factor of {:.3g}",
                    stretch));
  }
  has_same_box_ = stretch_between(result_.domain, domain, spec.harmonics > 0) <= 1 + tolerance_for(problem);
  const std::vector<std::string> own = unknown_names(problem);
  has_more_unknowns_ = result_.unknowns.size() > own.size();
  if (!are_same_names(result_.unknowns, own)) resized_ = at_truncation_of(problem, result_);
}

const Problem& SavedStates::at_larger_truncation() const {
  return has_more_unknowns_ ? resized_ : given_;
}

const FloatingModel& SavedStates::own_model() {
  return own_model_ ? *own_model_ : own_model_.emplace(resized_, budget_);
}

bool SavedStates::is_solution(const Solution& state, const FloatingModel& model) const {
  const Metric& metric = model.metric();
  const double tolerance = tolerance_for(resized_);
  const Vector point = model.unknowns_of(state);
  // A refinement can list a state among more unknowns than it needed. Its residual then tells the problem.
  if (state.residual && std::isinf(state.error_bound) && model.flow() != nullptr && has_same_box_ &&
      *state.residual > tolerance) {
    const std::optional<Residual> own = model.residual(model.whole_state(point));
    if (own && std::abs(own->total - *state.residual) <= 1e-4 * tolerance + 100 * tolerance * *state.residual)
      return true;
  }
  Linearisation here = model.rates()->linearise(point);
  // Only the equations that the state was saved with need hold.
  const std::vector<char> is_new = new_names(result_.unknowns, model.names());
  // The rates are measured against the terms that cancel in them, and against rounding near rest.
  Vector terms = here.jacobian.row_sizes(point.cwiseAbs() + 100 * tolerance::rest_share * metric.floor *
                                                                metric.weights.cwiseInverse());
  std::vector<std::size_t> kept;
  for (std::size_t i = 0; i < point.size(); ++i) {
    if (is_new[i] == 0) kept.push_back(i);
    if (is_new[i] != 0) here.values[i] = terms[i] = 0;
  }
  model.rotations().balance(point, metric, here);
  if (!has_same_box_ || !(metric.length(here.values) <= tolerance * metric.length(terms))) return false;

  // Rest and laminar flow solve many problems. Their dissipation or their eigenvalues tell those apart.
  const Solution described = model.describe(point);
  const auto agree = [&](const std::optional<Value>& saved, const std::optional<Value>& own) {
    return !saved || !own ||
           std::abs(saved->real() - own->real()) <=
               10 * tolerance * std::abs(own->real()) +
                   tolerance::saved_residual * std::pow(tolerance::rest_share * metric.floor, 2);
  };
  if (!agree(state.energy, described.energy) || !agree(state.dissipation, described.dissipation))
    return false;
  const bool names_fix_basis = model.flow() == nullptr || model.flow()->spec.kind().names_fix_basis;
  if (!state.stability || !names_fix_basis || point.size() > bounds::dense_unknowns ||
      state.stability->eigenvalues.size() + model.constraints() != kept.size())
    return true;
  std::vector<std::complex<double>> eigenvalues = state.stability->eigenvalues;
  eigenvalues.resize(kept.size(), -1);
  return may_have_eigenvalues(metric.balanced(std::move(here.jacobian)).entries(), kept, eigenvalues,
                              10 * tolerance);
}

void SavedStates::require_solutions() {
  std::set<std::size_t> groups;
  for (std::size_t k = 0; k < result_.solutions.size(); ++k) {
    const Solution& state = result_.solutions[k];
    if (!state.real || !groups.insert(state.group).second) continue;
    budget_.check();
    if (is_solution(state, own_model())) continue;
    if (state.time)
      throw InputError(
          fmt::format("the saved solution {} is an instant of a trajectory: 'triad stability --from' finds a "
                      "steady state near it",
                      k + 1));
    throw InputError(
        fmt::format("the saved solution {} does not solve this problem: give the parameters and the box "
                    "that it was saved with, by --set or in the file",
                    k + 1));
  }
  if (are_same_names(result_.unknowns, own_model().names())) return;
  // They may be of a problem with more symmetry, or one that differs in the modes which they lack.
  result_.completeness = result_.real_completeness = Completeness::unproved;
  result_.complete_within.reset();
  result_.warnings.emplace_back(
      "the saved states lack some modes that this problem has at their truncation, so their list is not "
      "known to be complete for it");
}

NewtonResult SavedStates::start_in(const FloatingModel& model, std::size_t position,
                                   std::vector<std::string>& warnings) {
  const Solution& state = real_solution(result_, position);
  const Embedded guess{model.unknowns_of(state), new_names(result_.unknowns, model.names())};
  const auto added = static_cast<std::size_t>(std::ranges::count(guess.is_new, 1));
  const bool is_cut = model.size() - added < result_.unknowns.size();
  if (!state.time && !is_solution(state, added == 0 && !is_cut ? model : own_model())) {
    warnings.push_back(
        fmt::format("the saved solution {} is of other parameters or equations, so it serves only as a guess",
                    position + 1));
  }
  if (model.size() < result_.unknowns.size()) {
    warnings.push_back(fmt::format("the saved states have {} unknowns, and are cut to the problem's {}",
                                   result_.unknowns.size(), model.size()));
  }
  NewtonResult root = added > 0 ? carry(model, guess, budget_) : NewtonResult();
  if (!root.found()) root = model.converge(guess.point, budget_);
  constexpr double far = 0.05;
  if (const double moved = root.found() ? model.distance(guess.point, root.point) : 0; moved > far) {
    warnings.push_back(
        fmt::format("the state differs from the saved solution {} by {:.0f}%, so it may be another one",
                    position + 1, 100 * moved));
  }
  return root;
}

const Solution& real_solution(const Result& result, std::size_t position) {
  if (position >= result.solutions.size()) {
    throw InputError(
        fmt::format("there is no solution {}: the list has {}", position + 1, result.solutions.size()));
  }
  if (!result.solutions[position].real)
    throw InputError(fmt::format("solution {} is not real, so it cannot be followed", position + 1));
  return result.solutions[position];
}

}  // namespace triad
