#include "linear/panel_cholesky.hpp"

#include <algorithm>

#include "linear/openblas.hpp"
#include "support/parallel.hpp"

namespace triad::lapack {
namespace {

/// Wide panels multiply faster, and waste more above the diagonal.
constexpr std::size_t widest_panel = 256;
constexpr std::size_t narrowest_panel = 64;

}  // namespace

PanelCholesky::PanelCholesky(std::size_t size)
    : width_(std::clamp(size / 512 * 32, narrowest_panel, widest_panel)) {
  for (std::size_t first = 0; first < size; first += width_) {
    const std::size_t width = std::min(width_, size - first);
    panels_.push_back({first, static_cast<int>(width), static_cast<int>(size - first),
                       std::vector<double>(width * (size - first))});
  }
}

double PanelCholesky::bytes_for(double size) {
  return size * (size + widest_panel) / 2 * sizeof(double);
}

std::span<double> PanelCholesky::column(std::size_t number) {
  Panel& panel = panels_[number / width_];
  const std::size_t within = number % width_;
  return std::span(panel.entries).subspan(within * panel.height + within, panel.height - within);
}

bool PanelCholesky::factor(const Budget& budget) {
  for (std::size_t p = 0; p < panels_.size(); ++p) {
    const Panel& panel = panels_[p];
    double* const top = panels_[p].entries.data();
    int status = 0;
    openblas().LAPACK_dpotrf("L", &panel.width, top, &panel.height, &status);
    if (status != 0) return false;
    const auto rows_of = [&](const Panel& later) { return top + (later.first - panel.first); };
    const std::span<Panel> rest = std::span(panels_).subspan(p + 1);
    parallel_for(rest.size(), budget, [&](std::size_t k) {
      openblas().cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, rest[k].width,
                             panel.width, 1, top, panel.height, rows_of(rest[k]), panel.height);
    });
    parallel_for(rest.size(), budget, [&](std::size_t k) {
      Panel& later = rest[k];
      openblas().cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, later.height, later.width, panel.width,
                             -1, rows_of(later), panel.height, rows_of(later), panel.height, 1,
                             later.entries.data(), later.height);
    });
  }
  return true;
}

std::vector<double> PanelCholesky::solve(std::vector<double> right) const {
  for (const auto& [first, width, height, entries] : panels_) {
    double* const own = right.data() + first;
    openblas().cblas_dtrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasNonUnit, width, entries.data(),
                           height, own, 1);
    openblas().cblas_dgemv(CblasColMajor, CblasNoTrans, height - width, width, -1, entries.data() + width,
                           height, own, 1, 1, own + width, 1);
  }
  for (std::size_t p = panels_.size(); p-- > 0;) {
    const auto& [first, width, height, entries] = panels_[p];
    double* const own = right.data() + first;
    openblas().cblas_dgemv(CblasColMajor, CblasTrans, height - width, width, -1, entries.data() + width,
                           height, own + width, 1, 1, own, 1);
    openblas().cblas_dtrsv(CblasColMajor, CblasLower, CblasTrans, CblasNonUnit, width, entries.data(), height,
                           own, 1);
  }
  return right;
}

}  // namespace triad::lapack
