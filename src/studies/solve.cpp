#include "triad/solve.hpp"

#include <fmt/format.h>

#include "methods/method_choice.hpp"
#include "results/describe.hpp"
#include "states/bounded_list.hpp"
#include "states/identity.hpp"
#include "triad/files.hpp"

namespace triad {
namespace {

void show_preview(const Formulation& formulation, bool travelling, std::vector<Root> roots,
                  const Search& search) {
  std::erase_if(roots, [](const Root& root) { return !root.real; });
  if (roots.empty() || !formulation.has_real_unknowns()) return;
  States states;
  states.found.roots = std::move(roots);
  states.found.method = Method::real;
  if (const std::optional<BoundedList> bounded = BoundedList::of(formulation, search.options))
    bounded->restrict(states);
  const SolveOptions quick;
  search.options.preview(describe(formulation, travelling, states, {quick, search.budget}));
}

/// Returns why it could not be written, if it could not.
std::optional<InputError> save_certificate(const States& states, const SolveOptions& options,
                                           const Budget& budget) {
  try {
    if (options.certificate && !states.real.certificate.empty())
      write_file(*options.certificate, states.real.certificate);
  } catch (const InputError& error) {
    if (states.found.stopped) budget.notice(error.what());
    return error;
  }
  return std::nullopt;
}

}  // namespace

Result solve(const Problem& problem, const SolveOptions& options) {
  check_options(options);
  const Budget budget(options.limits);
  if (options.certificate) require_writable(*options.certificate);
  const Formulation formulation = formulate_for(problem, options, budget);
  std::optional<Checkpoint> checkpoint = open_checkpoint(options, formulation, problem.travelling, budget);
  Search search{options, budget, checkpoint ? &*checkpoint : nullptr};
  if (options.preview) {
    search.preview = [&, shown = false](std::vector<Root> roots) mutable {
      if (!std::exchange(shown, true))
        show_preview(formulation, problem.travelling, std::move(roots), search);
    };
  }
  Experience none;
  States states = states_by_method(
      formulation, problem.travelling, search,
      [&] { return find_states(formulation, problem.travelling, search); }, none);
  if (checkpoint) checkpoint->flush();
  std::optional<InputError> failure = save_certificate(states, options, budget);
  if (!failure && checkpoint) failure = checkpoint->failure();
  if (!states.found.stopped) {
    try {
      return delivered(describe(formulation, problem.travelling, states, search), failure);
    } catch (const LimitError& error) {
      states.found.stopped = error;
    }
  }
  states.status = Status::unknown;
  states.found.completeness = Completeness::unproved;
  budget.report({"describing the solutions so far", 0, 1, {}});
  SolveOptions quick = options;
  quick.digits = std::min(options.digits, SolveOptions().digits);
  if (quick.digits < options.digits)
    states.found.warnings.push_back(fmt::format(
        "the run stopped early, so the values have {} digits and not {}", quick.digits, options.digits));
  throw Stopped(states.found.stopped.value(),
                describe(formulation, problem.travelling, states, {quick, budget}));
}

}  // namespace triad
