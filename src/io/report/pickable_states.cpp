#include <fmt/format.h>

#include <algorithm>

#include "flows/floating/basis.hpp"
#include "io/report/figures.hpp"
#include "io/text/words.hpp"
#include "results/floating.hpp"
#include "results/values.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

/// A page holds so many states as curves, and so many as pictures. Each large one takes long to draw.
constexpr std::size_t most_picked_curves = 240;
constexpr std::size_t most_picked_pictures = 48;
constexpr std::size_t most_picked_unknowns = 400'000;

std::vector<std::string> figures_at(Problem problem, const Bifurcations& diagram, const CurvePoint& point) {
  Solution solution;
  solution.real = true;
  if (!kind_of(problem.flow).has_fields()) {
    std::ranges::transform(point.state, std::back_inserter(solution.values), floating_value);
    return field_figures(Domain(), solution);
  }
  problem.set(diagram.range.name, Rational(point.parameter));
  const FloatingBasis basis(discretise(problem));
  const Discretisation& flow = basis.flow();
  if (flow.space.unknowns.size() != point.state.size()) return {};
  Vector state = point.state;
  if (diagram.is_normalised) state.array() /= Vector(flow.norms()).array();
  describe_fields({flow.spec, basis.fields(state)}, Budget(), solution);
  return field_figures(domain_of(flow.spec), solution);
}

std::string caption_of(const std::string& subject, const Bifurcations& diagram, const CurvePoint& point) {
  std::string caption = fmt::format("{} at {} = {:.6g}: {} {:.5g}", subject, diagram.range.name,
                                    point.parameter, measure_name(diagram), point.measure);
  if (point.period) caption += fmt::format(" at most, period {:.5g}", *point.period);
  if (point.unstable) caption += ", " + counted(*point.unstable, "unstable direction");
  return caption;
}

}  // namespace

std::vector<PickableState> pickable_states(const Problem& problem, const Bifurcations& diagram) {
  const Problem& own = diagram.resized ? *diagram.resized : problem;
  if (own.flow != diagram.flow || diagram.unknowns.empty()) return {};
  std::vector<PickableState> states;
  for (std::size_t k = 0; k < diagram.events.size(); ++k) {
    const std::string subject = fmt::format("Event {} ({})", k + 1, style_of(diagram.events[k].kind).legend);
    for (const CurvePoint& point : diagram.events[k].states)
      states.push_back({&point, caption_of(subject, diagram, point), {}, true});
  }
  std::size_t points = 0;
  for (const Curve& curve : diagram.curves) points += curve.size();

  const bool has_pictures =
      kind_of(own.flow).has_fields() && own.truncation.max.size() + (own.walls ? 1 : 0) != 1;
  const std::size_t most = std::clamp<std::size_t>(
      most_picked_unknowns / diagram.unknowns.size(), 4,
      has_pictures || kind_of(own.flow).is_fluid ? most_picked_pictures : most_picked_curves);
  states.resize(std::min(states.size(), most));
  const std::size_t stride = points / std::max(most - states.size(), most / 2) + 1;
  for (std::size_t k = 0; k < diagram.curves.size() && states.size() < 2 * most; ++k) {
    const Curve& curve = diagram.curves[k];
    const std::string subject =
        fmt::format("Branch {} ({})", k + 1, word(branch_words, label_of(diagram, k).kind));
    for (std::size_t j = curve.size() / 2 % stride; j < curve.size(); j += stride)
      states.push_back({&curve[j], caption_of(subject, diagram, curve[j]), {}});
  }

  for (PickableState& state : states) {
    try {
      if (!state.point->state.empty()) state.figures = figures_at(own, diagram, *state.point);
    } catch (const InputError&) {
      // The problem may not exist at the very end of a curve, and then the point has no picture.
      state.figures.clear();
    }
  }
  std::erase_if(states, [](const PickableState& state) { return state.figures.empty(); });
  return states;
}

}  // namespace triad
