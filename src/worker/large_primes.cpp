#include "worker/kernel.hpp"

#include <algorithm>
#include <numeric>

#include "algebra/modular.hpp"
#include "algebra/order.hpp"
#include "triad/error.hpp"

// clang-format off
#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/nmod_mpoly.h>
#include <flint/nmod_mpoly_factor.h>
// clang-format on

namespace triad::kernel {
namespace {

/// Polynomials in the unknowns and the parameters. As in the kernel, nothing is freed: the process ends with
/// the call.
class PrimeRing {
 public:
  explicit PrimeRing(const Ideal& source)
      : unknowns_(source.variables), variables_(source.variables + source.parameters) {
    nmod_mpoly_ctx_init(&context_, static_cast<slong>(variables_), ORD_DEGREVLEX, source.characteristic);
  }

  [[nodiscard]] std::vector<Polynomial> factors(const Polynomial& polynomial) const {
    const nmod_mpoly_struct whole = to_flint(polynomial);
    nmod_mpoly_factor_t found;
    nmod_mpoly_factor_init(found, &context_);
    if (nmod_mpoly_factor(found, &whole, &context_) == 0)
      throw BackendError("FLINT could not factor a polynomial");
    std::vector<Polynomial> result;
    for (slong k = 0; k < found->num; ++k)
      result.insert(result.end(), fmpz_get_ui(found->exp + k), from_flint(found->poly[k]));
    return result;
  }

  /// Divided by its factors that have no unknown.
  [[nodiscard]] Polynomial without_content(const Polynomial& polynomial) const {
    nmod_mpoly_struct whole = to_flint(polynomial);
    nmod_mpoly_struct content = to_flint(0);
    std::vector<slong> unknowns(unknowns_);
    std::iota(unknowns.begin(), unknowns.end(), 0);
    if (nmod_mpoly_content_vars(&content, &whole, unknowns.data(), std::ssize(unknowns), &context_) == 0 ||
        nmod_mpoly_divides(&whole, &whole, &content, &context_) == 0)
      throw BackendError("FLINT could not find a common divisor");
    return from_flint(whole);
  }

 private:
  [[nodiscard]] nmod_mpoly_struct to_flint(const Polynomial& polynomial) const {
    nmod_mpoly_struct result{};
    nmod_mpoly_init(&result, &context_);
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      std::vector<ulong> exponents(variables_);
      for (const auto [variable, exponent] : monomial.powers()) exponents.at(variable) = exponent;
      nmod_mpoly_push_term_ui_ui(&result, mpz_fdiv_ui(coefficient.re().get_num_mpz_t(), context_.mod.n),
                                 exponents.data(), &context_);
    }
    nmod_mpoly_sort_terms(&result, &context_);
    nmod_mpoly_combine_like_terms(&result, &context_);  // This drops the multiples of the prime.
    return result;
  }

  [[nodiscard]] Polynomial from_flint(const nmod_mpoly_struct& polynomial) const {
    std::vector<Term> terms;
    std::vector<ulong> exponents(variables_);
    for (slong k = 0; k < nmod_mpoly_length(&polynomial, &context_); ++k) {
      nmod_mpoly_get_term_exp_ui(exponents.data(), &polynomial, k, &context_);
      Monomial monomial;
      for (std::size_t j = 0; j < variables_; ++j)
        monomial = monomial * Monomial::of(j, static_cast<unsigned>(exponents[j]));
      terms.push_back({monomial, Rational(nmod_mpoly_get_term_coeff_ui(&polynomial, k, &context_))});
    }
    return Polynomial(std::move(terms));
  }

  std::size_t unknowns_;
  std::size_t variables_;
  nmod_mpoly_ctx_struct context_{};
};

/// A monomial in the unknowns, times a polynomial in the parameters.
struct GenericTerm {
  Monomial monomial;
  Polynomial coefficient;
};

/// The leading one first.
std::vector<GenericTerm> generic_terms(const Polynomial& polynomial, const MonomialOrder& order,
                                       std::size_t unknowns) {
  std::vector<GenericTerm> terms;
  for (const Term& term : terms_in_order(polynomial, order, unknowns)) {
    const Monomial monomial = leading_variables(term.monomial, unknowns);
    if (terms.empty() || terms.back().monomial != monomial) terms.push_back({monomial, 0});
    terms.back().coefficient += Polynomial::term(term.monomial / monomial, term.coefficient);
  }
  return terms;
}

}  // namespace

std::vector<Polynomial> prime_field_factors(const Ideal& source) {
  return PrimeRing(source).factors(source.generators.at(0));
}

std::vector<Polynomial> generic_basis(std::vector<Polynomial> members, const Ideal& source,
                                      const MonomialOrder& order) {
  const PrimeRing ring(source);
  const auto terms_of = [&](const Polynomial& member) {
    return generic_terms(member, order, source.variables);
  };
  std::ranges::sort(
      members, [&](const Monomial& a, const Monomial& b) { return order.less(a, b); },
      [&](const Polynomial& member) { return terms_of(member)[0].monomial; });
  std::vector<Polynomial> basis;
  std::vector<GenericTerm> leads;
  const auto reducer_of = [&](const GenericTerm& term) {
    return std::ranges::find_if(
        leads, [&](const GenericTerm& lead) { return lead.monomial.divides(term.monomial); });
  };
  const auto is_reducible = [&](const GenericTerm& term) { return reducer_of(term) != leads.end(); };
  for (Polynomial& member : members) {
    if (is_reducible(terms_of(member)[0])) continue;
    while (true) {
      member = ring.without_content(member);
      const std::vector<GenericTerm> terms = terms_of(member);
      const auto term = std::ranges::find_if(terms, is_reducible);
      if (term == terms.end()) break;
      const auto lead = reducer_of(*term);
      member = member * lead->coefficient - basis[static_cast<std::size_t>(lead - leads.begin())] *
                                                Polynomial::term(term->monomial / lead->monomial) *
                                                term->coefficient;
    }
    member = member * (Gaussian(1) / terms_in_order(member, order, source.variables)[0].coefficient);
    basis.push_back(reduce_modulo(std::span(&member, 1), source.characteristic)[0]);
    leads.push_back(terms_of(basis.back())[0]);
  }
  return basis;
}

}  // namespace triad::kernel
