// A result does not hold its truncation, but the names of its unknowns show it, also where the states vanish.

#include <algorithm>
#include <charconv>
#include <tuple>

#include "models/ladder.hpp"
#include "models/saved_states.hpp"
#include "support/bounds.hpp"
#include "support/text.hpp"
#include "triad/equations.hpp"

namespace triad {
namespace {

/// The first whole number in a part of a name, without its sign.
int number_in(std::string_view part) {
  int number = 0;
  part.remove_prefix(std::min(part.find_first_of("0123456789"), part.size()));
  std::from_chars(part.data(), part.data() + part.size(), number);
  return std::min(number, bounds::wavenumber + 1);
}

/// How far saved states reach.
class Reach {
 public:
  explicit Reach(const FlowSpec& spec) : spec_(spec) {}

  void add(const std::string& name) {
    std::vector<std::string> parts = split(name, '_');
    Mode wave{};
    if (parts.size() > 1 && parts.back().starts_with('t')) {
      wave[time_axis] = number_in(parts.back());
      parts.pop_back();
    }
    if (parts.size() <= spec_.periodic_axes.size())
      throw InputError("a saved unknown has no name of this flow");
    for (std::size_t j = 0; j < spec_.periodic_axes.size(); ++j)
      wave.at(spec_.periodic_axes[j]) = number_in(parts[parts.size() - spec_.periodic_axes.size() + j]);
    add_wave(wave);
    if (spec_.has_typed_walls()) add_typed({parts.begin(), parts.end() - std::ssize(spec_.periodic_axes)});
    const auto has_component = spec_.kind().has_component;
    for (std::size_t c = 0; c < degrees_.size() && has_component != nullptr; ++c) {
      if (has_component(name[0], wave, c)) raise(c, number_in(parts[0]));
    }
  }

  void add(const Coefficient& coefficient) {
    add_wave(spec_.basis.wave_of(coefficient.k));
    if (!spec_.has_typed_walls())
      raise(static_cast<std::size_t>(std::clamp(coefficient.component, 1, 3) - 1), coefficient.k[y_axis]);
  }

  /// The likeliest comes first.
  [[nodiscard]] std::vector<Truncation> candidates() const {
    std::vector<std::size_t> degrees = spec_.degrees;
    std::vector<std::size_t> deeper = degrees;
    for (std::size_t c = 0; c < degrees.size(); ++c) {
      const bool is_typed = spec_.has_typed_walls();
      degrees[c] =
          is_typed ? std::max(static_cast<int>(degrees[c]) + growth_.value_or(0), 0) : degrees_.at(c);
      // The flow towards the walls needs a degree less along them, which laminar states do not show.
      deeper[c] = is_typed ? highest_degree_ : std::max(degrees_.at(c), degrees_[1] - 1);
    }
    const Truncation box = box_truncation(spec_, highest_, degrees);
    Truncation ball = box;
    ball.radius2 = radius2_;
    return {box, ball, box_truncation(spec_, highest_, deeper)};
  }

 private:
  /// The parts of its name before the mode numbers are those of a field, and then its degree.
  void add_typed(std::vector<std::string> parts) {
    const std::string degree = parts.back();
    parts.pop_back();
    const auto field = std::ranges::find(spec_.fields, join(parts, "_"), &FlowField::name);
    if (field == spec_.fields.end() || degree.empty() || !is_digit(static_cast<char32_t>(degree[0]))) return;
    const auto own = static_cast<int>(spec_.degrees[static_cast<std::size_t>(field - spec_.fields.begin())]);
    growth_ = std::max(growth_.value_or(-bounds::wall_normal_degree), number_in(degree) - own);
    highest_degree_ = std::max(highest_degree_, number_in(degree));
  }

  void add_wave(const Mode& wave) {
    for (std::size_t axis = 0; axis < wave.size(); ++axis)
      highest_.at(axis) = std::max(highest_.at(axis), std::abs(wave.at(axis)));
    radius2_ = std::max(radius2_, static_cast<int>(std::min<long>(spatial_square(wave), 1L << 30U)));
  }
  void raise(std::size_t component, int degree) {
    degrees_.at(component) = std::max(degrees_.at(component), degree);
  }

  const FlowSpec& spec_;
  Mode highest_{};
  int radius2_ = 0;
  std::array<int, 3> degrees_{2, 2, 2};
  /// For typed walls: by how much the degrees pass those of the problem, and the highest.
  std::optional<int> growth_;
  int highest_degree_ = 0;
};

}  // namespace

bool are_same_names(std::vector<std::string> some, std::vector<std::string> others) {
  std::ranges::sort(some);
  std::ranges::sort(others);
  return some == others;
}

Problem at_truncation_of(const Problem& problem, const Result& saved) {
  const FlowSpec spec = resolve_flow(problem, {});
  Reach reach(spec);
  for (const std::string& name : saved.unknowns) reach.add(name);
  for (const Solution& solution : saved.solutions) {
    for (const Coefficient& coefficient : solution.coefficients) reach.add(coefficient);
  }
  std::optional<Problem> holding;
  std::size_t held = 0;
  std::optional<InputError> refusal;
  for (const Truncation& truncation : reach.candidates()) {
    try {
      Problem resized = with_truncation(problem, truncation);
      const std::size_t unknowns = unknown_names(resized).size();
      if (unknowns == saved.unknowns.size()) return resized;
      if (!holding || held < saved.unknowns.size())
        std::tie(holding, held) = std::pair(std::move(resized), unknowns);
    } catch (const InputError& error) {
      refusal = error;
    }
  }
  if (!holding) throw with_context(refusal.value(), "That is at the truncation of the saved states.");
  return *holding;
}

}  // namespace triad
