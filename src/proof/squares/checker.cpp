// How the regions, and a bound on all roots, add up to a complete list. region.cpp checks one region.

#include "proof/squares/checker.hpp"

#include <cmath>

#include "proof/squares/forms.hpp"
#include "support/parallel.hpp"

namespace triad::sos {
namespace {

constexpr std::size_t most_cuts = 200;

bool are_opposite(const Matrix<double>& a, Matrix<double> b) {
  for (std::size_t i = 0; i < b.rows(); ++i) {
    for (std::size_t j = 0; j < b.columns(); ++j) b(i, j) = -b(i, j);
  }
  return a == b;
}

/// Regions that share their first `depth` cuts must cover what those leave: one has no further cut, or the
/// next cut and its negative are each covered.
void require_cover(const std::vector<const Region*>& regions, std::size_t depth) {
  require(!regions.empty() && depth < most_cuts, "the regions leave a part of their shell out");
  if (std::ranges::any_of(regions, [&](const Region* region) { return region->cuts.size() == depth; }))
    return;
  const Matrix<double>& cut = regions[0]->cuts[depth];
  std::vector<const Region*> positive;
  std::vector<const Region*> negative;
  for (const Region* region : regions) {
    if (region->cuts[depth] == cut)
      positive.push_back(region);
    else if (are_opposite(region->cuts[depth], cut))
      negative.push_back(region);
  }
  require_cover(positive, depth + 1);
  require_cover(negative, depth + 1);
}

void require_distinct(const std::vector<Box>& roots) {
  for (std::size_t i = 0; i < roots.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j)
      require(!boxes_overlap(roots[i], roots[j]), "a root may be listed twice");
  }
}

}  // namespace

Checker::Checker(const Statement& statement, const std::vector<std::vector<Polynomial>>& consequences)
    : statement_(statement) {
  require(statement.unknowns < Product::most_variables, "there are too many unknowns");
  for (const std::vector<Polynomial>& multipliers : consequences) {
    require(multipliers.size() == statement.equations.size(), "a consequence does not fit the equations");
    Polynomial& sum = consequences_.emplace_back();
    for (std::size_t i = 0; i < multipliers.size(); ++i) sum += multipliers[i] * statement.equations[i];
  }
}

void Checker::check(const OuterBound& bound) const {
  require(bound.weights.size() == consequences_.size(), "the outer bound does not fit the equations");
  Polynomial rest = Polynomial(Gaussian(statement_.threshold(bound.level))) - statement_.measure;
  for (std::size_t k = 0; k < consequences_.size(); ++k) {
    require(std::isfinite(bound.weights[k]), "a number is not finite");
    rest -= consequences_[k] * Gaussian(Rational(bound.weights[k]));
  }
  require(is_positive_definite(form_of(rest, statement_.unknowns)), "the outer bound does not hold");
}

Verdict Checker::conclude(std::span<const CheckedRegion> regions,
                          const std::optional<OuterBound>& outer) const {
  Verdict verdict;
  std::optional<Rational> reached;
  while (!regions.empty()) {
    const Shell& shell = regions[0].region().shell;
    require(shell.bottom == reached && shell.bottom < shell.top, "the shells do not follow one another");
    reached = shell.top;
    std::vector<const Region*> parts;
    bool closed = true;
    for (; !regions.empty() && regions[0].region().shell == shell; regions = regions.subspan(1)) {
      parts.push_back(&regions[0].region());
      const std::optional<std::vector<Box>>& roots = regions[0].roots();
      if (roots) verdict.roots.insert(verdict.roots.end(), roots->begin(), roots->end());
      closed = closed && roots.has_value();
    }
    require_cover(parts, 0);
    if (!closed) verdict.open.push_back(shell);
    if (verdict.open.empty()) verdict.complete_to = shell.top;
  }
  require_distinct(verdict.roots);
  if (outer) {
    check(*outer);
    verdict.everywhere = verdict.complete_to >= outer->level;
  }
  return verdict;
}

std::size_t fewest_within(const Statement& statement, std::span<const Box> roots, const Rational& level) {
  return static_cast<std::size_t>(std::ranges::count_if(roots, [&](const Box& root) {
    return is_below(evaluate(statement.measure, root, checking_bits), exactly(statement.threshold(level)));
  }));
}

std::size_t most_within(const Statement& statement, std::span<const Box> roots, const Rational& level) {
  return static_cast<std::size_t>(std::ranges::count_if(roots, [&](const Box& root) {
    return !is_below(exactly(statement.threshold(level)), evaluate(statement.measure, root, checking_bits));
  }));
}

bool is_list_of(const Statement& statement, std::span<const Box> boxes, std::span<const Box> listed,
                const std::optional<Reach>& reach) {
  const auto partners = [](const Box& box, std::span<const Box> others) {
    return std::ranges::count_if(others, [&](const Box& other) { return boxes_overlap(box, other); });
  };
  // A root in the covered range is that of some box, and so of the only one that it meets.
  std::vector<Box> covered;
  std::ranges::copy_if(listed, std::back_inserter(covered), [&](const Box& root) {
    return !reach || fewest_within(statement, {&root, 1}, reach->covered) == 1;
  });
  const auto is_listed = [&](const Box& box) {
    return partners(box, covered) == 1 || (reach && most_within(statement, {&box, 1}, reach->claimed) == 0);
  };
  const auto is_boxed = [&](const Box& root) {
    const auto count = partners(root, boxes);
    return count == 1 || (count == 0 && reach && fewest_within(statement, {&root, 1}, reach->covered) == 0);
  };
  return std::ranges::all_of(boxes, is_listed) && std::ranges::all_of(listed, is_boxed);
}

Verdict check_proof(const Restated& restated, const Proof& proof, const Budget& budget) {
  const Checker checker(restated.statement(), proof.consequences);
  std::vector<CheckedRegion> regions;
  regions.reserve(proof.pieces.size());
  for (const Piece& piece : proof.pieces) regions.emplace_back(piece.region);
  parallel_for(regions.size(), budget, [&](std::size_t k) {
    const auto& [region, identity] = proof.pieces[k];
    if (identity) regions[k] = checker.check(region, *identity);
  });
  Verdict verdict = checker.conclude(regions, proof.outer);
  for (Box& root : verdict.roots) root.resize(restated.original().unknowns);
  return verdict;
}

}  // namespace triad::sos
