#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "flows/spec.hpp"
#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("expression");

Problem forced_box(const std::string& box, const std::string& force, int digits = 12) {
  return parse_problem(fmt::format(
      "flow = periodic\nviscosity = 1/10\nround = {}\n{}\nforce = [{}, 0]\n[truncation]\nmax = [0, 1]\n"
      "[parameters]\nL = 6\nH = 1 + sqrt(5)\nk = 2*pi/H\n",
      digits, box, force));
}

Force force_in(const std::string& box, const std::string& force, int digits = 12) {
  return resolve_flow(forced_box(box, force, digits), {}).force;
}

TEST_CASE("a wave has the same modes in a box of any length, however coarse the rounding") {
  const std::vector<std::array<std::string, 3>> cases{
      {"lengths = [10, 6]", "sin(2*pi*y/6)", "sin(y)"},
      {"lengths = [10, L]", "sin(4*pi*y/L) + cos(pi*x/5 - pi*y)", "sin(2y) + cos(x - 3y)"},
      {"lengths = [1, L]", "sin(pi*y/L)*cos(3*pi*y/L)*cos(2*pi*x)", "(sin(2y) - sin(y))*cos(x)/2"},
      {"lengths = [1, H]", "sin(2*pi*(y + H/4)/H) + sin(3*k*y)", "cos(y) + sin(3y)"},
      {"lengths = [1, H]", "sin(pi*(sqrt(5) - 1)*y/2)", "sin(y)"},
      {"lengths = [1, pi + 1]", "sin(2*pi*y/(pi + 1) + pi/2)", "cos(y)"},
      {"lengths = [1, sqrt(2)*pi]", "sin(sqrt(8)*y)", "sin(2y)"},
      {"lengths = [exp(1), 2*pi]", "exp(2*pi*i*x/exp(1))*sin(y)", "exp(i*x)*sin(y)"},
      {"wavenumbers = [k, 2*pi/L]", "sin(2*pi*x/H)*sin(2*pi*y/3)", "sin(x)*sin(2y)"},
      {"wavenumbers = [sqrt(6), sqrt(3/4)]", "sin(sqrt(2)*sqrt(3)*x + 3*y/sqrt(3))", "sin(x + 2y)"},
      {"wavenumbers = [2^(1/4), sqrt(H)]", "cos(sqrt(2)/2^(1/4)*x + H/sqrt(H)*y)", "cos(x + y)"},
      {"wavenumbers = [1, 30^0.777]", "sin(2*30^0.777*y)", "sin(2y)"},
      {"frequency = 2*pi/7", "sin(y)*cos(4*pi*t/7)", "sin(y)*cos(2t)"}};
  for (const auto& [box, force, plain] : cases) {
    const std::string written = fmt::format("{}: {}", box, force);
    INFO(written);
    for (const int digits : {1, 16}) CHECK(force_in(box, force, digits) == force_in("", plain));
  }
}

TEST_CASE("a wave that fits only after rounding is taken, with a warning") {
  for (const auto& [box, force] : {std::pair("wavenumbers = [1, sqrt(2)]", "sin(2.828*y)"),
                                   {"wavenumbers = [1, 1.414]", "sin(2*sqrt(2)*y)"},
                                   {"wavenumbers = [1, sqrt(2)]", "2*sin(1.414*y)*cos(1.414*y)"}}) {
    const std::string written = fmt::format("{}: {}", box, force);
    INFO(written);
    CHECK(force_in(box, force, 4) == force_in("", "sin(2y)"));
    const std::vector<std::string> warnings = resolve_flow(forced_box(box, force, 4), {}).warnings;
    CHECK(std::ranges::count(warnings, "a wave of the force fits the box only once both are rounded") == 1);
  }
}

TEST_CASE("a wave that does not fit is refused") {
  CHECK_REFUSED(force_in("wavenumbers = [1, sqrt(2)]", "sin(1.414*y)", 5), "does not fit the box");
  CHECK_REFUSED(force_in("lengths = [1, 6.28]", "sin(y)", 6), "does not fit the box");
  CHECK_REFUSED(force_in("lengths = [1, L]", "sin(2*pi*y/(L + 1e-30))"), "does not fit the box");
  CHECK_REFUSED(force_in("lengths = [1, L]", "sin(pi*y/L)"), "1/2 times");
  CHECK_REFUSED(force_in("lengths = [1, L]", "sin(pi*z)"), "not periodic");
  CHECK_REFUSED(force_in("lengths = [1, L]", "sin(pi*x*y)"), "linear");
  CHECK_REFUSED(force_in("lengths = [1, 3 - pi]", "0"), "positive");
  CHECK_REFUSED(force_in("lengths = [1, 0]", "0"), "positive");
  CHECK_REFUSED(resolve_flow(forced_box("lengths = [1, L]", "0"), {"L"}), "cannot vary");
}

TEST_CASE("laminar flow in a box of length 6 has the amplitude 1/(nu k^2)") {
  const Result result = solve(forced_box("lengths = [10, L]", "sin(2*pi*y/L)", 16));
  REQUIRE(result.solutions.size() == 1);
  const double amplitude = 10 / std::pow(std::numbers::pi / 3, 2);
  CHECK(Field(result.domain, result.solutions[0]).velocity({0, 1.5})[0].real() == near(amplitude));
  CHECK(result.warnings.at(0) == Holding("rounded to 16 digits"));
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
