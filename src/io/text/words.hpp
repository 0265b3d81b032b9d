#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "flows/kind.hpp"
#include "triad/newton.hpp"
#include "triad/orbits.hpp"
#include "triad/sweep.hpp"

// The names and sentences that text, JSON and reports share.
namespace triad {

/// The words follow the order of their enumerators. They appear in JSON, so they never change.
constexpr std::array<std::string_view, 5> status_words{"finite", "none", "families", "infinite", "unknown"};
constexpr std::array<std::string_view, 3> grade_words{"unproved", "counted", "proved"};
constexpr std::array<std::string_view, 7> method_words{"auto",      "exact", "eigen", "counted",
                                                       "numerical", "real",  "search"};
constexpr std::array<std::string_view, 2> measure_words{"dissipation", "norm"};
constexpr std::array<std::string_view, 3> branch_words{"steady", "travelling", "periodic"};
constexpr std::array<std::string_view, 2> criticality_words{"subcritical", "supercritical"};
constexpr std::array<std::string_view, 3> fate_words{"converged", "unsettled", "lost"};
constexpr std::array<std::string_view, 4> search_end_words{"starts", "saturated", "effort", "limit"};

template <class Enumeration, std::size_t Count>
[[nodiscard]] std::string word(const std::array<std::string_view, Count>& words, Enumeration value) {
  return std::string(words.at(static_cast<std::size_t>(value)));
}

enum class Marker : std::uint8_t { circle, square, diamond, triangle, wedge, cross };

/// The name of a kind of event in text and JSON, its name in a legend, and its mark in a figure.
struct EventStyle {
  const char* word;
  const char* legend;
  Marker marker;
  bool hollow = false;
};

/// These have one row for each enumerator, in their order.
[[nodiscard]] constexpr auto styles_of(EventKind /*any*/) {
  return std::to_array<EventStyle>({{"fold", "fold", Marker::circle},
                                    {"pitchfork", "pitchfork", Marker::square},
                                    {"transcritical", "transcritical", Marker::diamond},
                                    {"hopf", "Hopf", Marker::triangle},
                                    {"other", "other", Marker::cross},
                                    {"cycle_fold", "fold of orbits", Marker::circle, true},
                                    {"period_doubling", "period doubling", Marker::square, true},
                                    {"torus", "torus", Marker::triangle, true}});
}

[[nodiscard]] constexpr auto styles_of(SpecialKind /*any*/) {
  return std::to_array<EventStyle>({{"cusp", "cusp", Marker::diamond},
                                    {"bogdanov_takens", "Bogdanov-Takens", Marker::square},
                                    {"bautin", "Bautin", Marker::triangle},
                                    {"zero_hopf", "zero-Hopf", Marker::circle},
                                    {"double_hopf", "double Hopf", Marker::wedge},
                                    {"extremum", "extremum", Marker::circle, true}});
}

template <class Kind>
[[nodiscard]] EventStyle style_of(Kind kind) {
  return styles_of(kind).at(static_cast<std::size_t>(kind));
}

/// The words of all kinds of events or of special points, in the order of their enumerators.
template <class Kind>
[[nodiscard]] std::vector<std::string> kind_words() {
  std::vector<std::string> words;
  for (const EventStyle& style : styles_of(Kind())) words.emplace_back(style.word);
  return words;
}

/// A diagram that a program filled in may have no labels.
[[nodiscard]] inline BranchLabel label_of(const Bifurcations& diagram, std::size_t curve) {
  return curve < diagram.branches.size() ? diagram.branches[curve] : BranchLabel();
}

/// The words follow the order of the enumerators of `Flow`.
[[nodiscard]] std::vector<std::string> flow_words();
[[nodiscard]] std::string problem_sentence(const Domain& domain, std::size_t unknowns);
[[nodiscard]] std::string answer_sentence(const Result& result);
[[nodiscard]] std::string grade_sentence(const Result& result);
[[nodiscard]] std::string grade_sentence(const Bifurcations& bifurcations);
[[nodiscard]] std::string grade_sentence(const Sweep& sweep);
[[nodiscard]] std::string grade_sentence(const Orbits& orbits);
[[nodiscard]] std::string answer_sentence(const Orbits& orbits);
[[nodiscard]] std::string answer_sentence(const Simulation& simulation);
/// `found` names what was searched for.
[[nodiscard]] std::string search_sentence(const SearchSummary& search, std::string_view found);
[[nodiscard]] std::string survivors_sentence(const Refinement& refinement);
[[nodiscard]] std::string fate_sentence(const RefinedSolution& state, double tolerance);
[[nodiscard]] std::string truncation_text(const Truncation& truncation);
[[nodiscard]] std::string measure_name(const Bifurcations& diagram);

/// Returns `real_completeness`, also for a result that a program filled in without it.
[[nodiscard]] Completeness real_grade(const Result& result);
/// Returns the weakest grade of any step, for the real or for the complex solutions.
[[nodiscard]] Completeness sweep_grade(const Sweep& sweep, bool real);
/// Says what is proved of the real list, or nothing if the grade of the complex roots says it all.
[[nodiscard]] std::optional<std::string> real_grade_sentence(const Result& result);
[[nodiscard]] std::optional<std::string> real_grade_sentence(const Sweep& sweep);
/// Says the same in a few words, for a table.
[[nodiscard]] std::string real_grade_text(const Result& result);

/// Makes one list of states of one problem. Throws `InputError` if there are none.
[[nodiscard]] Result result_of(std::span<const SteadyState> states);

}  // namespace triad
