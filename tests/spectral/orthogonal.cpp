#include "helpers.hpp"
#include "quadrature.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("spectral");

/// A family with an evaluation and an integration of its own.
struct Reference {
  OrthogonalFamily family;
  double (*value)(std::size_t n, double y);
  bool chebyshev_nodes;
  double (*extra_weight)(double y);

  [[nodiscard]] double series(const Series& coefficients, double y) const {
    double sum = 0;
    for (std::size_t n = 0; n < coefficients.size(); ++n) sum += to_double(coefficients[n]) * value(n, y);
    return sum;
  }

  template <class Function>
  double mean(Function function) const {
    double sum = 0;
    double total = 0;
    for (const auto [y, weight] : mean_rule(40, chebyshev_nodes)) {
      sum += weight * extra_weight(y) * function(y);
      total += weight * extra_weight(y);
    }
    return sum / total;
  }
};

std::vector<Reference> references() {
  const auto none = [](double /*y*/) { return 1.0; };
  return {
      {OrthogonalFamily::chebyshev(),
       [](std::size_t n, double y) { return std::cos(static_cast<double>(n) * std::acos(y)); }, true, none},
      {OrthogonalFamily::legendre(), [](std::size_t n, double y) { return std::legendre(n, y); }, false,
       none},
      {OrthogonalFamily::gegenbauer(1),
       [](std::size_t n, double y) {
         return std::sin(static_cast<double>(n + 1) * std::acos(y)) / std::sqrt(1 - y * y);
       },
       true, [](double y) { return 1 - y * y; }}};
}

constexpr std::size_t top_degree = 6;

TEST_CASE("correction: a combination coefficient is <P_p P_q, P_k> over <P_k, P_k>") {
  for (const Reference& r : references()) {
    const CombinationMatrix matrix = r.family.combination(top_degree, 2 * top_degree);
    for (std::size_t k = 0; k <= 2 * top_degree; ++k) {
      const double norm = r.mean([&](double y) { return r.value(k, y) * r.value(k, y); });
      CHECK(to_double(r.family.squared_norm(k)) == near(norm));
      for (std::size_t pq = 0; pq < (top_degree + 1) * (top_degree + 1); ++pq) {
        const std::size_t p = pq / (top_degree + 1);
        const std::size_t q = pq % (top_degree + 1);
        CHECK(to_double(matrix.at(p, q, k)) ==
              near(r.mean([&](double y) { return r.value(p, y) * r.value(q, y) * r.value(k, y); }) / norm));
      }
    }
  }
  CHECK_REFUSED(OrthogonalFamily::gegenbauer(0), "lambda");
}

TEST_CASE("differentiation matrices and the Laplacian differentiate") {
  const Series powers{3, -1, 4, 1, -5, 9, 2};
  const auto differentiated = [](const Series& series) {
    Series result(series.size());
    for (std::size_t n = 1; n < series.size(); ++n) result[n - 1] = n * series[n];
    return result;
  };
  for (const Reference& r : references()) {
    const Series series = r.family.from_powers(powers);
    CHECK(r.series(series, 0.5) == near(3 - 0.5 + 1 + 0.125 - 0.3125 + 0.28125 + 0.03125));
    CHECK(r.family.to_powers(r.family.first_derivative(top_degree).apply(series)) == differentiated(powers));
    Series second = differentiated(differentiated(powers));
    CHECK(r.family.to_powers(r.family.second_derivative(top_degree).apply(series)) == second);
    for (std::size_t n = 0; n < second.size(); ++n) second[n] -= 5 * powers[n];
    CHECK(r.family.to_powers(r.family.laplacian(top_degree, 5).apply(series)) == second);
  }
}

TEST_CASE("correction: the no-slip basis has a mass matrix, and its triple products subtract") {
  for (const Reference& r : references()) {
    const NoSlipBasis basis(r.family, top_degree);
    const Matrix<Rational> mass = basis.mass();
    const CombinationMatrix triples = basis.combination();
    const auto phi = [&](std::size_t m, double y) { return r.series(basis.function(m), y); };
    for (std::size_t p = 2; p <= top_degree; ++p) {
      CHECK(std::abs(phi(p, 1 - 1e-9)) + std::abs(phi(p, -1 + 1e-9)) < 1e-5);
      for (std::size_t q = 2; q <= top_degree; ++q) {
        CHECK(to_double(mass(p, q)) == near(r.mean([&](double y) { return phi(p, y) * phi(q, y); })));
        for (std::size_t k = 2; k <= top_degree; ++k) {
          CHECK(to_double(triples.at(p, q, k)) ==
                near(r.mean([&](double y) { return phi(p, y) * phi(q, y) * phi(k, y); })));
        }
      }
    }
  }
  CHECK(NoSlipBasis(OrthogonalFamily::chebyshev(), 2).combination().at(2, 2, 2) == fraction(-5, 2));
}

TEST_CASE("correction: derivatives of the no-slip functions leave their span") {
  const OrthogonalFamily family = OrthogonalFamily::chebyshev();
  CHECK(family.first_derivative(2).apply(NoSlipBasis(family, 2).function(2)) ==
        Series{0, 4, 0});  // 4y is 4 on the wall.
}

TEST_CASE("the composite combination matrix is the triple integral") {
  const std::vector<Mode> waves{{0, -1, 0, 0}, {0, 0, 0, 0}, {0, 1, 0, 0}};
  const CompositeCombination composite(waves, waves, OrthogonalFamily::chebyshev().combination(3, 3));
  const Reference chebyshev = references()[0];
  for (int code = 0; code < 12 * 12 * 12; ++code) {
    const auto mode = [](int digit) { return Mode{0, digit % 3 - 1, digit % 12 / 3, 0}; };
    const Mode p = mode(code);
    const Mode q = mode(code / 12);
    const Mode k = mode(code / 144);
    double along_x = 0;
    for (int j = 0; j < 8; ++j) along_x += std::cos((p[1] + q[1] - k[1]) * j * std::numbers::pi / 4) / 8;
    const double along_y = chebyshev.mean([&](double y) {
      return chebyshev.value(p[2], y) * chebyshev.value(q[2], y) * chebyshev.value(k[2], y);
    });
    CHECK(to_double(composite.at(p, q, k)) == near(along_x * along_y * (k[2] == 0 ? 1 : 2)));
  }
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
