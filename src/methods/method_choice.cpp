#include "methods/method_choice.hpp"

#include <fmt/format.h>

#include "methods/real_proof.hpp"
#include "nonlinear/tolerances.hpp"
#include "proof/statement.hpp"
#include "roots/routes/routes.hpp"
#include "roots/tracking/start_system.hpp"
#include "search/search.hpp"
#include "states/bounded_list.hpp"
#include "support/bounds.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

/// A first look for real states, before anything dearer. It takes a fraction of a second.
constexpr std::size_t first_starts = 150;
constexpr std::size_t most_unknowns_for_a_first_look = 100;

/// What `auto` spends on a proof unasked. The likely times are those of one core.
struct ProofAllowance {
  Seconds likely;
  /// After which it gives up.
  std::optional<Seconds> most;
};
constexpr ProofAllowance cheap_proof{Seconds(20), Seconds(3.5)};
/// A state that is alone is often so by a wide margin, and then the proof is done in its first step.
constexpr ProofAllowance proof_of_one_state{Seconds(40), Seconds(1.5)};
/// Some kinds of flow declare that a proof is worth a wait.
constexpr ProofAllowance awaited_proof{Seconds(60), std::nullopt};
/// Options such as a bound ask for more than the states.
constexpr ProofAllowance requested_proof{Seconds(600), std::nullopt};

bool is_linear(const Formulation& formulation) {
  return formulation.has_real_unknowns() &&
         std::ranges::all_of(formulation.system.polynomials,
                             [](const Polynomial& equation) { return equation.degree() <= 1; });
}

States no_states() {
  States states;
  states.found.method = Method::real;
  return states;
}

/// Whether the count gave up, and left the problem to other methods.
bool was_too_large(const States& states) {
  return states.found.stopped && states.found.stopped->limit() == Limit::size;
}

class MethodChoice {
 public:
  MethodChoice(const Formulation& formulation, bool travelling, const Search& search, Experience& experience)
      : formulation_(formulation),
        search_(search),
        options_(search.options),
        experience_(experience),
        bounded_(BoundedList::of(formulation, options_)),
        drifts_(may_drift(formulation, travelling)),
        can_search_(!obstacle_to_search(formulation)) {}

  States run(const std::function<States()>& count) {
    if (options_.method == Method::real && !options_.certificate && !drifts_ && is_linear(formulation_)) {
      states_ = to_states(
          find_roots(equations_of(formulation_), search_));  // Linear algebra proves more, at any size.
    } else if (options_.method == Method::automatic && !options_.certificate) {
      choose(count);
    } else {
      do_as_asked(count);
    }
    if (states_.found.method >= Method::real && options_.all) {
      warn(fmt::format("--method {} seeks no complex solutions, so --all adds none",
                       states_.found.method == Method::real ? "real" : "search"));
    }
    if (options_.starts && !states_.search && !states_.found.stopped)
      warn("no search was needed, so --starts had no effect");
    add_laminar_state();
    if (states_.found.stopped) states_.status = Status::unknown;
    if (bounded_) bounded_->restrict(states_);
    return std::move(states_);
  }

 private:
  void warn(std::string warning) { states_.found.warnings.push_back(std::move(warning)); }
  [[nodiscard]] std::size_t unknowns() const { return formulation_.system.unknowns.size(); }
  [[nodiscard]] std::optional<Bound> bound() const {
    return bounded_ ? std::optional(bounded_->bound()) : std::nullopt;
  }

  void do_as_asked(const std::function<States()>& count) {
    std::optional<RealProof> proof;
    if (options_.method == Method::real || options_.certificate) {
      const RealProof& made = proof.emplace(formulation_, bound());
      if (!made.fits(search_.budget)) throw LimitError(Limit::size, made.advice(search_.budget));
    }
    if (options_.method == Method::search) {
      if (const std::optional<std::string> obstacle = obstacle_to_search(formulation_))
        throw InputError(*obstacle);
      states_ = search_states(formulation_, options_.starts, search_);
    } else {
      states_ = options_.method == Method::real ? no_states() : count();
    }
    if (!proof) return;
    if (was_too_large(states_)) states_ = no_states();
    if (!states_.found.stopped) proof->add_to(states_, drifts_, search_);
  }

  void choose(const std::function<States()>& count) {
    const Equations equations = equations_of(formulation_);
    if (formulation_.is_written() && prefers_search(equations, options_)) first_look();
    states_ = experience_.count_failed && can_search_ ? too_large() : count();
    if (states_.found.stopped && !was_too_large(states_)) return keep_known_states();
    if (was_too_large(states_)) set_aside(std::exchange(states_.found.roots, {}));
    const bool is_infinite = states_.status == Status::infinite;
    const bool lacks_count = states_.found.completeness == Completeness::unproved;
    experience_.count_failed = lacks_count && seeks_cheap_grade(equations, options_) &&
                               (was_too_large(states_) || bezout_number(equations) > easily_counted_paths);
    if (is_infinite) list_isolated_states();
    if (!is_infinite && !lacks_count && (!bounded_ || states_.found.completeness == Completeness::proved))
      return;
    try_proof();
    const std::optional<Bound>& covered = states_.real.complete_within;
    const bool is_complete =
        states_.real.complete || (covered && bounded_ && covered->level >= bounded_->bound().level);
    if (lacks_count && !is_infinite && !is_complete) {
      search_further(equations);
      keep_known_states();
    }
    if (is_infinite) grade_isolated_states();
    if (advice_ && !states_.found.stopped) warn(*advice_);
  }

  [[nodiscard]] States too_large() const {
    States states;
    states.found.stopped = too_many_paths(unknowns(), Integer(1) << unknowns());
    return states;
  }

  /// Null if there can be none.
  const States* first_look() {
    if (!can_search_ || unknowns() > most_unknowns_for_a_first_look) return nullptr;
    if (!first_look_) first_look_ = search_states(formulation_, first_starts, {options_, search_.budget});
    return &*first_look_;
  }

  void set_aside(const std::vector<Root>& roots) { add_missing_roots(roots, unknowns(), known_); }

  /// Adds the states that the first look found, and the attempts that were given up.
  void keep_known_states() {
    if (first_look_ && first_look_->has_families()) {
      if (states_.found.roots.size() >= first_look_->found.roots.size() && states_.has_families()) return;
      first_look_->found.stopped = states_.found.stopped;
      states_ = *first_look_;
    }
    if (states_.has_families()) return;
    if (first_look_) add_missing_roots(first_look_->found.roots, unknowns(), states_);
    add_missing_roots(known_.found.roots, unknowns(), states_);
  }

  /// Beside a set of complex solutions.
  void list_isolated_states() {
    const States* found = first_look();
    if (found == nullptr || found->has_singular_points) return;
    states_.found.roots = found->found.roots;
    states_.slices = found->slices;
    states_.found.stopped = found->found.stopped;
  }

  /// The grade of the set's dimension must not pass for that of the list.
  void grade_isolated_states() {
    if (states_.real.complete) {
      states_.found.method = Method::real;
    } else if (!states_.found.roots.empty() || states_.real.complete_within) {
      states_.found.method = Method::search;
      states_.found.completeness = Completeness::unproved;
    }
  }

  [[nodiscard]] ProofAllowance allowance(const States* seen) const {
    if (bounded_ || options_.all || options_.count_time) return requested_proof;
    // The published low-order models of flows between walls are worth minutes.
    if (formulation_.flow && formulation_.flow->spec.has_walls() &&
        !formulation_.flow->spec.periodic_axes.empty() && states_.status != Status::infinite)
      return awaited_proof;
    return seen != nullptr && seen->found.roots.size() <= 1 ? proof_of_one_state : cheap_proof;
  }

  void try_proof() {
    if (drifts_ || states_.has_families() || unknowns() >= sos::unprovable_unknowns ||
        !formulation_.is_written() || obstacle_to_proof(formulation_))
      return;
    const RealProof proof(formulation_, bound());
    if (!proof.fits(search_.budget)) return;
    const States* seen = first_look();
    // A proof can list no families, and no curve of real states.
    if (seen != nullptr &&
        (seen->has_families() || (seen->has_singular_points && states_.status == Status::infinite)))
      return;
    advice_ = proof.advice(search_.budget);
    const ProofAllowance allowed = allowance(seen);
    constexpr std::size_t most_failed_proofs = 2;
    if (proof.likely_time() > std::max(allowed.likely, cheap_proof.likely) ||
        experience_.failed_proofs >= most_failed_proofs)
      return;
    const bool is_slow = proof.likely_time() > cheap_proof.likely && !allowed.most;
    if (seen != nullptr && search_.preview && (is_slow || Clock::now() - start_ > Seconds(1)))
      search_.preview(seen->found.roots);
    const std::optional<Seconds> most =
        allowed.most && proof.likely_time() <= cheap_proof.likely ? cheap_proof.most : allowed.most;
    const Budget budget = most ? search_.budget.within(*most) : search_.budget;
    States proved = was_too_large(states_) ? no_states() : states_;
    proof.add_to(proved, false, {options_, budget, search_.checkpoint});
    const std::optional<LimitError>& stopped = proved.found.stopped;
    const bool gave_up = stopped && stopped->limit() == Limit::time && !search_.budget.is_over();
    if (!gave_up) advice_.reset();
    if (gave_up || (!stopped && most && !proved.real.open.empty())) {
      ++experience_.failed_proofs;
      return set_aside(proved.found.roots);
    }
    states_ = std::move(proved);
    if (states_.found.stopped) keep_known_states();
  }

  /// Without a count or a proof, the list is as long as a search can make it.
  void search_further(const Equations& equations) {
    if (!can_search_ || (states_.found.stopped && !was_too_large(states_)) || states_.has_families()) return;
    if (options_.all && !was_too_large(states_)) return;
    States searched = search_states(formulation_, options_.starts, search_);
    if (searched.found.stopped) searched.found.completeness = Completeness::unproved;
    if (was_too_large(states_) || searched.has_families()) {
      states_ = std::move(searched);
      if (!advice_ && formulation_.is_written()) advice_ = counting_advice(equations);
    } else {
      add_missing_roots(searched.found.roots, unknowns(), states_);
      states_.found.stopped = searched.found.stopped;
    }
  }

  [[nodiscard]] std::optional<std::string> counting_advice(const Equations& equations) const {
    constexpr double seconds_per_path_and_term = 4e-7;
    const Integer paths = bezout_number(equations);
    if (announce_size(equations, search_.budget.quiet())) return std::nullopt;
    if (states_.has_families())
      return "--method counted tries to count the families, which can take minutes or more; a [[symmetry]] "
             "that fixes their phase is far cheaper";
    double terms = 0;
    for (const Polynomial& equation : equations.polynomials)
      terms += static_cast<double>(equation.terms().size());
    return fmt::format(
        "--method counted tracks all {} paths, in about {}, and then tries to count the roots",
        paths.get_str(),
        rough_duration(paths.get_d() * terms * seconds_per_path_and_term / search_.budget.jobs()));
  }

  /// Whatever a method or a limit left undone, a flow's list has the state that is reached from rest.
  void add_laminar_state() {
    constexpr std::size_t most_unknowns_after_a_stop = 400;
    RootSet& found = states_.found;
    if (!formulation_.flow || found.completeness != Completeness::unproved || states_.real.complete ||
        states_.status == Status::infinite || std::ranges::any_of(found.roots, &Root::real) || !can_search_ ||
        unknowns() > most_unknowns_after_a_stop)
      return;
    States rest = search_states(formulation_, 1, {SolveOptions(), search_.budget.unlimited()});
    if (rest.found.roots.empty() || !rest.slices.empty()) return;
    for (Root& root : rest.found.roots) {
      root.hits = states_.search ? 1 : 0;
      found.roots.push_back(std::move(root));
    }
    std::ranges::move(rest.found.warnings, std::back_inserter(found.warnings));
    if (!found.hints_at_curves) states_.status = Status::finite;
  }

  const Formulation& formulation_;
  const Search& search_;
  const SolveOptions& options_;
  Experience& experience_;
  std::optional<BoundedList> bounded_;
  bool drifts_;
  bool can_search_;
  Clock::time_point start_ = Clock::now();
  std::optional<States> first_look_;
  /// Real roots from attempts that were given up.
  States known_;
  /// The option that would buy a stronger grade.
  std::optional<std::string> advice_;
  States states_;
};

}  // namespace

States states_by_method(const Formulation& formulation, bool travelling, const Search& search,
                        const std::function<States()>& count, Experience& experience) {
  return MethodChoice(formulation, travelling, search, experience).run(count);
}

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
  const auto is_length = [](double value) { return value > 0 && value < 1; };
  const ContinuationOptions& steps = options.continuation;
  if (!is_length(options.newton.tolerance) || !is_length(steps.tolerance))
    throw InputError("a tolerance is a share of the state, so it must lie between 0 and 1");
  if (!is_length(steps.min_step.value_or(0.5)) || !is_length(steps.max_step.value_or(0.5)) ||
      steps.min_step.value_or(tolerance::shortest_sampled_arc) >
          steps.max_step.value_or(tolerance::longest_arc) / 10)
    throw InputError(
        "steps along a branch must lie between 0 and 1, and the longest be ten times the shortest or more");
  if (options.newton.max_steps == 0 || steps.max_points == 0)
    throw InputError("the most steps or points must be at least 1");
  if (options.starts == 0) throw InputError("a search needs at least one start");
  if (options.max_dissipation && options.max_norm)
    throw InputError("give a bound on the dissipation or on the norm, not both");
  if (options.max_dissipation.value_or(0) < 0 || options.max_norm.value_or(0) < 0)
    throw InputError("a bound on the dissipation or the norm cannot be negative");
}

}  // namespace triad
