#pragma once

#include "triad/cluster.hpp"

namespace triad::cli {

enum ExitStatus { answered = 0, internal_fault = 1, bad_input = 2, limit_reached = 3 };

[[nodiscard]] int run_program(int argc, char** argv, Cluster* cluster);

/// Keeps OpenBLAS from starting threads of its own, which the program never uses. Call it before any thread.
void prepare_process();

}  // namespace triad::cli
