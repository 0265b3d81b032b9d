#include "roots/exact/quotient.hpp"

#include <fmt/format.h>

#include <map>
#include <random>
#include <set>

#include "algebra/flint.hpp"
#include "algebra/polynomial_tools.hpp"

namespace triad {
namespace {

/// Integers over one denominator: sums of products then need no greatest common divisors.
template <class Whole>
struct Scaled {
  std::vector<Whole> entries;
  Whole denominator = 1;
};

struct OverRationals {
  using Whole = Integer;
  static Whole from(const Integer& value) { return value; }
  static Whole common_multiple(const Whole& a, const Whole& b) { return lcm(a, b); }
  static void add_product(Whole& sum, const Whole& a, const Whole& b) {
    mpz_addmul(sum.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
  }
  static Rational ratio(const Whole& a, const Whole& b) { return fraction(a, b); }
  static void normalise(Scaled<Whole>& vector) {
    Whole common = vector.denominator;
    for (const Whole& entry : vector.entries) {
      if (mpz_divisible_p(entry.get_mpz_t(), common.get_mpz_t()) == 0) common = gcd(common, entry);
    }
    for (Whole& entry : vector.entries)
      mpz_divexact(entry.get_mpz_t(), entry.get_mpz_t(), common.get_mpz_t());
    vector.denominator /= common;
  }
  static std::size_t rank_of(const std::vector<Scaled<Whole>>& rows) {
    Matrix<Rational> matrix(rows.size(), rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (std::size_t j = 0; j < rows.size(); ++j) matrix(i, j) = rows[i].entries[j];
    }
    return rank(matrix);
  }
};

/// Denominators stay 1, and sums are reduced only at the end.
struct OverPrimeField {
  using Whole = std::uint64_t;
  Whole prime;
  [[nodiscard]] Whole from(const Integer& value) const { return mpz_fdiv_ui(value.get_mpz_t(), prime); }
  static Whole common_multiple(Whole /*a*/, Whole /*b*/) { return 1; }
  void add_product(Whole& sum, Whole a, Whole b) const {
    sum += a * b;
    if (sum >> 63U != 0) sum %= prime;
  }
  [[nodiscard]] Rational ratio(Whole a, Whole /*one*/) const { return a % prime; }
  void normalise(Scaled<Whole>& vector) const {
    for (Whole& entry : vector.entries) entry %= prime;
  }
  [[nodiscard]] std::size_t rank_of(const std::vector<Scaled<Whole>>& rows) const {
    flint::NmodMatrix matrix(rows.size(), rows.size(), prime);
    for (std::size_t i = 0; i < rows.size(); ++i) std::ranges::copy(rows[i].entries, &matrix.at(i, 0));
    return static_cast<std::size_t>(nmod_mat_rank(matrix));
  }
};

template <class Field>
class QuotientOver final : public Quotient {
 public:
  QuotientOver(Field field, std::span<const Polynomial> basis, std::size_t unknowns, const Budget& budget)
      : field_(field), budget_(budget), matrices_(unknowns) {
    list_standard_monomials(basis);
    reduce_border(basis);
    sum_trace();
  }

  [[nodiscard]] std::size_t size() const override { return standard_.size(); }

  [[nodiscard]] std::size_t distinct_roots() const override {
    std::vector<Row> rows{trace_};
    for (std::size_t k = 1; k < size(); ++k)
      rows.push_back(times(rows[parent(k)], matrices_[last_unknown(k)]));
    return field_.rank_of(rows);
  }

  [[nodiscard]] Matrix<Rational> multiplication(const LinearForm& form) const override {
    Matrix<Rational> matrix(size(), size());
    const std::vector<Column> columns = columns_of(form);
    for (std::size_t k = 0; k < size(); ++k) {
      for (const auto& [row, value] : columns[k].entries)
        matrix(row, k) = field_.ratio(value, columns[k].denominator);
    }
    return matrix;
  }

  [[nodiscard]] RationalVector coordinates_of(std::size_t unknown) const override {
    RationalVector vector(size());
    const Column& column = *matrices_[unknown][0];
    for (const auto& [row, value] : column.entries) vector[row] = field_.ratio(value, column.denominator);
    return vector;
  }

  [[nodiscard]] Traces traces(const LinearForm& form) const override {
    const std::vector<Column> columns = columns_of(form);
    std::vector<const Column*> matrix;
    matrix.reserve(size());
    for (const Column& column : columns) matrix.push_back(&column);
    Traces result{{}, std::vector<RationalVector>(matrices_.size())};
    for (Row row = trace_;; row = times(row, matrix)) {
      result.powers.push_back(field_.ratio(row.entries[0], row.denominator));
      if (result.powers.size() > size()) return result;
      for (std::size_t j = 0; j < matrices_.size(); ++j) {
        const Column& unknown = *matrices_[j][0];
        result.coordinates[j].push_back(
            field_.ratio(product(row, unknown), row.denominator * unknown.denominator));
      }
    }
  }

 private:
  using Whole = typename Field::Whole;
  using Row = Scaled<Whole>;
  struct Column {
    std::vector<std::pair<std::size_t, Whole>> entries;
    Whole denominator = 1;
  };

  [[nodiscard]] std::size_t last_unknown(std::size_t k) const {
    return standard_[k].powers().back().variable;
  }
  /// The standard monomials form a tree: each is its parent times its last unknown.
  [[nodiscard]] std::size_t parent(std::size_t k) const {
    return numbers_.at(standard_[k] / Monomial::of(last_unknown(k)));
  }

  void list_standard_monomials(std::span<const Polynomial> basis) {
    standard_.emplace_back();
    for (std::size_t k = 0; k < size(); ++k) {
      numbers_.emplace(standard_[k], k);
      for (std::size_t j = k == 0 ? 0 : last_unknown(k); j < matrices_.size(); ++j) {
        Monomial next = standard_[k] * Monomial::of(j);
        const auto reduces = [&](const Polynomial& member) {
          return member.terms()[0].monomial.divides(next);
        };
        if (std::ranges::none_of(basis, reduces)) standard_.push_back(std::move(next));
      }
      if (size() > largest_quotient) {
        throw LimitError(
            Limit::size,
            fmt::format("there are more than {} solutions, too many for an exact parametrisation",
                        largest_quotient));
      }
    }
  }

  /// Finds the normal form of every unknown times every standard monomial, smallest first, as FGLM does.
  void reduce_border(std::span<const Polynomial> basis) {
    for (std::size_t k = 0; k < size(); ++k) normal_forms_[standard_[k]].entries.emplace_back(k, 1);
    std::set<Monomial> known(standard_.begin(), standard_.end());
    for (const Polynomial& member : basis) {
      const Polynomial whole = primitive_part(member);  // Monic residues stay as they are.
      Column& column = normal_forms_[whole.terms()[0].monomial];
      column.denominator = field_.from(whole.terms()[0].coefficient.re().get_num());
      for (const Term& term : whole.terms().subspan(1)) {
        column.entries.emplace_back(numbers_.at(term.monomial),
                                    field_.from(-term.coefficient.re().get_num()));
      }
      known.insert(whole.terms()[0].monomial);
    }
    for (std::size_t j = 0; j < matrices_.size(); ++j) {
      for (const Monomial& monomial : standard_)
        matrices_[j].push_back(&normal_forms_[monomial * Monomial::of(j)]);
    }
    for (auto& [monomial, column] : normal_forms_) {
      if (known.contains(monomial)) continue;
      const auto factor = std::ranges::find_if(monomial.powers(), [&, &m = monomial](Power power) {
        return !numbers_.contains(m / Monomial::of(power.variable));
      });
      const Column& smaller = normal_forms_.at(monomial / Monomial::of(factor->variable));
      column = combine(smaller, matrices_[factor->variable]);
    }
  }

  /// The trace of h is the sum over k of entry k of b_k h. Horner's rule takes one product per b_k.
  void sum_trace() {
    std::vector<Row> sums(size(), Row{std::vector<Whole>(size()), 1});
    for (std::size_t k = size(); k-- > 0;) {
      sums[k].entries[k] += sums[k].denominator;
      if (k == 0) break;
      const Row child = times(std::exchange(sums[k], {}), matrices_[last_unknown(k)]);
      Row& sum = sums[parent(k)];
      const Whole common = Field::common_multiple(sum.denominator, child.denominator);
      const Whole own_factor = common / sum.denominator;
      const Whole child_factor = common / child.denominator;
      for (std::size_t i = 0; i < size(); ++i)
        sum.entries[i] = sum.entries[i] * own_factor + child.entries[i] * child_factor;
      sum.denominator = common;
      field_.normalise(sum);
    }
    trace_ = std::move(sums[0]);
    field_.normalise(trace_);
  }

  /// The matrix with these columns, times a column.
  [[nodiscard]] Column combine(const Column& weights, const std::vector<const Column*>& columns) const {
    budget_.check();
    Row sum{std::vector<Whole>(size()), 1};
    for (const auto& [k, weight] : weights.entries)
      sum.denominator = Field::common_multiple(sum.denominator, columns[k]->denominator);
    for (const auto& [k, weight] : weights.entries) {
      const Whole factor = weight * (sum.denominator / columns[k]->denominator);
      for (const auto& [row, value] : columns[k]->entries)
        field_.add_product(sum.entries[row], factor, value);
    }
    sum.denominator *= weights.denominator;
    field_.normalise(sum);
    Column result{{}, sum.denominator};
    for (std::size_t row = 0; row < size(); ++row) {
      if (sum.entries[row] != 0) result.entries.emplace_back(row, std::move(sum.entries[row]));
    }
    return result;
  }

  [[nodiscard]] std::vector<Column> columns_of(const LinearForm& form) const {
    Column weights;
    for (std::size_t j = 0; j < form.size(); ++j) weights.entries.emplace_back(j, field_.from(form[j]));
    std::vector<Column> columns;
    for (std::size_t k = 0; k < size(); ++k) {
      std::vector<const Column*> parts;
      for (const auto& matrix : matrices_) parts.push_back(matrix[k]);
      columns.push_back(combine(weights, parts));
    }
    return columns;
  }

  /// The numerator of a row times a column.
  [[nodiscard]] Whole product(const Row& row, const Column& column) const {
    Whole sum = 0;
    for (const auto& [k, value] : column.entries) field_.add_product(sum, row.entries[k], value);
    return sum;
  }

  [[nodiscard]] Row times(const Row& row, const std::vector<const Column*>& matrix) const {
    budget_.check();
    Row result{std::vector<Whole>(size()), 1};
    for (std::size_t k = 0; k < size(); ++k) {
      result.entries[k] = product(row, *matrix[k]);
      if (result.entries[k] != 0)
        result.denominator = Field::common_multiple(result.denominator, matrix[k]->denominator);
    }
    for (std::size_t k = 0; k < size(); ++k) {
      if (result.entries[k] != 0) result.entries[k] *= result.denominator / matrix[k]->denominator;
    }
    result.denominator *= row.denominator;
    field_.normalise(result);
    return result;
  }

  Field field_;
  const Budget& budget_;
  std::vector<Monomial> standard_;
  std::map<Monomial, std::size_t> numbers_;
  std::map<Monomial, Column> normal_forms_;
  std::vector<std::vector<const Column*>> matrices_;  ///< Each unknown has one.
  Row trace_;
};

}  // namespace

std::unique_ptr<Quotient> make_quotient(std::span<const Polynomial> basis, std::size_t unknowns,
                                        std::uint32_t characteristic, const Budget& budget) {
  if (characteristic == 0)
    return std::make_unique<QuotientOver<OverRationals>>(OverRationals{}, basis, unknowns, budget);
  return std::make_unique<QuotientOver<OverPrimeField>>(OverPrimeField{characteristic}, basis, unknowns,
                                                        budget);
}

LinearForm candidate_form(std::size_t unknowns, unsigned attempt) {
  if (unknowns == 1) return {1};
  std::mt19937_64 random(attempt);
  const std::uint64_t range = std::uint64_t{8} << std::min(2 * attempt, 50U);
  LinearForm form(unknowns);
  for (long& coefficient : form) coefficient = static_cast<long>(1 + random() % range);
  return form;
}

}  // namespace triad
