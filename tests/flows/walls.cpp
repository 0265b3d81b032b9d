#include "walls.hpp"

#include <cmath>
#include <numbers>

#include "flows/discretisation.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("flows");

constexpr double pi_squared = std::numbers::pi * std::numbers::pi;

/// The real parts of the eigenvalues of the state that Newton's method reaches from the lift.
std::vector<double> growth_rates(Problem problem, std::optional<Weight> weight = std::nullopt) {
  problem.weight = weight;
  const SteadyState state = linear_stability(problem);
  std::vector<double> rates;
  std::ranges::transform(state.solution.stability.value().eigenvalues, std::back_inserter(rates),
                         [](std::complex<double> value) { return value.real(); });
  return rates;
}

Problem diffusion(Walls walls) {
  return layer({"u"}, {"dt(u) = lap(u)"}, std::move(walls));
}

TEST_CASE("each kind of condition gives the eigenvalues of its closed form, and none beyond them") {
  const auto pair_with = [](Walls walls) {
    return layer({"u", "v"}, {"dt(u) = lap(u)", "dt(v) = lap(v)"}, std::move(walls));
  };
  Problem insulated = diffusion({.both = {"dy(u) = 0"}});
  insulated.zero_mean = {"u"};
  // The first root of tan k = -k, and that of the Bessel function J_0.
  const double robin = std::pow(2.028757838110434, 2);
  const double bessel = std::pow(2.404825557695773, 2);
  const std::vector<std::pair<Problem, double>> cases{
      {diffusion({.at = {1, 3}, .both = {"u = y"}}), pi_squared / 4},
      {insulated, pi_squared},
      {diffusion({.lower = {"u = 1"}, .upper = {"dy(u) + u = 0"}}), robin},
      {layer({"u"}, {"y*dt(u) = dy(y*dy(u))"}, {.lower = {"dy(u) = 0"}, .upper = {"u = 0"}}), bessel},
      {layer({"u", "s"}, {"dt(u) = dy(s)", "s = dy(u)"}, {.both = {"u = 0"}}), pi_squared},
      {layer({"u", "v"}, {"dt(u) = v", "dt(v) = lap(u) - v"}, {.both = {"u = 0"}}), 0.5},
      {layer({"A"}, {"dt(A) = (1 + i)*lap(A)"}, {.both = {"A = 0"}}), pi_squared},
      {layer({"u"}, {"dt(u) = -dy(u, 4)"}, {.both = {"u = 0", "dy(u, 2) = 0"}}), pi_squared * pi_squared},
      {pair_with({.lower = {"u = 0", "v = 0"}, .upper = {"u = v", "dy(u) + 100*dy(v) = 0"}}), pi_squared / 4},
      {pair_with({.lower = {"u = 0", "v = 0"}, .upper = {"v = 100*u", "dy(u) = 0"}}), pi_squared / 4},
      {pair_with({.both = {"dy(v) = 1000*u", "dy(u) = -v/1000"}}), 1}};
  for (const auto& [problem, decay] : cases) {
    CAPTURE(problem.equations[0].text());
    for (const Weight weight : {Weight::uniform, Weight::chebyshev})
      CHECK(growth_rates(problem, weight)[0] == near(-decay, 1e-8));
  }
}

TEST_CASE("convection sets in at the published Rayleigh numbers, however it is typed") {
  const auto with_stream = [](const std::string& flow, Walls walls, const Expression& wavenumber) {
    return layer({"psi", "T"}, {flow, "dt(T) = lap(T) + dx(psi)"}, std::move(walls), 18, wavenumber);
  };
  const auto with_vorticity = [](const std::string& rayleigh, Walls walls, const Expression& wavenumber) {
    return layer(
        {"omega", "psi", "T"},
        {"dt(omega) = lap(omega) + " + rayleigh + "*dx(T)", "omega = lap(psi)", "dt(T) = lap(T) + dx(psi)"},
        std::move(walls), 18, wavenumber);
  };
  const Walls clamped{.both = {"psi = 0", "dy(psi) = 0", "T = 0"}};
  Problem slipping = heated_layer("(pi^2 + 4)^3/4", {.both = {"dy(u) = 0", "v = 0", "T = 0"}}, 18, 2);
  slipping.zero_mean = {"u"};
  const std::vector<Problem> neutral{
      heated_layer("1707.7617771", {.both = {"u = 0", "v = 0", "T = 0"}}, 18, "3.11632355"),
      heated_layer("1100.649607",
                   {.lower = {"u = 0"}, .upper = {"dy(u) + dx(v) = 0"}, .both = {"v = 0", "T = 0"}}, 18,
                   "2.682322"),
      slipping, with_stream("dt(lap(psi)) = lap(psi, 2) + 1707.7617771*dx(T)", clamped, "3.11632355"),
      with_stream("0 = lap(psi, 2) + 1707.7617771*dx(T)", clamped, "3.11632355"),
      with_stream("dt(lap(psi)) = lap(psi, 2) + (pi^2 + 4)^3/4*dx(T)",
                  {.both = {"psi = 0", "dy(psi, 2) = 0", "T = 0"}}, 2),
      with_vorticity("1707.7617771", clamped, "3.11632355"),
      with_vorticity("1100.649607",
                     {.lower = {"dy(psi) = 0"}, .upper = {"omega = 0"}, .both = {"psi = 0", "T = 0"}},
                     "2.682322"),
      // A porous layer.
      with_stream("lap(psi) = 4*pi^2*dx(T)", {.both = {"psi = 0", "T = 0"}}, "pi"),
      layer({"u", "v", "T", "p"},
            {"u + dx(p) = 0", "v + dy(p) = 4*pi^2*T", "dt(T) = lap(T) + v", "dx(u) + dy(v) = 0"},
            {.both = {"v = 0", "T = 0"}}, 18, "pi")};
  for (std::size_t k = 0; k < neutral.size(); ++k) {
    CAPTURE(k);
    for (const Weight weight : {Weight::uniform, Weight::chebyshev}) {
      const std::vector<double> rates = growth_rates(neutral[k], weight);
      CHECK(std::abs(rates[0]) < 1e-8);
      CHECK(rates[2] < -2);
    }
  }
}

TEST_CASE("a surface tension that couples the fields gives Pearson's onset, and no spurious growth") {
  const auto driven_by = [](const std::string& marangoni, int degree) {
    return heated_layer("0",
                        {.lower = {"u = 0", "T = 0"},
                         .upper = {"dy(T) = 0", "dy(u) + " + marangoni + "*dx(T) = 0"},
                         .both = {"v = 0"}},
                        degree, 2);
  };
  const double c = std::cosh(2.0);
  const double s = std::sinh(2.0);
  const double onset = 32 * c * (2 - s * c) / (8 * c - s * s * s);
  CHECK(std::abs(growth_rates(driven_by(std::to_string(onset), 14))[0]) < 1e-6);
  for (const int degree : {8, 12, 16})
    CHECK(growth_rates(driven_by("(-3000)", degree))[0] == near(-pi_squared / 4, 1e-6));
}

TEST_CASE("rotating convection sets in where its closed form says") {
  Problem problem = example("walls/rotating-convection");
  problem.round = 18;
  problem.set("Ra", "((pi^2 + 25)^3 + pi^2*f^2)/25");
  const std::vector<double> rates = growth_rates(problem);
  CHECK(std::abs(rates[0]) < 1e-8);
  CHECK(rates[1] < -2);
}

TEST_CASE("right sides that vary along a wall or in time give the closed forms, in the user's coordinates") {
  const auto field_of = [](const Problem& problem) {
    const Result result = parse_result(to_json(solve(problem)));
    REQUIRE(result.solutions.size() == 1);
    CHECK(result.solutions[0].residual.value() < 1e-10);
    return Field(result.domain, result.solutions[0]);
  };
  const Field harmonic = field_of(layer(
      {"u"}, {"lap(u) = 0"}, {.at = {1, 2}, .lower = {"u = 0"}, .upper = {"dy(u) + dx(u) = cos(x)"}}, 14, 1));
  const std::complex<double> amplitude = std::polar(1.0, 0.4) / std::complex(std::cosh(1.0), std::sinh(1.0));
  CHECK(harmonic.value(0, {0.4, 1.3}).real() == near(amplitude.real() * std::sinh(0.3)));
  CHECK(harmonic.derivative({0.4, 1.3}, 2)[0].real() == near(amplitude.real() * std::cosh(0.3)));

  Problem shaken = layer({"u"}, {"dt(u) = lap(u)"}, {.lower = {"u = 0"}, .upper = {"u = cos(t)"}}, 14);
  shaken.truncation.harmonics = 1;
  const std::complex<double> k = std::sqrt(std::complex(0.0, 1.0));
  CHECK(field_of(shaken).value(0, {.y = 0.3, .t = 2}).real() ==
        near((std::polar(1.0, 2.0) * std::sinh(0.3 * k) / std::sinh(k)).real()));
}

TEST_CASE("a pressure is recovered, and a stress on a wall fixes its constant") {
  Problem problem =
      layer({"u", "v", "p"}, {"dt(u) + dx(p) = lap(u)", "dt(v) + dy(p) = lap(v) - 2*y", "dx(u) + dy(v) = 0"},
            {.lower = {"u = 0", "v = 0"}, .upper = {"dy(u) + dx(v) = 0", "p - 2*dy(v) = 3"}}, 6, 1);
  problem.quantities.emplace("level", "p");
  const Result exact = solve(problem);
  CHECK(exact.solutions.at(0).quantities.at("level").exact == Gaussian(fraction(11, 3)));
  for (const Solution& state : {exact.solutions[0], linear_stability(problem).solution})
    CHECK(Field(exact.domain, state).value(2, {1, 0.5}).real() == near(3.75));
  problem.weight = Weight::chebyshev;
  CHECK_REFUSED(solve(problem), "needs weight = \"uniform\"");
}

TEST_CASE("a wave that the truncation drops from a condition stays in the residual, until refining adds it") {
  const Problem problem =
      layer({"u"}, {"lap(u) = 0"}, {.lower = {"u = 0"}, .upper = {"u = cos(x) + cos(3*x)"}}, 12, 1);
  const Result coarse = solve(problem);
  CHECK(coarse.warnings.at(0) ==
        Holding("drops the mode k = (0, 3, 0, 0) of the condition for 'u' on the upper wall"));
  CHECK(coarse.solutions.at(0).residual.value() > 0.1);
  const Result fine = refine(problem, {.until = 1e-10}).survivors;
  CHECK(Field(fine.domain, fine.solutions.at(0)).value(0, {0, 0.5}).real() ==
        near(std::sinh(0.5) / std::sinh(1.0) + std::sinh(1.5) / std::sinh(3.0), 1e-9));
}

TEST_CASE("conditions that do not fit are refused by field and wall") {
  const auto refusal_of = [](const Problem& problem) {
    return refusal([&] { return unknown_names(problem); });
  };
  const std::vector<std::pair<Walls, std::string>> of_one_field{
      {{.lower = {"u = 0"}}, "too few conditions for 'u' on the upper wall"},
      {{.lower = {"u = 0", "dy(u) = 0"}}, "too few conditions for 'u' on the upper wall"},
      {{.lower = {"dy(u) = 0"}, .both = {"u = 0"}}, "for 'u' on the lower wall is one too many"},
      {{.upper = {"2*u = 0"}, .both = {"u = 0"}}, "for 'u' on the upper wall is dependent"},
      {{.upper = {"u = 1"}, .both = {"u = 0"}}, "for 'u' on the upper wall contradicts"},
      {{.both = {"dy(u, 2) = 0"}}, "for 'u' on the lower wall has a derivative of order 2"},
      {{.both = {"dy(u) = u^2"}}, "for 'u' on the lower wall must be linear"},
      {{.both = {"dt(u) = dy(u)"}}, "for 'u' on the lower wall cannot have dt"},
      {{.both = {"y*u = 0"}}, "no field on the lower wall"},
      {{.both = {"u = i"}}, "must be real"},
      {{.both = {"dy(u) = 0"}}, "nothing determines the mean of 'u'"},
      {{.at = {1, 0}, .both = {"u = 0"}}, "the lower wall first"},
      {{.at = {1}, .both = {"u = 0"}}, "the two values of y"}};
  for (const auto& [walls, words] : of_one_field) CHECK(refusal_of(diffusion(walls)) == Holding(words));
  const std::vector<std::pair<Walls, std::string>> of_a_fluid{
      {{.both = {"u = 0", "T = 0"}}, "too few conditions for 'v' on the lower wall"},
      {{.lower = {"T = 0"}, .both = {"u = 0", "v = 0"}}, "too few conditions for 'T' on the upper wall"},
      {{.upper = {"p = 0"}, .both = {"u = 0", "v = 0", "T = 0"}},
       "for 'p' on the upper wall is one too many"},
      {{.both = {"u = 0", "dy(v) = 0", "T = 0"}}, "on the lower wall: one must give 'v' itself"},
      {{.both = {"u = 0", "dx(u) = 0", "T = 0"}}, "for 'u' on the lower wall is dependent"},
      {{.both = {"u = 0", "v = y", "T = 0"}}, "for 'v' on the upper wall contradicts"},
      {{.both = {"u = 0", "v = 0", "dy(T) = cos(x)*T"}}, "constant along the wall"},
      {{.both = {"dy(u) = 0", "v = 0", "T = 0"}}, "nothing determines the mean of 'u'"}};
  for (const auto& [walls, words] : of_a_fluid)
    CHECK(refusal_of(heated_layer("1", walls, 6, 1)) == Holding(words));
  CHECK(refusal_of(layer({"u"}, {"dt(u) = -dy(u, 3)"}, {.both = {"u = 0"}})) ==
        Holding("too few conditions: the equations take 3"));
}

TEST_CASE("a symmetry must keep the conditions and their right sides") {
  const auto mirrored = [](Walls walls, int sign) {
    Problem problem = diffusion(std::move(walls));
    problem.symmetries = {{.flip = {-1}, .signs = {sign}}};
    return unknown_names(problem);
  };
  CHECK(mirrored({.both = {"u = 2*y - 1"}}, -1).size() == 8);
  CHECK(mirrored({.lower = {"dy(u) = u"}, .upper = {"dy(u) = -u"}}, 1).size() == 9);
  for (const Walls& walls : std::vector<Walls>{
           {.both = {"u = y"}}, {.both = {"dy(u) = u"}}, {.lower = {"u = 0"}, .upper = {"dy(u) = 0"}}})
    CHECK_REFUSED(mirrored(walls, 1),
                  "the walls break this symmetry: the image of the condition for 'u' on the lower wall");
}

TEST_CASE("only Dirichlet conditions have Chebyshev's weight by default") {
  CHECK(discretise(diffusion({.both = {"u = y"}})).spec.weight == Weight::chebyshev);
  CHECK(discretise(diffusion({.lower = {"u = 0"}, .upper = {"dy(u) = 0"}})).spec.weight == Weight::uniform);
}

TEST_CASE("a parameter of a right side stays a symbol") {
  Problem problem =
      layer({"u"}, {"dt(u) = lap(u)/a - y*u^3"}, {.lower = {"u = a"}, .upper = {"dy(u) = 2*a"}}, 4);
  problem.parameters.emplace("a", 3);
  const std::vector<Polynomial> fixed = equations(problem).polynomials;
  const std::vector<Polynomial> symbolic = equations(problem, {.symbolic = {"a"}}).polynomials;
  std::vector<Gaussian> point = Random(3).point(fixed.size());
  point.emplace_back(3);
  for (std::size_t i = 0; i < fixed.size(); ++i)
    CHECK(symbolic[i].evaluate(point) == fixed[i].evaluate(point) * 3);
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
