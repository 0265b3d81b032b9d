#include "linear/eigenvalues.hpp"
#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("linear");

TEST_CASE("the leading eigenvalues of a stiff matrix are those planted in it, double ones too") {
  // Block triangular, with a pair on each block of the diagonal.
  constexpr std::size_t size = 600;
  Random random(3);
  Dense matrix(size, size);
  std::vector<std::complex<double>> planted;
  for (std::size_t i = 0; i < size; i += 2) {
    const auto rank = static_cast<double>(i == 2 ? 0 : i / 2);
    const std::complex value(0.21 - 0.03 * rank - 0.002 * rank * rank, 0.1 + 0.3 * std::abs(std::sin(rank)));
    matrix(i, i) = matrix(i + 1, i + 1) = value.real();
    matrix(i, i + 1) = value.imag();
    matrix(i + 1, i) = -value.imag();
    planted.insert(planted.end(), {value, std::conj(value)});
    for (std::size_t j = i + 4; j < size; ++j) matrix(i, j) = to_double(random.rational()) / 100;
  }
  sort_from_right(planted);
  const std::vector<std::complex<double>> leading = leading_eigenvalues(matrix, {}).value();
  REQUIRE(leading.size() == 24);  // Twelve are unstable.
  for (std::size_t k = 0; k < leading.size(); ++k) {
    CHECK(leading[k].real() == near(planted[k].real(), 1e-7));
    CHECK(std::abs(leading[k].imag()) == near(std::abs(planted[k].imag()), 1e-7));
  }
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
