#include "singular/task.hpp"

namespace triad {

static void pass_members(Archive& archive, Integer& value) {
  auto size = static_cast<mp_size_t>(mpz_size(value.get_mpz_t())) * sgn(value);
  archive(size);
  mp_limb_t* limbs = archive.is_reading() ? mpz_limbs_write(value.get_mpz_t(), std::abs(size) + 1)
                                          : value.get_mpz_t()->_mp_d;
  for (mp_size_t j = 0; j < std::abs(size); ++j) archive(limbs[j]);
  if (archive.is_reading()) mpz_limbs_finish(value.get_mpz_t(), size);
}

/// A basis can have millions of terms, so their coefficients are passed in place.
static void pass_members(Archive& archive, Polynomial& polynomial) {
  std::size_t count = polynomial.terms().size();
  archive(count);
  std::vector<Term> read(archive.is_reading() ? count : 0);
  for (const Term& term : archive.is_reading() ? std::span<const Term>(read) : polynomial.terms()) {
    auto& [monomial, coefficient] = const_cast<Term&>(term);
    std::vector<Power> powers(monomial.powers().begin(), monomial.powers().end());
    archive(powers);
    for (const Rational* part : {&coefficient.re(), &coefficient.im()})
      archive(const_cast<Integer&>(part->get_num()), const_cast<Integer&>(part->get_den()));
    if (archive.is_reading()) monomial = Monomial(std::move(powers));
  }
  if (archive.is_reading()) polynomial = Polynomial(std::move(read));
}

void kernel::pass_members(Archive& archive, Ideal& ideal) {
  auto& [generators, variables, parameters, characteristic, imaginary_unit] = ideal;
  archive(generators, variables, parameters, characteristic, imaginary_unit);
}

void kernel::pass_members(Archive& archive, Task& task) {
  archive(task.operation, task.ideal, task.request, task.memory_bytes, task.further);
}

void kernel::pass_members(Archive& archive, Basis& answer) {
  archive(answer.extent.dimension, answer.extent.degree, answer.members, answer.shape);
}

}  // namespace triad
