#include "roots/real/interior/relaxation.hpp"

#include <map>

#include "support/parallel.hpp"

namespace triad::sos {
namespace {

void choose_face(const Setting& setting, Block& block) {
  const Vector sizes = natural_sizes(block.monomials);
  const Ideal ideal = ideal_of(block.constraints.empty() ? setting.consequences : std::vector<Dense>(),
                               setting.classes, block.monomials);
  block.consequences = ideal.consequences;
  block.mixture = ideal.mixture;
  block.ideal = ideal.basis * sizes.asDiagonal();
  std::vector<Vector> points;
  std::ranges::transform(setting.roots, std::back_inserter(points), homogeneous);
  std::vector<Vector> avoided = values_at(points, block.monomials);
  for (std::size_t k = 0; k < ideal.basis.rows(); ++k) avoided.emplace_back(ideal.basis.row(k));
  const RowSpace space(avoided, sizes.size());
  block.rest = space.basis * sizes.asDiagonal();
  block.face = space.complement * sizes.asDiagonal();
}

std::vector<std::pair<Product, double>> product_of(const Setting& setting,
                                                   const std::vector<std::size_t>& constraints) {
  std::vector<std::pair<Product, double>> terms{{Product(), 1}};
  for (const std::size_t number : constraints) {
    const Dense& form = setting.constraints[number];
    std::map<std::uint64_t, std::pair<Product, double>> merged;
    for (std::size_t entry = 0; entry < form.rows() * form.rows(); ++entry) {
      const std::array pair{entry / form.rows(), entry % form.rows()};
      if (form(pair[0], pair[1]) == 0) continue;
      for (const auto& [monomial, coefficient] : terms) {
        const Product product = monomial * Product(pair);
        merged.try_emplace(product.key(), product, 0).first->second.second +=
            coefficient * form(pair[0], pair[1]);
      }
    }
    terms.clear();
    for (const auto& [key, term] : merged) terms.push_back(term);
  }
  return terms;
}

/// Adds the share of the entry (i, j) of a block to the part of a column from moment `first` on.
void add_column_share(const Block& block, const Kernel& kernel, std::size_t i, std::size_t j, double weight,
                      std::size_t first, std::span<double> column) {
  const std::size_t size = block.monomials.size();
  const double* const wi = &kernel.w(i, 0);
  const double* const wj = &kernel.w(j, 0);
  const bool penalised = kernel.p.rows() > 0;
  for (std::size_t t = 0; t < block.weights.size(); ++t) {
    const double factor = weight * block.weights[t];
    // Moments increase along rows and columns, so the wanted part of each row starts no later than the last.
    for (std::size_t k = 0, start = size; k < size; ++k) {
      const std::uint32_t* const moments = &block.moments[t](k, 0);
      while (start > 0 && moments[start - 1] >= first) --start;
      if (start > k) continue;
      const auto add = [&](const auto& entry) {
        for (std::size_t l = start; l < k; ++l) column[moments[l] - first] += factor * entry(l);
        column[moments[k] - first] += factor * entry(k) / 2;
      };
      const auto plain = [=, wik = wi[k], wjk = wj[k]](std::size_t l) { return wik * wj[l] + wjk * wi[l]; };
      if (!penalised) {
        add(plain);
        continue;
      }
      const double* const pi = &kernel.p(i, 0);
      const double* const pj = &kernel.p(j, 0);
      const double* const vi = &kernel.v(i, 0);
      const double* const vj = &kernel.v(j, 0);
      add([=, pik = pi[k] / 2, pjk = pj[k] / 2, vik = vi[k] / 2, vjk = vj[k] / 2](std::size_t l) {
        return plain(l) + (pik * vj[l] + vjk * pi[l]) + (pjk * vi[l] + vik * pj[l]);
      });
    }
  }
}

}  // namespace

Dense Block::localised(const Vector& values) const {
  Dense matrix(monomials.size(), monomials.size());
  const std::span<double> entries(matrix.data(), matrix.size());
  for (std::size_t t = 0; t < weights.size(); ++t) {
    const std::uint32_t* const numbers = &moments[t](0, 0);
    for (std::size_t e = 0; e < entries.size(); ++e) entries[e] += weights[t] * values[numbers[e]];
  }
  return matrix;
}

void Block::add_coefficients(const Dense& gram, Vector& coefficients) const {
  const std::span<const double> entries(gram.data(), gram.size());
  for (std::size_t t = 0; t < weights.size(); ++t) {
    const std::uint32_t* const numbers = &moments[t](0, 0);
    for (std::size_t e = 0; e < entries.size(); ++e) coefficients[numbers[e]] += weights[t] * entries[e];
  }
}

Relaxation::Relaxation(const Setting& setting) {
  for (const auto& [own_class, monomials] : monomials_by_class(setting.classes, 2)) {
    for (std::size_t i = 0; i < monomials.size(); ++i) {
      for (std::size_t j = 0; j <= i; ++j)
        keys_.push_back((Product(monomials[i]) * Product(monomials[j])).key());
    }
  }
  std::ranges::sort(keys_);
  keys_.erase(std::unique(keys_.begin(), keys_.end()), keys_.end());
  uses_.resize(size());
  add_blocks(setting, {});
  for (std::size_t k = 0; k < setting.constraints.size(); ++k) {
    add_blocks(setting, {k});
    // A product with the top does not vanish at a root, so it serves only where there is none.
    if (k > 0 && setting.roots.empty()) add_blocks(setting, {0, k});
  }
}

std::size_t Relaxation::moment_of(const Product& monomial) const {
  const auto found = std::ranges::lower_bound(keys_, monomial.key());
  if (found == keys_.end() || *found != monomial.key()) throw Error("a monomial breaks a sign symmetry");
  return static_cast<std::size_t>(found - keys_.begin());
}

void Relaxation::add_blocks(const Setting& setting, const std::vector<std::size_t>& constraints) {
  const std::vector<std::pair<Product, double>> weight = product_of(setting, constraints);
  for (const auto& [own_class, monomials] : monomials_by_class(setting.classes, 2 - constraints.size())) {
    Block block{constraints, monomials};
    choose_face(setting, block);
    if (block.face.rows() == 0 && !constraints.empty()) continue;
    for (const auto& [factor, coefficient] : weight) {
      block.weights.push_back(coefficient);
      Matrix<std::uint32_t>& moments = block.moments.emplace_back(monomials.size(), monomials.size());
      for (std::size_t i = 0; i < monomials.size(); ++i) {
        for (std::size_t j = 0; j <= i; ++j) {
          const std::size_t moment = moment_of(Product(monomials[i]) * Product(monomials[j]) * factor);
          moments(i, j) = moments(j, i) = static_cast<std::uint32_t>(moment);
          uses_[moment].push_back({static_cast<std::uint32_t>(blocks_.size()), static_cast<std::uint16_t>(i),
                                   static_cast<std::uint16_t>(j), i == j ? coefficient : 2 * coefficient});
        }
      }
    }
    blocks_.push_back(std::move(block));
  }
}

void Relaxation::assemble(const std::vector<Kernel>& kernels, lapack::PanelCholesky& matrix,
                          const Budget& budget) const {
  constexpr std::size_t columns_at_once = 64;
  parallel_for((size() + columns_at_once - 1) / columns_at_once, budget, [&](std::size_t share) {
    for (std::size_t moment = share * columns_at_once;
         moment < std::min(size(), (share + 1) * columns_at_once); ++moment) {
      const std::span<double> column = matrix.column(moment);
      std::ranges::fill(column, 0);
      for (const auto& [block, i, j, weight] : uses_[moment])
        add_column_share(blocks_[block], kernels[block], i, j, weight, moment, column);
    }
  });
}

}  // namespace triad::sos
