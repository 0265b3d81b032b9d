#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "triad/sweep.hpp"

// What text, JSON and reports say of a list of real solutions.
namespace triad {

/// In the order of the enumerators. They appear in JSON, so they never change.
constexpr std::array<std::string_view, 2> measure_words{"dissipation", "norm"};

/// `real_completeness`, also for a result that a program filled in without it.
[[nodiscard]] Completeness real_grade(const Result& result);
/// The weakest of any step.
[[nodiscard]] Completeness real_grade(const Sweep& sweep);
/// Such as "dissipation at most 0.035". A level that is no short decimal is written as a fraction.
[[nodiscard]] std::string bound_text(const Bound& bound);
/// What is proved of the real list; nothing if the grade of the complex roots says it all.
[[nodiscard]] std::optional<std::string> real_grade_sentence(const Result& result);
[[nodiscard]] std::optional<std::string> real_grade_sentence(const Sweep& sweep);
/// The same in a few words, for a table.
[[nodiscard]] std::string real_grade_text(const Result& result);
/// Such as "At least 9 real solutions with norm at most 2".
[[nodiscard]] std::string real_count_text(const Result& result);

}  // namespace triad
