#include "triad/solve.hpp"

#include <fmt/core.h>

#include "analysis/identity.hpp"
#include "analysis/states.hpp"
#include "support/bounds.hpp"

namespace triad {

void check_options(const SolveOptions& options) {
  if (options.digits < 1 || options.digits > bounds::output_digits) {
    throw InputError(
        fmt::format("the number of digits must be from 1 to the limit of {}", bounds::output_digits));
  }
}

Result solve(const Problem& problem, const SolveOptions& options) {
  check_options(options);
  const Budget budget(options.limits);
  const Formulation formulation = formulate(problem, budget, {}, refuse_if_hopeless);
  std::optional<Checkpoint> checkpoint = open_checkpoint(options, formulation, problem.travelling);
  const Search search{options, budget, checkpoint ? &*checkpoint : nullptr};
  States states = find_states(formulation, problem.travelling, search);
  if (checkpoint) checkpoint->flush();
  if (!states.found.stopped) {
    try {
      return describe(formulation, problem.travelling, states, search);
    } catch (const LimitError& error) {
      states.found.stopped = error;
    }
  }
  states.status = Status::unknown;
  states.found.completeness = Completeness::unproved;
  SolveOptions quick = options;
  quick.digits = std::min(options.digits, SolveOptions().digits);
  throw Stopped(states.found.stopped.value(),
                describe(formulation, problem.travelling, states, {quick, budget}));
}

}  // namespace triad
