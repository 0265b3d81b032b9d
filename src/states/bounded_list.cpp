#include "states/bounded_list.hpp"

#include "proof/statement.hpp"

namespace triad {

std::optional<BoundedList> BoundedList::of(const Formulation& formulation, const SolveOptions& options) {
  const std::optional<Rational>& level = options.max_norm ? options.max_norm : options.max_dissipation;
  if (!level) return std::nullopt;
  const Bound bound{options.max_norm ? Measure::norm : Measure::dissipation, *level};
  require_measure(formulation, bound.measure);
  return BoundedList(bound, formulation);
}

BoundedList::BoundedList(Bound bound, const Formulation& formulation)
    : bound_(std::move(bound)), unknowns_(formulation.system.unknowns.size()) {
  if (formulation.flow) decoder_.emplace(*formulation.flow);
}

Enclosure BoundedList::excess_at(const Point& point) const {
  if (decoder_ && bound_.measure == Measure::dissipation)
    return decoder_->dissipation(decoder_->fields(point)) - Gaussian(bound_.level);
  Enclosure excess = decoder_ ? decoder_->energy(decoder_->fields(point)) * Gaussian(2) : Enclosure();
  for (std::size_t j = 0; j < unknowns_ && !decoder_; ++j) excess += point[j] * point[j];
  return excess - Gaussian(bound_.level * bound_.level);
}

std::optional<bool> BoundedList::is_within(const Root& root) const {
  constexpr Precision highest_precision = 8192;
  for (Precision precision = 128; precision <= highest_precision; precision *= 4) {
    const Enclosure excess = excess_at(root.enclose(precision));
    if (excess.is_exactly_zero()) return true;
    const Ball sign = excess.real_part().ball(precision);
    if (!sign.contains_zero()) return arb_is_negative(acb_realref(sign.get())) != 0;
  }
  return std::nullopt;
}

void BoundedList::restrict(States& states) const {
  RootSet& found = states.found;
  RealClaim& claim = states.real;
  claim.listed_within = bound_;
  if (found.completeness == Completeness::proved && states.status != Status::infinite)
    claim.complete_within = bound_;
  std::size_t kept = 0;
  for (std::size_t k = 0; k < found.roots.size(); ++k) {
    const std::optional<bool> within = found.roots[k].real ? is_within(found.roots[k]) : true;
    if (!within)
      found.warnings.emplace_back(
          "a listed solution agrees with the bound to over 2,000 digits, and is taken to lie on it");
    if (!within.value_or(true)) {
      ++claim.left_out.distinct;
      claim.left_out.with_multiplicity += found.roots[k].multiplicity;
      continue;
    }
    if (!states.slices.empty()) std::swap(states.slices[kept], states.slices[k]);
    std::swap(found.roots[kept++], found.roots[k]);
  }
  found.roots.resize(kept);
  states.slices.resize(std::min(states.slices.size(), kept));
  if (claim.left_out.distinct == 0) return;
  found.completeness = Completeness::unproved;
  claim.complete = false;
  // Only complex counts include them.
  if (found.method >= Method::real || states.status == Status::families) claim.left_out = {};
}

}  // namespace triad
