#pragma once

#include <optional>

#include "linear/structure.hpp"

namespace triad {

/// Solves A x = b for one right side after another, by minimal residuals. The directions of earlier solves
/// are kept, which the GMRES of libraries does not offer; later solves then take far fewer steps.
/// It is the adaptive simpler GMRES of Jiranek and Rozloznik (Numer. Algorithms 53, 2010).
class RecyclingGmres {
 public:
  RecyclingGmres(LinearMap times, std::size_t size, Budget budget);

  /// Brings the residual to this share of the right side. Returns nothing if it stalls before.
  [[nodiscard]] std::optional<Vector> solve(const Vector& right, double accuracy);

 private:
  /// Returns false if the image of the direction holds nothing new.
  bool extend(const Vector& direction);
  [[nodiscard]] Vector combination(const Vector& weights) const;

  LinearMap times_;
  Budget budget_;
  std::size_t capacity_;
  std::size_t filled_ = 0;
  /// By rows: A directions' = images' triangle, with orthonormal images. Rows that are not filled are not
  /// touched, so they take no memory.
  Dense::ByRows directions_;
  Dense::ByRows images_;
  Eigen::MatrixXd triangle_;
};

}  // namespace triad
