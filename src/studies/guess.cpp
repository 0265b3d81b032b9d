// Fields from other programs, as guesses.

#include <fmt/format.h>

#include "io/input/foreign_field.hpp"
#include "io/input/source_text.hpp"
#include "methods/method_choice.hpp"
#include "models/ladder.hpp"
#include "models/model.hpp"
#include "models/saved_states.hpp"
#include "results/floating.hpp"
#include "results/values.hpp"
#include "support/descriptor.hpp"
#include "support/text.hpp"
#include "triad/newton.hpp"
#include "triad/output.hpp"
#include "triad/simulate.hpp"

namespace triad {
namespace {

/// A guess needs no mode that is smaller than this share of its largest.
constexpr double least_mode_of_guess = 1e-7;

std::vector<Coefficient> read_guess(const std::filesystem::path& file, bool is_grid, const Domain& domain) {
  constexpr std::size_t largest_field = std::size_t{1} << 30U;
  const std::string bytes = read_file(file, largest_field);
  try {
    return coefficients_of(
        is_grid ? parse_grid(decode_text(bytes, file.string()), domain) : parse_channelflow(bytes, domain),
        domain, least_mode_of_guess);
  } catch (const InputError& error) {
    throw InputError(fmt::format("this field cannot serve as a guess: {}", error.what()),
                     {file.string(), 0, ""});
  }
}

/// The problem's own truncation if that has all the modes, and otherwise the least box that has both.
Problem holding(const Problem& problem, const FlowSpec& spec, std::span<const Coefficient> coefficients) {
  const std::set<Mode> kept(spec.waves.begin(), spec.waves.end());
  Mode reach = spec.reach();
  std::vector<std::size_t> degrees = spec.degrees;
  bool fits = true;
  for (const auto& [k, component, value] : coefficients) {
    const Mode wave = spec.basis.wave_of(k);
    std::ranges::transform(reach, wave, reach.begin(), [](int most, int number) {
      return std::clamp(std::abs(number), most, bounds::wavenumber);
    });
    fits = fits && (kept.contains(wave) || wave == Mode{});
    if (!spec.basis.is_polynomial(y_axis)) continue;
    std::size_t& degree = degrees.at(static_cast<std::size_t>(component - 1));
    degree = std::max<std::size_t>(degree, std::min(spec.basis.degree_of(k), bounds::wall_normal_degree));
  }
  if (fits && degrees == spec.degrees) return problem;
  return with_truncation(problem, box_truncation(spec, reach, degrees));
}

/// How much of the fields the basis cannot hold, as a share of what they add to the lift.
double share_left_out(const FloatingBasis& basis, const FloatingFields& given, const Vector& projected) {
  const auto distance_to = [&](const Vector& unknowns) {
    FloatingFields opposite = basis.fields(unknowns);
    for (double& part : opposite.series.parts()) part = -part;
    return std::sqrt(2 * FloatingState{basis.flow().spec, given + opposite}.quantity("energy", Budget()));
  };
  const double whole = std::sqrt(2 * FloatingState{basis.flow().spec, given}.quantity("energy", Budget()));
  return whole > 0 ? distance_to(projected) / (distance_to(Vector()) + tolerance::rest_share * whole) : 0;
}

constexpr double notable_share = 0.05;

Result read_foreign_field(const Problem& problem, const std::filesystem::path& file, bool is_grid,
                          const Budget& budget) {
  if (!kind_of(problem.flow).has_fields())
    throw InputError("a system has no field, so a grid cannot be its guess", problem.where("flow"));
  const FlowSpec spec = resolve_flow(problem, {});
  const std::vector<Coefficient> coefficients = read_guess(file, is_grid, domain_of(spec));
  // A guess needs no rates, and a model of them would take longer than all the rest.
  const FloatingBasis basis(discretise(holding(problem, spec, coefficients)));
  const FloatingFields given = fields_from(basis.strands().box, coefficients);
  const Vector guess = basis.project(given);

  Result result{domain_of(spec), {}};
  std::ranges::transform(basis.flow().space.unknowns, std::back_inserter(result.unknowns), &Unknown::name);
  result.method = Method::numerical;
  if (const double lost = share_left_out(basis, given, guess); lost > notable_share) {
    result.warnings.push_back(fmt::format(
        "{:.0f}% of the field was left out, since it breaks the problem's symmetries or conditions",
        100 * lost));
  }
  Solution& solution = result.solutions.emplace_back();
  solution.real = solution.lacks_pressure = true;
  solution.group = 1;
  solution.error_bound = std::numeric_limits<double>::infinity();
  solution.time = 0;
  std::ranges::transform(guess, std::back_inserter(solution.values), floating_value);
  describe_fields({basis.flow().spec, basis.fields(guess)}, budget, solution);
  return result;
}

}  // namespace

Result read_instants(const Problem& problem, const std::filesystem::path& file, const Limits& limits) {
  const std::string ending = lower_case(file.extension().string());
  if (ending != ".ff" && ending != ".csv") return read_result(file);
  return read_foreign_field(problem, file, ending == ".csv", Budget(limits));
}

Result read_states(const Problem& problem, const std::filesystem::path& file, const Limits& limits,
                   const NewtonOptions& options) {
  const Budget budget(limits);
  Result given = read_instants(problem, file, limits);
  if (given.solutions.size() != 1 || !given.solutions[0].time) return given;
  check_options({.newton = options});
  const SavedStates saved(problem, given, budget);
  const FloatingModel model(saved.at_larger_truncation(), budget, options);
  const Vector guess = model.unknowns_of(saved.result().solutions[0]);

  Result result{model.domain(), model.names()};
  result.method = Method::numerical;
  result.warnings = std::move(given.warnings);
  const NewtonResult root = model.converge(guess, budget);
  if (!root.found()) {
    result.warnings.insert(result.warnings.begin(),
                           root.has_stalled ? "a Krylov solve stalled on the way from this field"
                                            : "Newton's method did not converge from this field: there may "
                                              "be no state near it at these parameters");
    throw InputError(join(result.warnings, "; "), {file.string(), 0, ""});
  }
  if (const double moved = model.distance(guess, root.point); moved > notable_share)
    result.warnings.push_back(
        fmt::format("the state differs from the field by {:.0f}%, so it may be another one", 100 * moved));
  result.solutions.push_back(model.describe(root.point));
  return result;
}

}  // namespace triad
