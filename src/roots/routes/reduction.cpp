#include "roots/routes/reduction.hpp"

#include <map>

#include "algebra/polynomial_tools.hpp"
#include "support/partition.hpp"

namespace triad {
namespace {

/// Row reduction of many long polynomials costs more than it could save: such a system is out of reach
/// anyway.
constexpr std::size_t most_rows_combined = 64;

/// Holds monic polynomials under their leading monomials, which are distinct.
using Echelon = std::map<Monomial, Polynomial>;

/// Adds the part of a polynomial that is new, and returns it.
Polynomial add_row(Echelon& rows, Polynomial row, const Budget& budget) {
  while (!row.is_zero()) {
    budget.check();
    const Term& lead = row.terms().front();
    const auto pivot = rows.find(lead.monomial);
    if (pivot == rows.end()) return rows[lead.monomial] = row * (Gaussian(1) / lead.coefficient);
    row += pivot->second * -lead.coefficient;
  }
  return row;
}

class Reducer {
 public:
  Reducer(const Equations& equations, const Budget& budget)
      : source_(equations),
        budget_(budget),
        polynomials_(equations.polynomials),
        originals_(identity_images(equations.unknowns)),
        eliminated_(equations.unknowns) {}

  Reduction run() {
    while (!inconsistent_ && (solve_linear_rows() || solve_lone_unknown())) continue;
    return inconsistent_ ? Reduction{{}, {}, true} : split();
  }

 private:
  void substitute(const std::vector<Polynomial>& images) {
    for (std::vector<Polynomial>* list : {&polynomials_, &originals_}) {
      for (Polynomial& polynomial : *list) {
        budget_.check();
        polynomial = polynomial.substitute(images);
      }
    }
  }

  /// Finds the combinations of the equations that are linear. The other equations keep their sparse form.
  bool solve_linear_rows() {
    const auto nonlinear =
        std::ranges::count_if(polynomials_, [](const Polynomial& p) { return p.degree() > 1; });
    Echelon echelon;
    std::vector<Polynomial> kept;
    for (Polynomial& polynomial : polynomials_) {
      const bool skipped =
          polynomial.degree() > 1 && static_cast<std::size_t>(nonlinear) > most_rows_combined;
      if (skipped) {
        kept.push_back(std::move(polynomial));
      } else if (Polynomial row = add_row(echelon, polynomial, budget_); row.degree() > 1) {
        kept.push_back(row.degree() < polynomial.degree() ? std::move(row) : std::move(polynomial));
      }
    }
    polynomials_ = std::move(kept);
    inconsistent_ = echelon.contains({});
    if (inconsistent_ || echelon.empty() || echelon.begin()->first.degree() > 1) return false;
    std::vector<Polynomial> images = identity_images(source_.unknowns);
    for (const auto& [lead, row] : echelon) {
      if (lead.degree() > 1) break;
      const std::size_t unknown = lead.powers()[0].variable;
      images[unknown] = (Polynomial::term(lead) - row).substitute(images);
      eliminated_[unknown] = true;
    }
    substitute(images);
    return true;
  }

  /// An unknown that occurs in no product can be eliminated without raising any degree.
  bool solve_lone_unknown() {
    std::vector<bool> in_product(source_.unknowns);
    std::vector<const Polynomial*> simplest(source_.unknowns);
    for (const Polynomial& polynomial : polynomials_) {
      for (const Term& term : polynomial.terms()) {
        for (const Power power : term.monomial.powers()) {
          if (term.monomial.degree() > 1) in_product[power.variable] = true;
          const Polynomial*& best = simplest[power.variable];
          if (best == nullptr || polynomial.degree() < best->degree()) best = &polynomial;
        }
      }
    }
    for (std::size_t unknown = 0; unknown < source_.unknowns; ++unknown) {
      if (in_product[unknown] || simplest[unknown] == nullptr) continue;
      std::vector<Polynomial> images = identity_images(source_.unknowns);
      images[unknown] -=
          *simplest[unknown] * (Gaussian(1) / simplest[unknown]->coefficient(Monomial::of(unknown)));
      eliminated_[unknown] = true;
      substitute(images);
      return true;
    }
    return false;
  }

  Reduction split() {
    const auto first_unknown = [](const Polynomial& p) { return p.terms()[0].monomial.powers()[0].variable; };
    Partition coupled(source_.unknowns);
    for (const Polynomial& polynomial : polynomials_) {
      for (const Term& term : polynomial.terms()) {
        for (const Power power : term.monomial.powers())
          coupled.unite(first_unknown(polynomial), power.variable);
      }
    }
    std::vector<std::vector<std::size_t>> sets = coupled.sets();
    std::erase_if(sets, [&](const auto& set) { return eliminated_[set[0]]; });
    std::ranges::stable_sort(sets, {}, &std::vector<std::size_t>::size);

    Reduction result;
    std::vector<std::size_t> block_of(source_.unknowns);
    std::vector<std::size_t> local(source_.unknowns);
    std::vector<std::size_t> global(source_.unknowns);
    std::size_t numbered = 0;
    for (std::vector<std::size_t>& set : sets) {
      Equations& block = result.blocks.emplace_back();
      // Last to first: with the long waves smallest in the order, bases of flows come sooner.
      std::ranges::reverse(set);
      for (const std::size_t unknown : set) {
        block_of[unknown] = result.blocks.size() - 1;
        local[unknown] = block.unknowns++;
        global[unknown] = numbered++;
        if (!source_.norms.empty()) block.norms.push_back(source_.norms[unknown]);
      }
    }
    for (const Polynomial& polynomial : polynomials_) {
      result.blocks[block_of[first_unknown(polynomial)]].polynomials.push_back(renumber(polynomial, local));
    }
    for (const auto& [cosine, sine] : source_.cosine_sine_pairs) {
      if (eliminated_[cosine] || eliminated_[sine] || block_of[cosine] != block_of[sine]) continue;
      result.blocks[block_of[cosine]].cosine_sine_pairs.emplace_back(local[cosine], local[sine]);
    }
    for (const Polynomial& original : originals_) result.originals.push_back(renumber(original, global));
    return result;
  }

  const Equations& source_;
  const Budget& budget_;
  std::vector<Polynomial> polynomials_;
  std::vector<Polynomial> originals_;
  std::vector<bool> eliminated_;
  bool inconsistent_ = false;
};

}  // namespace

Reduction reduce(const Equations& equations, const Budget& budget) {
  return Reducer(equations, budget).run();
}

}  // namespace triad
