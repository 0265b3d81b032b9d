// States that are taken from a diagram.
#include <fmt/format.h>

#include <algorithm>

#include "branches/cycles/orbit_branches.hpp"
#include "branches/tracing/sampled_branches.hpp"
#include "models/saved_states.hpp"
#include "support/text.hpp"
#include "triad/equations.hpp"

namespace triad {
namespace {

/// The fraction of the shortest decimal that is read as this double, which a user can type again.
Rational as_typed(double value) {
  return parse_number(fmt::format("{}", value)).re();
}

void require_states(const Bifurcations& diagram) {
  if (diagram.unknowns.empty())
    throw InputError("the diagram is of an earlier release, which kept no states: make it again");
}

Problem problem_of(const Problem& problem, const Bifurcations& diagram, const Rational& value) {
  if (diagram.flow != problem.flow)
    throw InputError("the diagram is of another kind of flow than the problem");
  Problem own = restated(problem, {problem.parameter_name(diagram.range.name)});
  own.set(diagram.range.name, value);
  const bool is_resized =
      kind_of(own.flow).has_fields() && !are_same_names(diagram.unknowns, unknown_names(own));
  return is_resized ? at_truncation_of(own, Result{{}, diagram.unknowns}) : own;
}

/// A diagram's family, with models at one value.
class StatePicker {
 public:
  StatePicker(const Problem& problem, const Bifurcations& diagram, Rational value, const Limits& limits)
      : budget_(limits),
        value_(std::move(value)),
        family_(problem_of(problem, diagram, value_), diagram.range, "", budget_, never_write),
        floating_(family_.problem(), budget_),
        model_(family_, floating_, budget_) {
    if (diagram.unknowns != floating_.names() || diagram.is_normalised != family_.free().is_normalised())
      throw InputError("the diagram has other unknowns than the problem");
  }

  /// The state of a point, as it stands.
  [[nodiscard]] BranchState at(const CurvePoint& point) const {
    require_size(point);
    if (point.period)
      static_cast<void>(loop_of(point));
    else
      require_steady(point);
    return described(point.state, point.period);
  }

  [[nodiscard]] BranchState reached_from(const CurvePoint& point) const {
    require_size(point);
    const auto reach = [&](const BranchSystem& system, const Vector& guess) {
      const std::optional<ArcPoint> start = system.curve().start(guess, 1);
      const std::optional<ArcPoint> end =
          start ? system.curve().reach(*start, to_double(value_), system.rules().most_points) : std::nullopt;
      if (!end)
        throw InputError(fmt::format("the branch could not be followed to {} = {:g}", family_.range().name,
                                     to_double(value_)));
      const CurvePoint found = system.describe(family_, end->point, end->parameter());
      return described(found.state, found.period);
    };
    if (!point.period) {
      require_steady(point);
      const SampledBranches system(model_, {}, {});
      return reach(system, system.point_of(point.state, point.parameter));
    }
    const Loop loop = loop_of(point);
    const OrbitBranches system(model_, loop, model_.metric().size(point.state), {});
    return reach(system, system.point_of(loop, point.parameter));
  }

 private:
  [[nodiscard]] static InputError of_another_problem() {
    return InputError(
        "the diagram's states do not solve this problem: give the other parameters and the box that it was "
        "made with, by --set or in the file");
  }

  [[nodiscard]] Loop loop_of(const CurvePoint& point) const {
    std::optional<Loop> loop =
        point.period > 0
            ? OrbitBranches::loop_from(model_, point.state, point.period.value_or(0), point.parameter)
            : std::nullopt;
    // An unstable orbit misses its start by its error, times its multiplier.
    constexpr double widest_miss = 0.02;
    if (!loop || loop->miss > widest_miss) throw of_another_problem();
    return std::move(*loop);
  }

  void require_size(const CurvePoint& point) const {
    if (point.state.size() != floating_.size())
      throw InputError("a state of the diagram does not fit its unknowns");
  }

  void require_steady(const CurvePoint& point) const {
    const Vector state = point.state;
    const Metric& metric = model_.metric();
    const Linearisation here =
        MovingFrame(*model_.rates(point.parameter), model_.rotations(), metric).linearise(state);
    // At an event the Jacobian can vanish, so it is taken beside the state too.
    const Vector sizes = state.cwiseAbs() + metric.floor / 100 * metric.weights.cwiseInverse();
    const Vector terms = here.jacobian.row_sizes(sizes) +
                         model_.rates(point.parameter)->linearise(state + sizes).jacobian.row_sizes(sizes);
    if (!(metric.length(here.values) <= tolerance::same_state * metric.length(terms)))
      throw of_another_problem();
  }

  [[nodiscard]] BranchState described(const Vector& state, std::optional<double> period) const {
    const Vector unknowns = state.cwiseQuotient(family_.free().units({value_}));
    Result result{floating_.domain(), floating_.names()};
    result.method = Method::numerical;
    Solution& solution = result.solutions.emplace_back(period ? floating_.describe_instant(unknowns, 0)
                                                              : floating_.describe(unknowns));
    if (std::optional<std::string> warning =
            period ? std::nullopt : floating_.complete(unknowns, solution, budget_))
      result.warnings.push_back(std::move(*warning));
    return {value_, std::move(result), period};
  }

  Budget budget_;
  Rational value_;
  ParameterFamily family_;
  FloatingModel floating_;
  FamilyModel model_;
};

}  // namespace

BranchState state_at_event(const Problem& problem, const Bifurcations& diagram, std::size_t event,
                           const Limits& limits) {
  require_states(diagram);
  if (event >= diagram.events.size())
    throw InputError(
        fmt::format("there is no event {}: the diagram has {}", event + 1, diagram.events.size()));
  const Event& own = diagram.events[event];

  if (own.states.empty()) throw InputError(fmt::format("event {} has no isolated, finite state", event + 1));
  const Rational value = own.value.exact ? own.value.exact->re() : as_typed(own.states[0].parameter);
  return StatePicker(problem, diagram, value, limits).at(own.states[0]);
}

BranchState state_on_branch(const Problem& problem, const Bifurcations& diagram, std::size_t branch,
                            const Rational& value, const Limits& limits) {
  require_states(diagram);
  if (branch >= diagram.curves.size() || diagram.curves[branch].empty())
    throw InputError(
        fmt::format("there is no branch {}: the diagram has {}", branch + 1, diagram.curves.size()));
  const Curve& curve = diagram.curves[branch];
  double wanted = to_double(value);
  for (const CurvePoint* end : {&curve.front(), &curve.back()}) {
    const double slack = tolerance::resolution * width_of(diagram.range);
    if (std::abs(wanted - end->parameter) <= slack) wanted = end->parameter;
  }
  if (wanted < curve.front().parameter || wanted > curve.back().parameter) {
    throw InputError(fmt::format("branch {} reaches from {} = {:.10g} to {:.10g}, and not to {:.10g}",
                                 branch + 1, diagram.range.name, curve.front().parameter,
                                 curve.back().parameter, wanted));
  }
  // No branch can be followed from an event, so its state serves only for its own value.
  const auto drawback = [&](const CurvePoint& point) {
    const auto is_there = [&](const Event& event) {
      return !event.states.empty() && event.states[0].parameter == point.parameter;
    };
    const bool may_be_singular =
        &point == &curve.front() || &point == &curve.back() || std::ranges::any_of(diagram.events, is_there);
    return std::tuple(point.state.empty(), may_be_singular && point.parameter != wanted,
                      std::abs(point.parameter - wanted));
  };
  const CurvePoint& nearest = *std::ranges::min_element(curve, {}, drawback);
  const StatePicker picker(problem, diagram, value, limits);
  return nearest.parameter == wanted ? picker.at(nearest) : picker.reached_from(nearest);
}

}  // namespace triad
