#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "support/budget.hpp"

namespace triad::lapack {

/// The lower triangle of a large symmetric matrix, and then its Cholesky factor. It is kept in panels of
/// columns, which halves the memory, lets a limit stop the work between panels, and gives the same digits on
/// any number of threads.
class PanelCholesky {
 public:
  explicit PanelCholesky(std::size_t size);
  [[nodiscard]] static double bytes_for(double size);

  /// The entries of a column from the diagonal down.
  [[nodiscard]] std::span<double> column(std::size_t number);
  /// Returns whether the matrix was positive definite.
  [[nodiscard]] bool factor(const Budget& budget);
  [[nodiscard]] std::vector<double> solve(std::vector<double> right) const;

 private:
  struct Panel {
    std::size_t first = 0;
    int width = 0;
    int height = 0;
    std::vector<double> entries;  ///< By columns, from row `first` down.
  };

  std::size_t width_;
  std::vector<Panel> panels_;
};

}  // namespace triad::lapack
