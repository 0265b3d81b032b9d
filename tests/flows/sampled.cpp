#include "flows/formulation.hpp"
#include "flows/generator.hpp"
#include "flows/sampled/sampled_flow.hpp"
#include "flows/transformed/transformed_flow.hpp"

#include "nonlinear/polynomial_map.hpp"
#include "walls.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("flows");

std::vector<Problem> flows_of_every_kind() {
  std::vector<Problem> problems;
  for (const char* name : {"model-real-4", "periodic-3d", "periodic-oscillating", "family-drifting",
                           "channel-couette-17", "channel-forced-chebyshev", "channel-oscillating",
                           "family-channel-wave", "pde-convection", "pde-navier-stokes"})
    problems.push_back(case_problem(name));
  for (const char* name : {"channel-forced-chebyshev", "channel-forced-uniform"}) {
    problems.push_back(case_problem(name));
    problems.back().flow_rate = "2/3";
    problems.back().wall_velocity = "1/2";
    problems.back().symmetries.clear();
  }
  problems.push_back(parse_problem(R"toml(flow = "pde"
fields = ["u", "v"]
equations = ["dt(u) = lap(u) + cos(x)*u*dy(v)^2 - u^3 + sin(y)", "lap(v) - 2*v = u + cos(x + y)"]
truncation.max = [1, 1])toml"));
  problems.push_back(layer(
      {"u", "v"},
      {"(2 + y)*dt(u) = y*lap(u) + y^2*u*dy(v)^2 + y*sin(2*x)", "dt(lap(v)) = lap(v, 2) - y*u*dy(v, 3)"},
      {.at = {1, 2},
       .lower = {"u = cos(2*x)", "dy(v) = u"},
       .upper = {"dy(u) + dx(u) = 1", "dy(v, 2) = 0"},
       .both = {"v = 0"}},
      4, 2));
  problems.push_back(heated_layer(
      "7", {.lower = {"u = sin(2*x)", "T = 1"}, .upper = {"dy(T) = 0", "dy(u) = 3*dx(T)"}, .both = {"v = 0"}},
      5, 2));
  problems.push_back(layer({"psi", "T"},
                           {"lap(psi) = dx(T) + dy(T)", "dt(T) + dx(psi)*dy(T) + (y - 1/2)*psi = lap(T)"},
                           {.both = {"psi = 0", "T = 0"}}, 6, 1));
  problems.back().symmetries = {{.flip = {-1, -1}, .signs = {1, -1}}};
  problems.push_back(example("walls/typed-couette"));
  return problems;
}

TEST_CASE("the sampled rates are the exact ones, within the bounds that certify roots") {
  Random random(7);
  for (const Problem& problem : flows_of_every_kind()) {
    const std::vector<Polynomial> exact = equations(problem).polynomials;
    const SampledFlow sampled(discretise(problem), {});
    std::vector<Gaussian> point;
    Vector rounded;
    Vector sizes;
    Box box;
    while (point.size() < exact.size()) {
      rounded.push_back(to_double(random.rational()));
      sizes.push_back(std::abs(rounded.back()) + 0.01);
      box.emplace_back(point.emplace_back(Rational(rounded.back())), 200);
    }
    Linearisation here = sampled.linearise(rounded);
    const Dense jacobian = std::move(here.jacobian).entries();
    const Box enclosed = sampled.enclose(box, 200);
    const Vector majorants = sampled.majorants(sizes);
    const Vector least_majorants = PolynomialMap(exact).majorants(sizes);
    for (std::size_t i = 0; i < exact.size(); ++i) {
      const Ball value(exact[i].evaluate(point), 400);
      CHECK(enclosed[i].overlaps(value));
      CHECK(enclosed[i].radius() <= 1e-45 * majorants[i]);
      CHECK(std::abs(here.values[i] - value.approximation().real()) <= 1e-14 * majorants[i]);
      CHECK(majorants[i] >= least_majorants[i] * (1 - 1e-12));
      Rational error;
      for (std::size_t j = 0; j < exact.size(); ++j)
        error += abs(exact[i].derivative(j).evaluate(point).re() - jacobian(i, j)) * sizes[j];
      CHECK(to_double(error) <= sampled.rounding() * sampled.degree() * majorants[i]);
    }
  }
}

TEST_CASE("the transformed rates and their products are the exact ones") {
  Random random(11);
  std::vector<Problem> problems = flows_of_every_kind();
  for (const Weight weight : {Weight::uniform, Weight::chebyshev}) {
    Problem& channel = problems.emplace_back(case_problem("channel-couette-17"));
    channel.weight = weight;
    channel.truncation = {.max = {1, 2}, .degree = {4, 7, 6}};
  }
  for (const Problem& problem : problems) {
    const PolynomialMap exact(equations(problem).polynomials);
    const auto basis = std::make_shared<const FloatingBasis>(discretise(problem));
    const std::size_t size = basis->strands().unknowns;
    CAPTURE(size);
    Vector point;
    while (point.size() < size) point.push_back(to_double(random.rational()));
    Linearisation expected = exact.linearise(point);
    const Dense matrix = std::move(expected.jacobian).entries();
    const Linearisation found = TransformedFlow(basis, {}, {}).linearise(point);
    const Vector change = point.reverse();
    CHECK((found.values - expected.values).norm() < 1e-13 * expected.values.norm());
    CHECK((found.jacobian.times(change) - matrix * change).norm() < 1e-13 * matrix.norm() * change.norm());
    CHECK((found.jacobian.transposed_times(change) - matrix.transpose() * change).norm() <
          1e-13 * matrix.norm() * change.norm());
    CHECK((Jacobian(found.jacobian).entries() - matrix).norm() < 1e-13 * matrix.norm());
    for (const Indices& block : found.jacobian.structure()->coupling->blocks)
      CHECK((found.jacobian.structure()->restricted(block) - matrix.among(block)).norm() <
            1e-13 * matrix.norm());
    CHECK((basis->project(basis->fields(point)) - point).norm() < 1e-12 * point.norm());
  }
}

TEST_CASE("a symbolic parameter enters the sampled rates as its value does") {
  Problem problem = case_problem("channel-couette-8");
  problem.wall_velocity = "Re/100";
  const SampledFlow symbolic(discretise(problem, {"Re"}), {});
  problem.set("Re", 150);
  const Vector point{0.1, -0.2, 0.3, 0.1, 0.05, -0.1, 0.2, 0.4};
  const Vector expected = PolynomialMap(equations(problem).polynomials).values(point);
  const Vector found = symbolic.values(point, symbolic.coefficients(std::vector<Gaussian>{150}));
  CHECK((found - expected).norm() < 1e-13 * expected.norm());
  const TransformedFlow elsewhere(std::make_shared<const FloatingBasis>(symbolic.flow()),
                                  std::vector<Gaussian>{7}, {});
  CHECK((elsewhere.at(std::vector<Gaussian>{150}).values(point) - expected).norm() < 1e-13 * expected.norm());
}

TEST_CASE("a sparse state is tested exactly without writing all the equations") {
  const Discretisation flow = discretise(example("kolmogorov"));
  CHECK(is_solution(flow, std::vector<Gaussian>{0, 1, 0, 0}, {}));
  CHECK_FALSE(is_solution(
      flow, std::vector<Gaussian>{0, Rational("1000000000000000000001/1000000000000000000000"), 0, 0}, {}));
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
