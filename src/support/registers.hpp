#pragma once

#include <cstddef>

// `flatten` inlines the whole of a kernel, so each copy is compiled for its own instruction set while the
// rest of the library stays portable.
namespace triad {
namespace registers {

template <class Kernel>
__attribute__((flatten)) void run_portably(const Kernel& kernel) {
  kernel.template operator()<16>();
}
#ifdef __x86_64__
template <class Kernel>
__attribute__((flatten, target("avx2,fma"))) void run_with_avx2(const Kernel& kernel) {
  kernel.template operator()<32>();
}
template <class Kernel>
__attribute__((flatten, target("avx512f,avx512dq,avx512vl,fma"))) void run_with_avx512(const Kernel& kernel) {
  kernel.template operator()<64>();
}
#endif

}  // namespace registers

/// Calls `kernel.operator()<Bytes>()` for the widest vector registers that the processor has, up to
/// `most_bytes` but of 16 bytes at least.
template <class Kernel>
void with_widest_registers([[maybe_unused]] std::size_t most_bytes, const Kernel& kernel) {
#ifdef __x86_64__
  if (most_bytes >= 64 && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
    return registers::run_with_avx512(kernel);
  if (most_bytes >= 32 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
    return registers::run_with_avx2(kernel);
#endif
  registers::run_portably(kernel);
}

}  // namespace triad
