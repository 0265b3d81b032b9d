#include "proof/existence/majorant.hpp"

#include <set>

namespace triad::existence {
namespace {

Ball raised(Ball base, const Rational& exponent) {
  acb_pow(base.get(), base.get(), ball_of(exponent).get(), ball_bits / 4);
  return base;
}

/// The derivatives of one order of one block of fields. Hoelder's inequality takes them as one vector.
struct JetClass {
  Role role;
  std::size_t block;
  int order;

  // NOLINTNEXTLINE(modernize-use-nullptr): it takes the 0 of the generated comparison for a pointer.
  friend auto operator<=>(const JetClass&, const JetClass&) = default;
};

/// Bounds on the coefficients of the terms whose factors are of the same classes.
using TermSizes = std::map<std::vector<Jet>, double>;

/// At each point their sum is at most this times the lengths of the vectors. It is the least of the norms of
/// the matrices that have one factor for their rows.
double pointwise_constant(const TermSizes& terms) {
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t position = 0; position < terms.begin()->first.size(); ++position) {
    std::map<Jet, double> rows;
    std::map<std::vector<Jet>, double> columns;
    double largest_row = 0;
    double largest_column = 0;
    for (const auto& [factors, size] : terms) {
      largest_row = std::max(largest_row, rows[factors[position]] += size);
      largest_column = std::max(largest_column, columns[Product{factors}.without(position).factors] += size);
    }
    least = std::min(least, up(std::sqrt(largest_row) * std::sqrt(largest_column)));
  }
  return least;
}

class Embeddings {
 public:
  Embeddings(const WeakForm& weak, const Budget& budget) : weak_(weak), budget_(budget) {}

  /// For each factor, the 1/q = 1/2 - 1/p of its space L^p. The reciprocals of the p add up to at most 1.
  [[nodiscard]] std::vector<Rational> exponents(const std::vector<JetClass>& classes) const {
    const std::size_t dimension = weak_.geometry().axes.size();
    const Rational needed = std::max(Rational(fraction(classes.size(), 2) - 1), Rational(0));
    std::vector<Rational> shares;
    Rational available;
    bool is_attained = true;
    for (const JetClass& kind : classes) {
      const Rational limit = fraction(usable_gap(kind), dimension);
      is_attained = is_attained && (limit == 0 || limit > Rational(1, 2));
      available += shares.emplace_back(std::min(limit, Rational(1, 2)));
    }
    require(needed == 0 || needed < available || (needed == available && is_attained),
            "the linear part does not dominate: a product has too many factors or derivatives for Sobolev's "
            "inequality");
    for (Rational& share : shares) share = needed == 0 ? Rational(0) : Rational(share * needed / available);
    return shares;
  }

  /// Bounds the norm in L^p of a class by the norm of the space.
  [[nodiscard]] double constant(const JetClass& kind, const Rational& share) {
    const int used = share == 0 ? 0 : usable_gap(kind);
    const double poincare = weak_.poincare(kind.block, kind.order + used);
    if (share == 0) return poincare;
    const Rational power = used / share;
    const auto [known, is_new] = sums_.try_emplace(power);
    if (is_new) known->second = sum_over_waves(power);
    const bool has_mean =
        !weak_.geometry().has_walls() && !weak_.equations.fields[kind.block].has_zero_mean && kind.order == 0;
    return up(poincare *
              above(raised(has_mean ? known->second + raised(weak_.least_wavenumber, -power) : known->second,
                           share)));
  }

 private:
  /// Between walls a function is continued as an odd one, which keeps two derivatives.
  [[nodiscard]] int usable_gap(const JetClass& kind) const {
    const int gap = weak_.order({kind.block}) - kind.order;
    return weak_.geometry().has_walls() ? std::min(gap, 2) : gap;
  }

  [[nodiscard]] Ball sum_over_waves(const Rational& power) const {
    const Geometry& geometry = weak_.geometry();
    std::vector<Ball> wavenumbers;
    for (const std::size_t axis : tensor_axes) {
      if (geometry.has(axis))
        wavenumbers.push_back(geometry.basis.is_polynomial(axis) ? weak_.least_wavenumber
                                                                 : geometry.rate(axis));
    }
    return lattice_sum(wavenumbers, geometry.has_walls(), power, budget_);
  }

  const WeakForm& weak_;
  const Budget& budget_;
  std::map<Rational, Ball> sums_;
};

}  // namespace

Ball lattice_sum(const std::vector<Ball>& wavenumbers, bool has_walls, const Rational& power,
                 const Budget& budget) {
  const std::size_t dimension = wavenumbers.size();
  Ball volume = ball_of(1);
  Ball half_diagonal;
  for (const Ball& wavenumber : wavenumbers) {
    volume *= wavenumber;
    half_diagonal.add_product(wavenumber, wavenumber / ball_of(4));
  }
  half_diagonal = square_root(half_diagonal);
  // The points of a box are added, and all beyond so many half diagonals are compared with an integral.
  const long diagonals = dimension == 3 ? 10 : 40;
  std::vector<std::size_t> counts;
  std::size_t points = 1;
  for (const Ball& wavenumber : wavenumbers) {
    const double count = up(static_cast<double>(diagonals) * above(half_diagonal / wavenumber)) + 1;
    require(count * static_cast<double>(points) < 1e8, "the domain is too slender");
    points *= counts.emplace_back(static_cast<std::size_t>(count));
  }
  Ball sum;
  for (std::size_t point = has_walls ? points / counts.back() : 1; point < points; ++point) {
    budget.check();
    Ball square;
    long copies = 1;
    for (std::size_t j = 0, rest = point; j < dimension; rest /= counts[j++]) {
      const Ball along = wavenumbers[j] * ball_of(rest % counts[j]);
      square.add_product(along, along);
      if (rest % counts[j] > 0) copies *= 2;
    }
    sum.add_product(ball_of(copies), raised(square, -power / 2));
  }
  const Ball sphere = dimension == 1 ? ball_of(2) : pi_ball() * ball_of(dimension == 2 ? 2 : 4);
  return sum + sphere / volume * raised(ball_of(fraction(diagonals - 1, diagonals - 2)), dimension - 1) *
                   raised(half_diagonal * ball_of(diagonals - 2), dimension - power) /
                   ball_of(power - dimension);
}

Majorant::Majorant(const WeakForm& weak, const Form& form, const Coefficients<double>& state,
                   std::size_t lowest, const Budget& budget) {
  require(weak.is_bounded(form), "a term has more derivatives than the norm");
  const auto class_of = [&](const Jet& jet) {
    return JetClass{role_of(jet), weak.block(field_of(jet)), order_of(jet)};
  };
  std::map<std::vector<JetClass>, TermSizes> groups;
  for (const auto& [product, coefficient] : form.terms()) {
    if (static_cast<std::size_t>(std::ranges::count(product.factors, Role::state, role_of)) < lowest)
      continue;
    std::vector<Jet> factors = product.factors;
    std::ranges::stable_sort(factors, {}, class_of);
    std::vector<JetClass> classes;
    std::ranges::transform(factors, std::back_inserter(classes), class_of);
    groups[classes][factors] += above(weak.geometry().constants(coefficient));
  }
  // Bounds on the root mean square and on the largest value.
  std::map<Jet, std::array<double, 2>> sizes;
  for (const auto& [jet, slope] : form.by_jets(Role::state)) {
    const Tensor<double> function = jet_of(weak, state, jet);
    sizes[jet] = {up(function.norm() + function.error), largest_value(function, weak.geometry())};
  }
  Embeddings embeddings(weak, budget);
  for (const auto& [classes, terms] : groups) {
    const std::vector<Rational> shares = embeddings.exponents(classes);
    std::vector<double> product{pointwise_constant(terms)};
    for (std::size_t position = 0; position < classes.size(); ++position) {
      const double gain = embeddings.constant(classes[position], shares[position]);
      if (classes[position].role == Role::test) {
        for (double& coefficient : product) coefficient = up(coefficient * gain);
        continue;
      }
      std::set<Jet> jets;
      for (const auto& [factors, size] : terms) jets.insert(factors[position]);
      double squares = 0;
      for (const Jet& jet : jets) squares += whole_power(sizes.at(jet)[shares[position] == 0 ? 0 : 1], 2);
      // It is multiplied by the size of the state plus the gain times r.
      product.push_back(0);
      for (std::size_t n = product.size(); n-- > 0;)
        product[n] = up(product[n] * std::sqrt(squares) + (n > 0 ? product[n - 1] * gain : 0));
    }
    coefficients_.resize(std::max(coefficients_.size(), product.size()));
    for (std::size_t n = 1; n < product.size(); ++n) coefficients_[n] = up(coefficients_[n] + product[n]);
  }
}

double Majorant::derivative(std::size_t order, double radius) const {
  double sum = 0;
  for (std::size_t n = coefficients_.size(); n-- > order;) {
    double term = coefficients_[n];
    for (std::size_t j = 0; j < order; ++j) term *= static_cast<double>(n - j);
    sum = up(sum * radius + term);
  }
  return sum;
}

}  // namespace triad::existence
