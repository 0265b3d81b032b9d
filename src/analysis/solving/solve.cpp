#include "triad/solve.hpp"

#include <fmt/format.h>

#include "analysis/real/bounded_list.hpp"
#include "analysis/real/real_states.hpp"
#include "analysis/solving/identity.hpp"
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

}  // namespace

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
  const bool may_search =
      (options.method == Method::automatic || options.method == Method::search) && !options.certificate;
  const Formulation formulation =
      formulate(problem, budget, {},
                may_search                                              ? skip_if_hopeless
                : options.method == Method::real || options.certificate ? refuse_if_unprovable
                                                                        : refuse_if_hopeless);
  std::optional<Checkpoint> checkpoint = open_checkpoint(options, formulation, problem.travelling);
  Search search{options, budget, checkpoint ? &*checkpoint : nullptr};
  if (options.preview) {
    search.preview = [&](std::vector<Root> roots) {
      show_preview(formulation, problem.travelling, std::move(roots), search);
    };
  }
  States states = with_real_list(formulation, problem.travelling, search,
                                 [&] { return find_states(formulation, problem.travelling, search); });
  if (checkpoint) checkpoint->flush();
  if (options.certificate && !states.real.certificate.empty())
    write_file(*options.certificate, states.real.certificate);
  if (!states.found.stopped) {
    try {
      return describe(formulation, problem.travelling, states, search);
    } catch (const LimitError& error) {
      states.found.stopped = error;
    }
  }
  states.status = Status::unknown;
  states.found.completeness = Completeness::unproved;
  budget.report({"describing the solutions so far", 0, 1, {}});
  SolveOptions quick = options;
  quick.digits = std::min(options.digits, SolveOptions().digits);
  throw Stopped(states.found.stopped.value(),
                describe(formulation, problem.travelling, states, {quick, budget}));
}

}  // namespace triad
