#include "roots/real/first_order/preconditioner.hpp"

namespace triad::sos {

Preconditioner::Preconditioner(const Cone& cone) : quartics_(&cone.quartics()) {
  for (const Cone::Face& face : cone.faces()) {
    const SingleDense ideal = face.ideal.basis.cast<float>();
    parts_.push_back({ThinRows(ideal), ideal, face.at_roots.cast<float>(), size_});
    size_ += ideal.size();
  }
}

Singles Preconditioner::multipliers_in(const Singles& packed) const {
  Singles multipliers(size_);
  for (std::size_t c = 0; c < parts_.size(); ++c) {
    const auto& [products, ideal, at_roots, start] = parts_[c];
    SingleDense z = products.times(&packed[quartics_->blocks()[c].start]);
    const SingleDense corner = z * ideal.transpose() / 2;
    z.noalias() -= corner * ideal;
    // A multiplier is not free at the root.
    z -= (z * at_roots.transpose()).eval() * at_roots;
    multipliers.segment(start, z.size()) = z.reshaped<Eigen::RowMajor>();
  }
  return multipliers;
}

void Preconditioner::multiply_out(const Singles& multipliers, Singles& packed) const {
  for (std::size_t c = 0; c < parts_.size(); ++c) {
    const Part& part = parts_[c];
    part.products.both_ways(
        SingleDense::Map(multipliers.data() + part.start, part.ideal.rows(), part.ideal.cols()),
        &packed[quartics_->blocks()[c].start]);
  }
}

Singles Preconditioner::operator()(Singles gradient) const {
  // Chebyshev's iteration, since a fixed polynomial is linear, and k lies between 0 and 1.
  constexpr float least_share = 0.03F;
  constexpr int degree = 4;
  constexpr float middle = least_share + 0.5F;
  Singles residual = multipliers_in(gradient);
  Singles step = residual / middle;
  Singles multipliers = step;
  Singles packed(quartics_->entries());
  Singles quartic(quartics_->moments());
  float ratio = 0.5F / middle;
  for (int k = 0; k < degree; ++k) {
    multiply_out(step, packed);
    quartic.setZero();
    quartics_->add_quartic(packed, quartic);
    quartics_->spread(quartic, packed);
    residual -= multipliers_in(packed) + least_share * step;
    const float next = 1 / (4 * middle - ratio);
    step = next * (ratio * step + 4 * residual);
    multipliers += step;
    ratio = next;
  }
  multiply_out(multipliers, packed);
  gradient.head(packed.size()) += packed;
  return gradient;
}

}  // namespace triad::sos
