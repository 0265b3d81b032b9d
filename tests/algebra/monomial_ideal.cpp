#include "algebra/monomial_ideal.hpp"
#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("algebra");

/// The monomials in three variables, of at most this degree, that no generator divides.
long monomials_outside(const std::vector<Monomial>& generators, unsigned degree) {
  long count = 0;
  for (unsigned a = 0; a <= degree; ++a) {
    for (unsigned b = 0; a + b <= degree; ++b) {
      for (unsigned c = 0; a + b + c <= degree; ++c) {
        const Monomial monomial({{0, a}, {1, b}, {2, c}});
        if (std::ranges::none_of(generators, [&](const Monomial& m) { return m.divides(monomial); })) ++count;
      }
    }
  }
  return count;
}

TEST_CASE("the degree of a monomial ideal is the last difference of its Hilbert function") {
  Random random(31);
  for (int round = 0; round < rounds(40); ++round) {
    std::vector<Monomial> generators;
    for (long count = random.integer(0, 7); count > 0; --count) {
      const auto exponent = [&] { return static_cast<unsigned>(std::max(random.integer(-2, 3), 0L)); };
      const Monomial monomial({{0, exponent()}, {1, exponent()}, {2, exponent()}});
      if (monomial.degree() > 0) generators.push_back(monomial);
    }
    const MonomialLocus locus = locus_of(generators).value();
    std::vector<long> values;
    for (unsigned degree = 9; degree < 14; ++degree) values.push_back(monomials_outside(generators, degree));
    for (std::size_t dimension = 3 - locus.codimension; dimension > 0; --dimension) {
      for (std::size_t k = 0; k + 1 < values.size(); ++k) values[k] = values[k + 1] - values[k];
    }
    CHECK(locus.degree > 0);
    CHECK(locus.degree == values[0]);
    CHECK(locus.degree == values[1]);
  }
  CHECK_FALSE(locus_of({Monomial::of(0), Monomial()}));
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
