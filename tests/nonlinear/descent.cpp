#include "nonlinear/descent.hpp"
#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("nonlinear");

TEST_CASE("descent finds the least of a stiff quadratic, and at once in the right metric") {
  const Singles curvatures = Singles::LinSpaced(30, 1e-3F, 1);
  const Singles least = Singles::LinSpaced(30, -1, 2);
  const auto gradient = [&](const Singles& point) { return Singles(curvatures.cwiseProduct(point - least)); };
  Descent plain(
      gradient, [](Singles slope) { return slope; }, Singles::Zero(30), 8);
  while (plain.evaluations() < 300) plain.step();
  CHECK((plain.point() - least).norm() < 1e-3);
  Descent informed(
      gradient, [&](const Singles& slope) { return Singles(slope.cwiseQuotient(curvatures)); },
      Singles::Zero(30), 8);
  informed.step();
  CHECK((informed.point() - least).norm() < 1e-5);
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
