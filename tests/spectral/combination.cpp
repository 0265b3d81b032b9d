#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("spectral");

std::vector<Mode> modes_up_to(int largest) {
  std::vector<Mode> modes;
  for (int x = -largest; x <= largest; ++x) {
    for (int z = -largest; z <= largest; ++z) modes.push_back({0, x, 0, z});
  }
  return modes;
}

TEST_CASE("the Fourier combination matrix multiplies functions") {
  const std::vector<Mode> factors = modes_up_to(1);
  const std::vector<Mode> products = modes_up_to(2);
  const CombinationMatrix matrix = CombinationMatrix::fourier(factors, products);
  CHECK(matrix.nonzeros() == 81);
  Random random(5);
  const std::vector<Gaussian> f = random.point(9, true);
  const std::vector<Gaussian> g = random.point(9, true);
  const auto value = [](const std::vector<Gaussian>& coefficients, const std::vector<Mode>& modes) {
    std::complex<double> sum;
    for (std::size_t j = 0; j < modes.size(); ++j)
      sum += coefficients[j].to_complex() * std::polar(1.0, 0.7 * modes[j][1] + 1.9 * modes[j][3]);
    return sum;
  };
  CHECK(std::abs(value(matrix.multiply(f, g), products) - value(f, factors) * value(g, factors)) < 1e-11);
}

TEST_CASE("promotion yields every combination matrix from the one at k = 0") {
  const std::vector<Mode> modes = modes_up_to(2);
  const CombinationMatrix matrix = CombinationMatrix::fourier(modes, modes);
  for (std::size_t k = 0; k < modes.size(); ++k)
    CHECK(promote(matrix.slice(modes.size() / 2), modes[k], modes) == matrix.slice(k));
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
