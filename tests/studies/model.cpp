#include "events.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("studies");

TEST_CASE("a model has the rates and the derivatives of the exact equations") {
  for (const char* name : {"lorenz", "kolmogorov", "forced-channel", "kuramoto-sivashinsky"}) {
    const Model model(example(name));
    const PolynomialSystem system = equations(example(name));
    REQUIRE(model.names() == system.unknowns);
    std::vector<double> state;
    std::vector<Gaussian> exact;
    for (std::size_t j = 0; j < system.unknowns.size(); ++j)
      exact.emplace_back(Rational(state.emplace_back(std::sin(static_cast<double>(j + 1)))));
    const Matrix<double> jacobian = model.jacobian(state);
    for (std::size_t i = 0; i < state.size(); ++i) {
      CHECK(model.rates(state)[i] == near(to_double(system.polynomials[i].evaluate(exact).re()), 1e-12));
      CHECK(model.jacobian_times(state, state)[i] == near(jacobian.apply(state)[i], 1e-12));
      for (std::size_t j = 0; j < state.size(); ++j)
        CHECK(jacobian(i, j) ==
              near(to_double(system.polynomials[i].derivative(j).evaluate(exact).re()), 1e-12));
    }
  }
}

TEST_CASE("a model takes states from another truncation, and refuses those of another length") {
  Problem problem = example("kolmogorov");
  const Solution laminar = solve(problem).solutions.at(2);
  problem.truncation.max = {12, 12};
  const Model model(problem);
  const std::vector<double> state = model.state_of(laminar);
  for (const double rate : model.rates(state)) CHECK(std::abs(rate) < 1e-14);
  CHECK(model.instant(state).energy.value().real() == near(0.25, 1e-14));
  CHECK_THROWS_AS(static_cast<void>(model.rates(std::vector{1.0})), InputError);
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
