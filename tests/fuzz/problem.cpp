// Any bytes are either turned into equations or refused with an InputError, as TOML and as an msolve file.

#include <cstdint>

#include "flows/formulation.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace triad;
  for (const char* name : {"input.toml", "input.ms"}) {
    try {
      const Problem problem = parse_problem({reinterpret_cast<const char*>(data), size}, name);
      // Large truncations are valid, but would leave no time for other inputs.
      if (problem.flow != Flow::system) {
        const FlowSpec spec = resolve_flow(problem, {});
        if (spec.waves.size() * (1 + spec.highest_degree()) > 70) continue;
      }
      static_cast<void>(formulate(problem, {}));
    } catch (const InputError&) {
    }
  }
  return 0;
}
