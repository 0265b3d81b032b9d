#include "nonlinear/stability.hpp"

#include <cmath>

namespace triad {
namespace {

constexpr std::size_t largest_certified_block = 64;

/// Discs about approximate roots z of a monic polynomial of degree n, each of n times the Weierstrass
/// correction. By Gershgorin's theorem, k that touch only each other hold k roots, with multiplicity.
class InclusionDiscs {
 public:
  InclusionDiscs(const acb_poly_struct* polynomial, Box centres)
      : polynomial_(polynomial), centres_(std::move(centres)) {}

  /// Shrinks the discs by the Durand-Kerner iteration until each misses the imaginary axis or is tiny.
  void shrink() {
    constexpr int most_steps = 400;
    const double neutral_width = std::ldexp(1.0, -static_cast<int>(centres_[0].precision() / 2));
    for (int step = 0; step < most_steps; ++step) {
      discs_ = centres_;
      Box moved = centres_;
      bool settled = true;
      for (std::size_t i = 0; i < centres_.size(); ++i) {
        Ball correction = centres_[i];
        acb_poly_evaluate(correction.get(), polynomial_, centres_[i].get(), correction.precision());
        for (std::size_t j = 0; j < centres_.size(); ++j) {
          if (j != i) correction /= centres_[i] - centres_[j];
        }
        flint::Mag radius;
        acb_get_mag(radius, correction.get());
        mag_mul_ui(radius, radius, centres_.size());
        acb_add_error_mag(discs_[i].get(), radius);
        if (!correction.contains_zero()) moved[i] = (centres_[i] - correction).midpoint();
        settled = settled && (!discs_[i].real_part().contains_zero() || discs_[i].radius() < neutral_width);
      }
      if (settled || boxes_overlap(moved, centres_)) return;
      centres_ = std::move(moved);
    }
  }

  void count(Stability& stability) const {
    Partition touching(discs_.size());
    for (std::size_t i = 0; i < discs_.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if (discs_[i].overlaps(discs_[j])) touching.unite(i, j);
      }
    }
    for (const std::vector<std::size_t>& cluster : touching.sets()) {
      if (std::ranges::any_of(cluster,
                              [&](std::size_t i) { return discs_[i].real_part().contains_zero(); })) {
        stability.neutral += cluster.size();
      } else if (arb_is_positive(acb_realref(discs_[cluster[0]].get())) != 0) {
        stability.unstable += cluster.size();
      }
    }
  }

 private:
  const acb_poly_struct* polynomial_;
  Box centres_;
  Box discs_;
};

void add_block(const Matrix<Enclosure>& matrix, const std::vector<std::size_t>& block, Precision precision,
               Stability& stability) {
  const std::size_t size = block.size();
  flint::AcbMatrix balls(size, size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j)
      acb_set(balls.at(i, j), matrix(block[i], block[j]).ball(precision).get());
  }
  flint::Mag norm;
  acb_mat_bound_inf_norm(norm, balls);
  const int exponent = mag_is_zero(norm) != 0 ? 0 : static_cast<int>(mag_get_d_log2_approx(norm));
  acb_mat_scalar_mul_2exp_si(balls, balls, -exponent);
  Dense rounded(size, size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j)
      rounded(i, j) = Ball(balls.at(i, j), precision).approximation().real();
  }
  const Stability estimate = floating_stability(std::move(rounded), 0);
  Box centres;
  for (const std::complex<double> value : estimate.eigenvalues) {
    stability.eigenvalues.emplace_back(std::ldexp(value.real(), exponent),
                                       std::ldexp(value.imag(), exponent));
    centres.emplace_back(value + std::polar(1e-13, static_cast<double>(centres.size() + 1)),
                         precision);  // They must differ.
  }
  if (size > largest_certified_block) {
    stability.unstable += estimate.unstable;
    stability.neutral += estimate.neutral;
    stability.certified = false;
    return;
  }
  flint::AcbPoly characteristic;
  acb_mat_charpoly(characteristic, balls, precision);
  InclusionDiscs discs(characteristic, std::move(centres));
  discs.shrink();
  discs.count(stability);
}

}  // namespace

Partition coupling_of(const Matrix<Enclosure>& matrix) {
  Partition coupled(matrix.rows());
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t j = 0; j < matrix.rows(); ++j) {
      if (!matrix(i, j).is_exactly_zero()) coupled.unite(i, j);
    }
  }
  return coupled;
}

Stability floating_stability(Jacobian jacobian, std::size_t neutral, const LeadingSettings& settings,
                             const Budget& budget) {
  const std::size_t size = jacobian.rows();
  Stability result{0, 0, false, eigenvalues_of(std::move(jacobian), settings, budget)};
  result.leading_only = result.eigenvalues.size() < size;
  Eigenvalues by_size = result.eigenvalues;
  std::ranges::sort(by_size, {}, [](std::complex<double> value) { return std::norm(value); });
  for (std::size_t j = 0; j < by_size.size(); ++j) {
    if (j < neutral ||
        std::abs(by_size[j].real()) <= tolerance::neutral_eigenvalue * std::abs(by_size.back())) {
      ++result.neutral;
    } else if (by_size[j].real() > 0) {
      ++result.unstable;
    }
  }
  return result;
}

void drop_constraints(Stability& stability, std::size_t constraints) {
  Eigenvalues& values = stability.eigenvalues;
  for (std::size_t dropped = 0; dropped < constraints && !stability.leading_only; ++dropped)
    values.erase(std::ranges::min_element(values, {},
                                          [](std::complex<double> value) { return std::abs(value + 1.0); }));
}

Stability estimated_stability(const Matrix<Enclosure>& jacobian) {
  Dense rounded(jacobian.rows(), jacobian.columns());
  for (std::size_t i = 0; i < rounded.rows(); ++i) {
    for (std::size_t j = 0; j < rounded.columns(); ++j)
      rounded(i, j) = jacobian(i, j).ball(64).approximation().real();
  }
  return floating_stability(rounded, 0);
}

Stability certified_stability(const std::function<Matrix<Enclosure>(Precision)>& jacobian) {
  Stability stability;
  // Most states are decided at the first precision. Eigenvalues on the axis never are.
  for (const Precision precision : {128, 1024}) {
    const Matrix<Enclosure> matrix = jacobian(precision);
    stability = {0, 0, true, {}};
    for (const std::vector<std::size_t>& block : coupling_of(matrix).sets())
      add_block(matrix, block, precision + 64, stability);
    if (stability.neutral == 0 || !stability.certified) break;
  }
  sort_from_right(stability.eigenvalues);
  return stability;
}

}  // namespace triad
