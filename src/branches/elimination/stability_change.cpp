#include "branches/elimination/ideals.hpp"
#include "nonlinear/local_form.hpp"
#include "nonlinear/stability.hpp"

namespace triad {
namespace {

Ball widened(const Ball& ball, Precision bits) {
  Ball wide = ball;
  arb_add_error_2exp_si(acb_realref(wide.get()), -bits);
  return wide;
}

/// The interval Newton operator, with the last coordinate as the parameter. The image holds every state of
/// the box; if it lies inside, the box holds exactly one for each value.
std::optional<Box> newton_image(const std::vector<Polynomial>& rates, const Box& box) {
  const BallEchelon jacobian(jacobian_at(rates, box, rates.size()));
  if (jacobian.corank() > 0) return std::nullopt;
  Box image = box;
  for (std::size_t j = 0; j < rates.size(); ++j) image[j] = box[j].midpoint();
  Box values;
  for (const Polynomial& rate : rates) values.push_back(evaluate(rate, image, box[0].precision()));
  const Box step = jacobian.cancel(values).first;
  for (std::size_t j = 0; j < rates.size(); ++j) image[j] += step[j];
  return image;
}

/// The box holds one state. Time may run either way, which does not matter to a comparison.
Stability stability_in(const std::vector<Polynomial>& rates, Box box) {
  constexpr int contractions = 8;
  for (int step = 0; step < contractions; ++step) box = newton_image(rates, box).value_or(box);
  const Matrix<Ball> balls = jacobian_at(rates, box, rates.size());
  Matrix<Enclosure> jacobian(rates.size(), rates.size());
  std::copy_n(&balls(0, 0), rates.size() * rates.size(), &jacobian(0, 0));
  return certified_stability([&](Precision) { return jacobian; });
}

}  // namespace

bool changes_stability(const ParameterFamily& family, const Root& state,
                       const std::vector<RealNumber>& others, const Budget& budget) {
  const std::vector<Polynomial>& rates = family.symbolic().system.polynomials;
  for (Precision bits = 4;; bits += bits / 2) {
    budget.check();
    const Precision precision = 1024 + 8 * bits;
    Box box = to_box(state.enclose(precision), precision);
    box.resize(rates.size() + 1);
    const Ball value = box.back();
    for (Ball& coordinate : box) coordinate = widened(coordinate.real_part(), bits);
    box.back() = widened(value, 2 * bits);
    const auto is_near = [&](const RealNumber& other) { return other.ball(precision).overlaps(box.back()); };
    const auto holds = [](const Ball& outer, const Ball& inner) {
      return acb_contains(outer.get(), inner.get()) != 0;
    };
    const std::optional<Box> image = newton_image(rates, box);
    if (!image || !std::ranges::equal(box, *image, holds) || std::ranges::any_of(others, is_near)) continue;
    const Ball step(Gaussian(fraction(1, Integer(2) << static_cast<unsigned>(2 * bits))), precision);
    box.back() = value - step;
    const Stability before = stability_in(rates, box);
    box.back() = value + step;
    const Stability after = stability_in(rates, box);
    return before.certified && (before.unstable + before.neutral < after.unstable ||
                                after.unstable + after.neutral < before.unstable);
  }
}

}  // namespace triad
