#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "flows/sampled/jacobian.hpp"
#include "nonlinear/system.hpp"
#include "triad/solution.hpp"

namespace triad {

/// The rates of change of a real flow, without ever writing their terms.
class SampledFlow final : public CertifiableSystem {
 public:
  using Complex = std::complex<double>;
  /// The numbers that symbolic parameters enter.
  struct Coefficients {
    std::vector<Complex> terms;
    double lift = 0;
    Vector force;
  };

  /// Up to here its Jacobians are solved sooner than those of a `TransformedFlow`.
  static constexpr std::size_t most_quickest = 200;

  /// Throws `InputError` if the flow is too large for dense matrices.
  SampledFlow(Discretisation flow, const Budget& budget);
  SampledFlow(const SampledFlow&) = delete;
  SampledFlow& operator=(const SampledFlow&) = delete;
  ~SampledFlow() override = default;

  [[nodiscard]] const Discretisation& flow() const { return flow_; }
  [[nodiscard]] Coefficients coefficients(std::span<const Gaussian> parameters) const;
  [[nodiscard]] Vector values(const Vector& point, const Coefficients& given) const;
  [[nodiscard]] Linearisation linearise(const Vector& point, const Coefficients& given) const;

  // The rest needs a flow without symbolic parameters.
  [[nodiscard]] Vector values(const Vector& point) const override { return values(point, own_); }
  [[nodiscard]] Linearisation linearise(const Vector& point) const override { return linearise(point, own_); }
  [[nodiscard]] unsigned degree() const override { return static_cast<unsigned>(flow_.spec.degree()); }
  [[nodiscard]] Box enclose(const Box& point, Precision precision) const override;
  [[nodiscard]] Vector majorants(const Vector& sizes) const override;
  [[nodiscard]] double rounding() const override;

 private:
  [[nodiscard]] StateSamples<Complex> sample(const Vector& point, double lift) const;
  [[nodiscard]] const SampleTables<Ball>& enclosures(Precision precision, const Budget& budget) const;

  Discretisation flow_;
  SampleLayout layout_;
  std::vector<Polynomial> force_;  ///< By unknown.
  mutable std::mutex mutex_;
  mutable std::map<Precision, SampleTables<Ball>> enclosures_;
  SampleTables<Complex> tables_;
  SampledJacobian jacobian_;
  Coefficients own_;
};

}  // namespace triad
