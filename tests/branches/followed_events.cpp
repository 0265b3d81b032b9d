#include <cmath>

#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("branches");

using Kinds = std::vector<EventKind>;

Problem rates_at(const Expression& value, std::vector<Expression> rates) {
  std::vector<std::string> variables{"x", "y", "z"};
  variables.resize(rates.size());
  Problem problem = system_of(std::move(variables), std::move(rates));
  problem.parameters = {{"p", value}};
  return problem;
}

Problem field_at(const std::string& value, const std::string& rate, const std::string& modes) {
  return parse_problem("flow = 'pde'\nfields = ['u']\ntravelling = true\nequations = ['dt(u) = " + rate +
                       "']\nparameters.p = '" + value + "'\ntruncation.modes = " + modes);
}

/// For p from -2 to 2, from the first state that is wanted.
template <class Wanted>
Bifurcations branch_of(const Problem& problem, Wanted wanted) {
  const Result states = solve(problem);
  const auto state = std::ranges::find_if(states.solutions, wanted);
  REQUIRE(state != states.solutions.end());
  return follow_branch(problem, {"p", -2, 2}, states,
                       static_cast<std::size_t>(state - states.solutions.begin()));
}

Bifurcations branch_through(const Problem& problem, double first_unknown) {
  return branch_of(problem, [&](const Solution& state) {
    return state.family_dimension == 0 && std::abs(state.values[0].real() - first_unknown) < 1e-6;
  });
}

Kinds kinds_along(const Bifurcations& branch) {
  Kinds kinds;
  std::ranges::transform(branch.events, std::back_inserter(kinds), &Event::kind);
  return kinds;
}

bool lies_at(const Event& event, double value) {
  return std::abs(event.value.real() - value) <= event.uncertainty && event.uncertainty < 1e-3;
}

TEST_CASE("a symmetry that only the starting value has names no pitchfork") {
  for (const Problem& problem :
       {rates_at(0, {"(p - 1)*x + p*x^2 - x^3"}), field_at("0", "(p - 1)*u + p*u^2 - u^3", "[[0]]")}) {
    const Bifurcations branch = branch_through(problem, 0);
    REQUIRE(kinds_along(branch) == Kinds{EventKind::transcritical});
    CHECK(lies_at(branch.events[0], 1));
  }
  CHECK(kinds_along(branch_through(rates_at(0, {"(p - 1)*x + p*x^3 - 2*x^3"}), 0)) ==
        Kinds{EventKind::pitchfork});
}

TEST_CASE("a translation that only the starting value has lets nothing drift") {
  Problem problem = field_at("0", "u - u^3 + dx(u, 2)/2 + dx(u, 3)/4 + p*cos(x)/10", "[[0], [1]]");
  CHECK_REFUSED(branch_of(problem, [](const Solution& state) { return state.family_dimension == 1; }),
                "only at p = 0");
  const double energy = branch_through(problem, 1).curves.at(0).back().measure;
  problem.set("p", 2);
  CHECK(std::ranges::any_of(solve(problem).solutions, [&](const Solution& state) {
    return state.energy.value().real() == near(energy, 1e-8);
  }));
}

TEST_CASE("a branch that returns to its value with the same norm is not closed") {
  for (const double start : {-1, 0, 1}) {
    const Bifurcations branch = branch_through(rates_at(0, {"p + x - x^3"}), start);
    REQUIRE(kinds_along(branch) == Kinds{EventKind::fold, EventKind::fold});
    CHECK(lies_at(branch.events[0], -2 / std::sqrt(27)));
    CHECK(lies_at(branch.events[1], 2 / std::sqrt(27)));
    CHECK(branch.curves.size() == 3);
  }
}

TEST_CASE("a loop closes although it starts just beside a fold") {
  const Bifurcations loop = branch_of(rates_at("0.999999", {"1 - p^2 - (x - 3)^2"}),
                                      [](const Solution& state) { return state.real; });
  CHECK(kinds_along(loop) == Kinds{EventKind::fold, EventKind::fold});
  CHECK(loop.curves.size() == 2);
  CHECK(loop.warnings.empty());
}

TEST_CASE("a fold shares its step with other events, whichever way they go") {
  for (const std::string growth : {"(x - 1.005)", "(x - 0.995)", "(1.005 - x)", "(0.995 - x)"}) {
    CAPTURE(growth);
    const Bifurcations turning =
        branch_through(rates_at(1, {"p - (x - 1)^2", growth + "*y - z", "y + " + growth + "*z"}), 2);
    REQUIRE(kinds_along(turning) == Kinds{EventKind::fold, EventKind::hopf});
    CHECK(lies_at(turning.events[1], 0.005 * 0.005));
    const Bifurcations splitting =
        branch_of(rates_at(1, {"p - (x - 1)^2", growth + "*y - y^3"}),
                  [](const Solution& state) { return state.values[1].real() == 0; });
    CHECK(kinds_along(splitting) == Kinds{EventKind::fold, EventKind::pitchfork});
    CHECK(splitting.curves.size() == 2);
  }
}

TEST_CASE("a branch goes on past a turn unless it joins one of more symmetry") {
  const Bifurcations lopsided = branch_through(rates_at(1, {"(x - 3)*(p - (x - 3)^2)"}), 4);
  CHECK(kinds_along(lopsided) == Kinds{EventKind::other});
  CHECK(lopsided.curves.size() == 2);
  const Bifurcations mirrored = branch_through(rates_at(1, {"x*(p - x^2)"}), 1);
  CHECK(kinds_along(mirrored) == Kinds{EventKind::pitchfork});
  CHECK(mirrored.curves.size() == 1);
}

TEST_CASE("degenerate events of a followed branch get no kind") {
  // Every x is a state at p = 0.
  CHECK(kinds_along(branch_through(rates_at(1, {"p*x"}), 0)) == Kinds{EventKind::other});
  // A second eigenvalue changes sign just where the branch crosses x = 0.
  const Bifurcations both = branch_of(rates_at(1, {"x*(p - x^2)", "y*(x - y)"}), [](const Solution& state) {
    return state.values[0].real() > 0 && state.values[1].real() == 0;
  });
  CHECK(kinds_along(both) == Kinds{EventKind::other});
  // This wave's speed vanishes with its amplitude, where the eigenvalues of a uniform state are real.
  const Bifurcations wave = branch_of(
      field_at("-7/5", "(p + 1/2)*u + 2/7*dx(u, 2) + u*dx(u)/3 + 5/6*u^2 - 4/7*dx(u)^2", "[[0], [1], [2]]"),
      [](const Solution& state) { return state.family_dimension == 1; });
  CHECK(wave.events.back().kind == EventKind::other);
  CHECK(lies_at(wave.events.back(), 9.0 / 14));
}

TEST_CASE("a step does not jump to a branch that comes close") {
  const auto positive = [](const Solution& state) { return state.values[0].real() > 0; };
  const Bifurcations hyperbola = branch_of(rates_at(1, {"x^2 - p^2 - 1e-6"}), positive);
  CHECK(hyperbola.events.empty());
  const Bifurcations imperfect = branch_of(rates_at(0, {"(p - 1)*x - x^3 + 1e-6", "1 - y"}), positive);
  CHECK(imperfect.events.empty());
  CHECK(imperfect.curves.at(0).back().measure == near(std::sqrt(2), 1e-5));
  // At a cusp there is no telling, so any event must have no kind and an honest uncertainty.
  for (const Event& event : branch_of(rates_at(1, {"p^3*x - x^3"}), positive).events) {
    CHECK(event.kind == EventKind::other);
    CHECK(std::abs(event.value.real()) <= event.uncertainty);
  }
}

TEST_CASE("a branch that is barely asymmetric does not slide past its pitchfork") {
  for (const std::string sharpness : {"10", "100", "1000"}) {
    CAPTURE(sharpness);
    const Bifurcations branch =
        branch_of(rates_at(1, {"x*(p - 0.3 - " + sharpness + "*x^2)", "5 + p - y + x^2", "y - 100*x^2 - z"}),
                  [](const Solution& state) { return state.values[0].real() > 0; });
    REQUIRE(kinds_along(branch) == Kinds{EventKind::pitchfork});
    CHECK(lies_at(branch.events[0], 0.3));
  }
}

TEST_CASE("a pair that leaves the imaginary axis through zero is no Hopf point") {
  const Bifurcations branch = branch_through(rates_at(1, {"y", "p*x - x^3"}), 0);
  REQUIRE(kinds_along(branch) == Kinds{EventKind::pitchfork});
  CHECK(lies_at(branch.events[0], 0));
}

TEST_CASE("a followed branch does not depend on the threads") {
  const Problem problem = rates_at(1, {"x^2 - p^2 - 1e-6", "x - 2*y + y^3"});
  const auto followed = [&](unsigned jobs) {
    SolveOptions options;
    options.limits.jobs = jobs;
    return to_json(follow_branch(problem, {"p", -2, 2}, solve(problem), 0, options));
  };
  CHECK(followed(1) == followed(3));
}

TEST_CASE("a state that runs to infinity is left before rounding makes events") {
  const Bifurcations branch =
      branch_of(field_at("2", "(p + 1/2)*u + 2/7*dx(u, 2) - 8/5*u^2 + sin(x)/5", "[[1], [2]]"),
                [](const Solution& state) { return state.energy.value().real() > 1; });
  CHECK(branch.events.empty());
  CHECK(branch.warnings.back() == Holding("infinity near p = 0.64"));
}

TEST_CASE("each event of a followed branch is one that elimination finds") {
  Random random(13);
  const auto number = [&] { return "(" + random.rational().get_str() + ")"; };
  int named = 0;
  for (int round = 0; round < rounds(2); ++round) {
    const std::string first = "p - x^3 + 2*x + " + number() + "*x^2 + " + number() + "*y^2";
    const std::string second = "y*(" + number() + "*p + " + number() + "*x + 1/7)";
    CAPTURE(first);
    CAPTURE(second);
    const Problem problem = rates_at("1/11", {first, second});
    const Bifurcations all = bifurcations(problem, {"p", -2, 2}, by(Method::exact));
    const Result states = solve(problem);
    for (std::size_t k = 0; k < states.solutions.size(); ++k) {
      for (const Event& event : follow_branch(problem, all.range, states, k).events) {
        named += event.kind != EventKind::other ? 1 : 0;
        CHECK(std::ranges::any_of(all.events, [&](const Event& exact) {
          return lies_at(event, exact.value.real()) &&
                 (event.kind == exact.kind || event.kind == EventKind::other);
        }));
      }
    }
  }
  CHECK(named >= 4);
}

TEST_CASE("a turn on a double branch is no fold") {
  const auto positive = [](const Solution& state) { return state.values[0].real() > 0; };
  CHECK(kinds_along(branch_of(rates_at(1, {"(p + 2/7)*x^2 - x^4", "x - y"}), positive)) ==
        Kinds{EventKind::other});
}

TEST_CASE("branches that touch, a cusp and a zero eigenvalue all along get no kind") {
  const auto positive = [](const Solution& state) { return state.values[0].real() > 0; };
  const auto on_axis = [](const Solution& state) { return state.values[1].real() > 0; };
  for (const Bifurcations& branch :
       {branch_of(rates_at(1, {"(p - 4/7)^2*x - x^2", "x - y"}), positive),
        branch_of(rates_at(1, {"(p + 1/7)^3 - x^2", "x - y"}), positive),
        branch_of(rates_at("10/11", {"x*(p - 5/7 - x^2 - y^2)", "y*(p - 5/7 - 5/2*x^2 - y^2)"}), on_axis)}) {
    for (const Event& event : branch.events) CHECK(event.kind == EventKind::other);
  }
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
