#pragma once

#include <array>
#include <string>
#include <string_view>

#include "flows/kind.hpp"
#include "triad/newton.hpp"
#include "triad/sweep.hpp"

// The names and sentences that text, JSON and reports share.
namespace triad {

/// In the order of their enumerators. They appear in JSON, so they never change.
constexpr std::array<std::string_view, 5> status_words{"finite", "none", "families", "infinite", "unknown"};
constexpr std::array<std::string_view, 3> grade_words{"unproved", "counted", "proved"};
constexpr std::array<std::string_view, 7> method_words{"auto",      "exact", "eigen", "counted",
                                                       "numerical", "real",  "search"};
constexpr std::array<std::string_view, 5> event_words{"fold", "pitchfork", "transcritical", "hopf", "other"};
constexpr std::array<std::string_view, 3> fate_words{"converged", "unsettled", "lost"};
constexpr std::array<std::string_view, 4> search_end_words{"starts", "saturated", "effort", "limit"};

template <class Enumeration, std::size_t Count>
[[nodiscard]] std::string word(const std::array<std::string_view, Count>& words, Enumeration value) {
  return std::string(words.at(static_cast<std::size_t>(value)));
}

/// In the order of the enumerators of `Flow`.
[[nodiscard]] std::vector<std::string> flow_words();
[[nodiscard]] std::string problem_sentence(const Domain& domain, std::size_t unknowns);
[[nodiscard]] std::string answer_sentence(const Result& result);
[[nodiscard]] std::string grade_sentence(const Result& result);
[[nodiscard]] std::string grade_sentence(const Bifurcations& bifurcations);
[[nodiscard]] std::string grade_sentence(const Sweep& sweep);
[[nodiscard]] std::string survivors_sentence(const Refinement& refinement);
[[nodiscard]] std::string fate_sentence(const RefinedSolution& state, double tolerance);
[[nodiscard]] std::string truncation_text(const Truncation& truncation);
[[nodiscard]] std::string measure_name(const Bifurcations& diagram);
/// The weakest grade of any step.
[[nodiscard]] Completeness sweep_grade(const Sweep& sweep);

/// States of one problem as one list. Throws `InputError` if there are none.
[[nodiscard]] Result result_of(std::span<const SteadyState> states);

}  // namespace triad
