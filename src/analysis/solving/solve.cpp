#include "triad/solve.hpp"

#include <fmt/format.h>

#include "analysis/real/bounded_list.hpp"
#include "analysis/real/real_proof.hpp"
#include "analysis/solving/identity.hpp"
#include "analysis/solving/method_choice.hpp"
#include "support/bounds.hpp"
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

Formulation formulate_for(const Problem& problem, const SolveOptions& options, const Budget& budget) {
  const bool proves = options.method == Method::real || options.certificate;
  const bool may_search = options.method == Method::automatic || options.method == Method::search;
  return formulate(problem, budget, {},
                   proves       ? refuse_if_unprovable
                   : may_search ? skip_if_hopeless
                                : refuse_if_hopeless);
}

void check_options(const SolveOptions& options) {
  if (options.digits < 1 || options.digits > bounds::output_digits) {
    throw InputError(
        fmt::format("the number of digits must be from 1 to the limit of {}", bounds::output_digits));
  }
  if (options.starts == 0) throw InputError("a search needs at least one start");
  if (options.max_dissipation && options.max_norm)
    throw InputError("give a bound on the dissipation or on the norm, not both");
  if (options.max_dissipation.value_or(0) < 0 || options.max_norm.value_or(0) < 0)
    throw InputError("a bound on the dissipation or the norm cannot be negative");
}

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
