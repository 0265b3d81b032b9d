#include "events.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("branches");

Bifurcations proved_events(const Problem& problem, const ParameterRange& range) {
  Bifurcations found = bifurcations(problem, range, by(Method::exact));
  CHECK(found.completeness == Completeness::proved);
  return found;
}

TEST_CASE("a Hopf point is a pair that crosses") {
  const ParameterRange range{"R", -1, 1};
  check_events(proved_events(fault_problem("pair-touches"), range),
               {{0, EventKind::transcritical}, {0, EventKind::other}}, 1e-30);
  const Bifurcations far = proved_events(fault_problem("pair-touches-far-state"), range);
  check_events(far, {{0, EventKind::fold}, {0, EventKind::other}}, 1e-30);
  CHECK(to_text(far) == Holding("touches"));
  CHECK(to_json(far) == Holding("\"reason\": \"a pair"));
  check_both_routes(fault_problem("two-pairs"), range, {{0, EventKind::hopf}});
  check_both_routes(with_p({"x", "y", "z"}, {"p*x - x^2", "p*y - z", "y + p*z"}), {"p", -1, 1},
                    {{0, EventKind::transcritical}, {0, EventKind::hopf}});
}

TEST_CASE("a repeated pair crosses or touches as a simple one does") {
  const auto twice = [](const std::string& growth) {
    return with_p({"x", "y", "u", "v"},
                  {growth + "*x - y", "x + " + growth + "*y", growth + "*u - v + p", "u + " + growth + "*v"});
  };
  check_both_routes(twice("(p^2 - 2)"), {"p", 0, 2}, {{std::sqrt(2), EventKind::hopf}});
  check_events(proved_events(twice("(p^2 - 2)^2"), {"p", 0, 2}), {{std::sqrt(2), EventKind::other}}, 1e-15);
}

TEST_CASE("a fold at which a pair crosses is one event") {
  // With a = b the states have z^2 - 5cz + 1 = 0, and the pair is imaginary where z = 1.
  check_both_routes(fault_problem("roessler"), {"c", 0, 6}, {{0.4, EventKind::fold}});
  CHECK(proved_events(fault_problem("roessler"), {"c", 0, 1}).events.at(0).reason == Holding("pair"));
}

TEST_CASE("no distance is too small to tell events or states apart") {
  const ParameterRange range{"R", -1, 1};
  check_events(proved_events(fault_problem("close-events"), range),
               {{0, EventKind::fold}, {1e-32, EventKind::transcritical}}, 1e-45);
  check_both_routes(fault_problem("close-states"), range, {{0, EventKind::fold}});
  SolveOptions options = by(Method::exact);
  options.digits = 22;
  const Bifurcations folds = bifurcations(fault_problem("close-folds"), {"R", 0, 2}, options);
  check_events(folds, {{1, EventKind::fold}, {1, EventKind::fold}}, 1e-15);
  CHECK(folds.events[0].value.re_digits.starts_with("0.99999999999999998585"));
  CHECK(folds.events[1].value.re_digits.starts_with("1.00000000000000001414"));
}

TEST_CASE("kinds do not depend on the range" * doctest::test_suite("slow")) {
  const double root = std::sqrt(3);
  const Rational far = pow(Gaussian(10), 40).re();
  for (const ParameterRange& range : {ParameterRange{"R", 1, far}, ParameterRange{"R", 0, 1'000'000'000}}) {
    check_both_routes(example("five-mode"), range,
                      {{10 * root, EventKind::pitchfork},
                       {160 * root / 9, EventKind::pitchfork},
                       {64.6400296, EventKind::hopf}});
  }
}

TEST_CASE("a wide range does not hide a loop at small values") {
  check_both_routes(with_p({"x"}, {"x^2 + (p - 1)*(p - 4)"}), {"p", -1000, 100'000},
                    {{1, EventKind::fold}, {4, EventKind::fold}});
}

TEST_CASE("states far from zero keep their events") {
  const ParameterRange range{"p", -1, 1};
  check_both_routes(with_p({"x"}, {"p - 1/3 - (x - 1e7)^2"}), range, {{1.0 / 3, EventKind::fold}});
  // The state is x = sqrt(2) or its opposite, throughout.
  check_both_routes(with_p({"x", "y", "z"}, {"2 - x^2", "p*(y - x) - z", "y - x + p*z"}), range,
                    {{0, EventKind::hopf}});
}

TEST_CASE("events at the ends of the range belong to it") {
  check_both_routes(with_p({"x"}, {"x*(p*(1 - p) - x)"}), {"p", 0, 1},
                    {{0, EventKind::transcritical}, {1, EventKind::transcritical}});
}

TEST_CASE("flat equations are not mistaken for a fold") {
  check_events(bifurcations(with_p({"x"}, {"x*(p^3 - x)"}), {"p", -1, 1}, by(Method::numerical)),
               {{0, EventKind::other}}, 1e-4);
}

TEST_CASE("a state at one value alone is no fold") {
  check_events(proved_events(with_p({"x"}, {"x^2 + (p - 1/3)^2"}), {"p", -1, 1}),
               {{1.0 / 3, EventKind::other}}, 1e-15);
}

TEST_CASE("states that are not isolated hide no event") {
  for (const Method method : {Method::exact, Method::counted, Method::numerical}) {
    const Bifurcations ring = bifurcations(fault_problem("ring"), {"mu", -1, 2}, by(method));
    CHECK(ring.completeness == Completeness::unproved);
    check_events(ring, {{0, EventKind::pitchfork}}, 1e-15);
  }
  check_both_routes(fault_problem("complex-curve"), {"mu", -1, 1}, {{0, EventKind::fold}});
  check_events(proved_events(fault_problem("ring"), {"mu", -2, -1}), {}, 0);
}

TEST_CASE("a line of states at one value is no pitchfork") {
  const Bifurcations line =
      bifurcations(with_p({"x", "y"}, {"(p - 1/3)*x", "x^2 - y"}), {"p", 0, 1}, by(Method::exact));
  CHECK(line.completeness == Completeness::unproved);
  check_events(line, {{1.0 / 3, EventKind::other}}, 1e-15);
  // At 1/16 every multiple of the fourth mode is a state.
  check_events(bifurcations(fault_problem("flame-4"), {"nu", fraction(6, 100), fraction(63, 1000)},
                            by(Method::numerical)),
               {{0.0625, EventKind::other}}, 1e-15);
}

TEST_CASE("a seed at which the equations are dependent is passed over") {
  const Sweep found =
      sweep(with_p({"x", "y"}, {"p*(x^2 - 2)", "y^2 - x - 3"}), {"p", -1, 1}, 2, by(Method::numerical));
  CHECK(found.steps[1].result.count.real == 4);
}

TEST_CASE("an energy bound shows that no real state runs to infinity") {
  CHECK(proved_events(fault_problem("lorenz84"), {"G", 0, 3}).events.size() == 2);
  // The same, with Y in other units and Z sheared.
  const Problem disguised =
      with_p({"X", "Y", "Z"}, {"-(1e6*Y)^2 - (Z + X)^2 - X/4 + 2", "(1e6*X*Y - 4*X*(Z + X) - 1e6*Y + p)/1e6",
                               "4e6*X*Y + (X - 1)*(Z + X) + (1e6*Y)^2 + (Z + X)^2 + X/4 - 2"});
  CHECK(proved_events(disguised, {"p", 0, 3}).events.size() == 2);
  // Here the energy is lost just where the state escapes.
  const Bifurcations lost = bifurcations(with_p({"x"}, {"1 - p^2*x"}), {"p", -1, 1}, by(Method::exact));
  CHECK(lost.completeness == Completeness::unproved);
  check_events(lost, {{0, EventKind::other}}, 1e-15);
}

TEST_CASE("a list for time-periodic states is not proved") {
  const Problem problem = parse_problem(
      "flow = channel\nviscosity = nu\nfrequency = 2\nforce = [cos(2*t), 0]\n[parameters]\nnu = 1\n"
      "[truncation]\nmax = [0]\ndegree = 3\nharmonics = 1");
  const Bifurcations found = bifurcations(problem, {"nu", 1, 2}, by(Method::exact));
  CHECK(found.completeness == Completeness::unproved);
  CHECK(found.warnings.at(0) == Holding("period doublings"));
}

TEST_CASE("a sweep switches onto branches that lie between its values") {
  // The loop x^2 = (p - 1/100) (1/50 - p) has a pair with real part x^2 - 1e-5.
  const Problem loop = with_p(
      {"x", "y", "z"}, {"x*((p - 1/100)*(1/50 - p) - x^2)", "(x^2 - 1e-5)*y - z", "y + (x^2 - 1e-5)*z"});
  const double gap = std::sqrt(1.5e-5);
  check_events(sweep(loop, {"p", 0, 1}, 2, by(Method::numerical)).diagram,
               {{0.01, EventKind::pitchfork},
                {0.015 - gap, EventKind::hopf},
                {0.015 + gap, EventKind::hopf},
                {0.02, EventKind::pitchfork}},
               1e-14);
  const Sweep found = sweep(fault_problem("sheared-convection"), {"R", 0, 5000}, 3, by(Method::numerical));
  check_events(found.diagram,
               {{226981.0 / 22500, EventKind::pitchfork},
                {15227697607.0 / 665370000, EventKind::pitchfork},
                {38.6266260543428, EventKind::hopf},
                {628864.0 / 5625, EventKind::other}},
               1e-12);
  const auto is_born = [](const Curve& curve) { return std::abs(curve.front().parameter - 22.886) < 1e-3; };
  CHECK(std::ranges::count_if(found.diagram.curves, is_born) == 4);
}

TEST_CASE("a sweep has the events of bifurcations, with a grade of their own") {
  const Problem problem = fault_problem("lorenz84");
  const ParameterRange range{"F", 0, 1000};
  for (const Method method : {Method::exact, Method::numerical}) {
    const Sweep found = sweep(problem, range, 4, by(method));
    CHECK(to_text(found.diagram) == to_text(bifurcations(problem, range, by(method))));
    CHECK(to_text(found) == Holding("1.2789395902"));
    CHECK(to_json(found) == Holding(std::string("\"events_completeness\": \"") +
                                    (method == Method::exact ? "proved" : "unproved")));
  }
}

TEST_CASE("the ends of branches have only right digits") {
  const SolveOptions numerical = by(Method::numerical);
  CHECK(to_text(sweep(with_p({"x"}, {"p + 1/3 - x"}), {"p", 0, 100'000}, 2, numerical)) ==
        Holding("0.3333 to 1e+05"));
  CHECK(to_text(sweep(with_p({"x"}, {"(p - 1/3)*x - 1"}), {"p", 0, 1}, 2, numerical)) ==
        Holding("3 to infinity"));
}

TEST_CASE("rates that depend on the parameter only through a divisor draw no warning") {
  CHECK(sweep(example("poiseuille"), {"Re", 10, 20}, 2, by(Method::numerical)).diagram.warnings.empty());
  CHECK(sweep(with_p({"x"}, {"1 - x"}), {"p", 0, 1}, 2).diagram.warnings.at(0) == Holding("do not depend"));
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
