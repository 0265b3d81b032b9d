#include "branches/varying_rates.hpp"

#include <algorithm>
#include <deque>
#include <mutex>

#include "flows/sampled/sampled_flow.hpp"
#include "flows/transformed/transformed_flow.hpp"
#include "nonlinear/polynomial_map.hpp"
#include "nonlinear/tolerances.hpp"

namespace triad {
namespace {

std::vector<Gaussian> exact_values(const Vector& values) {
  std::vector<Gaussian> exact;
  for (const double value : values) exact.emplace_back(Rational(value));
  return exact;
}

/// Adds the derivative along the parameter, as a central difference. Its error of some 1e-10 changes the
/// tangents by as much, and the points not at all.
class DifferencedRates final : public System {
 public:
  DifferencedRates(RatesAt rates, double width) : rates_(std::move(rates)), width_(width) {}

  [[nodiscard]] Vector values(const Vector& point) const override {
    return rates_({point.back()})->values(point.head(point.size() - 1));
  }

  [[nodiscard]] Linearisation linearise(const Vector& point) const override {
    Linearisation here = rates_({point.back()})->linearise(point.head(point.size() - 1));
    const Vector along = Vector::Unit(point.size(), point.size() - 1);
    const double step = parameter_step(point.back(), width_);
    here.jacobian.resize(point.size() - 1, point.size());
    here.jacobian.add_outer((values(point + step * along) - values(point - step * along)) / (2 * step),
                            along);
    return here;
  }

 private:
  RatesAt rates_;
  double width_;
};

class SampledRates final : public System {
 public:
  SampledRates(std::shared_ptr<const SampledFlow> flow, const Vector& values)
      : flow_(std::move(flow)), coefficients_(flow_->coefficients(exact_values(values))) {}

  [[nodiscard]] Vector values(const Vector& point) const override {
    return flow_->values(point, coefficients_);
  }
  [[nodiscard]] Linearisation linearise(const Vector& point) const override {
    return flow_->linearise(point, coefficients_);
  }

 private:
  std::shared_ptr<const SampledFlow> flow_;
  SampledFlow::Coefficients coefficients_;
};

/// Rates whose unknowns are multiplied by some units.
class RescaledRates final : public System {
 public:
  RescaledRates(std::shared_ptr<const System> rates, Vector units)
      : rates_(std::move(rates)), units_(std::move(units)) {}

  [[nodiscard]] Vector values(const Vector& point) const override {
    return rates_->values(point.cwiseQuotient(units_)).cwiseProduct(units_);
  }

  [[nodiscard]] Linearisation linearise(const Vector& point) const override {
    Linearisation here = rates_->linearise(point.cwiseQuotient(units_));
    here.values.array() *= units_.array();
    if (units_.size() <= SampledFlow::most_quickest) here.jacobian = std::move(here.jacobian).entries();
    here.jacobian.scale(units_, units_.cwiseInverse());
    return here;
  }

 private:
  std::shared_ptr<const System> rates_;
  Vector units_;
};

std::shared_ptr<const System> rates_for_one_value(Formulation formulation, const Budget& budget) {
  if (!formulation.flow)
    return std::make_shared<const PolynomialMap>(std::move(formulation.system.polynomials));
  // Between walls, the exact tables of a sampled flow take far longer than the few evaluations at one value.
  if (formulation.flow->space.unknowns.size() <= SampledFlow::most_quickest &&
      !formulation.flow->spec.has_walls())
    return std::make_shared<const SampledFlow>(std::move(*formulation.flow), budget);
  return std::make_shared<const TransformedFlow>(
      std::make_shared<const FloatingBasis>(std::move(*formulation.flow)), std::span<const Gaussian>(),
      budget);
}

/// Keeps the rates of the last few values.
RatesAt remembering(RatesAt rates, std::size_t most_kept) {
  struct Memory {
    std::mutex mutex;
    std::deque<std::pair<std::vector<double>, std::shared_ptr<const System>>> recent;
  };
  return [rates = std::move(rates), most_kept, memory = std::make_shared<Memory>()](const Vector& values) {
    std::unique_lock lock(memory->mutex);
    for (const auto& [key, known] : memory->recent) {
      if (std::ranges::equal(key, values)) return known;
    }
    lock.unlock();
    std::shared_ptr<const System> made = rates(values);
    lock.lock();
    if (memory->recent.size() == most_kept) memory->recent.pop_back();
    memory->recent.emplace_front(values.list(), made);
    return made;
  };
}

}  // namespace

RatesAt rates_of_flow(const Discretisation& flow, const Vector& ordinary, const Budget& budget) {
  if (flow.space.unknowns.size() <= SampledFlow::most_quickest) {
    return [sampled = std::make_shared<const SampledFlow>(flow, budget)](const Vector& values) {
      return std::make_shared<const SampledRates>(sampled, values);
    };
  }
  return [transformed = TransformedFlow(std::make_shared<const FloatingBasis>(flow), exact_values(ordinary),
                                        budget)](const Vector& values) {
    return std::make_shared<const TransformedFlow>(transformed.at(exact_values(values)));
  };
}

RatesAt rates_of_system(const Formulation& symbolic) {
  return [numerators = TermList(symbolic.system.polynomials),
          denominator = PolynomialMap({symbolic.denominator}),
          count = symbolic.system.unknowns.size()](const Vector& values) {
    Vector point(count + values.size());
    point.tail(values.size()) = values;
    return std::make_shared<const TermList>(numerators.at(count, values, 1 / denominator.values(point)[0]));
  };
}

RatesAt rediscretised_rates(std::function<Rediscretised(const Vector&)> discretise, const Budget& budget) {
  // A Jacobian in two parameters needs five values.
  constexpr std::size_t most_kept = 6;
  return remembering(
      [discretise = std::move(discretise), budget](const Vector& values) {
        auto [formulation, units] = discretise(values);
        return std::make_shared<const RescaledRates>(rates_for_one_value(std::move(formulation), budget),
                                                     std::move(units));
      },
      most_kept);
}

double parameter_step(double value, double width) {
  return tolerance::parameter_difference * (std::abs(value) + width / 1000);
}

std::unique_ptr<const System> varying_rates(RatesAt rates, double width) {
  return std::make_unique<DifferencedRates>(std::move(rates), width);
}

}  // namespace triad
