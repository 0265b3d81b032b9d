#include "analysis/real/real_states.hpp"

#include <fmt/format.h>

#include "analysis/real/bounded_list.hpp"
#include "analysis/real/statement.hpp"
#include "analysis/search/search.hpp"
#include "solve/real/cost.hpp"
#include "solve/real/real_route.hpp"
#include "solve/real/records.hpp"

namespace triad {
namespace {

/// What `auto` spends on a proof unasked.
constexpr Seconds affordable_proof{300};
/// From here on it is not worth even writing the measure.
constexpr std::size_t unprovable_unknowns = 150;

std::string cost_text(const sos::Cost& cost, const Budget& budget) {
  const double minutes = cost.total_time(budget).count() / 60;
  return fmt::format(
      "about {} and {:.1f} GB",
      minutes < 100 ? fmt::format("{:.0f} minutes", minutes) : fmt::format("{:.0f} hours", minutes / 60),
      cost.region_bytes() / 1e9);
}

std::string size_text(std::size_t unknowns, const sos::Cost& cost) {
  return fmt::format(
      "a proof of the real list in {} unknowns needs {:.3g} GB or more for its matrices, which is more than "
      "there is. Shrink the truncation or add a [[symmetry]], or use --method search, which proves no list "
      "complete",
      unknowns, cost.region_bytes() / 1e9);
}

std::string gap_text(const sos::Gap& gap, Measure measure, const Formulation& formulation) {
  const std::string range =
      fmt::format("real solutions may be missing with {} from {:.6g} to {:.6g}", name_of(measure),
                  to_double(gap.shell.bottom.value_or(0)), to_double(gap.shell.top));
  if (gap.cause == sos::Gap::Cause::stopped) return range + ", where the proof was stopped";
  if (gap.cause == sos::Gap::Cause::resistant)
    return range + ", where no proof was found; a fold or a multiple root may be near";
  if (!formulation.is_square())
    return range +
           ": one seems to lie there, but this method certifies it only with as many equations as unknowns; "
           "use --method auto";
  if (formulation.flow && !rotating_pairs(*formulation.flow).empty())
    return range +
           ": a family or a multiple root seems to lie there; --method auto lists families, and a "
           "[[symmetry]] fixes their phase";
  return range + ": a multiple root, close roots or a curve of roots seems to lie there; use --method auto";
}

/// Adds the roots that are not listed yet. Returns whether there were any.
bool add_new_roots(const std::vector<Root>& roots, std::size_t unknowns, States& states) {
  constexpr Precision precision = 512;
  const auto box_of = [&](const Root& root) {
    return to_box(std::span<const Enclosure>(root.enclose(precision)).first(unknowns), precision);
  };
  std::vector<Box> listed;
  for (const Root& root : states.found.roots) {
    if (root.real) listed.push_back(box_of(root));
  }
  const std::size_t before = states.found.roots.size();
  for (const Root& root : roots) {
    const Box box = listed.empty() ? Box() : box_of(root);
    if (std::ranges::none_of(listed, [&](const Box& other) { return boxes_overlap(box, other); }))
      states.found.roots.push_back(root);
  }
  return states.found.roots.size() > before;
}

bool is_isolated(const States& states) {
  return states.status != Status::infinite &&
         std::ranges::all_of(states.slices, [](const auto& slice) { return slice->pivots.empty(); });
}

class RealProof {
 public:
  RealProof(const Formulation& formulation, const std::optional<Bound>& bound, const Search& search)
      : formulation_(formulation),
        bound_(bound),
        measure_(bound ? bound->measure : usual_measure(formulation)),
        statement_(statement_of(formulation, measure_)),
        cost_(sos::cost_of(statement_)),
        search_(search) {}

  [[nodiscard]] bool fits() const { return cost_.regions_at_once(search_.budget) > 0; }
  [[nodiscard]] bool is_affordable() const {
    return fits() && cost_.total_time(search_.budget) <= affordable_proof;
  }
  [[nodiscard]] std::string advice() const {
    return fits() ? "--method real can prove the list of real solutions complete, in " +
                        cost_text(cost_, search_.budget)
                  : size_text(statement_.unknowns, cost_);
  }

  void add_to(States& states, bool drifts) const {
    if (!is_affordable()) search_.budget.notice("this will take long: " + cost_text(cost_, search_.budget));
    sos::RealRequest request{bound_ ? std::optional(bound_->level) : std::nullopt, {}, {}, !drifts};
    std::ranges::copy_if(states.found.roots, std::back_inserter(request.known), &Root::real);
    // So many starts cost a small part of the proof.
    const auto starts = static_cast<std::size_t>(cost_.moments * cost_.moments / 4e4) + 60;
    try {
      if (!obstacle_to_search(formulation_)) request.likely = likely_roots(formulation_, starts, search_);
    } catch (const LimitError&) {
      // The proof meets the same limit, and says what is left open.
    }
    sos::RealList list = sos::real_route(statement_, equations_of(formulation_), request, search_);
    if (list.stopped) states.found.stopped = list.stopped;
    // Otherwise the states say more than this proof can, and it serves only as a certificate.
    const bool informs = is_isolated(states) && states.found.completeness != Completeness::proved;
    if (informs) merge(list, drifts, states);
    if (!informs && list.complete_to && !list.everywhere) {
      states.found.warnings.push_back(
          fmt::format("the certificate covers only the solutions with {} up to {:.6g}", name_of(measure_),
                      to_double(*list.complete_to)));
    }
    if (search_.options.certificate) save(std::move(list), states);
  }

 private:
  void merge(const sos::RealList& list, bool drifts, States& states) const {
    RootSet& found = states.found;
    if (add_new_roots(list.roots, statement_.unknowns, states)) {
      found.completeness = Completeness::unproved;  // A certified root outranks any count.
      found.dimension.reset();
      states.status = Status::finite;
      states.slices.clear();
    }
    if (drifts) {
      found.warnings.emplace_back(
          "--method real lists only steady states, and proves nothing while 'travelling' is set: remove it, "
          "or use --method auto");
    } else {
      claim(list, states);
    }
    if (list.complete_to && states.status == Status::unknown) states.status = Status::finite;
  }

  void claim(const sos::RealList& list, States& states) const {
    std::vector<std::string>& warnings = states.found.warnings;
    states.real.complete = list.everywhere;
    if (list.everywhere) {
      states.real.complete_within = bound_;
    } else if (list.complete_to) {
      states.real.complete_within = Bound{measure_, *list.complete_to};
    }
    for (const sos::Gap& gap : list.gaps) {
      states.real.open.push_back(
          {measure_, to_double(gap.shell.bottom.value_or(0)), to_double(gap.shell.top)});
      warnings.push_back(gap_text(gap, measure_, formulation_));
    }
    if (!list.gaps.empty() || list.stopped || list.everywhere) return;
    if (!list.complete_to) {
      warnings.emplace_back(
          "no proof of the real list was found: the problem's scales may be beyond doubles");
    } else if (!bound_) {
      warnings.push_back(
          fmt::format("no bound on all real solutions was proved, so the list is complete only up to {0} "
                      "{1:.6g}; --max-{0} sets another bound",
                      name_of(measure_), to_double(*list.complete_to)));
    }
  }

  void save(sos::RealList list, States& states) const {
    if (!list.complete_to) {
      states.found.warnings.emplace_back("nothing was proved, so no certificate was written");
      return;
    }
    states.real.certificate =
        sos::write_certificate({fingerprint_of(statement_), name_of(measure_), *list.complete_to,
                                list.everywhere, list.enclosed, std::move(list.proof)});
  }

  const Formulation& formulation_;
  std::optional<Bound> bound_;
  Measure measure_;
  sos::Statement statement_;
  sos::Cost cost_;
  const Search& search_;
};

void refuse_size(std::size_t unknowns) {
  if (unknowns >= unprovable_unknowns)
    throw LimitError(Limit::size, size_text(unknowns, sos::least_cost(unknowns)));
}

/// Prepares the proof, or throws why there can be none.
void insist(const Formulation& formulation, const std::optional<Bound>& bound, const Search& search,
            std::optional<RealProof>& proof) {
  if (const std::optional<std::string> obstacle = obstacle_to_proof(formulation)) throw InputError(*obstacle);
  refuse_size(formulation.system.unknowns.size());
  const RealProof& made = proof.emplace(formulation, bound, search);
  if (!made.fits()) throw LimitError(Limit::size, made.advice());
}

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

States searched_states(const Formulation& formulation, const Search& search) {
  if (const std::optional<std::string> obstacle = obstacle_to_search(formulation))
    throw InputError(*obstacle);
  return search_states(formulation, search.options.starts, search);
}

/// Whatever a method or a limit left undone, a flow's list has the state that is reached from rest.
void add_laminar_state(const Formulation& formulation, const Search& search, States& states) {
  constexpr std::size_t most_unknowns_after_a_stop = 400;
  if (!formulation.flow || states.found.completeness != Completeness::unproved || states.real.complete ||
      states.status == Status::infinite || std::ranges::any_of(states.found.roots, &Root::real) ||
      obstacle_to_search(formulation) || formulation.system.unknowns.size() > most_unknowns_after_a_stop)
    return;
  States rest = search_states(formulation, 1, {SolveOptions(), search.budget.unlimited()});
  if (rest.found.roots.empty() || !rest.slices.empty()) return;
  for (Root& root : rest.found.roots) {
    root.hits = states.search ? 1 : 0;
    states.found.roots.push_back(std::move(root));
  }
  states.found.warnings.insert(states.found.warnings.end(), rest.found.warnings.begin(),
                               rest.found.warnings.end());
  if (!states.found.hints_at_curves) states.status = Status::finite;
}

/// Whether the count gave up before it began.
bool was_too_large(const States& states) {
  return states.found.stopped && states.found.stopped->limit() == Limit::size && states.found.roots.empty();
}

/// Whether a proof could add to what `auto` has found.
bool lacks_proof(const States& states, bool has_bound) {
  if (!is_isolated(states)) return false;
  if (states.found.stopped) return was_too_large(states);
  return states.found.completeness < (has_bound ? Completeness::proved : Completeness::counted);
}

}  // namespace

States with_real_list(const Formulation& formulation, bool travelling, const Search& search,
                      const std::function<States()>& count) {
  const SolveOptions& options = search.options;
  const std::optional<BoundedList> bounded = BoundedList::of(formulation, options);
  const std::optional<Bound> bound = bounded ? std::optional(bounded->bound()) : std::nullopt;
  const bool drifts = may_drift(formulation, travelling);
  std::optional<RealProof> proof;
  States states;
  if (options.method == Method::real && !options.certificate && !drifts && is_linear(formulation)) {
    states =
        to_states(find_roots(equations_of(formulation), search));  // Linear algebra proves more, at any size.
  } else {
    if (options.method == Method::real || options.certificate) insist(formulation, bound, search, proof);
    states = options.method == Method::real     ? no_states()
             : options.method == Method::search ? searched_states(formulation, search)
                                                : count();
  }
  const bool is_open =
      options.method == Method::automatic && !proof && lacks_proof(states, bound.has_value());
  // A proof cannot list families.
  const bool only_search =
      was_too_large(states) && formulation.flow && !rotating_pairs(*formulation.flow).empty();
  const bool offers = is_open && !drifts && !only_search &&
                      formulation.system.unknowns.size() < unprovable_unknowns &&
                      !obstacle_to_proof(formulation);
  std::optional<std::string> advice;
  if (offers && !proof.emplace(formulation, bound, search).is_affordable()) {
    if (proof->fits()) advice = proof->advice();
    proof.reset();
  }
  if (proof && was_too_large(states)) states = no_states();
  if (is_open && was_too_large(states) && !obstacle_to_search(formulation))
    states = searched_states(formulation, search);
  if (advice) states.found.warnings.push_back(*advice);
  if (states.found.method >= Method::real && options.all) {
    states.found.warnings.push_back(fmt::format("--method {} seeks no complex solutions, so --all adds none",
                                                states.found.method == Method::real ? "real" : "search"));
  }
  if (proof && !states.found.stopped) proof->add_to(states, drifts);
  add_laminar_state(formulation, search, states);
  if (states.found.stopped) states.status = Status::unknown;
  if (bounded) bounded->restrict(states);
  return states;
}

bool refuse_if_unprovable(const Discretisation& flow) {
  if (is_hopeless(flow)) refuse_size(flow.space.unknowns.size());
  return true;
}

}  // namespace triad
