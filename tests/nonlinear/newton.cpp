#include <set>

#include "helpers.hpp"
#include "matrix_free.hpp"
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
  const Metric metric{{1, 1, 1}, 0.1};
  int certified = 0;
  for (int round = 0; round < rounds(20); ++round) {
    const std::vector<Gaussian> root = random.point(3);
    std::vector<Polynomial> polynomials;
    Vector guess;
    for (const Gaussian& value : root) {
      const Polynomial shape = random.polynomial(3, 4, 8);
      polynomials.push_back(shape - shape.evaluate(root));
      guess.push_back(to_double(value.re()) * (1 + 1e-14));
    }
    const auto found =
        SimpleRoot::certify(std::make_shared<const PolynomialMap>(polynomials), guess, metric, {});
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
  const Metric metric{{1}, 0.1};
  for (const char* formula : {"(x - 1)^2", "(x - 1)^2 + 1e-40", "(x - 1)^3", "x - 2", "1e-400*(x - 1)"})
    CHECK(SimpleRoot::certify(polynomial_map({formula}), {1 + 1e-9}, metric, {}) == nullptr);
  const auto close = SimpleRoot::certify(polynomial_map({"(x - 1)*(x - 1.00001)"}), {1}, metric, {});
  REQUIRE(close != nullptr);
  CHECK_FALSE(close->isolates({Ball(parse_number("1.00001"), 128)}));
}

TEST_CASE("a trust region reaches every root") {
  const Metric metric{{1, 1, 1}, 0.3};
  const auto system = polynomial_map({"(x - 1)*(x + 2)", "(y - x)*(y - 3)", "(z + y)*(z - 5)"});
  Random random(5);
  std::set<std::vector<long>> reached;
  for (int start = 0; start < 300; ++start) {
    Vector point;
    for (const Gaussian& value : random.point(3)) point.push_back(to_double(value.re()) + 0.01);
    const NewtonResult root = newton(*system, point, metric, {Globalisation::trust_region}, {});
    if (!root.found()) continue;
    CHECK(system->values(root.point).norm() < 1e-10);
    reached.insert({std::lround(root.point[0]), std::lround(root.point[1]), std::lround(root.point[2])});
  }
  CHECK(reached.size() == 8);
}

TEST_CASE("every globalisation finds a simple root, with a matrix and without") {
  const Metric metric{{1, 1, 1}, 0.3};
  const auto dense = polynomial_map({"x^2 - 2", "x*y - 1", "z^3 - 8"});
  const MatrixFree products(*dense);
  for (const System* system : std::array<const System*, 2>{dense.get(), &products}) {
    for (const Globalisation way : {Globalisation::none, Globalisation::line_search,
                                    Globalisation::trust_region, Globalisation::levenberg_marquardt}) {
      const NewtonResult root = newton(*system, {1.2, 1, 1.7}, metric, {way}, {});
      CHECK(root.status == NewtonResult::Status::converged);
      CHECK((root.point - Vector{std::sqrt(2), std::sqrt(0.5), 2}).norm() < 1e-8);
    }
  }
  CHECK_FALSE(newton(*dense, {9, 1, 9}, metric, {Globalisation::trust_region, {.max_steps = 1}}, {}).found());
}

TEST_CASE("a double root is told from a simple one, and least squares find no root where there is none") {
  const Metric metric{{1, 1, 1}, 0.3};
  const auto touching = polynomial_map({"(x - 1)^2", "y - x", "z"});
  for (const Globalisation way : {Globalisation::line_search, Globalisation::trust_region})
    CHECK(newton(*touching, {2, 1, 1}, metric, {way}, {}).status == NewtonResult::Status::singular);
  const NewtonMethod fitting{.globalisation = Globalisation::levenberg_marquardt,
                             .residual_tolerance = 1e-12};
  CHECK(newton(*polynomial_map({"x - 1", "x^2 - 1"}), {2}, {{1}, 1}, fitting, {}).found());
  CHECK_FALSE(newton(*polynomial_map({"x - 1", "x^2 - 2"}), {2}, {{1}, 1}, fitting, {}).found());
}

TEST_CASE("continuation goes round a circle and locates its folds, with a matrix and without") {
  const auto dense = polynomial_map({"x^2 + y^2 - 1"});
  const MatrixFree products(*dense);
  const Budget budget;
  for (const System* circle : std::array<const System*, 2>{dense.get(), &products}) {
    const Continuation curve(*circle, {{{1}, 1}, [](double /*value*/) { return 1.0; }},
                             {.longest = 0.2, .shortest = 1e-6, .accuracy = 1e-10, .exact_tangents = true},
                             budget);
    ArcPoint here = curve.start({1.01, 0}, 1).value();
    double length = curve.control().first();
    std::vector<double> folds;
    for (int step = 0; step < 60 && folds.size() < 3; ++step) {
      const ArcPoint next = curve.advance(here, length).value();
      CHECK(next.point.norm() == near(1, 1e-9));
      if (here.slope() * next.slope() < 0)
        folds.push_back(curve.locate(here, next, &ArcPoint::slope, here.slope(), next.slope()).value);
      here = next;
    }
    REQUIRE(folds.size() == 3);
    CHECK((Vector(folds) - Vector{1, -1, 1}).norm() < 1e-12);
  }
}

TEST_CASE("a table of quadratics has their values and derivatives") {
  const auto system = polynomial_map({"3*x*y - z^2 + 2*x - 1", "x^2/7 + y", "y*z - 5"});
  const QuadraticTable table(*system, {{1, 2, 3}, 0.1}, {});
  const Vector point{0.3, -1.1, 2};
  CHECK((table.values(point) - system->values(point)).norm() < 1e-14);
  CHECK((table.linearise(point).values - system->values(point)).norm() < 1e-14);
  CHECK((table.linearise(point).jacobian.entries() - system->linearise(point).jacobian.entries()).norm() <
        1e-14);
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
