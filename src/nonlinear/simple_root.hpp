#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "nonlinear/metric.hpp"
#include "nonlinear/system.hpp"
#include "support/budget.hpp"

namespace triad {

/// A real root that is proved to be simple, and the only one in a box. The cost is that of a matrix inverse
/// in doubles and a few values in balls, so that it suits thousands of unknowns. Safe to share between
/// threads.
class SimpleRoot {
 public:
  /// Null if no root near the point could be certified.
  [[nodiscard]] static std::shared_ptr<const SimpleRoot> certify(
      std::shared_ptr<const CertifiableSystem> system, Vector point, const Metric& metric,
      const Budget& budget);
  SimpleRoot(std::shared_ptr<const CertifiableSystem> system, Vector centre, Vector sizes)
      : system_(std::move(system)), centre_(std::move(centre)), sizes_(std::move(sizes)) {}

  /// To about this many bits of the size of the whole root.
  [[nodiscard]] Box enclose(Precision precision) const;
  /// If so, any root in that box is this one.
  [[nodiscard]] bool isolates(const Box& box) const;

 private:
  [[nodiscard]] std::optional<Box> refine(const Dense& inverse, Precision precision,
                                          const Budget& budget) const;

  std::shared_ptr<const CertifiableSystem> system_;
  Vector centre_;
  /// At least the moduli of the centre. The box has the radii `share_ * sizes_`.
  Vector sizes_;
  double share_ = 0;
  mutable std::mutex mutex_;
  mutable Box best_;
  mutable Precision best_precision_ = 0;
};

}  // namespace triad
