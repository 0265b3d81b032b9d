#include "io/text/real_words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text/words.hpp"
#include "support/text.hpp"
#include "triad/output.hpp"

namespace triad {

Completeness real_grade(const Result& result) {
  return std::max(result.completeness, result.real_completeness);
}

Completeness real_grade(const Sweep& sweep) {
  Completeness grade = sweep.diagram.stopped ? Completeness::unproved : Completeness::proved;
  for (const SweepStep& step : sweep.steps) grade = std::min(grade, real_grade(step.result));
  return grade;
}

std::string bound_text(const Bound& bound) {
  const double level = to_double(bound.level);
  const std::string decimal = fmt::format("{}", level);
  const bool is_exact = std::isfinite(level) && parse_number(decimal) == Gaussian(bound.level);
  return fmt::format("{} at most {}", word(measure_words, bound.measure),
                     is_exact ? decimal : excerpt(bound.level.get_str()));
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
  if (real_grade(sweep) == Completeness::proved)
    return "Completeness of the real list: proved at each value.";
  return "Completeness of the real list: as the table gives it for each value.";
}

std::string real_grade_text(const Result& result) {
  if (real_grade(result) == Completeness::proved || !result.complete_within)
    return word(grade_words, real_grade(result));
  return "proved for " + bound_text(*result.complete_within);
}

std::string real_count_text(const Result& result) {
  const bool is_whole = real_grade(result) != Completeness::unproved ||
                        (result.listed_within && result.listed_within == result.complete_within);
  const std::string within = result.listed_within ? " with " + bound_text(*result.listed_within) : "";
  if (result.count.real == 0) return "No real solution" + within + (is_whole ? "" : " was found");
  return (is_whole ? "" : "At least ") + counted(result.count.real, "real solution") + within;
}

std::string to_text(const Verification& verification) {
  const std::size_t most = verification.solutions + verification.near_bound;
  std::string number = most == 0 ? "no real solution" : "exactly " + counted(most, "real solution");
  if (verification.near_bound > 0)
    number = fmt::format("from {} to {} real solutions", verification.solutions, most);
  return fmt::format(
      "The proof holds: the problem has {}{}.\n", number,
      verification.complete_within ? " with " + bound_text(*verification.complete_within) : "");
}

}  // namespace triad
