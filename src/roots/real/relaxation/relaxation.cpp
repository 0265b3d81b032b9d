#include "roots/real/relaxation/relaxation.hpp"

#include <map>
#include <numbers>

#include "support/parallel.hpp"

namespace triad::sos {
namespace {

using Pairs = std::vector<std::array<std::size_t, 2>>;

/// A combination of unit polynomials that is smaller than this counts as zero.
constexpr double dependent = 1e-9;

/// The monomials of at most this degree, by class, each list in increasing order.
std::map<unsigned, Pairs> monomials_by_class(const Classes& classes, std::size_t degree) {
  std::map<unsigned, Pairs> lists;
  for (std::size_t b = 0; b < (degree > 0 ? classes.size() : 1); ++b) {
    for (std::size_t a = 0; a <= (degree > 1 ? b : 0); ++a) lists[classes[a] ^ classes[b]].push_back({a, b});
  }
  return lists;
}

/// With these factors the monomials are orthonormal in a product that rotations of y leave unchanged.
Vector natural_sizes(const Pairs& monomials) {
  Vector sizes;
  for (const auto& [a, b] : monomials) sizes.push_back(a == b ? 1 : std::numbers::sqrt2);
  return sizes;
}

/// Splits the rows of an orthogonal matrix after as many as there are singular values that count.
std::pair<Dense, Dense> split_at_rank(const Dense& rows, const Vector& values) {
  const auto rank = static_cast<std::size_t>((values.array() > dependent).count());
  return {rows.topRows(rank), rows.bottomRows(rows.rows() - rank)};
}

/// Sets the ideal of a block, and returns its rows in natural sizes.
std::vector<Vector> span_consequences(const Setting& setting, unsigned own_class, const Vector& sizes,
                                      Block& block) {
  std::vector<Vector> rows;
  Vector reciprocals;
  for (std::size_t k = 0; k < setting.consequences.size() && block.constraints.empty(); ++k) {
    const Dense& form = setting.consequences[k];
    Vector row;
    for (const auto& [a, b] : block.monomials)
      row.push_back(form(a, b) * (a == b ? 1 : 2) / sizes[row.size()]);
    const double size = row.norm();
    if (class_of(form, setting.classes) != own_class || size == 0) continue;
    block.consequences.push_back(k);
    reciprocals.push_back(1 / size);
    rows.emplace_back(row / size);
  }
  const lapack::SingularValues parts = lapack::singular_values({rows, sizes.size()});
  const Dense left = split_at_rank(parts.left.transpose(), parts.values).first;
  block.mixture =
      parts.values.head(left.rows()).cwiseInverse().asDiagonal() * left * reciprocals.asDiagonal();
  block.ideal = split_at_rank(parts.right, parts.values).first * sizes.asDiagonal();
  return rows;
}

void choose_face(const Setting& setting, unsigned own_class, Block& block) {
  const Vector sizes = natural_sizes(block.monomials);
  std::vector<Vector> avoided = span_consequences(setting, own_class, sizes, block);
  for (const Vector& root : setting.roots) {
    const Vector z = homogeneous(root);
    Vector values;
    for (const auto& [a, b] : block.monomials) values.push_back(z[a] * z[b] * sizes[values.size()]);
    if (values.norm() > 0) avoided.emplace_back(values.normalized());
  }
  const lapack::SingularValues parts = lapack::singular_values({avoided, sizes.size()});
  const auto [rest, face] = split_at_rank(parts.right, parts.values);
  block.rest = rest * sizes.asDiagonal();
  block.face = face * sizes.asDiagonal();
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

double Relaxation::size_for(const Classes& classes) {
  // counts[d][c]: the products of d of the entries of z so far that have class c.
  const std::size_t kinds = std::bit_ceil(std::ranges::max(classes) + std::size_t{1});
  std::vector<Vector> counts(5, Vector(kinds));
  counts[0][0] = 1;
  for (const unsigned own_class : classes) {
    for (std::size_t degree = 1; degree < counts.size(); ++degree) {
      for (std::size_t c = 0; c < kinds; ++c) counts[degree][c] += counts[degree - 1][c ^ own_class];
    }
  }
  return counts.back()[0];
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
    choose_face(setting, own_class, block);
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
