#include <deque>

#include "branches/family.hpp"
#include "flows/sampled/sampled_flow.hpp"
#include "flows/transformed/transformed_flow.hpp"
#include "nonlinear/polynomial_map.hpp"
#include "nonlinear/tolerances.hpp"

namespace triad {
namespace {

/// Adds the derivative along the parameter, as a central difference. Its error of some 1e-10 changes the
/// tangents by as much, and the points not at all.
class DifferencedRates : public System {
 public:
  explicit DifferencedRates(double width) : width_(width) {}

  [[nodiscard]] Linearisation linearise(const Vector& point) const final {
    Linearisation here = along_unknowns(point);
    const Vector along = Vector::Unit(point.size(), point.size() - 1);
    const double step = tolerance::parameter_difference * (std::abs(point.back()) + width_ / 1000);
    here.jacobian.resize(point.size() - 1, point.size());
    here.jacobian.add_outer((values(point + step * along) - values(point - step * along)) / (2 * step),
                            along);
    return here;
  }

 private:
  [[nodiscard]] virtual Linearisation along_unknowns(const Vector& point) const = 0;

  double width_;
};

class SampledRates final : public DifferencedRates {
 public:
  SampledRates(const Discretisation& flow, double width, const Budget& budget)
      : DifferencedRates(width), sampled_(flow, budget) {}

  [[nodiscard]] Vector values(const Vector& point) const override {
    return sampled_.values(point, coefficients(point));
  }

 private:
  [[nodiscard]] Linearisation along_unknowns(const Vector& point) const override {
    return sampled_.linearise(point, coefficients(point));
  }
  [[nodiscard]] SampledFlow::Coefficients coefficients(const Vector& point) const {
    return sampled_.coefficients(std::vector<Gaussian>{Rational(point.back())});
  }

  SampledFlow sampled_;
};

class TransformedRates final : public DifferencedRates {
 public:
  TransformedRates(const Discretisation& flow, const Rational& value, double width, const Budget& budget)
      : DifferencedRates(width),
        flow_(std::make_shared<const FloatingBasis>(flow), std::vector<Gaussian>{value}, budget) {}

  [[nodiscard]] Vector values(const Vector& point) const override { return at(point).values(point); }

 private:
  [[nodiscard]] Linearisation along_unknowns(const Vector& point) const override {
    return at(point).linearise(point);
  }
  [[nodiscard]] TransformedFlow at(const Vector& point) const {
    return flow_.at(std::vector<Gaussian>{Rational(point.back())});
  }

  TransformedFlow flow_;
};

std::shared_ptr<const System> quickest_rates(Discretisation flow, const Budget& budget) {
  if (flow.space.unknowns.size() <= SampledFlow::most_quickest)
    return std::make_shared<const SampledFlow>(std::move(flow), budget);
  return std::make_shared<const TransformedFlow>(std::make_shared<const FloatingBasis>(std::move(flow)),
                                                 std::span<const Gaussian>(), budget);
}

class RediscretisedRates final : public DifferencedRates {
 public:
  RediscretisedRates(std::function<Rediscretised(double)> discretise, double width, const Budget& budget)
      : DifferencedRates(width), discretise_(std::move(discretise)), budget_(budget) {}

  [[nodiscard]] Vector values(const Vector& point) const override {
    const Model model = at(point.back());
    return model.rates->values(point.head(point.size() - 1).cwiseQuotient(model.units))
        .cwiseProduct(model.units);
  }

 private:
  struct Model {
    double value;
    std::shared_ptr<const System> rates;
    Vector units;
  };

  [[nodiscard]] Linearisation along_unknowns(const Vector& point) const override {
    const Model model = at(point.back());
    Linearisation here = model.rates->linearise(point.head(point.size() - 1).cwiseQuotient(model.units));
    here.values.array() *= model.units.array();
    here.jacobian.scale(model.units, model.units.cwiseInverse());
    return here;
  }

  [[nodiscard]] Model at(double value) const {
    const std::scoped_lock lock(mutex_);
    const std::size_t most_kept =
        !recent_.empty() && recent_.front().units.size() > bounds::dense_unknowns ? 4 : 16;

    if (const auto known = std::ranges::find(recent_, value, &Model::value); known != recent_.end())
      return *known;
    auto [formulation, units] = discretise_(value);
    Model model{value, nullptr, std::move(units)};
    if (formulation.flow) model.rates = quickest_rates(std::move(*formulation.flow), budget_);
    if (!formulation.flow)
      model.rates = std::make_shared<const PolynomialMap>(std::move(formulation.system.polynomials));
    if (recent_.size() == most_kept) recent_.pop_back();
    return recent_.emplace_front(std::move(model));
  }

  std::function<Rediscretised(double)> discretise_;
  const Budget& budget_;
  mutable std::mutex mutex_;
  mutable std::deque<Model> recent_;
};

}  // namespace

std::unique_ptr<const System> varying_rates(const Discretisation& flow, const Rational& value, double width,
                                            const Budget& budget) {
  if (flow.space.unknowns.size() <= SampledFlow::most_quickest)
    return std::make_unique<SampledRates>(flow, width, budget);
  return std::make_unique<TransformedRates>(flow, value, width, budget);
}

std::unique_ptr<const System> varying_rates(std::function<Rediscretised(double)> discretise, double width,
                                            const Budget& budget) {
  return std::make_unique<RediscretisedRates>(std::move(discretise), width, budget);
}

}  // namespace triad
