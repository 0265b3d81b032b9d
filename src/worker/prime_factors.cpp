#include "worker/prime_factors.hpp"

#include "triad/error.hpp"

// clang-format off
#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/nmod_mpoly.h>
#include <flint/nmod_mpoly_factor.h>
// clang-format on

namespace triad::kernel {
namespace {

Polynomial from_flint(const nmod_mpoly_struct* polynomial, std::size_t variables,
                      const nmod_mpoly_ctx_struct* context) {
  std::vector<Term> terms;
  std::vector<ulong> exponents(variables);
  for (slong k = 0; k < nmod_mpoly_length(polynomial, context); ++k) {
    nmod_mpoly_get_term_exp_ui(exponents.data(), polynomial, k, context);
    Monomial monomial;
    for (std::size_t j = 0; j < variables; ++j) {
      if (exponents[j] > 0) monomial = monomial * Monomial::of(j, static_cast<std::uint32_t>(exponents[j]));
    }
    terms.push_back({monomial, Rational(nmod_mpoly_get_term_coeff_ui(polynomial, k, context))});
  }
  return Polynomial(std::move(terms));
}

}  // namespace

// As in the kernel, nothing is freed: the process ends with the call.
std::vector<Polynomial> prime_field_factors(const Ideal& source) {
  nmod_mpoly_ctx_t context;
  nmod_mpoly_ctx_init(context, static_cast<slong>(source.variables), ORD_DEGREVLEX, source.characteristic);
  nmod_mpoly_t whole;
  nmod_mpoly_init(whole, context);
  for (const auto& [monomial, coefficient] : source.generators.at(0).terms()) {
    std::vector<ulong> exponents(source.variables);
    for (const auto [variable, exponent] : monomial.powers()) exponents.at(variable) = exponent;
    nmod_mpoly_push_term_ui_ui(whole, coefficient.re().get_num().get_ui(), exponents.data(), context);
  }
  nmod_mpoly_sort_terms(whole, context);
  nmod_mpoly_factor_t found;
  nmod_mpoly_factor_init(found, context);
  if (nmod_mpoly_factor(found, whole, context) == 0)
    throw BackendError("FLINT could not factor a polynomial");
  std::vector<Polynomial> result;
  for (slong k = 0; k < found->num; ++k)
    result.insert(result.end(), fmpz_get_ui(found->exp + k),
                  from_flint(found->poly + k, source.variables, context));
  return result;
}

}  // namespace triad::kernel
