#pragma once

#include <cstddef>
#include <string_view>

#include "singular/task.hpp"

// The worker's end of its socket to the library, which is its standard input.
namespace triad::kernel {

/// Also ties this process's life to the host's, and applies the task's memory limit.
[[nodiscard]] Task receive_task();
/// Ends the process, without the exit handlers of the libraries.
[[noreturn]] void reply(std::string_view bytes, Mark mark);
/// For allocators that cannot throw.
[[noreturn]] void exit_out_of_memory();
/// GMP would abort instead.
void watch_gmp_memory();

}  // namespace triad::kernel
