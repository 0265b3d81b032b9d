#include "roots/real/real_route.hpp"

#include "linear/lapack.hpp"
#include "roots/real/cost.hpp"
#include "roots/real/prover.hpp"
#include "roots/real/restating.hpp"

namespace triad::sos {
namespace {

/// Up to this, the measure that was asked for is as good a guide as the coefficients.
constexpr double fair_imbalance = 16;

bool is_better(const RealList& a, const RealList& b) {
  return std::tuple(a.everywhere, a.complete_to, a.gaps.empty()) >
         std::tuple(b.everywhere, b.complete_to, b.gaps.empty());
}

bool might_be_bettered(const RealList& list, const RealRequest& request) {
  if (list.everywhere || list.stopped || !request.wants_proof) return false;
  return !list.complete_to ||
         std::ranges::any_of(list.gaps, [](const Gap& gap) { return gap.cause == Gap::Cause::resistant; });
}

}  // namespace

std::vector<double> approximation_of(const Root& root, std::size_t unknowns) {
  constexpr Precision precision = 64;
  std::vector<double> point;
  for (const Ball& value : to_box(root.enclose(precision), precision))
    point.push_back(value.approximation().real());
  point.resize(unknowns);
  return point;
}

RealList real_route(const Statement& statement, const Equations& equations, RealRequest request,
                    const Search& search) {
  const lapack::OwnThreads own_threads;
  std::optional<Restatement> balanced = with_named_products(statement, unprovable_unknowns);
  if (!balanced) return {};
  balance_units(statement, request.likely, *balanced);
  if (!balanced->names.empty()) return prove_list(statement, balanced, equations, request, search);
  const double imbalance = imbalance_of(statement, balanced->units);
  // The unknowns of a flow come with their weights, which its coefficients seldom improve.
  std::array<std::optional<Restatement>, 2> forms{std::nullopt, std::move(balanced)};
  if (imbalance > fair_imbalance && equations.norms.empty()) std::swap(forms[0], forms[1]);
  RealList first = prove_list(statement, forms[0], equations, request, search);
  if (imbalance <= fair_imbalance || !might_be_bettered(first, request) || cost_of(statement).is_first_order)
    return first;
  for (const Root& root : first.roots) request.likely.push_back(approximation_of(root, statement.unknowns));
  RealList second = prove_list(statement, forms[1], equations, request, search);
  if (is_better(second, first)) return second;
  if (second.roots.size() > first.roots.size()) first.roots = std::move(second.roots);
  first.stopped = second.stopped;
  return first;
}

}  // namespace triad::sos
