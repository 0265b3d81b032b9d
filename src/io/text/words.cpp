#include "io/text/words.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "support/text.hpp"
#include "triad/output.hpp"

namespace triad {
namespace {

/// Writes, say, ": 1 single state; 4 states, 4 copies each". It is empty if nothing has a copy.
std::string copies_clause(const Result& result) {
  std::map<std::size_t, std::size_t> sizes;
  for (const Solution& solution : result.solutions) {
    if (solution.real) ++sizes[solution.group];
  }
  std::map<std::size_t, std::size_t> groups_by_size;
  for (const auto& [group, size] : sizes) ++groups_by_size[size];
  if (groups_by_size.empty() || groups_by_size.rbegin()->first == 1) return "";
  std::vector<std::string> parts;
  parts.reserve(groups_by_size.size());
  for (const auto& [size, groups] : groups_by_size) {
    parts.push_back(size == 1 ? counted(groups, "single state")
                              : fmt::format("{}, {} copies{}", counted(groups, "state"), size,
                                            groups > 1 ? " each" : ""));
  }
  return ": " + join(parts, "; ");
}

std::string grade_meaning(Completeness grade, bool tracked) {
  if (grade == Completeness::proved)
    return fmt::format("it matches a Groebner basis over the rationals{}",
                       tracked ? ", or Bezout's bound" : "");
  if (grade == Completeness::counted)
    return "it matches a Groebner basis modulo a prime, which only an unlucky prime could make wrong";
  return "no count confirms the list, so it is a lower bound and other solutions may exist";
}

/// Writes, say, "dissipation at most 0.035". A level that is no short decimal is written as a fraction.
std::string bound_text(const Bound& bound) {
  const double level = to_double(bound.level);
  const std::string decimal = fmt::format("{}", level);
  const bool is_exact = std::isfinite(level) && parse_number(decimal) == Gaussian(bound.level);
  return fmt::format("{} at most {}", word(measure_words, bound.measure),
                     is_exact ? decimal : excerpt(bound.level.get_str()));
}

/// Writes, say, "At least 9 real solutions with norm at most 2".
std::string real_count_text(const Result& result) {
  const bool is_whole = real_grade(result) != Completeness::unproved ||
                        (result.listed_within && result.listed_within == result.complete_within);
  const std::string within = result.listed_within ? " with " + bound_text(*result.listed_within) : "";
  if (result.count.real == 0) return "No real solution" + within + (is_whole ? "" : " was found");
  return (is_whole ? "" : "At least ") + counted(result.count.real, "real solution") + within;
}

}  // namespace

std::string_view version() {
  return TRIAD_VERSION;
}

std::vector<std::string> flow_words() {
  std::vector<std::string> words;
  for (const FlowKind& kind : flow_kinds()) words.emplace_back(kind.word);
  return words;
}

std::string problem_sentence(const Domain& domain, std::size_t unknowns) {
  const FlowKind& kind = kind_of(domain.flow);
  return fmt::format(
      "{}{}{}, {}.", kind.title,
      kind.fewest_dimensions < kind.most_dimensions ? fmt::format(" in {}D", domain.components) : "",
      domain.walls ? " between walls" : "", counted(unknowns, "unknown"));
}

std::string answer_sentence(const Result& result) {
  // Counts are of certified solutions, which the states of a refinement are not.
  if (result.count.distinct == 0 && result.count.real == 0 && !result.solutions.empty() &&
      std::isinf(result.solutions[0].error_bound))
    return counted(result.solutions.size(), "real state") + " in floating point, not certified.";
  const Count& count = result.count;
  if (result.status == Status::none) return "No solution, real or complex.";
  if (result.status == Status::infinite && result.method >= Method::real) {
    return fmt::format("{}{}. The complex ones form a set of dimension {}.", real_count_text(result),
                       copies_clause(result), result.dimension);
  }
  if (result.status == Status::infinite) {
    return fmt::format(
        "Infinitely many solutions: the complex ones form a set of dimension {}. None is listed.",
        result.dimension);
  }
  const std::string lead = result.completeness == Completeness::unproved ? "At least " : "";
  if (result.status == Status::families) {
    const auto moving = static_cast<std::size_t>(
        std::ranges::count_if(result.solutions, [](const Solution& s) { return s.family_dimension > 0; }));
    const std::string states =
        result.listed_within ? real_count_text(result) + ',' : lead + counted(count.real, "real solution");
    return fmt::format("{} up to translation ({} and {} that no translation moves){}.", states,
                       counted(moving, "family"), count.real - moving, copies_clause(result));
  }
  if (result.listed_within || real_grade_sentence(result)) {
    const bool has_complex = result.method < Method::real && count.distinct > count.real;
    return real_count_text(result) + copies_clause(result) + '.' +
           (has_complex ? fmt::format(" {}{} in all.", lead, counted(count.distinct, "complex solution"))
                        : "");
  }
  if (count.distinct == 0 && count.real == 0)
    return "No solution was found, which does not mean that there is none.";
  if (count.distinct == 0)
    return fmt::format("At least {} up to translation.", counted(count.real, "real solution"));
  const std::string multiples = count.with_multiplicity > count.distinct
                                    ? fmt::format(" ({} with multiplicity)", count.with_multiplicity)
                                    : "";
  return fmt::format("{}{}{}, of which {} {} real{}.", lead, counted(count.distinct, "complex solution"),
                     multiples, count.real == 0 ? "none" : std::to_string(count.real),
                     count.real > 1 ? "are" : "is", copies_clause(result));
}

std::string search_sentence(const SearchSummary& search, std::string_view found) {
  constexpr std::array reasons{"as asked", "when they had long brought nothing new",
                               "at its usual effort, and --starts N would make more", "at a limit"};
  return fmt::format(
      "The search made {}, of which {} converged{}. It stopped {}.", counted(search.starts, "start"),
      search.converged,
      search.last_new > 0 ? fmt::format("; the last new {} came from start {}", found, search.last_new) : "",
      reasons.at(static_cast<std::size_t>(search.end)));
}

std::string grade_sentence(const Result& result) {
  if (const std::optional<std::string> real = real_grade_sentence(result)) {
    if (result.search) return *real + ' ' + search_sentence(*result.search, "state");
    if (result.method >= Method::real || result.listed_within) return *real;
    return fmt::format("{} The complex list is {}.", *real, word(grade_words, result.completeness));
  }
  return fmt::format("Completeness: {}; {}.", word(grade_words, result.completeness),
                     grade_meaning(result.completeness, result.method == Method::counted));
}

std::string grade_sentence(const Bifurcations& bifurcations) {
  if (bifurcations.completeness == Completeness::proved)
    return fmt::format(
        "Completeness: proved; the values come from elimination over the rationals, so none is missed.{}",
        bifurcations.second ? " That does not hold for the loci and their special points." : "");
  if (bifurcations.followed_unknowns > 0 && !bifurcations.stopped) {
    return fmt::format(
        "Completeness: unproved; these are the events of some states' branches in {}, followed in floating "
        "point.",
        counted(bifurcations.followed_unknowns, "unknown"));
  }
  if (bifurcations.stopped)
    return "Completeness: unproved; the search stopped early, so events may be missing.";
  return "Completeness: unproved; the list is not proved complete. Values without a minimal polynomial come "
         "from following branches in floating point.";
}

Completeness sweep_grade(const Sweep& sweep, bool real) {
  Completeness grade = sweep.diagram.stopped ? Completeness::unproved : Completeness::proved;
  for (const SweepStep& step : sweep.steps)
    grade = std::min(grade, real ? real_grade(step.result) : step.result.completeness);
  return grade;
}

std::string grade_sentence(const Sweep& sweep) {
  if (sweep.diagram.stopped)
    return "Completeness: unproved; the sweep stopped early, and covers only the values listed.";
  const bool tracked = std::ranges::any_of(
      sweep.steps, [](const SweepStep& step) { return step.result.method == Method::counted; });
  const std::string values = real_grade_sentence(sweep).value_or(
      fmt::format("Completeness at the weakest value: {}; {}.", word(grade_words, sweep_grade(sweep, false)),
                  grade_meaning(sweep_grade(sweep, false), tracked)));
  return fmt::format(
      "{} Branches between the values are followed in floating point, and the list of events is {}.", values,
      word(grade_words, sweep.diagram.completeness));
}

std::string survivors_sentence(const Refinement& refinement) {
  const Result& survivors = refinement.survivors;
  return fmt::format("{} {} at {}.", counted(survivors.solutions.size(), "distinct state"),
                     survivors.solutions.size() == 1 ? "survives" : "survive",
                     counted(survivors.unknowns.size(), "unknown"));
}

std::string fate_sentence(const RefinedSolution& state, double tolerance) {
  if (state.merged_with) return fmt::format("lost: it falls onto solution {}", *state.merged_with + 1);
  if (state.fate == Fate::lost)
    return fmt::format(
        "lost: no ladder of truncations carries it to the last; this one finds nothing near it beyond {}",
        counted(state.last.values.size(), "unknown"));
  if (state.fate == Fate::converged) return fmt::format("converged: its residual is at most {:g}", tolerance);
  if (state.levels.size() == 1) return "unsettled: no larger truncation was reached";
  if (!state.levels.back().found) return "unsettled: it was not found at the last level";
  if (!state.last.residual) return "unsettled: its residual could not be computed";
  return fmt::format("unsettled: it persists, but its residual is above {:g}", tolerance);
}

std::string truncation_text(const Truncation& truncation) {
  std::vector<std::string> parts;
  if (!truncation.max.empty()) parts.push_back(fmt::format("max {}", truncation.max));
  if (truncation.radius2) parts.push_back(fmt::format("radius2 {}", *truncation.radius2));
  const auto add_list = [&](const std::string& label, const std::vector<std::vector<int>>& listed) {
    if (!listed.empty()) parts.push_back(label + ' ' + excerpt(fmt::format("{}", fmt::join(listed, " "))));
  };
  add_list("modes", truncation.modes);
  for (const auto& [field, modes] : truncation.field_modes) add_list(field, modes);
  if (!truncation.degree.empty()) parts.push_back(fmt::format("degree {}", truncation.degree));
  if (truncation.harmonics > 0) parts.push_back(fmt::format("harmonics {}", truncation.harmonics));
  return join(parts, ", ");
}

Result result_of(std::span<const SteadyState> states) {
  if (states.empty()) throw InputError("there is no state to write");
  Result result{states[0].domain, states[0].unknowns};
  result.method = Method::numerical;
  for (const SteadyState& state : states) {
    result.solutions.push_back(state.solution);
    result.solutions.back().group = result.solutions.size();
    std::ranges::copy_if(
        state.warnings, std::back_inserter(result.warnings),
        [&](const std::string& warning) { return std::ranges::count(result.warnings, warning) == 0; });
  }
  return result;
}

std::string measure_name(const Bifurcations& diagram) {
  if (!diagram.quantity.empty()) return diagram.quantity;
  return kind_of(diagram.flow).has_fields() ? "energy" : "norm";
}

Completeness real_grade(const Result& result) {
  return std::max(result.completeness, result.real_completeness);
}

std::optional<std::string> real_grade_sentence(const Result& result) {
  const bool is_beside_a_set = result.status == Status::infinite && result.method >= Method::real;
  if (result.completeness == Completeness::proved && !is_beside_a_set) return std::nullopt;
  if (result.real_completeness == Completeness::proved)
    return "Completeness of the real list: proved; sums of squares show that there is no other, of any size.";
  if (result.complete_within) {
    return fmt::format(
        "Completeness of the real list: {}; beyond that, {}.", real_grade_text(result),
        result.listed_within == result.complete_within ? "none is listed" : "real solutions may be missing");
  }
  if (result.method < Method::real) return std::nullopt;
  return "Completeness of the real list: unproved; it is a lower bound, and other solutions may exist.";
}

std::optional<std::string> real_grade_sentence(const Sweep& sweep) {
  const auto says_more = [](const SweepStep& step) { return real_grade_sentence(step.result).has_value(); };
  if (std::ranges::none_of(sweep.steps, says_more)) return std::nullopt;
  if (sweep_grade(sweep, true) == Completeness::proved)
    return "Completeness of the real list: proved at each value.";
  return "Completeness of the real list: as the table gives it for each value.";
}

std::string real_grade_text(const Result& result) {
  if (real_grade(result) == Completeness::proved || !result.complete_within)
    return word(grade_words, real_grade(result));
  return "proved for " + bound_text(*result.complete_within);
}

std::string to_text(const Verification& verification) {
  if (!verification.proofs.empty())
    return "The certificate holds.\n" + to_text(Proofs{verification.proofs, {}});
  const std::size_t most = verification.solutions + verification.near_bound;
  std::string number = most == 0 ? "no real solution" : "exactly " + counted(most, "real solution");
  if (verification.near_bound > 0)
    number = fmt::format("from {} to {} real solutions", verification.solutions, most);
  return fmt::format(
      "The proof holds: the problem has {}{}.\n", number,
      verification.complete_within ? " with " + bound_text(*verification.complete_within) : "");
}

}  // namespace triad
