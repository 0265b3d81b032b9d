#include <fstream>
#include <nlohmann/json.hpp>

#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("roots");

bool agrees(double found, double expected) {
  return std::abs(found - expected) <= 1e-8 * std::max(1.0, std::abs(expected));
}

/// Each number of a stored or a computed solution under a name of its own. Absent coefficients are zero.
std::map<std::string, double> flattened(const nlohmann::json& solution) {
  std::map<std::string, double> numbers;
  for (const nlohmann::json& entry : solution.value("coefficients", nlohmann::json::array())) {
    const bool stored = entry.is_array();
    const std::string mode = (stored ? nlohmann::json{{entry[0], entry[1], entry[2], entry[3]}, entry[4]}
                                     : nlohmann::json{entry["k"], entry["component"]})
                                 .dump();
    numbers["re" + mode] = stored ? entry[5] : entry["re"];
    numbers["im" + mode] = stored ? entry[6] : entry["im"];
  }
  nlohmann::json rest = nlohmann::json::object();
  for (const char* key :
       {"values", "energy", "dissipation", "unstable", "multiplicity", "family_dimension", "speed"}) {
    if (solution.contains(key)) rest[key] = solution[key];
  }
  const nlohmann::json flat = rest.flatten();
  for (const auto& item : flat.items()) numbers[item.key()] = item.value();
  return numbers;
}

/// tests/cases holds the answers of an independent implementation.
void check_case(const std::string& name, Method method, const std::string& least_grade) {
  CAPTURE(name);
  const auto expected = nlohmann::json::parse(std::ifstream(source_file("tests/cases/" + name + ".json")));
  SolveOptions options = by(method);
  const std::vector<std::string> arguments = expected.value("arguments", std::vector<std::string>());
  if (std::ranges::count(arguments, "--max-dissipation") > 0)
    options.max_dissipation = Rational(arguments.back());
  const auto found = nlohmann::json::parse(to_json(solve(case_problem(name), options)));
  const nlohmann::json claims = expected.value("equal", nlohmann::json::object());
  for (const auto& item : claims.items()) CHECK(found[item.key()] == item.value());
  CHECK(found["unknowns"] == expected["unknowns"]);
  CHECK(found["status"] == expected["status"]);
  const std::string grade = found["completeness"];
  if (method != Method::automatic || grade != "proved") CHECK(grade == least_grade);
  const nlohmann::json counts = expected.value("count", nlohmann::json::object());
  for (const auto& item : counts.items()) CHECK(found["count"][item.key()] == item.value());
  if (!expected.contains("solutions")) return;
  std::vector<std::map<std::string, double>> left;
  for (const nlohmann::json& solution : found["solutions"]) left.push_back(flattened(solution));
  for (const nlohmann::json& solution : expected["solutions"]) {
    const std::map<std::string, double> wanted = flattened(solution);
    const auto match = std::ranges::find_if(left, [&](std::map<std::string, double>& numbers) {
      const auto has = [&](const auto& entry) { return agrees(numbers[entry.first], entry.second); };
      const auto is_extra = [&](const auto& entry) {
        return entry.first[0] != '/' && !wanted.contains(entry.first) && !agrees(entry.second, 0);
      };
      return std::ranges::all_of(wanted, has) &&
             (!solution.contains("coefficients") || std::ranges::none_of(numbers, is_extra));
    });
    REQUIRE(match != left.end());
    left.erase(match);
  }
  CHECK(left.empty());
}

TEST_CASE("small cases have their stored answers by every route") {
  for (const char* name :
       {"model-paper-2", "model-paper-3", "model-real-3", "periodic-3d", "periodic-cos-and-sin",
        "periodic-five-mode", "periodic-kolmogorov", "channel-forced-chebyshev", "channel-forced-uniform",
        "system-lorenz96-pitchfork", "system-lorenz96-regular", "pde-convection", "pde-navier-stokes"}) {
    for (const Method method : {Method::automatic, Method::exact, Method::eigen})
      check_case(name, method, "proved");
    check_case(name, Method::counted, "counted");
  }
}

TEST_CASE("linear, larger and uniform cases are proved") {
  for (const char* name : {"channel-poiseuille", "channel-oscillating", "channel-couette-8",
                           "family-kolmogorov", "family-drifting", "family-channel-wave"}) {
    check_case(name, Method::automatic, "proved");
  }
}

TEST_CASE("correction: N = 4 has 4 solutions, and the paper's is a double root") {
  check_case("model-paper-4", Method::automatic, "proved");
  const Solution paper = solve(case_problem("model-paper-4")).solutions.at(0);
  CHECK(paper.multiplicity == 2);
  CHECK(paper.values.at(7).exact == Gaussian(fraction(1, 18)));
}

TEST_CASE("cases past the reach of the rationals are counted" * doctest::test_suite("slow")) {
  for (const char* name : {"periodic-oscillating", "system-nine-mode"})
    check_case(name, Method::exact, "proved");
  for (const char* name :
       {"periodic-oscillating", "system-nine-mode", "model-real-4", "model-paper-5", "model-real-5",
        "periodic-plane-10", "periodic-plane-12", "pde-kuramoto-sivashinsky"}) {
    check_case(name, Method::automatic, "counted");
  }
}

TEST_CASE("the Couette models have their stored states" * doctest::test_suite("slow")) {
  check_case("channel-couette-12", Method::automatic, "counted");
  check_case("channel-couette-17", Method::numerical, "unproved");
}

TEST_CASE("real lists past the reach of counting have their stored states" * doctest::test_suite("slow")) {
  for (const char* name :
       {"real-couette-12", "real-couette-17", "real-couette-17-faster", "real-plane-12", "real-plane-14"})
    check_case(name, Method::real, "unproved");
  check_case("real-kolmogorov-17", Method::automatic, "unproved");
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
