#pragma once

#include "triad/cluster.hpp"

namespace triad::cli {

enum ExitStatus { answered = 0, internal_fault = 1, bad_input = 2, limit_reached = 3 };

[[nodiscard]] int run_program(int argc, char** argv, Cluster* cluster);

}  // namespace triad::cli
