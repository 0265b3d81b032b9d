#include <cmath>

#include "helpers.hpp"
#include "proof/packing.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("proof");

/// A triangle, whose columns differ widely in size.
Matrix<double> graded_triangle() {
  constexpr std::size_t order = 40;
  Matrix<double> matrix(order, order);
  for (std::size_t i = 0; i < order; ++i) {
    for (std::size_t j = i; j < order; ++j)
      matrix(i, j) =
          std::sin(static_cast<double>(1 + i * order + j)) * std::pow(7.0, static_cast<double>(j) - 20);
  }
  return matrix;
}

TEST_CASE("a shortened matrix is near the whole one, and is packed without loss") {
  const Matrix<double> whole = graded_triangle();
  CHECK_FALSE(sos::packed(whole).has_value());
  for (unsigned digits = 1; digits <= sos::most_packed_digits; ++digits) {
    const Matrix<double> shorter = sos::shortened(whole, digits);
    CHECK(std::abs(shorter(3, 20) - whole(3, 20)) <= 2 * std::pow(64.0, -1.0 * digits));
    const sos::PackedMatrix packed = sos::packed(shorter).value();
    CHECK(packed.digits == digits);
    CHECK(sos::unpacked(packed) == shorter);
  }
}

TEST_CASE("packed digits mean what the manual says, and malformed ones are refused") {
  const Matrix<double> matrix = sos::unpacked({{0, -1}, 2, {"gBf/", "hA"}});
  CHECK(std::vector{matrix(0, 0), matrix(0, 1), matrix(1, 0), matrix(1, 1)} ==
        std::vector<double>{1, -0.5, 0, 32});
  CHECK_REFUSED(sos::unpacked({{0}, 2, {"g!"}}), "cannot be read");
  CHECK_REFUSED(sos::unpacked({{0}, 0, {""}}), "cannot be read");
  CHECK_REFUSED(sos::unpacked({{0}, 2, {"gAg"}}), "wrong length");
  CHECK_REFUSED(sos::unpacked({{0}, 1, {"gg"}}), "wrong length");
  CHECK_REFUSED(sos::unpacked({std::vector<int>(1000), 1, std::vector<std::string>(1000, "g")}),
                "wrong length");
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
