// Each bound of the checker, against a value that is known in closed form.
#include <numbers>

#include "existence.hpp"
#include "proving/adjoints.hpp"
#include "proving/constants.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("proof");

/// A problem at the state that is its lift.
struct AtLift {
  explicit AtLift(const Problem& problem, const Mode& reach = {0, 2, 4, 0})
      : equations(existence::equations_of(problem)),
        weak(equations, {std::vector<double>(equations.fields.size(), 1), {}, {}, {}}),
        state(zero_function(weak, reach)) {}

  [[nodiscard]] existence::Bounds bounds() const { return {weak, state, Budget()}; }

  existence::Equations equations;
  existence::WeakForm weak;
  existence::Coefficients<double> state;
};

void check_bound(double bound, double value, double slack) {
  CHECK(bound >= value);
  CHECK(bound <= value * slack);
}

TEST_CASE("lattice sums bound their closed forms closely") {
  const Ball one = existence::ball_of(1);
  const auto sum = [](const Box& wavenumbers, bool has_walls, int power) {
    return existence::above(existence::lattice_sum(wavenumbers, has_walls, power, Budget()));
  };
  const double zeta = std::numbers::pi * std::numbers::pi / 6;
  const double catalan = 0.915965594177219;
  check_bound(sum({existence::ball_of(2)}, false, 2), zeta / 2, 1.01);
  check_bound(sum({one, one}, false, 4), 4 * zeta * catalan, 1.01);
  check_bound(sum({one, one}, true, 4), 4 * zeta * catalan - std::pow(std::numbers::pi, 4) / 45, 1.01);
  // Jones and Ingham (1925), for the simple cubic lattice.
  check_bound(sum({one, one, one}, false, 4), 16.5323, 1.1);
}

TEST_CASE("the bound on a residual is its dual norm") {
  check_bound(AtLift(equation_for_u("dy(u, 2) + 1 = 0", zero_on_walls)).bounds().residual,
              1 / std::numbers::sqrt3, 1.001);
  // The representer of cos(x) has cosh(y) in it, which no polynomial holds.
  const Problem layer =
      equation_for_u("lap(u) + cos(x) = 0", fmt::format("{}\ntruncation.max = [1]", zero_on_walls));
  check_bound(AtLift(layer).bounds().residual, std::sqrt((1 - std::tanh(1.0)) / 2), 1.01);

  // With u = a sqrt(2) cos(x), the terms are -3a/4 sqrt(2) cos(x) and -a^2 sin(2x), over the coefficient 1/4.
  AtLift flame(equation_for_u("dt(u) + u*dx(u) + dx(u, 2) + dx(u, 4)/4 = 0",
                              "zero_mean = ['u']\ntruncation.max = [2]"));
  const double a = flame.state[0].entries[1] = 1.5;
  check_bound(flame.bounds().residual, 4 * std::sqrt(9 * a * a / 16 + std::pow(a, 4) / 32), 1.001);
}

TEST_CASE("Lipschitz's constant is above what one mode attains, and not far above") {
  const double pi = std::numbers::pi;
  const double norm = pi / std::sqrt(8.0);  // Of cos(pi y / 2).
  check_bound(AtLift(equation_for_u("dy(u, 2) + u^2 = 0", zero_on_walls)).bounds().lipschitz(1),
              2 * (4 / (3 * pi)) / std::pow(norm, 3), 2);
  check_bound(AtLift(equation_for_u("dy(u, 2) + u^3 = 0", zero_on_walls)).bounds().lipschitz(5),
              6 * 5 * 0.375 / std::pow(norm, 4), 2.5);
}

TEST_CASE("the bound on the inverse is above its norm, and it grows as that does") {
  Random random(24);
  for (int round = 0; round < rounds(6); ++round) {
    const Rational factor = fraction(4 * random.integer(-20, 200) + 1, 8);
    CAPTURE(factor);
    const AtLift at(
        equation_for_u(fmt::format("dy(u, 2) + ({})*u = 0", factor.get_str()),
                       "round = 3\nwalls = {at = [0, 'pi'], both = ['u = 0']}\ntruncation.degree = 4"));
    double norm = 1;
    for (int n = 1; n < 20; ++n) norm = std::max(norm, 1 / std::abs(1 - to_double(factor) / (n * n)));
    existence::Certificate certificate;
    const existence::Production production(at.weak, at.state, Budget());
    proving::choose_split(at.weak, production, certificate, Budget());
    static_cast<void>(proving::find_adjoints(at.weak, at.state, production, certificate, Budget()));
    check_bound(inverse_bound(at.weak, at.state, certificate, Budget()), norm, 30);
  }
}

TEST_CASE("advection drops out, and laminar Couette flow offers its rate of strain") {
  const AtLift at(example("large/couette-17"));
  const existence::Production production(at.weak, at.state, Budget());
  check_bound(production.bounded(production.lower_norm(50), {}, Budget()).gain, 0.5 * 200 / 50, 1.001);
}

TEST_CASE("the low modes of a layer are its slowest eigenfunctions") {
  // The squared wavenumbers between the walls are (n pi / 2)^2.
  const AtLift at(equation_for_u("dy(u, 2) + u = 0", zero_on_walls));
  const existence::Production production(at.weak, at.state, Budget());
  const existence::Coordinates coordinates(at.weak, {0, 0, 150, 0}, production.lower_norm(100), Budget());
  const double slowest = std::pow(std::numbers::pi / 2, 2);
  CHECK(coordinates.low().size() == 6);
  check_bound(coordinates.on_low(), 100 / slowest, 1.001);
  check_bound(coordinates.on_high(), 100 / (49 * slowest), 1.01);
}

TEST_CASE("the error of a product of functions covers the distance to its value in balls") {
  AtLift at(equation_for_u("lap(u) + u^2 = 0", "truncation.max = [1, 1]"), {0, 6, 5, 0});
  Random random(7);
  existence::Tensor<double>& state = at.state[0];
  for (double& entry : state.entries) entry = static_cast<double>(random.integer(-1000, 1000)) / 997;
  // By Parseval's identity, the mean of u^2 is the sum of the squares.
  Ball squares;
  for (const double entry : state.entries)
    squares.add_product(existence::ball_of(entry), existence::ball_of(entry));
  const existence::Form square({{Jet{}, Jet{}}}, 1);
  const existence::Tensor<double> rough = existence::function_of<double>(at.weak, square, at.state);
  const existence::Tensor<long double> fine = existence::function_of<long double>(at.weak, square, at.state);
  CHECK(existence::ball_around(fine.entries[0], fine.error).overlaps(squares));
  CHECK((rough.entries.cast<long double>() - fine.entries).matrix().norm() <= rough.error + fine.error);
  CHECK(rough.error < 1e-9);
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
