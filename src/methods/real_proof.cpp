#include "methods/real_proof.hpp"

#include <fmt/format.h>

#include "proof/certificate.hpp"
#include "proof/statement.hpp"
#include "search/search.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

std::string cost_text(const sos::Cost& cost, const Budget& budget) {
  return fmt::format("about {} and {:.1f} GB", rough_duration(cost.total_time(budget).count()),
                     std::max(cost.region_bytes() / 1e9, 0.1));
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

void refuse_size(std::size_t unknowns) {
  if (unknowns >= unprovable_unknowns)
    throw LimitError(Limit::size, size_text(unknowns, sos::least_cost(unknowns)));
}

sos::Statement checked_statement(const Formulation& formulation, Measure measure) {
  if (const std::optional<std::string> obstacle = obstacle_to_proof(formulation)) throw InputError(*obstacle);
  refuse_size(formulation.system.unknowns.size());
  return statement_of(formulation, measure);
}

}  // namespace

RealProof::RealProof(const Formulation& formulation, const std::optional<Bound>& bound)
    : formulation_(formulation),
      bound_(bound),
      measure_(bound ? bound->measure : usual_measure(formulation)),
      statement_(checked_statement(formulation, measure_)),
      cost_(sos::cost_of(statement_)) {}

std::string RealProof::advice(const Budget& budget) const {
  return fits(budget) ? "--method real can prove the list of real solutions complete, in " +
                            cost_text(cost_, budget) + " if the states are few"
                      : size_text(statement_.unknowns, cost_);
}

void RealProof::add_to(States& states, bool drifts, const Search& search) const {
  constexpr Seconds long_proof{300};
  if (cost_.total_time(search.budget) > long_proof)
    search.budget.notice("this will take long: " + cost_text(cost_, search.budget));
  sos::RealRequest request{bound_ ? std::optional(bound_->level) : std::nullopt, {}, {}, !drifts};
  std::ranges::copy_if(states.found.roots, std::back_inserter(request.known), &Root::real);
  // So many starts cost a small part of the proof.
  const auto starts = static_cast<std::size_t>(cost_.moments * cost_.moments / 4e4) + 60;
  try {
    if (!obstacle_to_search(formulation_)) request.likely = likely_roots(formulation_, starts, search);
  } catch (const LimitError&) {
    // The proof meets the same limit, and says what is left open.
  }
  sos::RealList list = sos::real_route(statement_, equations_of(formulation_), request, search);
  if (list.stopped) states.found.stopped = list.stopped;
  // Otherwise the states say more than this proof can, and it serves only as a certificate.
  const bool informs = !states.has_families() && (states.status == Status::infinite
                                                      ? !search.options.certificate
                                                      : states.found.completeness != Completeness::proved);
  if (informs) merge(list, drifts, states);
  if (!informs && list.complete_to && !list.everywhere) {
    states.found.warnings.push_back(
        fmt::format("the certificate covers only the solutions with {} up to {:.6g}", name_of(measure_),
                    to_double(*list.complete_to)));
  }
  if (search.options.certificate) save(std::move(list), states);
}

void RealProof::merge(const sos::RealList& list, bool drifts, States& states) const {
  add_missing_roots(list.roots, statement_.unknowns, states);
  if (drifts) {
    states.found.warnings.emplace_back(
        "--method real lists only steady states, and proves nothing while 'travelling' is set: remove it, "
        "or use --method auto");
  } else {
    claim(list, states);
  }
  if (list.complete_to && states.status == Status::unknown) states.status = Status::finite;
}

void RealProof::claim(const sos::RealList& list, States& states) const {
  std::vector<std::string>& warnings = states.found.warnings;
  states.real.complete = list.everywhere;
  if (list.everywhere) {
    states.real.complete_within = bound_;
  } else if (list.complete_to) {
    states.real.complete_within = Bound{measure_, *list.complete_to};
  }
  for (const sos::Gap& gap : list.gaps) {
    states.real.open.push_back({measure_, to_double(gap.shell.bottom.value_or(0)), to_double(gap.shell.top)});
    warnings.push_back(gap_text(gap, measure_, formulation_));
  }
  if (list.gaps.empty() && !list.stopped && !list.complete_to) {
    warnings.emplace_back("no proof of the real list was found: the problem's scales may be beyond doubles");
  } else if (list.unexamined_above && !bound_) {
    warnings.push_back(fmt::format(
        "no bound on all real solutions was proved, so {0} {1} {2:.6g}; --max-{1} sets another bound",
        list.gaps.empty() && list.complete_to ? "the list is complete only up to"
                                              : "any number of them may be missing beyond",
        name_of(measure_),
        to_double(list.gaps.empty() ? list.complete_to.value_or(*list.unexamined_above)
                                    : *list.unexamined_above)));
  }
}

void RealProof::save(sos::RealList list, States& states) const {
  if (!list.complete_to) {
    states.found.warnings.emplace_back("nothing was proved, so no certificate was written");
    return;
  }
  states.real.certificate =
      sos::write_certificate({fingerprint_of(statement_), name_of(measure_), *list.complete_to,
                              list.everywhere, list.enclosed, std::move(list.proof)});
}

bool refuse_if_unprovable(const Discretisation& flow) {
  if (is_hopeless(flow)) refuse_size(flow.space.unknowns.size());
  return true;
}

}  // namespace triad
