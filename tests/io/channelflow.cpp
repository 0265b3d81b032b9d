#include <bit>
#include <cmath>
#include <numbers>

#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("io");

/// A reader of its own, from the layout in Channelflow's source.
struct FlowFile {
  explicit FlowFile(std::string contents)
      : bytes(std::move(contents)), nx(number(12, 4)), ny(number(16, 4)), nz(number(20, 4)) {}

  [[nodiscard]] std::uint64_t number(std::size_t at, std::size_t length) const {
    std::uint64_t value = 0;
    for (const char byte : bytes.substr(at, length)) value = value * 256 + static_cast<unsigned char>(byte);
    return value;
  }
  [[nodiscard]] double real(std::size_t at) const { return std::bit_cast<double>(number(at, 8)); }
  [[nodiscard]] double value(std::size_t c, std::size_t i, std::size_t j, std::size_t k) const {
    return real(63 + 8 * (k + (nz + 2) * (i + nx * (j + ny * c))));
  }

  std::string bytes;
  std::size_t nx;
  std::size_t ny;
  std::size_t nz;
};

TEST_CASE("a Channelflow file holds the state less the laminar flow, on Channelflow's grid") {
  const Result result = solve(example("large/couette-12"), by(Method::real));
  const FlowFile file(to_channelflow(result.domain, result.solutions.at(0), {{4, 7, 6}}));
  CHECK(file.bytes.size() == 63 + 8 * 3 * 4 * 7 * 8);
  CHECK(file.bytes.substr(28, 2) + file.bytes[62] == "PP0");
  CHECK(file.real(38) == near(std::numbers::pi));
  const Position at{std::numbers::pi / 2, 0.5, 5 * std::numbers::pi / 6};
  const Field::Vector velocity = Field(result.domain, result.solutions[0]).velocity(at);
  for (std::size_t c = 0; c < 3; ++c)
    CHECK(file.value(c, 1, 2, 5) == near(velocity.at(c).real() - (c == 0 ? at.y : 0)));
  CHECK_REFUSED(to_channelflow(result.domain, result.solutions[0], {{4, 5, 6}}), "at least 4,6,4");
}

TEST_CASE("laminar flow is zero in a Channelflow file, whatever drives it") {
  Problem problem = parse_problem(
      "flow = channel\nviscosity = 1/7\nwall_velocity = 2\nforce = [1 + y, 0, y^2]\n[truncation]\nmax = [0, "
      "0]\ndegree = 4");
  Result result = parse_result(to_json(solve(problem)));
  const FlowFile file(to_channelflow(result.domain, result.solutions.at(0)));
  for (std::size_t j = 0; j < file.ny; ++j)
    CHECK(std::abs(file.value(0, 1, j, 1)) + std::abs(file.value(2, 1, j, 1)) < 1e-14);
  result.domain.laminar_flow.reset();
  CHECK_REFUSED(to_channelflow(result.domain, result.solutions[0]), "does not hold its laminar flow");
  result = solve(example("kolmogorov"));
  CHECK_REFUSED(to_channelflow(result.domain, result.solutions[0]), "between walls");
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
