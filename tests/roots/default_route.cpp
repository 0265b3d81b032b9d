#include <fmt/format.h>

#include "helpers.hpp"
#include "roots/exact/hensel.hpp"
#include "roots/routes/counter.hpp"
#include "roots/tracking/paths.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("roots");

/// Every monomial of degree at most 2, with coefficients of so many digits.
Problem dense_quadrics(std::size_t size, int digits, Random& random) {
  Problem problem = system_of({}, {});
  for (std::size_t j = 0; j < size; ++j) problem.variables.push_back(fmt::format("x{}", j));
  const auto factor = [&](std::size_t j) { return j < size ? problem.variables[j] : "1"; };
  for (std::size_t row = 0; row < size; ++row) {
    std::string sum = "0";
    for (std::size_t i = 0; i <= size; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        sum += random.integer(0, 1) == 0 ? " + 0." : " - 0.";
        for (int digit = 0; digit < digits; ++digit) sum += std::to_string(random.integer(1, 9));
        sum += fmt::format("*{}*{}", factor(i), factor(j));
      }
    }
    problem.equations.emplace_back(sum);
  }
  return problem;
}

TEST_CASE("as many roots as Bezout's bound are proved without a basis") {
  Random random(3);
  const Result result = solve(dense_quadrics(7, 17, random));
  CHECK(result.count.distinct == 128);
  CHECK(result.completeness == Completeness::proved);
  CHECK(to_text(result) == Holding("Bezout"));
}

TEST_CASE("a sparse system is proved even if its count has no time") {
  Problem problem = system_of({}, {"x0*x5 - 1"});
  for (int j = 0; j < 11; ++j) {
    problem.variables.push_back(fmt::format("x{}", j));
    problem.equations.emplace_back(fmt::format("x{}*x{} - 1", j, (j + 1) % 11));
  }
  SolveOptions options;
  options.count_time = Seconds(1e-6);
  const Result result = solve(problem, options);
  CHECK(result.completeness == Completeness::proved);
  CHECK(result.count.real == 2);
}

TEST_CASE("f4 counts as slimgb does, also with multiple roots and with none") {
  for (const Problem& problem : {case_problem("system-nine-mode"), case_problem("model-paper-3"),
                                 system_of({"x", "y"}, {"x*y - 1", "x*y^2 - y - x*y"})}) {
    const auto counted_by = [&](Algorithm algorithm) {
      SolveOptions options = by(Method::counted);
      options.algorithm = algorithm;
      Result result = solve(problem, options);
      result.paths = 0;  // They depend on when the count arrives.
      return to_json(result);
    };
    CHECK(counted_by(Algorithm::f4) == counted_by(Algorithm::slimgb));
  }
}

TEST_CASE("long coefficients make a basis over the rationals look dear, unless they are of low degree") {
  const auto estimate = [](const Problem& problem) {
    const PolynomialSystem system = equations(problem);
    return likely_rational_time({system.unknowns.size(), system.polynomials, {}, {}}, {39, 2028});
  };
  Random random(4);
  const Seconds short_ones = estimate(dense_quadrics(6, 1, random));
  CHECK(estimate(dense_quadrics(6, 17, random)) > 10 * short_ones);
  CHECK(estimate(system_of({"x", "y"}, {"x^2 - 1.2345678901234567*y", "x*y - 1e30"})) < short_ones);
}

TEST_CASE("every width of the tracker reaches the roots, in either precision") {
  // From x^2 = y^2 = 1 to (x, y) = (+-2, +-3).
  const Homotopy homotopy =
      compile_homotopy(std::vector{poly("x^2 - 1"), poly("y^2 - 1")},
                       std::vector{poly("x^2 + y^2/3 - 7"), poly("y^2 - x^2 - 5")}, {0.6, 0.8});
  const ComplexVector starts{1, 1, 1, -1, -1, 1, -1, -1};
  for (const unsigned lanes : {1U, 2U, 4U, 8U}) {
    for (const bool precise : {false, true}) {
      const Endpoints ends =
          track_paths(homotopy, starts, {precise ? 2U : 0U, lanes, precise}, Budget(), nullptr);
      CHECK(std::ranges::count(ends.ends, PathEnd::settled) == 4);
      for (std::size_t j = 0; j < starts.size(); ++j)
        CHECK(std::abs(ends.points[j] * ends.points[j] - (j % 2 == 0 ? 4.0 : 9.0)) < 1e-3);
    }
  }
}

TEST_CASE("twice the precision reaches a root that doubles round to infinity") {
  // On the line, x + x^2/1e20 = 1, so x is about 1 or -1e20.
  const Homotopy homotopy =
      compile_homotopy(std::vector{poly("x^2 - 1"), poly("y - 1")},
                       std::vector{poly("x*(y - x/3) + x^2/1e20 - 1"), poly("y - x/3 - 1")}, {0.6, 0.8});
  const auto reaches = [&](bool precise) {
    const Endpoints ends =
        track_paths(homotopy, ComplexVector{1, 1, -1, 1}, {2, 8, precise}, Budget(), nullptr);
    return std::ranges::any_of(ends.points,
                               [](Complex value) { return std::abs(value / 1e20 + 1.0) < 1e-3; });
  };
  CHECK_FALSE(reaches(false));
  CHECK(reaches(true));
}

TEST_CASE("the huge roots that rounding brings in are tracked" * doctest::test_suite("slow")) {
  const Result result = solve(fault_problem("nine-mode-rounded"), by(Method::counted));
  CHECK(result.count.distinct == 121);
  CHECK(result.count.real == 9);
  CHECK(result.completeness == Completeness::counted);
  const Bifurcations found = bifurcations(fault_problem("nine-mode-rounded"), {"Re", 100, 1000});
  REQUIRE(found.events.size() == 2);
  CHECK(found.events[0].value.real() == near(308.161, 1e-5));
  CHECK(found.events[1].value.real() == near(310.341, 1e-5));
  CHECK(bifurcations(fault_problem("data-model"), {"Re", 10, 500}).events.size() == 20);
}

TEST_CASE("the real states are shown while a long count runs" * doctest::test_suite("slow")) {
  std::stop_source stop;
  std::vector<Result> shown;
  SolveOptions options;
  options.limits.stop = stop.get_token();
  options.preview = [&](const Result& known) {
    shown.push_back(known);
    stop.request_stop();
  };
  CHECK_THROWS_AS(static_cast<void>(solve(case_problem("real-plane-14"), options)), LimitError);
  REQUIRE(shown.size() == 1);
  CHECK(shown[0].count.real == 3);
  CHECK(shown[0].real_completeness == Completeness::unproved);
}

/// Morgan's economic model. It has 2^(size - 2) roots, if `first`, the constant of its first equation, is 1.
Problem economics(int size, int first) {
  Problem problem = system_of({}, {});
  std::string total = "1";
  for (int k = 1; k < size; ++k) {
    std::string sum = fmt::format("x{}", k);
    for (int i = 1; i + k < size; ++i) sum += fmt::format(" + x{}*x{}", i, i + k);
    problem.equations.emplace_back(fmt::format("({})*x{} - {}", sum, size, k == 1 ? first : k));
    problem.variables.push_back(fmt::format("x{}", k));
    total += fmt::format(" + x{}", k);
  }
  problem.variables.push_back(fmt::format("x{}", size));
  problem.equations.emplace_back(total);
  return problem;
}

TEST_CASE("the reciprocal of an unknown can prove a list with no basis") {
  for (const int first : {1, 0, -3}) {
    const Result result = solve(economics(8, first));
    const Result counted = solve(economics(8, first), by(Method::counted));
    CHECK(result.completeness == Completeness::proved);
    CHECK(result.count.distinct == counted.count.distinct);
    CHECK(result.count.real == counted.count.real);
  }
  CHECK(solve(economics(8, 1)).paths <= 64);
}

TEST_CASE("Hensel's lemma lifts a parametrisation from one prime") {
  // The roots are y^2 = c with x = y/7, so that x f' = 2c/7. Modulo 101, c is 5 and 2c/7 is 88.
  const Rational c = 5 + fraction(101 * Integer("123456789012345678901234567890"), 13);
  const Equations equations{2, {poly("7*x - y"), poly("y^2") - Gaussian(c)}, {}, {}};
  const std::vector<mp_limb_t> residues{96, 0, 88, 0, 10, 0};
  CHECK(hensel_lift(equations, {0, 1}, residues, 101, {}) == RationalVector{-c, 0, 2 * c / 7, 0, 2 * c, 0});
}

TEST_CASE("a few roots among many paths are lifted, and keep their grade") {
  const Result result = solve(case_problem("model-paper-5"), {.all = true});
  CHECK(result.completeness >= Completeness::counted);
  CHECK(result.count.distinct == 13);
  CHECK(result.count.with_multiplicity == 14);
  // This chain has 2^11 paths and two roots, and its basis over Q is at hand.
  Problem chain = system_of({"x0"}, {"x0^2 - 1"});
  for (int k = 1; k <= 10; ++k) {
    chain.variables.push_back(fmt::format("x{}", k));
    chain.equations.emplace_back(fmt::format("x{}*x{} - 2", k, k - 1));
  }
  const Result proved = solve(chain);
  CHECK(proved.completeness == Completeness::proved);
  CHECK(proved.count.real == 2);
  // Without the time to lift them, they are tracked.
  SolveOptions hurried = by(Method::counted);
  hurried.count_time = Seconds(1e-3);
  CHECK(solve(chain, hurried).count.real == 2);
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
