#include <numbers>

#include "flows/grid.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("flows");

Problem typed_problem(std::vector<std::string> fields, std::vector<Expression> equations,
                      std::vector<int> max) {
  Problem problem;
  problem.flow = Flow::pde;
  problem.fields = std::move(fields);
  problem.equations = std::move(equations);
  problem.truncation.max = std::move(max);
  return problem;
}

/// The same periodic flow, with the pressure as its last field.
Problem typed_twin(Problem flow) {
  const std::vector<std::string> velocity{"u", "v", "w"};
  const std::vector<std::string> slopes{"dx(", "dy(", "dz("};
  std::string divergence = "0";
  for (std::size_t c = 0; c < flow.force.size(); ++c) {
    std::string equation = "dt(" + velocity[c] + ") + " + slopes[c] + "p)";
    for (std::size_t axis = 0; axis < flow.force.size(); ++axis)
      equation += " + " + velocity[axis] + "*" + slopes[axis] + velocity[c] + ")";
    equation += " = (" + flow.viscosity.value().text() + ")*lap(" + velocity[c] + ") + ";
    flow.equations.emplace_back(equation + flow.force[c].text());
    flow.fields.push_back(velocity[c]);
    divergence += " + " + slopes[c] + velocity[c] + ")";
  }
  if (flow.truncation.modes.empty()) flow.zero_mean = flow.fields;
  flow.fields.emplace_back("p");
  flow.equations.emplace_back(divergence + " = 0");
  for (Symmetry& symmetry : flow.symmetries) {
    symmetry.signs = symmetry.flip;
    symmetry.signs.push_back(1);
  }
  flow.flow = Flow::pde;
  flow.force.clear();
  flow.viscosity.reset();
  return flow;
}

std::complex<double> coefficient_at(std::span<const Coefficient> list, const Mode& k, int component) {
  for (const Coefficient& entry : list) {
    if (entry.k == k && entry.component == component) return entry.value.number;
  }
  return 0;
}

/// A typed pressure has only the modes of the truncation, so each of its coefficients is looked up.
bool is_same_state(const Solution& built_in, const Solution& typed, int components) {
  const auto is_typed = [&](const Coefficient& entry) {
    return std::abs(entry.value.number - coefficient_at(typed.coefficients, entry.k, entry.component)) <
           1e-11;
  };
  const auto is_built_in = [&](const Coefficient& entry) {
    const std::complex<double> expected =
        entry.component > components ? coefficient_at(built_in.pressure, entry.k, 0)
                                     : coefficient_at(built_in.coefficients, entry.k, entry.component);
    return std::abs(entry.value.number - expected) < 1e-11;
  };
  return std::ranges::all_of(built_in.coefficients, is_typed) &&
         std::ranges::all_of(typed.coefficients, is_built_in);
}

void check_same_results(const Problem& built_in, const Problem& typed, bool all) {
  const Result expected = solve(built_in, by(Method::automatic, all));
  const Result found = solve(typed, by(Method::automatic, all));
  CHECK(found.unknowns.size() == expected.unknowns.size());
  CHECK(found.completeness == expected.completeness);
  CHECK(found.count.with_multiplicity == expected.count.with_multiplicity);
  REQUIRE(found.solutions.size() == expected.solutions.size());
  REQUIRE_FALSE(found.solutions.empty());
  for (const Solution& state : expected.solutions) {
    const auto twin = std::ranges::find_if(found.solutions, [&](const Solution& other) {
      return is_same_state(state, other, static_cast<int>(expected.domain.components));
    });
    REQUIRE(twin != found.solutions.end());
    CHECK(twin->multiplicity == state.multiplicity);
    CHECK(twin->family_dimension == state.family_dimension);
    if (!state.real) continue;
    CHECK(twin->energy.value().real() == near(state.energy.value().real()));
    if (state.stability) CHECK(twin->stability.value().unstable == state.stability->unstable);
  }
}

TEST_CASE("typed Navier-Stokes equations have the built-in states, in 2D and 3D") {
  for (const char* name :
       {"periodic-kolmogorov", "periodic-five-mode", "periodic-cos-and-sin", "periodic-3d"}) {
    CAPTURE(name);
    check_same_results(case_problem(name), typed_twin(case_problem(name)), true);
  }
  for (const char* name : {"family-kolmogorov", "family-drifting"}) {
    CAPTURE(name);
    check_same_results(case_problem(name), typed_twin(case_problem(name)), false);
  }
}

TEST_CASE("the typed model problem has the built-in solutions") {
  for (const char* name : {"model-paper-2", "model-paper-3", "model-real-3"}) {
    CAPTURE(name);
    const Problem model = case_problem(name);
    const Problem typed =
        typed_problem({"u"}, {"dx(u, 2) + u^2 = " + model.force[0].text()}, model.truncation.max);
    CHECK(equations(typed).polynomials == equations(model).polynomials);
    check_same_results(model, typed, true);
  }
}

/// The rate that the generator gives each mode, against that of `balance` taken on a grid.
void check_against_grid(const Problem& problem, int points,
                        const std::function<double(const Field&, const Position&)>& balance) {
  const RandomState state(problem, 3);
  const Field u = state.velocity();
  const Field rate = state.rate();
  const std::vector<int>& max = problem.truncation.max;
  const std::vector<GridPoint> grid = grid_of(u.domain(), {1, points, max.size() > 1 ? points : 1, 1});
  std::vector<double> excess;
  double size = 0;
  for (const auto& [at, weight] : grid) {
    excess.push_back(weight * (balance(u, at) - rate.value(0, at).real()));
    size += weight * std::abs(rate.value(0, at));
  }
  REQUIRE(size > 1);
  for (int k1 = 0; k1 <= max[0]; ++k1) {
    for (int k2 = max.size() > 1 ? -max[1] : 0; k2 <= (max.size() > 1 ? max[1] : 0); ++k2) {
      std::complex<double> projection;
      for (std::size_t j = 0; j < grid.size(); ++j) {
        const std::array<double, 4>& scale = u.domain().wavenumbers;
        projection +=
            excess[j] * std::polar(1.0, k1 * scale[1] * grid[j].at.x + k2 * scale[2] * grid[j].at.y);
      }
      CHECK(std::abs(projection) < 1e-7 * size);
    }
  }
}

TEST_CASE("cubic and higher products are those taken on a grid") {
  const auto laplacian = [](const Field& u, const Position& at) {
    constexpr double step = 1e-5;
    std::complex<double> sum;
    for (const std::size_t axis : {1U, 2U})
      sum += u.derivative(shifted(at, axis, step), axis)[0] - u.derivative(shifted(at, axis, -step), axis)[0];
    return sum.real() / (2 * step);
  };
  // With |k| <= 1 along each axis, the fourth derivative along it is minus the second.
  Problem swift_hohenberg =
      typed_problem({"u"}, {"dt(u) = u/5 - u - 2*lap(u) - lap(lap(u)) + u^2/2 - u^3"}, {1, 1});
  check_against_grid(swift_hohenberg, 6, [&](const Field& u, const Position& at) {
    const double here = u.value(0, at).real();
    // Shifts by half a period pick out the modes that vary along both axes.
    const auto value = [&](double dx, double dy) { return u.value(0, {at.x + dx, at.y + dy}).real(); };
    const double half = std::numbers::pi;
    const double mixed = (here - value(half, 0) - value(0, half) + value(half, half)) / 4;
    return -0.8 * here - laplacian(u, at) - 2 * mixed + here * here / 2 - here * here * here;
  });
  Problem quintic = typed_problem({"u"}, {"dt(u) = dx(u, 2) + cos(x/2)*u*dx(u)^2 - u^5/9 + sin(x)"}, {3});
  quintic.wavenumbers = {"1/2"};
  check_against_grid(quintic, 20, [&](const Field& u, const Position& at) {
    const double here = u.value(0, at).real();
    return laplacian(u, at) + std::cos(at.x / 2) * here * std::norm(u.derivative(at, 1)[0]) -
           std::pow(here, 5) / 9 + std::sin(at.x);
  });
}

TEST_CASE("the Coriolis force turns a laminar flow as in an Ekman layer") {
  // u = A sin z and v = B sin z, with nu A = f B + nu and nu B = -f A.
  const Result result = solve(example("rotating"));
  CHECK(std::ranges::count_if(result.solutions, [&](const Solution& state) {
          const Field field(result.domain, state);
          const Position crest{0.3, 0, std::numbers::pi / 2};
          return std::abs(field.value(0, crest) - 0.8) + std::abs(field.value(1, crest) + 0.4) < 1e-14;
        }) == 1);
}

TEST_CASE("bad typed equations are refused with their line and cause") {
  const auto refused = [](const std::string& fields, const std::string& equations, const std::string& rest) {
    const std::string text =
        "flow = \"pde\"\nfields = [" + fields + "]\nequations = [\n" + equations + "\n]\n" + rest;
    return refusal([&] { return unknown_names(parse_problem(text, "typed.toml")); });
  };
  const auto check = [&](const std::string& fields, const std::string& equations, const std::string& line,
                         const std::string& cause, const std::string& rest = "") {
    CAPTURE(equations);
    const std::string message = refused(fields, equations, "truncation.max = [2]\n" + rest);
    CHECK(message == Holding("typed.toml:" + line + ":"));
    CHECK(message == Holding(cause));
  };
  const std::string heat = R"('dt(u) = lap(u) - u',)"
                           "\n";
  check("'u'", "'dt(u) = lap(u) - u*v'", "4", "'v'");
  check("'u'", "'dt(u) = sin(u)'", "4", "polynomial");
  check("'u'", "'dt(u) = 1/u'", "4", "polynomial");
  check("'u'", "'dt(u) = u^(1/2)'", "4", "polynomial");
  check("'u', 'v'", heat + "'dt(u*v) = v'", "5", "dt applies only to linear terms");
  check("'u', 'v'", heat + "'u*dt(v) = v'", "5", "dt applies only to linear terms");
  check("'u'", "'cos(x)*dt(u) = u'", "4", "constant coefficients");
  check("'u'", "'dt(dt(u)) = u'", "4", "only once");
  check("'u', 'v'", heat + "'v^2 = u'", "5", "constraint, and must be linear");
  check("'u'", "'dt(u) = u^2 - u'", "8", "symmetry", "[[symmetry]]\nflip = [-1]\nsigns = [-1]");
  check("'u'", "'dt(u) = lap(u) - u*dx(u)'", "4", "nothing determines the mean of 'u'");
  check("'u'", "'dt(u) = lap(u) + dx(u)^2'", "4", "nothing determines the mean of 'u'");
  check("'u', 'v'", "'dt(u + v) = -u',\n'dt(u + v + lap(v)) = 1 - v'", "5", "only together with others");
  check("'u'", "'dt(u) = cos(x/2)*u'", "4", "a term does not fit the box");
  check("'u'", "'dt(u) + u'", "4", "exactly one '='");
  check("'u'", "'dt(u) = abs(u)*u'", "4", "even power");
  check("'u'", "'dt(u) = dy(u) - u'", "4", "y");
  check("'u', 'v'", heat, "3", "one for each field");
  check("'u', 'dx'", heat + heat, "2", "'dx' is a derivative");
  check("'u'", heat, "8", "'w', which is no field", "zero_mean = ['w']");
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
