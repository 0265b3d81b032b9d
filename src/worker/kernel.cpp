#include "worker/kernel.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <string>

#include "algebra/monomial_ideal.hpp"
#include "algebra/order.hpp"
#include "triad/error.hpp"

// Singular's headers define macros with everyday names, so they come last, and this file compiles alone.
// clang-format off
#include <Singular/libsingular.h>
#include <Singular/feOpt.h>
#include <kernel/fglm/fglm.h>
#include <kernel/ideals.h>
#include <polys/prCopy.h>
#define TRANSEXT_PRIVATES
#include <polys/ext_fields/transext.h>
// clang-format on

namespace triad::kernel {
namespace {

// libsingular's callback carries no context.
std::string reported_error;

void start_singular() {
  static bool has_started = false;
  if (std::exchange(has_started, true)) return;
  Dl_info library{};
  if (dladdr(reinterpret_cast<void*>(&siInit), &library) == 0)
    throw BackendError("its library cannot be located");
  feSetOptValue(FE_OPT_NO_STDLIB, 1);  // The kernel needs no interpreted code.
  static std::string path = library.dli_fname;
  siInit(path.data());
  WerrorS_callback = [](const char* message) { reported_error += std::string(message) + ' '; };
  om_Opts.OutOfMemoryFunc = exit_out_of_memory;
  watch_gmp_memory();  // siInit has installed its own functions.
  errorreported = 0;
}

/// After an error the kernel goes on and returns partial results, so every call is followed by this.
void require_no_error() {
  if (errorreported != 0) throw BackendError(reported_error);
}

template <class Entry>
Entry* singular_array(std::size_t count) {
  return static_cast<Entry*>(omAlloc0(count * sizeof(Entry)));
}

char** numbered_names(char letter, std::size_t count) {
  char** names = singular_array<char*>(count);
  for (std::size_t j = 0; j < count; ++j) names[j] = omStrDup((letter + std::to_string(j)).c_str());
  return names;
}

bool has_parameters_as_variables(const Ideal& source) {
  return source.parameters > 0 && is_large_prime(source.characteristic);
}

coeffs coefficient_field(const Ideal& source) {
  if (source.parameters == 0 || has_parameters_as_variables(source)) {
    if (source.characteristic == 0) return nInitChar(n_Q, nullptr);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel takes the prime in the place of a pointer.
    return nInitChar(n_Zp, reinterpret_cast<void*>(static_cast<std::uintptr_t>(source.characteristic)));
  }
  TransExtInfo extension{rDefault(static_cast<int>(source.characteristic),
                                  static_cast<int>(source.parameters),
                                  numbered_names('p', source.parameters))};
  return nInitChar(n_transExt, &extension);
}

/// A Singular ring, with conversions to and from our polynomials.
class Ring {
 public:
  Ring(const Ideal& source, const MonomialOrder& order, unsigned long exponent_bound)
      : variables_(source.variables + (has_parameters_as_variables(source) ? source.parameters : 0)) {
    constexpr std::size_t most_blocks = 5;
    auto* kinds = singular_array<rRingOrder_t>(most_blocks);
    int* firsts = singular_array<int>(most_blocks);
    int* lasts = singular_array<int>(most_blocks);
    int blocks = 0;
    std::size_t used = 0;
    const std::size_t unknowns = source.variables - (source.imaginary_unit ? 1 : 0);
    for (const std::size_t end : {std::min(order.eliminated(), unknowns), unknowns, variables_}) {
      if (end == used) continue;
      kinds[blocks] = order.is_lex() ? ringorder_lp : ringorder_dp;
      firsts[blocks] = static_cast<int>(used + 1);
      lasts[blocks++] = static_cast<int>(end);
      used = end;
    }
    kinds[blocks++] = ringorder_C;
    ring_ = rDefault(coefficient_field(source), static_cast<int>(variables_), numbered_names('x', variables_),
                     blocks + 1, kinds, firsts, lasts, nullptr, exponent_bound);
    enter();
  }

  [[nodiscard]] ring get() const { return ring_; }

  void enter() const {
    rChangeCurrRing(ring_);  // This rewrites the options, so ours come after it.
    si_opt_1 |= Sy_bit(OPT_REDSB) | Sy_bit(OPT_REDTAIL);
    si_opt_1 &= ~Sy_bit(OPT_REDTHROUGH);  // Putting off long reductions limits coefficient growth over Q.
  }

  [[nodiscard]] poly to_singular(const Polynomial& polynomial) const {
    std::vector<poly> terms;
    for (const Term& term : polynomial.terms()) terms.push_back(to_singular(term));
    for (std::size_t step = 1; step < terms.size(); step *= 2) {
      for (std::size_t j = 0; j + step < terms.size(); j += 2 * step)
        terms[j] = p_Add_q(terms[j], terms[j + step], ring_);
    }
    return terms.empty() ? nullptr : terms[0];
  }

  [[nodiscard]] ideal to_singular(const std::vector<Polynomial>& polynomials) const {
    ideal result = idInit(std::max(static_cast<int>(polynomials.size()), 1), 1);
    for (std::size_t j = 0; j < polynomials.size(); ++j) result->m[j] = to_singular(polynomials[j]);
    return result;
  }

  [[nodiscard]] Monomial leading_monomial(poly polynomial) const { return monomial_of(polynomial, ring_, 0); }

  /// With parameters, the coefficients must be free of denominators.
  [[nodiscard]] Polynomial from_singular(poly polynomial) const {
    std::vector<Term> terms;
    for (; polynomial != nullptr; pIter(polynomial)) {
      const Monomial monomial = monomial_of(polynomial, ring_, 0);
      n_Normalize(pGetCoeff(polynomial), ring_->cf);
      if (rPar(ring_) == 0) {
        terms.push_back({monomial, rational_of(pGetCoeff(polynomial), ring_->cf)});
        continue;
      }
      const auto* ratio = reinterpret_cast<fractionObject*>(pGetCoeff(polynomial));
      ring parameters = ring_->cf->extRing;
      if (p_IsConstant(DEN(ratio), parameters) == 0) throw BackendError("a coefficient kept its denominator");
      const Rational divisor = DEN(ratio) == nullptr ? 1 : rational_of(pGetCoeff(DEN(ratio)), parameters->cf);
      for (poly part = NUM(ratio); part != nullptr; pIter(part)) {
        terms.push_back({monomial * monomial_of(part, parameters, variables_),
                         Rational(rational_of(pGetCoeff(part), parameters->cf) / divisor)});
      }
    }
    return Polynomial(std::move(terms));
  }

 private:
  [[nodiscard]] poly to_singular(const Term& term) const {
    coeffs field = ring_->cf;
    Rational value = term.coefficient.re();
    number coefficient =
        n_Div(n_InitMPZ(value.get_num_mpz_t(), field), n_InitMPZ(value.get_den_mpz_t(), field), field);
    poly result = p_Init(ring_);
    for (const auto [variable, exponent] : term.monomial.powers()) {
      if (variable < variables_) {
        p_SetExp(result, static_cast<int>(variable + 1), exponent, ring_);
        continue;
      }
      number power = nullptr;
      n_Power(n_Param(static_cast<int>(variable - variables_ + 1), field), static_cast<int>(exponent), &power,
              field);
      coefficient = n_Mult(coefficient, power, field);
    }
    n_Normalize(coefficient, field);
    pSetCoeff0(result, coefficient);
    p_Setm(result, ring_);
    return result;
  }

  static Monomial monomial_of(poly term, ring home, std::size_t first_variable) {
    std::vector<Power> powers;
    for (int j = 0; j < rVar(home); ++j) {
      const auto exponent = static_cast<std::uint32_t>(p_GetExp(term, j + 1, home));
      if (exponent > 0) powers.push_back({static_cast<std::uint32_t>(first_variable + j), exponent});
    }
    return Monomial(std::move(powers));
  }

  static Rational rational_of(number value, coeffs field) {
    if (const long prime = n_GetChar(field); prime > 0) return (n_Int(value, field) + prime) % prime;
    const auto integer_of = [&](number whole) {
      mpz_t raw;
      n_MPZ(raw, whole, field);
      Integer result(raw);
      mpz_clear(raw);
      n_Delete(&whole, field);
      return result;
    };
    return triad::fraction(integer_of(n_GetNumerator(value, field)), integer_of(n_GetDenom(value, field)));
  }

  std::size_t variables_;
  ring ring_ = nullptr;
};

/// Exponents overflow silently past a ring's bound. Degrees stay low in grevlex, and rise far in other
/// orders.
constexpr unsigned long grevlex_exponents = 0xFFFF;
constexpr unsigned long wide_exponents = 0x7FFFFFFF;

ideal compute_basis(const Ring& home, ideal generators, const Request& request) {
  idSkipZeroes(generators);

  // Only std over Q gains from reduced members while it works; a count needs just the leading monomials.
  if (!request.wants_members && request.few_roots == 0 && request.algorithm == Algorithm::slimgb)
    si_opt_1 &= ~Sy_bit(OPT_REDSB);
  ideal basis = request.algorithm == Algorithm::slimgb
                    ? t_rep_gb(home.get(), generators, static_cast<int>(generators->rank))
                    : kStd(generators, nullptr, testHomog, nullptr);
  require_no_error();
  idSkipZeroes(basis);
  return basis;
}

/// Whether no S-polynomial of these members can have overflowed: its degree is at most twice theirs.
bool within_exponent_bound(ideal basis, const Ring& home) {
  return std::all_of(basis->m, basis->m + IDELEMS(basis), [&](poly member) {
    return member == nullptr ||
           4 * static_cast<unsigned long>(p_Totaldegree(member, home.get())) < home.get()->bitmask;
  });
}

/// The kernel's own counts wrap at 32 bits.
Extent extent_of(const std::vector<Monomial>& leads, const Ideal& source) {
  const std::optional<MonomialLocus> locus = locus_of(leads);
  if (!locus) return {-1, 0};
  return {static_cast<int>(source.variables - locus->codimension),
          locus->degree / (source.imaginary_unit ? 2 : 1)};
}

std::vector<Monomial> leads_of(ideal basis, const Ring& home) {
  std::vector<Monomial> leads;
  for (int j = 0; j < IDELEMS(basis); ++j) {
    if (basis->m[j] != nullptr) leads.push_back(home.leading_monomial(basis->m[j]));
  }
  return leads;
}

ideal with_reduced_tails(const std::vector<Polynomial>& members, const Ring& home) {
  ideal basis = home.to_singular(members);
  ideal tails = idInit(IDELEMS(basis), 1);
  for (int j = 0; j < IDELEMS(basis) && basis->m[j] != nullptr; ++j)
    tails->m[j] = p_Copy(pNext(basis->m[j]), home.get());
  tails = kNF(basis, nullptr, tails);
  require_no_error();
  for (int j = 0; j < IDELEMS(basis) && basis->m[j] != nullptr; ++j) pNext(basis->m[j]) = tails->m[j];
  return basis;
}

std::vector<Polynomial> members_of(ideal basis, const Ring& home) {
  std::vector<Polynomial> members;
  for (int j = 0; j < IDELEMS(basis); ++j) {
    if (basis->m[j] == nullptr) continue;
    if (rField_is_Zp(home.get()) != 0) {
      p_Norm(basis->m[j], home.get());
    } else {
      basis->m[j] = p_Cleardenom(basis->m[j], home.get());
    }
    members.push_back(home.from_singular(basis->m[j]));
  }
  return members;
}

Basis basis_by_blocks(const Ideal& source, const Request& request) {
  start_singular();
  const Ring home(source, request.order, wide_exponents);
  ideal basis = compute_basis(home, home.to_singular(source.generators), request);
  std::vector<Monomial> leads = leads_of(basis, home);
  for (Monomial& lead : leads) lead = leading_variables(lead, source.variables);
  return {extent_of(leads, source), generic_basis(members_of(basis, home), source, request.order)};
}

}  // namespace

Basis reduced_basis(const Ideal& source, const Request& request) {
  if (has_parameters_as_variables(source)) return basis_by_blocks(source, request);
  const auto has_few_roots = [&](const Extent& extent) {
    return extent.dimension == 0 && extent.degree <= request.few_roots;
  };
  const bool by_f4 = request.algorithm == Algorithm::f4;
  const Basis unreduced = by_f4 ? f4_basis(source, request) : Basis();
  if (by_f4 && !request.wants_members) {
    std::vector<Monomial> leads;
    leads.reserve(unreduced.members.size());
    for (const Polynomial& member : unreduced.members) leads.push_back(member.terms()[0].monomial);
    const Extent extent = extent_of(leads, source);
    if (!has_few_roots(extent) || leads.size() > request.few_roots * source.variables)
      return {extent, {}, unreduced.shape};
  }
  start_singular();
  const Ring graded(source, MonomialOrder::grevlex(), grevlex_exponents);
  ideal basis = by_f4 ? with_reduced_tails(unreduced.members, graded)
                      : compute_basis(graded, graded.to_singular(source.generators), request);
  if (!within_exponent_bound(basis, graded))
    throw BackendError("the exponents of the basis grew past their bound");
  Basis result{extent_of(leads_of(basis, graded), source), {}};
  result.shape.members = IDELEMS(basis);
  for (int j = 0; j < IDELEMS(basis); ++j) result.shape.terms += pLength(basis->m[j]);
  if (!request.wants_members && !has_few_roots(result.extent)) return result;
  if (request.order == MonomialOrder::grevlex() || result.extent.dimension < 0) {
    result.members = members_of(basis, graded);
    return result;
  }
  const Ring target(source, request.order, wide_exponents);
  ideal converted = nullptr;
  if (result.extent.dimension == 0) {  // FGLM does not return on any other ideal.
    graded.enter();
    for (int j = 0; j < IDELEMS(basis); ++j) p_Norm(basis->m[j], graded.get());
    if (fglmzero(graded.get(), basis, target.get(), converted, FALSE) == 0)
      throw BackendError("FGLM refused the basis");
    require_no_error();
  } else {
    converted = compute_basis(target, idrCopyR(basis, graded.get(), target.get()), request);
  }
  result.members = members_of(converted, target);
  return result;
}

std::vector<Polynomial> lift_one(const Ideal& source) {
  start_singular();
  const Ring home(source, MonomialOrder::grevlex(), grevlex_exponents);
  ideal lifted = idLift(home.to_singular(source.generators), home.to_singular(std::vector<Polynomial>{1}),
                        nullptr, FALSE, FALSE);
  require_no_error();
  std::vector<Polynomial> multipliers;
  for (std::size_t j = 0; j < source.generators.size(); ++j) {
    multipliers.push_back(home.from_singular(p_Vec2Poly(lifted->m[0], static_cast<int>(j + 1), home.get())));
  }
  return multipliers;
}

std::vector<Polynomial> factors(const Ideal& source) {
  start_singular();
  const Ring home(source, MonomialOrder::grevlex(), wide_exponents);
  intvec* multiplicities = nullptr;
  ideal found = singclap_factorize(home.to_singular(source.generators.at(0)), &multiplicities, 0, home.get());
  require_no_error();
  std::vector<Polynomial> result;
  for (int j = 0; j < IDELEMS(found); ++j) {
    const Polynomial factor = home.from_singular(found->m[j]);
    if (!factor.is_constant()) result.insert(result.end(), (*multiplicities)[j], factor);
  }
  return result;
}

}  // namespace triad::kernel
