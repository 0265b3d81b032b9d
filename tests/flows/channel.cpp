#include "flows/grid.hpp"
#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("flows");

Problem channel_of(const std::string& text) {
  return parse_problem("flow = channel\n" + text);
}

TEST_CASE(
    "correction: the channel's residual is orthogonal to the test fields, with -nu Laplacian and no "
    "pressure") {
  for (const bool chebyshev : {true, false}) {
    Problem problem = channel_of(
        "viscosity = 1/7\nwall_velocity = 2/3\nwavenumbers = [1, 2]\nforce = [1 + y cos(x), y^2 sin(2z), "
        "y^3]\n"
        "[truncation]\nmax = [1, 1]\ndegree = 5");
    problem.weight = chebyshev ? Weight::chebyshev : Weight::uniform;
    const RandomState state(problem, 9);
    const auto force = [](const Position& p) {
      return Vector3{1 + p.y * std::cos(p.x), p.y * p.y * std::sin(2 * p.z), std::pow(p.y, 3)};
    };
    const GridResidual residual(state, 1.0 / 7, force,
                                grid_of(state.velocity().domain(), {1, 4, 16, 4}, chebyshev));
    for (const auto& wave : std::vector<std::pair<double, double>>{{0, 0}, {1, 0}, {0, 2}, {1, 2}, {1, -2}}) {
      const double a = wave.first;
      const double g = wave.second;
      const double square = a * a + g * g;
      for (int j = 0; j <= 3; ++j) {
        CHECK(residual.against([&](const Position& p) {
          const std::complex<double> value =
              (1 - p.y * p.y) * std::pow(p.y, j) * std::polar(1.0, a * p.x + g * p.z);
          return square == 0 ? Vector3{value, 0, 0.3 * value} : Vector3{g * value, 0, -a * value};
        }) < 1e-8);
        if (square == 0 || j > 1) continue;
        CHECK(residual.against([&](const Position& p) {
          const double gap = 1 - p.y * p.y;
          const double slope = j * gap * gap - (chebyshev ? 3 : 4) * gap * std::pow(p.y, j + 1);  // (w V)'/w
          const std::complex<double> phase = std::polar(1.0, a * p.x + g * p.z);
          const std::complex<double> along = std::complex(0.0, slope / square) * phase;
          return Vector3{a * along, gap * gap * std::pow(p.y, j) * phase, g * along};
        }) < 1e-8);
      }
    }
  }
}

TEST_CASE("no-slip and continuity hold in every field, for any degrees") {
  for (const char* degree : {"[4, 5, 4]", "[6, 6, 3]", "[2, 7, 5]"}) {
    const Field u = RandomState(channel_of("viscosity = 1\nwall_velocity = 3\nwavenumbers = [1/2, "
                                           "3]\n[truncation]\nmax = [1, 1]\ndegree = " +
                                           std::string(degree)),
                                10)
                        .velocity();
    for (const double wall : {-1.0, 1.0}) {
      const Vector3 v = u.velocity({0.7, wall, 0.2});
      CHECK(std::abs(v[0] - 3 * wall) + std::abs(v[1]) + std::abs(v[2]) < 1e-10);
    }
    const Position at{1.3, 0.4, 0.9};
    CHECK(std::abs(u.derivative(at, 1)[0]) > 0.1);
    CHECK(std::abs(u.derivative(at, 1)[0] + u.derivative(at, 2)[1] + u.derivative(at, 3)[2]) < 1e-10);
  }
  // The dimension by counting: pinned u and w and clamped v, less the equations of continuity.
  CHECK(
      unknown_names(channel_of("viscosity = 1\n[truncation]\nmodes = [[1, 1]]\ndegree = [6, 6, 3]")).size() ==
      (5 + 2) + 2 * (5 + 3 + 2 - 5));
}

TEST_CASE("Couette-Poiseuille flow has its exact shear, flow rate and pressure") {
  const Result result = solve(channel_of(
      "viscosity = 1/10\nwall_velocity = 3\nforce = [1/5, y]\n[truncation]\nmax = [0]\ndegree = 4"));
  const WallQuantities walls = result.solutions.at(0).walls.value();
  CHECK(walls.shear.exact == Gaussian(3));
  CHECK(walls.lower_shear.exact == Gaussian(5));
  CHECK(walls.upper_shear.exact == Gaussian(1));
  CHECK(walls.flow_rate.exact == Gaussian(fraction(4, 3)));
  CHECK(Field(result.domain, result.solutions[0]).pressure({0, 0.5}).real() == near(0.125 - 1.0 / 6));
}

TEST_CASE("correction: the channel's pressure need not vanish on the walls") {
  // A force made so that the stream function (1 - y^2)^2 sin(x) and the pressure y^3 cos(x) solve the
  // equations.
  const Result result =
      solve(channel_of("viscosity = 1\n"
                       "force = [(28y - 4y^3)(-sin(x)) + (4y^3 - 4y)^2 sin(x) cos(x) - (1 - y^2)^2 (12y^2 - "
                       "4) sin(x) cos(x) - y^3 sin(x),\n"
                       "         (12y^2 - 4 - (1 - y^2)^2) cos(x) + (4y^3 - 4y)(1 - y^2)^2 + 3y^2 cos(x)]\n"
                       "[truncation]\nmax = [1]\ndegree = [3, 4]"));
  const Field field(result.domain, result.solutions.at(0));
  CHECK(field.velocity({0.6, 0.5})[0].real() == near(-1.5 * std::sin(0.6)));
  for (const double y : {-1.0, 0.3, 1.0})
    CHECK(field.pressure({0.6, y}).real() == near(y * y * y * std::cos(0.6)));
}

TEST_CASE("oscillating flow converges to Womersley's solution") {
  Problem problem = example("womersley");
  const std::complex<double> kappa = std::sqrt(std::complex(0.0, 20.0));
  const double expected =
      ((1.0 - std::cosh(0.6 * kappa) / std::cosh(kappa)) / std::complex(0.0, 2.0) * std::polar(1.0, 2 * 0.4))
          .real();
  for (const Weight weight : {Weight::chebyshev, Weight::uniform}) {
    problem.weight = weight;
    for (const auto& [degree, error] : {std::pair(8, 1e-3), {14, 1e-7}, {24, 1e-14}}) {
      problem.truncation.degree = {degree};
      const Result result = solve(problem);
      CHECK(std::abs(Field(result.domain, result.solutions.at(0)).velocity({0, 0.6, 0, 0.4})[0] - expected) <
            error);
    }
  }
}

TEST_CASE("a channel that cannot work says what to change") {
  const std::string couette = "viscosity = 1\nwall_velocity = 1\n[truncation]\nmax = [1]\n";
  CHECK_REFUSED(equations(channel_of(couette + "degree = 1")), "raise 'degree' to at least 2");
  CHECK_REFUSED(equations(channel_of(couette + "degree = 4\n[[symmetry]]\nflip = [1, -1]")),
                "flip x and y together");
  CHECK_REFUSED(equations(channel_of(couette + "degree = 4\n[[symmetry]]\nshift = [0, 1/2]")),
                "set the second entry of 'shift'");
  CHECK_REFUSED(equations(channel_of("force = [sin(y), 0]\n" + couette + "degree = 4")), "polynomial in y");
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
