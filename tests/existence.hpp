#pragma once

#include <fmt/format.h>

#include "helpers.hpp"

namespace triad::test {

/// One typed equation for u, with further lines of a problem file.
inline Problem equation_for_u(const std::string& equation, const std::string& keys) {
  return parse_problem(fmt::format("flow = 'pde'\nfields = ['u']\nequations = ['{}']\n{}\n", equation, keys));
}

inline constexpr const char* zero_on_walls =
    "walls = {at = [-1, 1], both = ['u = 0']}\ntruncation.degree = 6";

}  // namespace triad::test
