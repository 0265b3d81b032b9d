// The paper's model problem, u'' + u^2 = f.

#include "flows/force.hpp"

namespace triad {
namespace {

void describe_model(const Problem& problem, Evaluator& evaluator, FlowSpec& spec) {
  spec.fields = {{"u"}};
  static_cast<void>(resolve_force(problem, {}, evaluator, spec));
  const Jet u;
  spec.equations = {{{{1, {u}}}, {{spec.denominator, {u.along(1, 2)}}, {spec.denominator, {u, u}}}}};
  spec.has_time = false;
  spec.force_sign = -1;
}

std::vector<Element> model_elements(const FlowSpec& /*spec*/, Profiles& /*profiles*/, const Mode& wave) {
  const Shape scalar{Factor{0, 1}};
  return {{wave, "u", scalar, scalar}};
}

}  // namespace

FlowKind model_kind() {
  return {.word = "model",
          .title = "Model problem",
          .keys = {"force", "max", "radius2", "modes", "symmetry"},
          .fewest_dimensions = 1,
          .most_dimensions = 1,
          .has_recurrence = true,
          .describe = describe_model,
          .elements = model_elements};
}

}  // namespace triad
