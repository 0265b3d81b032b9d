#include "models/ladder.hpp"

#include <fmt/ranges.h>
#include <algorithm>

#include "flows/discretisation.hpp"
#include "flows/elimination.hpp"
#include "support/bounds.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

std::vector<std::vector<std::size_t>> turns_of(Climb climb, bool is_3d_shear_flow) {
  // Shear flows vary least along x, which has half as many turns.
  if (climb == Climb::in_turns && is_3d_shear_flow) return {{3}, {2}, {0, 1}, {3}, {2}};
  if (climb == Climb::profiles_first) return {{2}, {0, 1, 2, 3}};
  if (climb == Climb::waves_first) return {{0, 1, 3}, {2}};
  return {{0, 1, 2, 3}};
}

int three_quarters(int number) {
  return number > 1 ? 3 * number / 4 : number;
}

void drop_short_waves(std::vector<std::vector<int>>& modes) {
  const auto square = [](const std::vector<int>& mode) {
    long sum = 0;
    for (const int number : mode) sum += static_cast<long>(number) * number;
    return sum;
  };
  if (modes.empty()) return;
  const long largest = square(std::ranges::max(modes, {}, square));
  std::erase_if(modes, [&](const std::vector<int>& mode) { return 16 * square(mode) > 9 * largest; });
}

}  // namespace

Ladder::Ladder(const Problem& problem, Climb climb, std::optional<Truncation> top)
    : spec_(resolve_flow(problem, {})), top_(std::move(top)), reach_(spec_.reach()) {
  std::array<bool, 4> grows{};
  const auto note = [&](const Mode& wave) {
    for (std::size_t axis = 0; axis < grows.size(); ++axis)
      grows.at(axis) = grows.at(axis) || wave.at(axis) != 0 || spec_.basis.is_polynomial(axis);
  };
  note(reach_);
  for (std::size_t equation = 0; equation < spec_.equations.size(); ++equation) {
    for (const auto& [wave, powers] : spec_.force[equation]) note(wave);
    for (const FieldTerm& term : spec_.equations[equation].rate) note(term.wave);
  }
  for (const WallCondition& condition : spec_.wall_conditions) {
    for (const auto& [wave, value] : condition.waves) note(wave);
  }
  schedule_ = turns_of(climb, spec_.basis.is_polynomial(y_axis) && grows[3]);
  for (std::vector<std::size_t>& turn : schedule_)
    std::erase_if(turn, [&](std::size_t axis) { return !grows.at(axis); });
  std::erase_if(schedule_, [](const std::vector<std::size_t>& turn) { return turn.empty(); });
}

Truncation Ladder::current() const {
  Mode reach = reach_;
  reach[time_axis] = std::min(reach[time_axis], top_ ? top_->harmonics : bounds::wavenumber);
  for (std::size_t j = 0; const std::size_t axis : spec_.periodic_axes)
    reach.at(axis) = std::min(reach.at(axis), top_ ? top_->max[j++] : bounds::wavenumber);
  std::vector<std::size_t> degrees = spec_.degrees;
  for (std::size_t c = 0; c < degrees.size(); ++c) {
    const int highest =
        top_ ? top_->degree[std::min(c, top_->degree.size() - 1)] : bounds::wall_normal_degree;
    degrees[c] = std::min<std::size_t>(degrees[c] + reach_[y_axis], highest);
  }
  return box_truncation(spec_, reach, degrees);
}

std::optional<Truncation> Ladder::next() {
  // By then every direction has reached its limit.
  constexpr std::size_t most_levels = 200;
  if (!can_grow() || level_ == most_levels || (level_ > 0 && top_ && current() == top_)) return std::nullopt;
  for (const std::size_t axis : schedule_[level_++ % schedule_.size()]) {
    if (reach_.at(axis) > bounds::wavenumber) continue;
    reach_.at(axis) += spec_.basis.is_polynomial(axis) ? std::max(2, reach_.at(axis) / 8 * 2)
                                                       : std::max(1, reach_.at(axis) / 4);
  }
  return current();
}

Problem with_truncation(Problem problem, Truncation truncation) {
  const bool was_listed = is_listed(std::exchange(problem.truncation, std::move(truncation)));
  while (was_listed && !problem.fields.empty()) {
    try {
      static_cast<void>(discretise(problem));
      break;
    } catch (const UndeterminedMean& mean) {
      problem.zero_mean.push_back(*mean.field);
    }
  }
  return problem;
}

std::size_t unknowns_at(const Problem& problem, const Truncation& truncation) {
  try {
    return discretise(with_truncation(problem, truncation), {}, Rounding::of_coefficients,
                      3 * bounds::floating_unknowns)
        .space.unknowns.size();
  } catch (const InputError& error) {
    throw with_context(error,
                       fmt::format("That is when refining gives every field the modes up to max = [{}].",
                                   fmt::join(truncation.max, ", ")));
  }
}

std::optional<Problem> coarsened(const Problem& problem) {
  if (!kind_of(problem.flow).has_fields()) return std::nullopt;
  Problem smaller = problem;
  Truncation& truncation = smaller.truncation;
  if (!is_listed(truncation)) {
    std::ranges::transform(truncation.max, truncation.max.begin(), three_quarters);
    if (truncation.radius2) truncation.radius2 = three_quarters(three_quarters(*truncation.radius2));
  }
  drop_short_waves(truncation.modes);
  truncation.harmonics = three_quarters(truncation.harmonics);
  // Degrees fall by even numbers, and not so far that the flow towards the walls is lost.
  if (const int lowest = truncation.degree.empty() ? 0 : std::ranges::min(truncation.degree); lowest >= 5) {
    for (int& degree : truncation.degree) degree -= std::max(2, lowest / 8 * 2);
  }
  try {
    if (discretise(smaller).space.unknowns.size() < discretise(problem).space.unknowns.size()) return smaller;
  } catch (const InputError&) {
    // No field is left.
  }
  return std::nullopt;
}

}  // namespace triad
