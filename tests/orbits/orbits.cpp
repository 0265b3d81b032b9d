#include <numbers>

#include "helpers.hpp"
#include "linear/product_eigenvalues.hpp"
#include "models/model.hpp"
#include "symmetry/hopf_form.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("orbits");

constexpr double whole_turn = 2 * std::numbers::pi;

/// The amplitude z = x + iy obeys dz/dt = (growth + 1.1i) z + cubic z |z|^2.
Problem landau_oscillator(const std::string& growth, const std::string& cubic) {
  return system_of({"x", "y"}, {growth + "*x - 1.1*y + " + cubic + "*x*(x^2 + y^2)",
                                growth + "*y + 1.1*x + " + cubic + "*y*(x^2 + y^2)"});
}

TEST_CASE("the cycle of a Stuart-Landau oscillator has its closed form, stable or not") {
  for (const auto& [growth, cubic] : {std::pair("1", "(-1)"), {"0.05", "(-3)"}, {"-0.1", "1"}}) {
    const Orbits found = find_orbits(landau_oscillator(growth, cubic), {.max_period = 20, .starts = 12});
    REQUIRE(found.orbits.size() == 1);
    const Orbit& orbit = found.orbits[0];
    const double multiplier = std::exp(-2 * std::stod(growth) * whole_turn / 1.1);
    CHECK(std::abs(orbit.period.value() - whole_turn / 1.1) <= std::min(orbit.uncertainty, 1e-10));
    CHECK(orbit.multipliers.at(multiplier > 1 ? 0 : 1).real() / multiplier == near(1, 1e-7));
    CHECK(orbit.unstable == (multiplier > 1 ? 1 : 0));
    CHECK(orbit.copies == 1);
    CHECK(found.warnings.empty());
  }
}

TEST_CASE("the shortest orbits of Lorenz's model are Viswanath's, each once") {
  const Problem problem = example("lorenz");
  const Orbits found = find_orbits(problem, {.max_period = 3.2, .starts = 60});
  const std::vector<std::pair<double, std::size_t>> published{
      {1.5586522107162, 1}, {2.3059072639399, 2}, {3.0235837034339, 2}, {3.0842767758221, 1}};
  REQUIRE(found.orbits.size() == published.size());
  for (std::size_t k = 0; k < published.size(); ++k) {
    const Orbit& orbit = found.orbits[k];
    CHECK(orbit.period.value() == near(published[k].first, 5e-12));
    CHECK(orbit.copies == published[k].second);
    CHECK(orbit.relative.has_value() == (orbit.copies == 1));
    // Volumes shrink at a constant rate, and the means obey the last two equations.
    REQUIRE(orbit.multipliers.size() == 3);
    CHECK(std::log(std::abs(orbit.multipliers[0] * orbit.multipliers[2])) ==
          near(-41.0 / 3 * published[k].first, 1e-7));
    CHECK(orbit.means.at("x") == near(orbit.means.at("y"), 1e-7));
  }
  CHECK(found.orbits[0].relative.value().flip == std::vector{-1, -1, 1});

  SUBCASE("threads change nothing, and the list is read back whole") {
    CHECK(to_json(find_orbits(problem, {.max_period = 3.2, .starts = 60, .limits = {.jobs = 1}})) ==
          to_json(found));
    CHECK(to_json(parse_orbits(to_json(found)).value()) == to_json(found));
  }
  SUBCASE("they follow a change of a parameter") {
    Problem faster = problem;
    faster.set("r", 29);
    CHECK(refine_orbits(faster, found).orbits.size() == 4);
    CHECK_REFUSED(orbit_state(faster, found, 0, 1), "does not close");
  }
}

TEST_CASE("Rössler's orbit is not listed again as its repeats") {
  const Orbits found = find_orbits(example("rossler"), {.max_period = 12, .starts = 30});
  REQUIRE(found.orbits.size() == 2);
  CHECK(found.orbits[0].period.value() == near(5.8810884555, 2e-11));
  CHECK(found.orbits[0].multipliers[0].real() == near(-2.403954, 3e-7));
  CHECK(std::abs(found.orbits[1].period.value() - 2 * 5.8810884555) > 1e-3);
}

TEST_CASE("van der Pol's cycle is found once, from nearly harmonic to stiff") {
  // The first period is a series in the damping. The others are from SciPy's Radau method.
  for (const auto& [damping, period] :
       {std::pair("0.01", whole_turn * (1 + 1e-4 / 16)), {"1", 6.6632868593}, {"100", 162.837}}) {
    const Orbits found = find_orbits(system_of({"x", "y"}, {"y", std::string(damping) + "*(1 - x^2)*y - x"}),
                                     {.max_period = 1.2 * period, .starts = 40});
    REQUIRE(found.orbits.size() == 1);
    CHECK(found.orbits[0].period.value() == near(period, period > 100 ? 1e-5 : 1e-9));
    CHECK(found.orbits[0].copies == 1);
  }
}

TEST_CASE("steady states and families are no orbits") {
  CHECK(find_orbits(landau_oscillator("-0.01", "(-1)"), {.max_period = 10, .starts = 10}).orbits.empty());
  const Orbits swinging =
      find_orbits(system_of({"x", "y"}, {"y", "-x - x^3"}), {.max_period = 10, .starts = 6});
  CHECK(swinging.orbits.empty());
  CHECK(swinging.warnings.at(0) == Holding("famil"));
  CHECK_REFUSED(find_orbits(example("lorenz"), {}), "longest period");
  CHECK_REFUSED(find_orbits(example("lorenz"), {.max_period = 2, .tolerance = 1e-3}), "tolerance");
}

TEST_CASE("harmonics without a clock point to orbits, which finds the frequency") {
  const Problem problem = parse_problem(R"toml(
    flow = "pde"
    fields = ["u", "v"]
    equations = ["dt(u) = u - 1.1*v - u*(u^2 + v^2) + 3*dx(u, 2)", "dt(v) = v + 1.1*u - v*(u^2 + v^2) + 3*dx(v, 2)"]
    frequency = 1
    truncation = {max = [1], harmonics = 1})toml");
  CHECK(solve(problem, {.method = Method::search, .starts = 1}).warnings.at(0) == Holding("'triad orbits'"));
  const Orbits found = find_orbits(problem, {.max_period = 6, .starts = 2});
  REQUIRE(found.orbits.size() == 1);
  CHECK(found.orbits[0].period.value() == near(whole_turn / 1.1, 1e-8));
}

TEST_CASE("the cubic term of a Hopf point is the one planted behind a change of variables") {
  // With u = x + y^2 k and v = y, the pair obeys dz/dt = i z + c z |z|^2, and w follows them.
  Random random(11);
  for (int round = 0; round < rounds(4); ++round) {
    const Rational cubic = random.rational();
    Problem problem = system_of({"x", "y", "w"}, {"-y + c*u*(u^2 + y^2) - 2*k*y*(u + c*y*(u^2 + y^2))",
                                                  "u + c*y*(u^2 + y^2)", "-w + x*y"});
    problem.parameters = {{"c", cubic}, {"k", random.rational()}, {"u", "x + k*y^2"}};
    const FloatingModel model(problem, Budget());
    const HopfForm form =
        HopfForm::at(*model.rates(), model.rotations(), model.metric(), Vector(3), {0, 1}, Budget()).value();
    const double expected = 4 * to_double(cubic) * std::norm(form.mode[1]);
    CHECK(std::abs(form.cubic.real() - expected) <=
          std::min(form.cubic_error, 1e-6 * std::norm(form.mode[1])));
    CHECK(form.is_supercritical() == (cubic == 0 ? std::nullopt : std::optional(cubic < 0)));
  }
}

TEST_CASE("the eigenvalues of a product keep their digits over a hundred orders") {
  Dense turn(3, 3);
  turn << 0.6, 0.8, 0, -0.48, 0.36, 0.8, 0.64, -0.48, 0.6;
  Dense triangle(3, 3);
  triangle << 1e-4, 1, 2, 0, -3, 1, 0, 0, 0.5;
  const Eigenvalues values = product_eigenvalues(std::vector<Dense>(25, turn * triangle * turn.transpose()));
  CHECK(values.at(0).real() / std::pow(-3, 25) == near(1, 1e-10));
  CHECK(values.at(1).real() / std::pow(0.5, 25) == near(1, 1e-10));
  CHECK(values.at(2).real() / 1e-100 == near(1, 1e-8));
}

TEST_SUITE_END();
TEST_SUITE_BEGIN("slow");

TEST_CASE("the odd flame has the published orbits and multipliers") {
  const Orbits found = find_orbits(example("large/flame-odd"), {.max_period = 2.7, .starts = 70});
  for (const auto& [period, multiplier] :
       {std::pair(0.8707295, -2.01433), {1.7518107, -3.8019}, {2.6399541, -4.8525}, {2.6325446, 6.0623}}) {
    const auto same = std::ranges::find_if(found.orbits, [near_to = period](const Orbit& orbit) {
      return std::abs(orbit.period.value() - near_to) < 1e-7;
    });
    REQUIRE(same != found.orbits.end());
    CHECK(same->multipliers[0].real() == near(multiplier, 2e-5));
  }
}

TEST_CASE("a flame comes back after the reflection or the shift that is reported, with matrices or without") {
  Problem problem = example("large/flame-22");
  const Orbits found = find_orbits(problem, {.max_period = 33.5, .starts = 16});
  std::set<int> flips;
  for (std::size_t k = 0; k < found.orbits.size(); ++k) {
    const Relative relative =
        found.orbits[k].relative.value_or(Relative{found.orbits[k].closing_time(), {0}, {1}, {1}});
    const Simulation run =
        simulate_saved(problem, found.starts, k, {.time = relative.time, .tolerance = 1e-10});
    const Field first(found.starts.domain, found.starts.solutions[k]);
    const Field last(run.final.domain, run.final.solutions[0]);
    CHECK(first.value(0, {.x = 3}).real() ==
          near(relative.signs[0] * last.value(0, {.x = 3.0 * relative.flip[0] + relative.shift[0]}).real(),
               1e-6));
    flips.insert(relative.flip[0]);
  }
  CHECK(flips.size() == 2);

  const Orbits shortest = refine_orbits(problem, found, {.until = 1e-6, .solutions = {0}});
  CHECK(shortest.orbits.at(0).closing_time() == near(10.252911, 1e-4));
  CHECK(shortest.orbits[0].residual.value() <= 1e-6);
  problem.truncation.max = {52};
  const Orbit large = refine_orbits(problem, shortest).orbits.at(0);
  CHECK(std::abs(large.period.value() - shortest.orbits[0].period.value()) < large.uncertainty + 1e-6);
  CHECK(std::abs(large.multipliers[0] - shortest.orbits[0].multipliers[0]) < 2e-3);
  CHECK(large.unstable == shortest.orbits[0].unstable);
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
