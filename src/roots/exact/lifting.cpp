#include "roots/exact/lifting.hpp"

#include <deque>
#include <map>

#include "algebra/modular.hpp"
#include "roots/exact/hensel.hpp"

namespace triad {
namespace {

/// What must agree between primes: the dimension, and the number of roots of each multiplicity.
using RootPattern = std::pair<int, std::map<std::size_t, std::size_t>>;

/// Each multiplicity has the lower coefficients of the monic f, then those of x f' mod f for each unknown x.
using Residues = std::map<std::size_t, std::vector<mp_limb_t>>;

flint::NmodPoly to_nmod_poly(const RationalVector& residues, std::uint32_t prime) {
  flint::NmodPoly polynomial(prime);
  for (std::size_t k = 0; k < residues.size(); ++k) {
    nmod_poly_set_coeff_ui(polynomial, static_cast<slong>(k), residues[k].get_num().get_ui());
  }
  return polynomial;
}

/// The parametrisation modulo a prime, if the form separates the roots there.
std::optional<Residues> parametrise_modulo(const Quotient& quotient, const LinearForm& form,
                                           std::uint32_t prime) {
  const Traces traces = quotient.traces(form);
  flint::NmodPoly squarefree(prime);
  nmod_poly_power_sums_to_poly(squarefree, to_nmod_poly(traces.powers, prime));
  flint::NmodPolyFactors factors;
  nmod_poly_factor_squarefree(factors, squarefree);
  nmod_poly_one(squarefree);
  for (slong j = 0; j < factors->num; ++j) nmod_poly_mul(squarefree, squarefree, factors->p + j);
  const auto distinct = static_cast<std::size_t>(nmod_poly_degree(squarefree));
  if (distinct < quotient.size() && distinct < quotient.distinct_roots()) return std::nullopt;

  const auto weighted = [&](RationalVector sums, const nmod_poly_struct* factor) {
    sums.resize(distinct);
    std::ranges::reverse(sums);
    flint::NmodPoly product = to_nmod_poly(sums, prime);
    nmod_poly_mul(product, product, squarefree);
    nmod_poly_shift_right(product, product, static_cast<slong>(distinct));
    nmod_poly_rem(product, product, factor);
    return product;
  };
  Residues residues;
  for (slong j = 0; j < factors->num; ++j) {
    const nmod_poly_struct* factor = factors->p + j;
    std::vector<mp_limb_t>& list = residues[static_cast<std::size_t>(factors->exp[j])];
    const auto append = [&](const nmod_poly_struct* polynomial) {
      for (slong k = 0; k < nmod_poly_degree(factor); ++k)
        list.push_back(nmod_poly_get_coeff_ui(polynomial, k));
    };
    append(factor);
    flint::NmodPoly unused(prime);
    flint::NmodPoly scale(prime);
    flint::NmodPoly slope(prime);
    nmod_poly_gcdinv(unused, scale, weighted(traces.powers, factor), factor);
    nmod_poly_derivative(slope, factor);
    nmod_poly_mulmod(scale, scale, slope, factor);
    for (const RationalVector& sums : traces.coordinates) {
      flint::NmodPoly numerator = weighted(sums, factor);
      nmod_poly_mulmod(numerator, numerator, scale, factor);
      append(numerator);
    }
  }
  return residues;
}

/// Residues of the same rationals at more and more primes.
class RemainderLift {
 public:
  void add(const std::vector<mp_limb_t>& residues, std::uint32_t prime) {
    values_.resize(residues.size());
    for (std::size_t k = 0; k < residues.size(); ++k)
      fmpz_CRT_ui(values_[k], values_[k], modulus_, residues[k], prime, 0);
    fmpz_mul_ui(modulus_, modulus_, prime);
  }

  [[nodiscard]] std::optional<RationalVector> reconstruct() const { return reconstructed(values_, modulus_); }

 private:
  std::vector<flint::Fmpz> values_;
  flint::Fmpz modulus_{Integer(1)};
};

Parametrisation unpack_parametrisation(const RationalVector& packed, std::size_t multiplicity,
                                       std::size_t degree) {
  Parametrisation result{multiplicity, {}, {}, {}};
  for (auto start = packed.begin(); start != packed.end(); start += static_cast<std::ptrdiff_t>(degree)) {
    (start == packed.begin() ? result.polynomial : result.numerators.emplace_back())
        .assign(start, start + static_cast<std::ptrdiff_t>(degree));
  }
  result.polynomial.emplace_back(1);
  for (std::size_t k = 1; k <= degree; ++k) result.denominator.emplace_back(result.polynomial[k] * k);
  return result;
}

/// The primes that gave one pattern. An unlucky prime gives another, and so cannot spoil the lift.
struct Agreement {
  std::vector<std::uint32_t> primes;
  bool skips_simple = false;
  std::map<std::size_t, RemainderLift> lifts;
  std::map<std::size_t, Parametrisation> checked;
};

class Lifter {
 public:
  Lifter(const Equations& equations, const std::function<bool(std::size_t)>& find_simple,
         const Budget& budget)
      : original_(equations),
        equations_(over_rationals(equations)),
        copies_(equations.is_real() ? 1 : 2),
        find_simple_(find_simple),
        budget_(budget),
        form_(equations_.unknowns) {
    form_.back() = 1;  // A single unknown, if it separates the roots, gives the shortest numbers.
  }

  Lifted run(std::uint64_t seed, const std::optional<EarlierCount>& count) {
    std::optional<Extent> earlier = count ? std::optional(count->extent) : std::nullopt;
    const bool has_basis = count && !count->members.empty();
    if (earlier) earlier->degree *= copies_;
    constexpr std::size_t most_unknowns_for_large_primes = 6;
    bool large = original_.unknowns <= most_unknowns_for_large_primes;
    bool has_small_primes = has_basis || !large;
    PrimeSequence primes = PrimeSequence::drawn(equations_.polynomials, seed, large);
    std::deque<std::uint32_t> started;
    std::deque<BasisJob> jobs;
    const auto start_jobs = [&] {
      while (jobs.size() < budget_.jobs()) {
        const std::uint32_t prime = primes.next();
        if (has_basis && prime == count->prime) continue;
        started.push_back(prime);
        jobs.emplace_back(
            Generators{equations_.polynomials, equations_.unknowns, 0, prime},
            modular_request(has_basis && !large ? std::optional(Algorithm::f4) : std::nullopt, true, 1),
            budget_);
      }
    };
    start_jobs();
    if (has_basis) absorb({count->extent, count->members}, count->prime, 2);
    for (;; start_jobs()) {
      const Basis basis = jobs.front().result(budget_);
      const std::uint32_t prime = started.front();
      jobs.pop_front();
      started.pop_front();
      if (!earlier) earlier = basis.extent;
      const bool disputed = basis.extent.dimension != earlier->dimension ||
                            (earlier->dimension == 0 && basis.extent.degree != earlier->degree);
      if (disputed && std::exchange(has_small_primes, false)) {
        // Either side may be the unlucky one, so large primes decide afresh.
        large = true;
        primes = PrimeSequence::drawn(equations_.polynomials, seed, large);
        jobs.clear();
        started.clear();
        agreements_.clear();
        form_works_ = false;
      } else if (std::optional<Lifted> lifted = absorb(basis, prime, disputed ? 3 : 2)) {
        return std::move(*lifted);
      }
    }
  }

  std::optional<std::vector<Root>> run_simple(const Basis& rational) {
    std::vector<Polynomial> monic;
    for (const Polynomial& member : rational.members)
      monic.push_back(member * (Gaussian(1) / member.terms()[0].coefficient));
    for (PrimeSequence primes = PrimeSequence::large(monic);;) {
      const std::uint32_t prime = primes.next();
      std::optional<Lifted> lifted = absorb({rational.extent, reduce_modulo(monic, prime)}, prime, 2);
      const auto has_multiples = [](const auto& entry) { return entry.first.second.rbegin()->first > 1; };
      if (std::ranges::all_of(agreements_, has_multiples)) return std::nullopt;
      if (lifted && lifted->roots.size() == lifted->with_multiplicity) return std::move(lifted->roots);
    }
  }

 private:
  std::optional<Residues> residues_of(const Basis& basis, std::uint32_t prime) {
    if (basis.extent.dimension != 0) return Residues();
    const std::unique_ptr<Quotient> quotient =
        make_quotient(basis.members, equations_.unknowns, prime, budget_);
    std::optional<Residues> residues = parametrise_modulo(*quotient, form_, prime);
    // Once a form has worked, a failure is the prime's fault.
    constexpr unsigned most_attempts = 8;
    for (unsigned attempt = 1; !residues && !form_works_ && attempt < most_attempts; ++attempt) {
      form_ = candidate_form(equations_.unknowns, attempt);
      residues = parametrise_modulo(*quotient, form_, prime);
    }
    form_works_ = form_works_ || residues.has_value();
    return residues;
  }

  [[nodiscard]] std::optional<Parametrisation> lift_from_one_prime(std::span<const mp_limb_t> residues,
                                                                   std::size_t roots,
                                                                   std::uint32_t prime) const {
    if (roots > most_hensel_roots(original_)) return std::nullopt;
    const std::optional<RationalVector> packed = hensel_lift(equations_, form_, residues, prime, budget_);
    if (!packed) return std::nullopt;
    Parametrisation piece = unpack_parametrisation(*packed, 1, roots);
    return satisfies(piece, equations_, form_, budget_) ? std::optional(std::move(piece)) : std::nullopt;
  }

  /// The roots, once they are checked and the primes that give them outnumber the others by `lead`.
  std::optional<Lifted> absorb(const Basis& basis, std::uint32_t prime, std::size_t lead) {
    std::optional<Residues> residues = residues_of(basis, prime);
    if (!residues) return std::nullopt;
    Lifted result;
    RootPattern pattern{basis.extent.dimension, {}};
    for (const auto& [multiplicity, list] : *residues)
      pattern.second[multiplicity] = list.size() / (equations_.unknowns + 1);
    Agreement& agreement = agreements_[pattern];
    if (agreement.primes.empty() && pattern.second.contains(1)) {
      if (std::optional<Parametrisation> piece =
              lift_from_one_prime(residues->at(1), pattern.second[1], prime)) {
        agreement.checked.emplace(1, std::move(*piece));
      } else {
        agreement.skips_simple = find_simple_(pattern.second[1] / copies_);
      }
    }
    if (agreement.skips_simple) residues->erase(1);
    result.has_simple_roots = !agreement.skips_simple;
    agreement.primes.push_back(prime);
    budget_.report({"lifting an exact parametrisation, primes used",
                    agreement.primes.size(),
                    agreement.primes.size(),
                    {}});
    for (const auto& [multiplicity, list] : *residues) {
      if (agreement.checked.contains(multiplicity)) continue;
      agreement.lifts[multiplicity].add(list, prime);
      const std::optional<RationalVector> packed = agreement.lifts[multiplicity].reconstruct();
      if (!packed) continue;
      Parametrisation piece = unpack_parametrisation(*packed, multiplicity, pattern.second[multiplicity]);
      if (satisfies(piece, equations_, form_, budget_))
        agreement.checked.emplace(multiplicity, std::move(piece));
    }
    std::size_t disagreeing = 0;
    for (const auto& [other, theirs] : agreements_)
      disagreeing += other == pattern ? 0 : theirs.primes.size();
    if (agreement.checked.size() < residues->size() || agreement.primes.size() < disagreeing + lead)
      return std::nullopt;

    // The pieces have no value of t in common modulo the prime, so none over Q.
    result.dimension = pattern.first;
    result.with_multiplicity = basis.extent.degree.get_ui() / copies_;
    result.primes = agreement.primes;
    for (const auto& [multiplicity, piece] : agreement.checked) {
      std::ranges::move(roots_of(piece, budget_), std::back_inserter(result.roots));
      for (const Rational& number : piece.polynomial)
        result.longest_bits = std::max(result.longest_bits, mpz_sizeinbase(number.get_num_mpz_t(), 2) +
                                                                mpz_sizeinbase(number.get_den_mpz_t(), 2));
    }
    result.roots = restrict_to(original_, std::move(result.roots));
    return result;
  }

  const Equations& original_;
  Equations equations_;
  std::size_t copies_;  ///< Over Q(i), each root comes with its conjugate.
  const std::function<bool(std::size_t)>& find_simple_;
  const Budget& budget_;
  LinearForm form_;
  bool form_works_ = false;
  std::map<RootPattern, Agreement> agreements_;
};

}  // namespace

std::optional<std::vector<Root>> lift_simple_roots(const Equations& equations, const Basis& basis,
                                                   const Budget& budget) {
  return Lifter(
             equations, [](std::size_t /*count*/) { return false; }, budget)
      .run_simple(basis);
}

Lifted lift_roots(const Equations& equations, const std::function<bool(std::size_t)>& find_simple,
                  std::uint64_t seed, const Budget& budget, const std::optional<EarlierCount>& earlier) {
  return Lifter(equations, find_simple, budget).run(seed, earlier);
}

}  // namespace triad
