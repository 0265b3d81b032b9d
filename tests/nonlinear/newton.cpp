#include <set>

#include "helpers.hpp"
#include "nonlinear/continuation.hpp"
#include "nonlinear/newton.hpp"
#include "nonlinear/polynomial_map.hpp"
#include "nonlinear/quadratic_table.hpp"
#include "nonlinear/simple_root.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("nonlinear");

std::shared_ptr<const PolynomialMap> polynomial_map(const std::vector<std::string>& formulas) {
  std::vector<Polynomial> polynomials;
  std::ranges::transform(formulas, std::back_inserter(polynomials), poly);
  return std::make_shared<const PolynomialMap>(std::move(polynomials));
}

TEST_CASE("a planted root is enclosed to any precision") {
  Random random(11);
  const newton::Metric metric{{1, 1, 1}, 0.1};
  int certified = 0;
  for (int round = 0; round < rounds(20); ++round) {
    const std::vector<Gaussian> root = random.point(3);
    std::vector<Polynomial> polynomials;
    lapack::Vector guess;
    for (const Gaussian& value : root) {
      const Polynomial shape = random.polynomial(3, 4, 8);
      polynomials.push_back(shape - shape.evaluate(root));
      guess.push_back(to_double(value.re()) * (1 + 1e-14));
    }
    const auto found =
        newton::SimpleRoot::certify(std::make_shared<const PolynomialMap>(polynomials), guess, metric, {});
    if (!found) continue;
    ++certified;
    const Box box = found->enclose(1500);
    for (std::size_t j = 0; j < box.size(); ++j) {
      CHECK(box[j].overlaps(Ball(root[j], 2000)));
      CHECK(mag_cmp_2exp_si(arb_radref(acb_realref(box[j].get())), -1490) < 0);
    }
  }
  CHECK(certified > 0.8 * rounds(20));
}

TEST_CASE("what only seems to be a simple root is not certified") {
  const newton::Metric metric{{1}, 0.1};
  for (const char* formula : {"(x - 1)^2", "(x - 1)^2 + 1e-40", "(x - 1)^3", "x - 2", "1e-400*(x - 1)"})
    CHECK(newton::SimpleRoot::certify(polynomial_map({formula}), {1 + 1e-9}, metric, {}) == nullptr);
  const auto close = newton::SimpleRoot::certify(polynomial_map({"(x - 1)*(x - 1.00001)"}), {1}, metric, {});
  REQUIRE(close != nullptr);
  CHECK_FALSE(close->isolates({Ball(parse_number("1.00001"), 128)}));
}

TEST_CASE("roaming reaches every root, and tells a double one from simple ones") {
  const newton::Metric metric{{1, 1, 1}, 0.3};
  const auto system = polynomial_map({"(x - 1)*(x + 2)", "(y - x)*(y - 3)", "(z + y)*(z - 5)"});
  Random random(5);
  std::set<std::vector<long>> reached;
  for (int start = 0; start < 300; ++start) {
    lapack::Vector point;
    for (const Gaussian& value : random.point(3)) point.push_back(to_double(value.re()) + 0.01);
    const newton::Landing landing = newton::roam(*system, point, metric, {});
    if (!landing.found()) continue;
    CHECK(lapack::norm(system->values(landing.point)) < 1e-10);
    reached.insert(
        {std::lround(landing.point[0]), std::lround(landing.point[1]), std::lround(landing.point[2])});
  }
  CHECK(reached.size() == 8);
  const auto touching = polynomial_map({"(x - 1)^2", "y - x", "z"});
  CHECK(newton::roam(*touching, {2, 1, 1}, metric, {}).kind == newton::Landing::Kind::singular);
  CHECK(newton::descend(*touching, {2, 1, 1}, metric, {}).kind == newton::Landing::Kind::singular);
}

TEST_CASE("an arc goes round a circle, through both folds") {
  const auto circle = polynomial_map({"x^2 + y^2 - 1"});
  const newton::Metric metric{{1}, 1};
  const Budget budget;
  newton::Arc arc(*circle, metric, {[](double /*value*/) { return 1.0; }, 0.2, 1e-10}, budget);
  newton::Station here = arc.start({1.01, 0}, 1).value();
  double angle = 0;
  for (int step = 0; step < 60 && angle < 7; ++step) {
    const newton::Station next = arc.advance(here).value();
    CHECK(lapack::norm(next.point) == near(1, 1e-9));
    angle +=
        std::arg(std::complex(next.point[0], next.point[1]) / std::complex(here.point[0], here.point[1]));
    here = next;
  }
  CHECK(angle >= 7);
}

TEST_CASE("a table of quadratics has their values and derivatives") {
  const auto system = polynomial_map({"3*x*y - z^2 + 2*x - 1", "x^2/7 + y", "y*z - 5"});
  const newton::QuadraticTable table(*system, {{1, 2, 3}, 0.1}, {});
  const lapack::Vector point{0.3, -1.1, 2};
  CHECK(lapack::norm(lapack::moved(table.values(point), -1, system->values(point))) < 1e-14);
  CHECK(lapack::norm(lapack::moved(table.at(point).values, -1, system->values(point))) < 1e-14);
  CHECK(lapack::norm(lapack::entries(
            lapack::moved(table.at(point).jacobian, -1, system->at(point).jacobian))) < 1e-14);
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
