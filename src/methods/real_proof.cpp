#include "methods/real_proof.hpp"

#include <fmt/format.h>

#include "proof/certificate.hpp"
#include "proof/squares/checker.hpp"
#include "proof/statement.hpp"
#include "roots/real/restating.hpp"
#include "search/search.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

std::string cost_text(const sos::Cost& cost, const Budget& budget) {
  return fmt::format("about {} and {:.1f} GB", rough_duration(cost.total_time(budget).count()),
                     std::max(cost.region_bytes() / 1e9, 0.1));
}

std::string size_text(const std::string& reason) {
  return reason +
         ". Shrink the truncation or add a [[symmetry]], or use --method search, which proves no list "
         "complete";
}

std::string too_many_text(std::size_t unknowns, std::string_view beside) {
  return size_text(
      fmt::format("a proof of the real list takes fewer than {} unknowns, and this problem has {}{}",
                  sos::unprovable_unknowns, unknowns, beside));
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
  if (unknowns >= sos::unprovable_unknowns) throw LimitError(Limit::size, too_many_text(unknowns, ""));
}

std::optional<sos::Cost> cost_with_names(const sos::Statement& statement) {
  const std::optional<sos::Restatement> named = sos::with_named_products(statement, sos::unprovable_unknowns);
  if (!named) return std::nullopt;
  return sos::cost_of(sos::Restated(statement, named->names.empty() ? std::nullopt : named).statement());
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
      cost_(cost_with_names(statement_)) {}

std::string RealProof::advice(const Budget& budget) const {
  if (!cost_)
    return too_many_text(statement_.unknowns,
                         ", with too many more to name its products of degree 3 or higher");
  if (fits(budget))
    return fmt::format(
        "--method real can prove the list of real solutions complete, in {} if the states are few",
        cost_text(*cost_, budget));
  return size_text(
      fmt::format("a proof of the real list in {} unknowns needs {:.3g} GB or more for its matrices, which "
                  "is more than there is",
                  statement_.unknowns, cost_->region_bytes() / 1e9));
}

void RealProof::add_to(States& states, bool drifts, const Search& search) const {
  constexpr Seconds long_proof{300};
  if (cost().total_time(search.budget) > long_proof)
    search.budget.notice("this will take long: " + cost_text(cost(), search.budget));
  sos::RealRequest request{bound_ ? std::optional(bound_->level) : std::nullopt, {}, !drifts};
  for (const Root& root : states.found.roots) {
    if (root.real) request.likely.push_back(sos::approximation_of(root, statement_.unknowns));
  }
  // So many starts cost a small part of the proof.
  const double moments = cost().moments;
  const auto starts =
      static_cast<std::size_t>(std::min(moments * moments / 4e4, 5 * std::sqrt(moments))) + 60;
  try {
    if (!obstacle_to_search(formulation_))
      std::ranges::move(likely_roots(formulation_, starts, search), std::back_inserter(request.likely));
  } catch (const LimitError&) {
    // The proof meets the same limit, and says what is left open.
  }
  sos::RealList list = sos::real_route(statement_, equations_of(formulation_), std::move(request), search);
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

/// Takes back the claim unless the states are, one for one, the roots that the checker enclosed.
void RealProof::match(sos::RealList& list, const States& states) const {
  if (!list.complete_to) return;
  std::vector<Box> listed;
  for (const Root& root : states.found.roots) {
    if (root.real)
      listed.emplace_back(to_box(root.enclose(sos::checking_bits), sos::checking_bits))
          .resize(statement_.unknowns);
  }
  if (sos::is_list_of(
          statement_, list.boxes, listed,
          list.everywhere ? std::nullopt : std::optional(sos::Reach{*list.complete_to, list.covered})))
    return;
  list.complete_to.reset();
  list.everywhere = false;
}

void RealProof::merge(sos::RealList& list, bool drifts, States& states) const {
  add_missing_roots(list.roots, statement_.unknowns, states);
  if (drifts) {
    states.found.warnings.emplace_back(
        "--method real lists only steady states, and proves nothing while 'travelling' is set: remove it, "
        "or use --method auto");
  } else {
    match(list, states);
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
  states.real.certificate = sos::write_certificate(
      {fingerprint_of(statement_), name_of(measure_), *list.complete_to, list.everywhere,
       sos::most_within(statement_, list.boxes, *list.complete_to), std::move(list.proof)});
}

bool refuse_if_unprovable(const Discretisation& flow) {
  if (is_hopeless(flow)) refuse_size(flow.space.unknowns.size());
  return true;
}

}  // namespace triad
