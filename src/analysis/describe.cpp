// From certified roots to the public result.

#include <algorithm>
#include <numeric>

#include "analysis/spectrum.hpp"
#include "analysis/states.hpp"
#include "analysis/values.hpp"
#include "flows/galerkin.hpp"
#include "flows/pressure.hpp"
#include "support/parallel.hpp"

namespace triad {
namespace {

class Describer {
 public:
  Describer(const Formulation& formulation, bool travelling, int digits)
      : formulation_(formulation),
        count_(formulation.system.unknowns.size()),
        travelling_(travelling),
        digits_(digits) {
    if (formulation.flow) {
      decoder_.emplace(*formulation.flow);
      if (formulation.flow->spec.flow != Flow::model) pressure_.emplace(*formulation.flow);
    }
    if (!has_stability()) return;
    std::vector<Polynomial> rates = formulation.system.polynomials;
    for (std::size_t axis = 1; axis <= 3 && travelling && formulation.flow; ++axis) {
      Translation direction;
      direction.at(axis) = 1;
      const std::vector<Polynomial> drift = translation_rates(*formulation.flow, direction);
      for (std::size_t i = 0; i < count_; ++i) rates[i] += drift[i] * Polynomial::variable(count_ + axis - 1);
    }
    for (std::size_t i = 0; i < count_; ++i) {
      for (std::size_t j = 0; j < count_; ++j) {
        if (Polynomial entry = rates[i].derivative(j); !entry.is_zero())
          jacobian_.push_back({i, j, std::move(entry)});
      }
    }
  }

  [[nodiscard]] Solution describe(const Root& root) const {
    const Precision first = std::max<Precision>(128, bits_for_digits(digits_) + 32);
    for (Precision precision = first;; precision *= 2) {
      const Point point = padded(root, precision);
      // An unknown that seems to vanish may only be far smaller than the others.
      const auto seems_zero = [&](const Enclosure& value) {
        return value.exact() == nullptr && value.ball(precision).contains_zero();
      };
      if (precision < 4 * first && std::ranges::any_of(point, seems_zero)) continue;
      ValueWriter writer(digits_);
      Solution solution = decode(root, point, writer);
      if (!writer.accurate()) continue;
      if (solution.real && has_stability()) {
        solution.stability = certified_stability(
            [&](Precision bits) { return jacobian_at(bits <= precision ? point : padded(root, bits)); });
      }
      return solution;
    }
  }

 private:
  struct Entry {
    std::size_t row;
    std::size_t column;
    Polynomial value;
  };

  /// Only linear or decoupled problems are solved at a size where a dense Jacobian is too large.
  [[nodiscard]] bool has_stability() const {
    constexpr std::size_t most_unknowns = 2000;
    return formulation_.has_dynamics() && count_ <= most_unknowns;
  }

  /// The unknowns and three speeds.
  [[nodiscard]] Point padded(const Root& root, Precision precision) const {
    Point point = root.enclose(precision);
    point.resize(count_ + 3);
    return point;
  }

  [[nodiscard]] Matrix<Enclosure> jacobian_at(const Point& point) const {
    Matrix<Enclosure> matrix(count_, count_);
    for (const Entry& entry : jacobian_) matrix(entry.row, entry.column) = evaluate(entry.value, point);
    return matrix;
  }

  [[nodiscard]] Solution decode(const Root& root, const Point& point, ValueWriter& writer) const {
    Solution solution;
    solution.real = root.real && formulation_.has_real_unknowns();
    solution.multiplicity = root.multiplicity;
    for (std::size_t j = 0; j < count_; ++j) solution.values.push_back(writer.value(point[j]));
    if (travelling_)
      solution.speed = {writer.value(point[count_]), writer.value(point[count_ + 1]),
                        writer.value(point[count_ + 2])};
    if (decoder_ && formulation_.flow) {
      const VectorSpectrum velocity = decoder_->velocity(point);
      writer.describe_flow(*formulation_.flow, *decoder_, velocity, solution);
      for (const auto& [wave, column] : pressure_ ? pressure_->pressure(velocity) : ScalarSpectrum())
        writer.append(wave, 0, column, solution.pressure);
      std::ranges::sort(solution.pressure, {}, &Coefficient::k);
    }
    solution.error_bound = writer.error_bound();
    return solution;
  }

  const Formulation& formulation_;
  std::size_t count_;
  bool travelling_;
  int digits_;
  std::optional<Decoder> decoder_;
  std::optional<PressureSolver> pressure_;
  std::vector<Entry> jacobian_;
};

/// Correctly rounded doubles do not depend on the route, so neither does the order.
std::vector<double> sorting_key(const Solution& solution) {
  std::vector<double> key{solution.real ? 0.0 : 1.0, solution.energy ? solution.energy->real() : 0};
  for (const Value& value : solution.values)
    key.insert(key.end(), {value.number.real(), value.number.imag()});
  return key;
}

}  // namespace

Result describe(const Formulation& formulation, bool travelling, const States& states, const Search& search) {
  const RootSet& found = states.found;
  Result result;
  if (formulation.flow) result.domain = domain_of(formulation.flow->spec);
  result.unknowns = formulation.system.unknowns;
  result.status = states.status;
  result.completeness = found.completeness;
  result.dimension = std::max(found.dimension.value_or(0), 0);
  result.warnings = formulation.warnings;
  for (const std::string& warning : found.warnings) {
    if (std::ranges::count(result.warnings, warning) == 0) result.warnings.push_back(warning);
  }
  result.method = found.method;
  result.digits = search.options.digits;
  result.seed = search.options.seed;
  result.paths = found.paths;
  result.primes = found.primes;

  const bool lists_all = search.options.all || (formulation.flow && !formulation.flow->real_force);
  std::vector<std::size_t> listed;
  for (std::size_t k = 0; k < found.roots.size(); ++k) {
    const bool real = found.roots[k].real && formulation.has_real_unknowns();
    result.count.real += real ? 1 : 0;
    // After a stop there is time only for what matters most.
    constexpr std::size_t most_after_a_stop = 100;
    if (real || (lists_all && (!found.stopped || listed.size() < most_after_a_stop))) listed.push_back(k);
  }
  if (states.slices.empty()) {
    result.count.distinct = found.roots.size();
    result.count.with_multiplicity = found.with_multiplicity();
  }

  if (listed.empty()) return result;

  const Budget budget = found.stopped ? search.budget.unlimited() : search.budget;
  const Describer describer(formulation, travelling, search.options.digits);
  std::vector<Solution> solutions(listed.size());
  parallel_for(listed.size(), budget, [&](std::size_t k) {
    solutions[k] = describer.describe(found.roots[listed[k]]);
    if (!states.slices.empty()) solutions[k].family_dimension = states.slices[listed[k]]->pivots.size();
  });
  std::vector<std::pair<std::vector<double>, std::size_t>> sorted;
  for (std::size_t k = 0; k < solutions.size(); ++k) sorted.emplace_back(sorting_key(solutions[k]), k);
  std::ranges::sort(sorted);
  for (const auto& [key, k] : sorted) result.solutions.push_back(std::move(solutions[k]));
  group_copies(formulation, result.solutions, budget);
  return result;
}

}  // namespace triad
