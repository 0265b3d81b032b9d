#include "helpers.hpp"
#include "roots/exact/lifting.hpp"
#include "roots/tracking/krawczyk.hpp"
#include "roots/tracking/root_store.hpp"
#include "roots/tracking/start_system.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("roots");

constexpr std::array complete_methods{Method::automatic, Method::exact, Method::eigen, Method::counted};

TEST_CASE("planted rational roots come back exactly, with their multiplicities") {
  Random random(12);
  for (int round = 0; round < rounds(8); ++round) {
    // Products of planes in skew coordinates: neither radical nor in shape position.
    const Rational a = random.rational();
    const Rational b = random.rational();
    Problem problem = system_of(
        {"x", "y"},
        {"(x + y - a)^2*(x + y - a - 1)", "(x - y - b)^3*(x - y - b - 1) + x*(x + y - a)^2*(x + y - a - 1)"});
    problem.parameters = {{"a", a}, {"b", b}};
    for (const Method method : complete_methods) {
      std::map<std::pair<Rational, Rational>, std::size_t> found;
      for (const Solution& solution : solve(problem, by(method)).solutions) {
        const Rational x = solution.values[0].exact.value().re();
        const Rational y = solution.values[1].exact.value().re();
        found[{x + y - a, x - y - b}] = solution.multiplicity;
      }
      CHECK(found == std::map<std::pair<Rational, Rational>, std::size_t>{
                         {{0, 0}, 6}, {{0, 1}, 2}, {{1, 0}, 3}, {{1, 1}, 1}});
    }
  }
}

TEST_CASE("every route lists the same roots of random systems, in the same order") {
  Random random(13);
  const std::vector<std::string> names{"x", "y", "z"};
  for (int round = 0; round < rounds(12); ++round) {
    Problem problem = system_of(names, {});
    for (int j = 0; j < 3; ++j)
      problem.equations.emplace_back(random.polynomial(3, 2 + round % 2, 5).to_string(names));
    const Result exact = solve(problem, by(Method::exact, true));
    for (const Method method : {Method::eigen, Method::counted}) {
      const Result other = solve(problem, by(method, true));
      CHECK(other.status == exact.status);
      REQUIRE(other.solutions.size() == exact.solutions.size());
      for (std::size_t k = 0; k < exact.solutions.size(); ++k) {
        CHECK(other.solutions[k].real == exact.solutions[k].real);
        CHECK(other.solutions[k].multiplicity == exact.solutions[k].multiplicity);
        for (std::size_t j = 0; j < 3; ++j)
          CHECK(other.solutions[k].values[j].number == exact.solutions[k].values[j].number);
      }
    }
  }
}

TEST_CASE("realness is decided, not guessed") {
  for (const Method method : complete_methods) {
    CHECK(solve(system_of({"x"}, {"(x - 1)^2 + 1e-60"}), by(method)).count.real == 0);
    CHECK(solve(system_of({"x"}, {"(x - 1)^2 - 2e-60"}), by(method)).count.real == 2);
  }
}

TEST_CASE("digits are right to the last") {
  for (const Method method : complete_methods) {
    SolveOptions options = by(method);
    options.digits = 50;
    const Solution root = solve(system_of({"x"}, {"x^2 - 2"}), options).solutions.at(1);
    CHECK(root.values[0].re_digits == "1.4142135623730950488016887242096980785696718753769");
    CHECK(root.error_bound < 1e-48);
    CHECK(root.values[0].error >= 9.6e-17);  // The double nearest to it is that far off.
  }
}

TEST_CASE("wide scales and huge coefficients give the right answer") {
  for (const Method method : complete_methods) {
    const Result result =
        solve(system_of({"x", "y"}, {"1e-12*x^2 - 1e12*y", "1e12*y^2 - 2e-12"}), by(method));
    REQUIRE(result.count.real == 2);
    CHECK(result.solutions[1].values[0].real() == near(1e6 * std::pow(2, 0.25)));
    CHECK(result.solutions[1].values[1].real() * 1e12 == near(std::sqrt(2)));
    CHECK(solve(system_of({"x"}, {"x^2 - 1e800"}), by(method)).solutions.at(1).values[0].re_digits ==
          "1.00000000000000e+400");
  }
}

TEST_CASE("none, infinitely many and non-square are answers") {
  for (const Method method : complete_methods) {
    CHECK(solve(system_of({"x", "y"}, {"x*y - 1", "x*y^2", "0"}), by(method)).status == Status::none);
    const Result curve = solve(system_of({"x", "y", "unused"}, {"x*y - 1", "x*y^2 - y"}), by(method));
    CHECK(curve.status == Status::infinite);
    CHECK(curve.dimension == 2);
    CHECK(curve.solutions.empty());
    const Result over = solve(system_of({"x", "y"}, {"x^2 - 2", "y^2 - 2", "x*y - 2"}), by(method));
    CHECK(over.count.distinct == 2);
    CHECK_FALSE(over.solutions.at(0).stability);
  }
}

TEST_CASE("a force over Q(i) gives Gaussian rational coefficients") {
  for (const Method method : complete_methods) {
    const Result result =
        solve(parse_problem("flow = model\nforce = -(1 + i) exp(i x)\n[truncation]\nmax = 2"), by(method));
    REQUIRE(result.solutions.size() == 1);
    CHECK(result.solutions[0].multiplicity == 2);
    CHECK(result.solutions[0].values[4].exact == Gaussian(0, fraction(1, 2)));
  }
}

/// The product of the primes from which a first count draws.
Rational unlucky_number() {
  Integer product = 1;
  for (Integer prime = 24000; prime < 32750; product *= prime)
    mpz_nextprime(prime.get_mpz_t(), prime.get_mpz_t());
  return product;
}

TEST_CASE("an unlucky prime is outvoted") {
  // Modulo a divisor of n the two lines are one, and the roots are infinitely many.
  Problem problem = system_of({"x", "y"}, {"(x + y - 1)^2", "(x + (n + 1)*(y - 1))*(x + y + 3)"});
  problem.parameters = {{"n", unlucky_number()}};
  const Result result = solve(problem, by(Method::counted));
  CHECK(result.completeness == Completeness::counted);
  REQUIRE(result.solutions.size() == 1);
  CHECK(result.solutions[0].multiplicity == 2);
  CHECK(result.solutions[0].values[1].exact == Gaussian(1));
  CHECK(result.primes.size() >= 3);
}

TEST_CASE("primes that are unlucky together settle nothing") {
  for (const std::string n : {"32719*32717", "32749*32719*32717*32713*32707"}) {
    const Problem problem = system_of({"x", "y"}, {"(x + y - 1)^2", "(x + (" + n + " + 1)*y - 2)^2"});
    const Result result = solve(problem, by(Method::counted));
    CHECK(result.count.distinct == 1);
    CHECK(result.count.with_multiplicity == 4);
  }
  // Modulo these primes the two roots would be one.
  CHECK(solve(system_of({"x"}, {"x^2*(x - 32749*32719*32717)^2"}), by(Method::counted)).count.distinct == 2);
}

TEST_CASE("large primes decide where small ones dispute a count") {
  Equations chain{7, {poly("x^2")}, {}, {}};
  for (std::size_t j = 1; j < chain.unknowns; ++j)
    chain.polynomials.push_back(Polynomial::variable(j) - Polynomial::variable(0));
  const auto lift = [&](const Extent& earlier) {
    return lift_roots(
        chain, [](std::size_t /*count*/) { return false; }, 0, {}, EarlierCount{earlier});
  };
  CHECK(lift({0, 2}).primes.size() == 2);
  const Lifted disputed = lift({0, 3});
  CHECK(disputed.with_multiplicity == 2);
  REQUIRE(disputed.primes.size() == 3);
  CHECK(std::ranges::min(disputed.primes) > 100'000'000);
}

TEST_CASE("paths that stall are tracked again") {
  // Each value of x gives two of y.
  CHECK(
      solve(system_of({"x", "y"}, {"(x - 1)*(x - 1e7)*(x - 1.0001)", "x*y^2 - y - 1"}), by(Method::numerical))
          .count.real == 6);
  CHECK(solve(system_of({"x", "y"}, {"(x - 1e5)*(x - 1.001)*(x - 1)*(x - 1.00001)", "y^2 - x - 3"}),
              by(Method::numerical))
            .count.real == 8);
}

TEST_CASE("points that reach one orbit have one place in the store") {
  const Equations equations{1, {poly("(x^2 - 1)*(x^2 - 4)")}, {}, {}};
  RootStore store(equations, Scaling(equations), true);
  const double unit = to_double(store.scaling().unit(0));
  const ComplexVector points{1.001 / unit, -0.999 / unit, 2.001 / unit};
  const auto places = store.place(points, true, store.symmetries(), {});
  CHECK(places.at(0).value() == places.at(1).value());
  CHECK(places.at(0).value() != places.at(2).value());
  const auto apart = store.place(points, true, std::array{SignFlip{0}}, {});
  CHECK(apart.at(0).value() != apart.at(1).value());
}

TEST_CASE("no count wraps") {
  const auto degree = [](std::vector<Expression> polynomials) {
    return solvability(equations(system_of({"x", "y", "z", "w", "v"}, std::move(polynomials)))).degree;
  };
  CHECK(degree({"x^1000 - 1", "y^1000 - 1", "z^1000 - 1", "w^5 - 1"}) == 5'000'000'000);
  // Of the 1000^2 monomials in x and y, 500^2 are multiples of the last.
  CHECK(degree({"x^1000", "y^1000", "z^1000", "w^1000", "v^7", "x^500*y^500"}) == 5'250'000'000'000);
}

TEST_CASE("multiplicities beyond a machine word stop the search") {
  Problem doubled = system_of({}, {});
  for (int j = 0; j < 16; ++j) {
    doubled.variables.push_back("x" + std::to_string(j));
    doubled.equations.emplace_back(doubled.variables.back() + "^16");
  }
  CHECK_THROWS_WITH_AS(static_cast<void>(solve(doubled, by(Method::exact))),
                       doctest::Contains("18446744073709551616"), LimitError);
}

TEST_CASE("path tracking alone never claims completeness") {
  const Result result = solve(case_problem("system-lorenz96-pitchfork"), by(Method::numerical));
  CHECK(result.completeness == Completeness::unproved);
  CHECK(result.count.distinct == 5);  // The two triple roots cannot be certified this way.
  CHECK_FALSE(result.warnings.empty());
  CHECK(solve(system_of({"x", "y"}, {"x*(x - 1)", "x*(y - 1)"}), by(Method::numerical)).status ==
        Status::unknown);
}

TEST_CASE("a lifted parametrisation holds all the roots") {
  const PolynomialSystem system = equations(case_problem("system-lorenz96-pitchfork"));
  const Lifted lifted =
      lift_roots({4, system.polynomials, {}, {}}, [](std::size_t /*count*/) { return false; }, 0, {});
  CHECK(lifted.roots.size() == 7);
  CHECK(lifted.with_multiplicity == 11);
  CHECK_FALSE(satisfies({1, {-3, 0, 1}, {1}, {{0, 1}}}, {1, {poly("x^2 - 2")}, {}, {}}, {1}, {}));
}

TEST_CASE("Krawczyk's test accepts only discs with one simple root") {
  const FloatCertifier certifier({2, {poly("x^2 - 2"), poly("y^2*(y - 1)")}, {}, {}});
  const Certificate certificate = certifier.certify({std::sqrt(2), 1}).value();
  CHECK(certificate.real);
  CHECK(certificate.radii[0] > 9.6e-17);
  CHECK_FALSE(certifier.certify({std::sqrt(2), 1e-9}));
}

TEST_CASE("one path serves an orbit, and the options do not change the answer") {
  const Problem problem = case_problem("channel-couette-8");
  const auto listed = [](Result result) {
    result.paths = 0;
    return to_json(result);
  };
  SolveOptions options = by(Method::numerical);
  options.limits.jobs = 3;
  const Result fast = solve(problem, options);
  options.limits.jobs = 1;
  CHECK(to_json(solve(problem, options)) == to_json(fast));
  options.use_symmetry = options.use_vectors = false;
  const Result plain = solve(problem, options);
  CHECK(plain.paths == 256);
  CHECK(fast.paths < 140);
  CHECK(listed(plain) == listed(fast));
}

TEST_CASE("decoupled and linear parts cost no paths") {
  Problem problem = system_of({}, {});
  for (int j = 0; j < 40; ++j) {
    const std::string name = "x" + std::to_string(j);
    problem.variables.push_back(name);
    problem.equations.emplace_back(j < 6 ? name + "^2 - 2" : name + " - x" + std::to_string(j % 6) + " - 1");
  }
  const Result result = solve(problem, by(Method::numerical));
  CHECK(result.count.real == 64);
  CHECK(result.paths == 12);
}

TEST_CASE("solvability gives the extent or a certificate") {
  const Solvability cubic = solvability(equations(system_of({"x", "y", "z"}, {"y - x^2", "z - x^3"})));
  CHECK(cubic.dimension == 1);
  CHECK(cubic.degree == 3);
  CHECK(solvability(equations(case_problem("model-paper-3"))).degree == 2);

  const PolynomialSystem triangle = equations(system_of({"x", "y"}, {"x^2 - 1", "y^2 - 1", "x*y - 2"}));
  const Solvability refuted = solvability(triangle);
  CHECK_FALSE(refuted.solvable);
  CHECK_FALSE(refuted.contradictory_pair);
  Polynomial sum;
  for (std::size_t j = 0; j < 3; ++j) sum += refuted.certificate.at(j) * triangle.polynomials[j];
  CHECK(sum == Polynomial(1));
  CHECK(solvability({{"x", "y"}, {poly("y"), poly("x") - Gaussian::i(), poly("x^2 - 1")}, {}})
            .contradictory_pair == std::pair<std::size_t, std::size_t>(1, 2));
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
