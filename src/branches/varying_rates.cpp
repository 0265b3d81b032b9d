#include "branches/varying_rates.hpp"

#include "flows/sampled/sampled_flow.hpp"

namespace triad {
namespace {

class VaryingFlow final : public System {
 public:
  VaryingFlow(const Discretisation& flow, double width, const Budget& budget)
      : sampled_(flow, budget), width_(width) {}

  [[nodiscard]] lapack::Vector values(const lapack::Vector& point) const override {
    return sampled_.values(point, coefficients(point.back()));
  }

  [[nodiscard]] Linearisation at(const lapack::Vector& point) const override {
    const double value = point.back();
    Linearisation inner = sampled_.at(point, coefficients(value));
    // The error of this difference, some 1e-10, changes the tangents by as much, and the points not at all.
    const double step = 1e-5 * (std::abs(value) + 1e-3 * width_);
    const lapack::Vector rise = lapack::moved(sampled_.values(point, coefficients(value + step)), -1,
                                              sampled_.values(point, coefficients(value - step)));
    const std::size_t count = rise.size();
    Linearisation whole{std::move(inner.values), lapack::Dense(count, count + 1)};
    for (std::size_t i = 0; i < count; ++i) {
      std::copy_n(&inner.jacobian(i, 0), count, &whole.jacobian(i, 0));
      whole.jacobian(i, count) = rise[i] / (2 * step);
    }
    return whole;
  }

 private:
  [[nodiscard]] SampledFlow::Coefficients coefficients(double value) const {
    return sampled_.coefficients(std::vector<Gaussian>{Rational(value)});
  }

  SampledFlow sampled_;
  double width_;
};

}  // namespace

std::unique_ptr<const System> varying_rates(const Discretisation& flow, double width, const Budget& budget) {
  return std::make_unique<VaryingFlow>(flow, width, budget);
}

std::unique_ptr<const System> varying_rates(const ParameterFamily& family, const Budget& budget) {
  const Formulation& symbolic = family.symbolic();
  if (symbolic.flow)
    return varying_rates(*symbolic.flow, to_double(family.range().high - family.range().low), budget);
  std::vector<Polynomial> rates = symbolic.system.polynomials;
  for (Polynomial& rate : rates) rate = rate * family.time_sign();
  return std::make_unique<PolynomialMap>(std::move(rates));
}

}  // namespace triad
