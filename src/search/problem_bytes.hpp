#pragma once

#include <string>
#include <string_view>

#include "triad/problem.hpp"

// A problem for another process of the same build, without the places where its keys stood.
namespace triad {

[[nodiscard]] std::string write_problem_bytes(Problem problem);
[[nodiscard]] Problem read_problem_bytes(std::string_view bytes);

}  // namespace triad
