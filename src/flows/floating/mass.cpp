#include "flows/floating/mass.hpp"

#include "flows/floating/chebyshev.hpp"
#include "linear/lapack.hpp"
#include "support/partition.hpp"

namespace triad {
namespace {

constexpr std::size_t in_no_block = std::numeric_limits<std::size_t>::max();

/// It is scaled first, since the norms of the profiles differ widely.
Dense inverse_of_mass(const Dense& matrix) {
  const Vector scales = matrix.diagonal().cwiseAbs().cwiseSqrt().cwiseInverse();
  const std::optional<lapack::Factors> factors =
      lapack::Factors::of(scales.asDiagonal() * matrix * scales.asDiagonal());
  if (!factors) throw lapack::Breakdown();
  return scales.asDiagonal() * factors->inverse() * scales.asDiagonal();
}

}  // namespace

double pairing(const Strands::Part& test, const WaveOperator& linear, const Strands::Part& trial) {
  double sum = 0;
  for (std::size_t e = 0; e < linear.entries().size(); ++e) {
    for (const Strands::Link& row : test.links) {
      if (row.field != linear.entries()[e].formula) continue;
      for (const Strands::Link& column : trial.links) {
        if (column.wave == row.wave && column.field == linear.entries()[e].field)
          sum += quick_product(std::conj(row.scale), quick_product(linear.factor(row.wave, e), column.scale))
                     .real();
      }
    }
  }
  return sum;
}

Dense InertiaPart::across_walls(std::size_t length, std::size_t longer) const {
  Dense matrix = Dense::Identity(length, longer);
  for (std::size_t k = 0; k < order; ++k) matrix = series::product(matrix, series::derivative(longer));
  for (std::size_t k = 0; k < power; ++k) matrix = series::product(matrix, series::times_y(longer));
  return matrix;
}

std::vector<InertiaPart> inertia_parts(const FlowSpec& spec, const Strands& strands) {
  const std::vector<NumericFormula> inertias = numeric_inertias(spec);
  std::map<std::pair<std::size_t, std::size_t>, std::vector<NumericFormula>> alike;
  for (std::size_t equation = 0; equation < inertias.size(); ++equation) {
    for (const NumericTerm& term : inertias[equation]) {
      const Jet& jet = term.factors[0];
      alike.try_emplace({spec.profile_order(jet), term.power}, inertias.size())
          .first->second[equation]
          .push_back({term.coefficient, {{jet.field, spec.basis.wave_of(jet.orders)}}});
    }
  }
  std::vector<InertiaPart> parts;
  parts.reserve(alike.size());
  for (const auto& [key, formulas] : alike)
    parts.push_back({{strands.box, strands.waves, formulas}, key.first, key.second});
  return parts;
}

Mass::Mass(const Discretisation& flow, const Strands& strands, const Strands::Tables& series,
           const Strands::Tables& integrals)
    : diagonal_(strands.unknowns), block_of_(strands.unknowns, in_no_block) {
  const std::vector<InertiaPart> parts = inertia_parts(flow.spec, strands);
  std::map<std::array<std::size_t, 3>, Dense> grams;
  const auto add_pair = [&](std::size_t part, const Strands::Strand& rows, const Strands::Strand& columns,
                            std::size_t first, Dense& matrix) {
    for (const Strands::Part& test : rows.test) {
      for (const Strands::Part& trial : columns.trial) {
        const double factor = pairing(test, parts[part].along_walls, trial);
        if (factor == 0) continue;
        const auto [gram, is_new] = grams.try_emplace({part, test.list, trial.list});
        if (is_new) {
          const Dense across = parts[part].across_walls(series[0].columns(), integrals[0].columns());
          gram->second =
              lapack::times_transposed(integrals[test.list], series::product(series[trial.list], across));
        }
        for (std::size_t i = 0; i < rows.unknowns.size(); ++i) {
          for (std::size_t j = 0; j < columns.unknowns.size(); ++j)
            matrix(rows.unknowns[i] - first, columns.unknowns[j] - first) += factor * gram->second(i, j);
        }
      }
    }
  };
  for (std::size_t g = 0; g + 1 < strands.group_starts.size(); ++g) {
    const std::size_t begin = strands.group_starts[g];
    const std::size_t end = strands.group_starts[g + 1];
    const std::size_t first = strands.all[begin].unknowns[0];
    const std::size_t count = strands.all[end].unknowns[0] - first;
    Dense matrix(count, count);
    for (std::size_t s = begin; s < end; ++s) {
      for (std::size_t t = begin; t < end; ++t) {
        for (std::size_t part = 0; part < parts.size(); ++part)
          add_pair(part, strands.all[s], strands.all[t], first, matrix);
      }
    }
    add_blocks(first, matrix);
  }
}

void Mass::add_blocks(std::size_t first, const Dense& of_group) {
  // Fields that are orthogonal leave no more than this.
  constexpr double rounding = 1e-13;
  const Vector sizes = of_group.diagonal().cwiseAbs().cwiseSqrt();
  Partition coupled(sizes.size());
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    diagonal_[first + i] = of_group(i, i);
    for (std::size_t j = 0; j < sizes.size(); ++j) {
      if (std::abs(of_group(i, j)) > rounding * sizes[i] * sizes[j]) coupled.unite(i, j);
    }
  }
  for (Indices& members : coupled.sets()) {
    if (members.size() == 1) continue;
    const Dense matrix = of_group.among(members);
    for (std::size_t& j : members) block_of_[j += first] = blocks_.size();
    blocks_.push_back({std::move(members), matrix, inverse_of_mass(matrix)});
  }
}

Vector Mass::solve(const Vector& right, bool transposed) const {
  Vector solution = right.cwiseQuotient(diagonal_);
  Eigen::VectorXd part;
  Eigen::VectorXd image;
  for (const auto& [unknowns, matrix, inverse] : blocks_) {
    part = right(unknowns);
    transposed ? image.noalias() = inverse.transpose() * part : image.noalias() = inverse * part;
    solution(unknowns) = image;
  }
  return solution;
}

Vector Mass::transposed_times(const Vector& vector) const {
  Vector product = vector.cwiseProduct(diagonal_);
  for (const auto& [unknowns, matrix, inverse] : blocks_)
    product(unknowns) = Vector(matrix.transpose() * Vector(vector(unknowns)));
  return product;
}

std::vector<Jacobian::Entry> Mass::inverse_times_diagonal(const Vector& diagonal) const {
  std::vector<Jacobian::Entry> entries;
  for (std::size_t j = 0; j < diagonal.size(); ++j) {
    if (block_of_[j] == in_no_block && diagonal[j] != 0)
      entries.push_back({j, j, diagonal[j] / diagonal_[j]});
  }
  for (const auto& [unknowns, matrix, inverse] : blocks_) {
    for (std::size_t j = 0; j < unknowns.size(); ++j) {
      for (std::size_t i = 0; i < unknowns.size() && diagonal[unknowns[j]] != 0; ++i)
        entries.push_back({unknowns[i], unknowns[j], inverse(i, j) * diagonal[unknowns[j]]});
    }
  }
  return entries;
}

void Mass::divide(const Indices& unknowns, Dense& rows) const {
  std::map<std::size_t, Indices> rows_by_block;
  for (std::size_t i = 0; i < unknowns.size(); ++i) {
    if (block_of_[unknowns[i]] == in_no_block) rows.row(i) /= diagonal_[unknowns[i]];
    if (block_of_[unknowns[i]] != in_no_block) rows_by_block[block_of_[unknowns[i]]].push_back(i);
  }
  for (const auto& [number, own] : rows_by_block) {
    const Block& block = blocks_[number];
    Indices places;
    for (const std::size_t i : own)
      places.push_back(static_cast<std::size_t>(std::ranges::lower_bound(block.unknowns, unknowns[i]) -
                                                block.unknowns.begin()));
    const Dense divided = lapack::times(
        own.size() == block.unknowns.size() ? block.inverse : inverse_of_mass(block.matrix.among(places)),
        rows.rows_at(own));
    for (std::size_t k = 0; k < own.size(); ++k) rows.row(own[k]) = divided.row(k);
  }
}

}  // namespace triad
