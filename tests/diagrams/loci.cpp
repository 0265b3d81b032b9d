#include <numbers>

#include "events.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("diagrams");

Bifurcations in_two(const Problem& problem, const ParameterRange& first, const ParameterRange& second,
                    bool switches = false) {
  return bifurcations(problem, first, {}, {.switches = switches, .second = second});
}

void check_special(const Bifurcations& found, SpecialKind kind, std::array<double, 2> expected,
                   double tolerance) {
  INFO(to_text(found));
  const auto is_there = [&](const SpecialPoint& point) {
    const auto agrees = [&](std::size_t k) {
      const double error = std::abs(point.values.at(k) - expected.at(k));
      return error <= tolerance * (expected.at(k) == 0 ? 1 : std::abs(expected.at(k)));
    };
    return point.kind == kind && agrees(0) && agrees(1);
  };
  CHECK(std::ranges::count_if(found.special, is_there) == 1);
}

std::string polynomial_of(const Locus& locus) {
  return locus.polynomial.value().to_string(std::vector<std::string>{"p", "q"});
}

TEST_CASE("two folds lie on one locus, with its cusp and its discriminant") {
  const Bifurcations found = in_two(with_p_and_q({"x"}, {"p + q*x - x^3"}, 1), {"p", -2, 2}, {"q", -1, 2});
  REQUIRE(found.loci.size() == 1);
  CHECK(polynomial_of(found.loci[0]) == "4*q^3 - 27*p^2");
  for (const auto& [p, q] : found.loci[0].points) CHECK(std::abs(4 * q * q * q - 27 * p * p) < 1e-8);
  CHECK(found.special.size() == 1);
  check_special(found, SpecialKind::cusp, {0, 0}, 1e-10);
  CHECK(found.warnings.empty());
}

TEST_CASE("a closed locus is followed once around, and has two extrema") {
  const Bifurcations found =
      in_two(with_p_and_q({"x"}, {"1 - p^2 - (q - 1/3)^2 - x^2"}, 1), {"p", -2, 2}, {"q", -2, 2});
  REQUIRE(found.loci.size() == 1);
  CHECK(found.loci[0].points.front() == found.loci[0].points.back());
  CHECK(found.special.size() == 2);
  for (const double p : {-1, 1}) check_special(found, SpecialKind::extremum, {p, 1.0 / 3}, 1e-8);
}

TEST_CASE("a Bogdanov-Takens point leads from either of its loci to the other") {
  // The folds have 4p = q^2, and the Hopf points p = 0 for negative q.
  const Problem problem = with_p_and_q({"x", "y"}, {"y", "p + q*x + x^2 - x*y"}, -1);
  for (const auto& [q, high] : {std::pair(1, Rational(2)), {-1, fraction(1, 5)}}) {
    Problem own = problem;
    own.set("q", q);
    const Bifurcations found = in_two(own, {"p", -1, high}, {"q", -2, 2});
    REQUIRE(found.loci.size() == 2);
    check_special(found, SpecialKind::bogdanov_takens, {0, 0}, 1e-9);
    for (const Locus& locus : found.loci)
      CHECK(polynomial_of(locus) == (locus.kind == EventKind::fold ? "q^2 - 4*p" : "p"));
  }
}

TEST_CASE("a Hopf point changes its criticality at a Bautin point") {
  const Bifurcations found = in_two(oscillator("p - q/2 + (q - 1/3)*s - s^2"), {"p", -2, 2}, {"q", -2, 2});
  CHECK(found.special.size() == 1);
  check_special(found, SpecialKind::bautin, {1.0 / 6, 1.0 / 3}, 1e-8);
  // This one lies where the locus starts.
  check_special(in_two(oscillator("p + (q - 1)*s - s^2"), {"p", -2, 2}, {"q", -2, 2}), SpecialKind::bautin,
                {0, 1}, 1e-8);
}

TEST_CASE("Lorenz's model of 1984 has its four special points, to eight digits" *
          doctest::test_suite("slow")) {
  const Bifurcations found =
      in_two(example("lorenz84"), {"F", 0, 3}, {"T", fraction(-1, 10), fraction(1, 10)});
  for (const double sign : {1, -1}) {
    check_special(found, SpecialKind::bogdanov_takens, {1.44671670112, sign * 0.0209401696833}, 1e-9);
    check_special(found, SpecialKind::zero_hopf, {1.28341929614, sign * 0.00012654083412}, 1e-8);
    check_special(found, SpecialKind::double_hopf, {2.53322110696, sign * 0.0262739429831}, 1e-9);
    check_special(found, SpecialKind::bautin, {2.37636008825, sign * 0.0501974320085}, 1e-8);
  }
}

TEST_CASE("the onset of a family of cells is least at the critical length") {
  // The wave k sets in at p = (1 - k^2)^2 + 1/2.
  const Problem problem = parse_problem(R"(
    flow = "pde"
    fields = ["u"]
    equations = ["dt(u) = (p - 3/2)*u - 2*dx(u, 2) - dx(u, 4) - u^3"]
    wavenumbers = ["q"]
    zero_mean = ["u"]
    parameters = {p = 0, q = 0.8}
    truncation.max = [1])");
  const Bifurcations found = in_two(problem, {"p", 0, 2}, {"q", fraction(1, 2), 2}, true);
  REQUIRE(found.loci.size() == 1);
  CHECK(found.loci[0].kind == EventKind::pitchfork);
  for (const auto& [p, q] : found.loci[0].points) CHECK(p == near(std::pow(1 - q * q, 2) + 0.5, 1e-9));
  check_special(found, SpecialKind::extremum, {0.5, 1}, 1e-8);
}

TEST_CASE(
    "a second parameter that breaks a pitchfork's symmetry gives it no locus, and a bad one is refused") {
  const Problem problem = with_p_and_q({"x"}, {"q + p*x - x^3"}, 0);
  const Bifurcations found = in_two(problem, {"p", -1, 1}, {"q", -1, 1});
  CHECK(found.loci.empty());
  CHECK(found.warnings.at(0) == Holding("breaks its symmetry"));
  CHECK_REFUSED(in_two(problem, {"p", -1, 1}, {"p", -1, 1}), "must be another");
  CHECK_REFUSED(in_two(problem, {"p", -1, 1}, {"q", 1, 2}), "outside the second range");
  CHECK_REFUSED(in_two(problem, {"p", -1, 1}, {"q", 1, -1}), "reversed");
}

TEST_SUITE_END();
TEST_SUITE_BEGIN("slow");

TEST_CASE("the neutral curve of Poiseuille flow has its least Reynolds number") {
  const Bifurcations found = in_two(example("large/poiseuille-neutral"), {"Re", 5000, 6500},
                                    {"alpha", fraction(9, 10), fraction(11, 10)});
  check_special(found, SpecialKind::extremum, {5772.2218162, 1.0205474493}, 1e-7);
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
