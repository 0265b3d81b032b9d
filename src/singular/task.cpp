#include "singular/task.hpp"

namespace triad {

static void pass_members(Archive& archive, Integer& value) {
  int sign = sgn(value);
  const mp_limb_t* first = mpz_limbs_read(value.get_mpz_t());
  std::vector<mp_limb_t> limbs(first, first + mpz_size(value.get_mpz_t()));
  archive(sign, limbs);
  if (!archive.is_reading()) return;
  mpz_import(value.get_mpz_t(), limbs.size(), -1, sizeof(mp_limb_t), 0, 0, limbs.data());
  if (sign < 0) value = -value;
}

static void pass_members(Archive& archive, Term& term) {
  std::vector<Power> powers(term.monomial.powers().begin(), term.monomial.powers().end());
  Rational re = term.coefficient.re();
  Rational im = term.coefficient.im();
  archive(powers, re.get_num(), re.get_den(), im.get_num(), im.get_den());
  if (archive.is_reading()) term = {Monomial(std::move(powers)), Gaussian(std::move(re), std::move(im))};
}

static void pass_members(Archive& archive, Polynomial& polynomial) {
  std::vector<Term> terms(polynomial.terms().begin(), polynomial.terms().end());
  archive(terms);
  if (archive.is_reading()) polynomial = Polynomial(std::move(terms));
}

void kernel::pass_members(Archive& archive, Task& task) {
  auto& [generators, variables, parameters, characteristic, imaginary_unit] = task.ideal;
  archive(task.operation, generators, variables, parameters, characteristic, imaginary_unit, task.request,
          task.memory_bytes);
}

void kernel::pass_members(Archive& archive, Basis& answer) {
  archive(answer.extent.dimension, answer.extent.degree, answer.members, answer.shape);
}

}  // namespace triad
