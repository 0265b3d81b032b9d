#include "algebra/modular.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "algebra/flint.hpp"
#include "triad/error.hpp"

namespace triad {
namespace {

/// slimgb does its reductions by linear algebra, many times faster, only up to this prime.
constexpr std::uint32_t largest_fast_prime = 32749;
constexpr std::uint32_t smallest_used_prime = 8192;
constexpr std::uint32_t prime_bound = 1U << 31U;

mp_limb_t residue(const Rational& value, std::uint32_t prime) {
  const mp_limb_t denominator = mpz_fdiv_ui(value.get_den_mpz_t(), prime);
  if (denominator == 0)
    throw InputError(
        fmt::format("the prime {} divides a denominator of the equations: choose another", prime));
  return mpz_fdiv_ui(value.get_num_mpz_t(), prime) * n_invmod(denominator, prime) % prime;
}

mp_limb_t root_of_minus_one(std::uint32_t prime) {
  const mp_limb_t root = n_sqrtmod(prime - 1, prime);
  return std::min(root, prime - root);
}

}  // namespace

std::vector<Polynomial> reduce_modulo(std::span<const Polynomial> polynomials, std::uint32_t prime) {
  if (prime >= prime_bound || !flint::is_prime(prime)) {
    throw InputError(fmt::format("the characteristic must be 0 or a prime below 2^31, and {} is not", prime));
  }
  const mp_limb_t unit = root_of_minus_one(prime);
  std::vector<Polynomial> images;
  for (const Polynomial& polynomial : polynomials) {
    if (unit == 0 && !polynomial.is_real()) {
      throw InputError(fmt::format(
          "the equations contain i, which needs a prime that is 1 modulo 4, and {} is not", prime));
    }
    std::vector<Term> terms;
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      const mp_limb_t value =
          (residue(coefficient.re(), prime) + unit * residue(coefficient.im(), prime)) % prime;
      terms.push_back({monomial, static_cast<long>(value)});
    }
    images.emplace_back(std::move(terms));
  }
  return images;
}

PrimeSequence::PrimeSequence(std::span<const Polynomial> polynomials, std::uint64_t seed)
    : polynomials_(polynomials),
      candidate_(largest_fast_prime + 1 - static_cast<std::uint32_t>(seed % 256) * 16) {}

PrimeSequence PrimeSequence::large(std::span<const Polynomial> polynomials) {
  PrimeSequence primes(polynomials, 0);
  primes.candidate_ = smallest_used_prime + 1;  // The small ones are used up.
  return primes;
}

PrimeSequence PrimeSequence::drawn(std::span<const Polynomial> polynomials, std::uint64_t seed, bool large) {
  std::uint64_t state = seed;
  for (const Polynomial& polynomial : polynomials) {
    for (const Term& term : polynomial.terms()) {
      // The 64-bit FNV-1a hash.
      for (const char digit : term.coefficient.to_string())
        state = (state ^ static_cast<unsigned char>(digit)) * 0x100000001B3U;
    }
  }
  const std::uint32_t top = large ? prime_bound / 4 : largest_fast_prime;
  PrimeSequence primes(polynomials, 0);
  primes.candidate_ = top - static_cast<std::uint32_t>(std::mt19937_64(state)() % (top / 4));
  return primes;
}

bool PrimeSequence::keeps_shape(std::uint32_t prime) const {
  const auto survives = [&](const Term& term) {
    const Gaussian& c = term.coefficient;
    const auto divides = [&](const Integer& n) { return mpz_divisible_ui_p(n.get_mpz_t(), prime) != 0; };
    if (divides(c.re().get_den()) || divides(c.im().get_den())) return false;
    return c.is_real() ? !divides(c.re().get_num())
                       : prime % 4 == 1 && !divides(c.squared_modulus().get_num());
  };
  return std::ranges::all_of(polynomials_,
                             [&](const Polynomial& p) { return std::ranges::all_of(p.terms(), survives); });
}

std::uint32_t PrimeSequence::next() {
  do {
    if (--candidate_ == smallest_used_prime) candidate_ = prime_bound / 4 - 1;
  } while (!flint::is_prime(candidate_) || !keeps_shape(candidate_));
  return candidate_;
}

}  // namespace triad
