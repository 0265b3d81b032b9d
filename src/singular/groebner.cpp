#include "singular/groebner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "algebra/modular.hpp"
#include "algebra/order.hpp"
#include "algebra/polynomial_tools.hpp"

namespace triad {
namespace {

/// Singular factors over Q, so a polynomial over Q(i) goes through its norm, shifted until that is
/// squarefree.
Factorisation gaussian_factors(Polynomial rest, const Budget& budget) {
  const Polynomial x = Polynomial::variable(0);
  const auto common_divisor = [&](const Polynomial& a, const Polynomial& b) {
    return singular_basis({std::vector{a, b}, 1}, {}, budget).members.at(0);
  };
  const Polynomial squarefree = exact_quotient(rest, common_divisor(rest, rest.derivative(0))).value();
  for (long shift = 0;; ++shift) {
    const Polynomial moved = squarefree.substitute(std::vector{x + Gaussian(0, shift)});
    const Polynomial norm = moved * conjugated(moved);
    if (!common_divisor(norm, norm.derivative(0)).is_constant()) continue;
    Factorisation result = singular_factors({std::vector{norm}, 1}, budget);
    for (auto& [factor, multiplicity] : result.factors) {
      factor = common_divisor(squarefree, factor.substitute(std::vector{x - Gaussian(0, shift)}));
      for (multiplicity = 0; std::optional<Polynomial> quotient = exact_quotient(rest, factor);
           ++multiplicity)
        rest = *quotient;
    }
    return result;
  }
}

std::optional<Factorisation> factor_univariate(const PolynomialSystem& ideal, std::uint32_t characteristic,
                                               const Budget& budget) {
  if (ideal.unknowns.size() != 1 || ideal.polynomials.size() != 1 || ideal.polynomials[0].degree_in(0) == 0)
    return std::nullopt;
  if (!ideal.is_real() && !ideal.parameters.empty()) return std::nullopt;
  Factorisation result =
      ideal.is_real()
          ? singular_factors({ideal.polynomials, 1 + ideal.parameters.size(), 0, characteristic}, budget)
          : gaussian_factors(ideal.polynomials[0], budget);
  std::erase_if(result.factors,
                [](const Factorisation::Factor& factor) { return factor.polynomial.degree_in(0) == 0; });
  for (Factorisation::Factor& factor : result.factors) {
    if (characteristic == 0) factor.polynomial = normalised(factor.polynomial, MonomialOrder::grevlex(), 1);
  }
  std::ranges::stable_sort(
      result.factors, {}, [](const Factorisation::Factor& factor) { return factor.polynomial.degree_in(0); });
  return result;
}

}  // namespace

std::vector<Polynomial> basis_members(const Generators& generators, const GroebnerOptions& options,
                                      const Budget& budget) {
  if (!is_reference(options.algorithm)) {
    return singular_basis(generators, {options.algorithm, options.order, true, budget.jobs()}, budget)
        .members;
  }
  if (generators.parameters > 0) {
    throw InputError(
        "the reference Buchberger works over Q, Q(i) and prime fields: give the parameters values, or use "
        "std or slimgb");
  }
  std::vector<Polynomial> members(generators.polynomials.begin(), generators.polynomials.end());
  if (generators.characteristic > 0) members = reduce_modulo(members, generators.characteristic);
  // Other orders are far cheaper from a grevlex basis than from the equations.
  members =
      buchberger(members, {options.algorithm, MonomialOrder::grevlex(), generators.characteristic}, budget);
  if (options.order == MonomialOrder::grevlex()) return members;
  return buchberger(members, {options.algorithm, options.order, generators.characteristic}, budget);
}

PolynomialSystem groebner_basis(const PolynomialSystem& system, const GroebnerOptions& options) {
  require_well_formed(system);
  const std::size_t unknowns = system.unknowns.size();
  if (unknowns == 0) throw InputError("the system has no unknowns");
  PolynomialSystem basis{
      system.unknowns,
      basis_members({system.polynomials, unknowns, system.parameters.size(), options.characteristic}, options,
                    Budget(options.limits)),
      system.parameters, options.characteristic};
  for (Polynomial& member : basis.polynomials) {
    if (options.characteristic == 0) member = normalised(member, options.order, unknowns);
  }
  sort_basis(basis.polynomials, options.order, unknowns);
  return basis;
}

Elimination eliminate(const PolynomialSystem& system, const std::vector<std::string>& keep,
                      const GroebnerOptions& options) {
  require_well_formed(system);
  const Budget budget(options.limits);
  const std::size_t unknowns = system.unknowns.size();
  if (keep.empty()) throw InputError("name at least one unknown to keep");
  std::vector<std::size_t> kept;
  for (const std::string& name : keep) {
    if (std::ranges::count(keep, name) > 1) throw InputError(fmt::format("'{}' is kept twice", name));
    kept.push_back(system.index_of(name));
  }
  // The eliminated unknowns come first, last to first: short waves are the cheapest to eliminate.
  const std::size_t eliminated = unknowns - kept.size();
  std::vector<std::size_t> numbers(unknowns + system.parameters.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  for (std::size_t j = 0, place = eliminated; j < unknowns; ++j) {
    const auto position = std::ranges::find(kept, j);
    numbers[j] =
        position == kept.end() ? --place : eliminated + static_cast<std::size_t>(position - kept.begin());
  }
  PolynomialSystem ordered = system;
  for (Polynomial& polynomial : ordered.polynomials) polynomial = renumber(polynomial, numbers);
  GroebnerOptions block = options;
  block.order = MonomialOrder::eliminating(eliminated);

  Elimination result{{keep, {}, system.parameters, options.characteristic}, std::nullopt};
  for (std::size_t j = eliminated; j < numbers.size(); ++j) numbers[j] = j - eliminated;
  for (const Polynomial& member : groebner_basis(ordered, block).polynomials) {
    const auto is_kept = [&](const Term& term) {
      return leading_variables(term.monomial, eliminated) == Monomial();
    };
    if (std::ranges::all_of(member.terms(), is_kept))
      result.ideal.polynomials.push_back(renumber(member, numbers));
  }
  result.factorisation = factor_univariate(result.ideal, options.characteristic, budget);
  return result;
}

}  // namespace triad
