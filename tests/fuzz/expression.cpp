// Any formula is either read or refused with an InputError, and a polynomial reads back as it prints.

#include <cstdint>
#include <cstdlib>

#include "expression/evaluator.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace triad;
  const std::string text(reinterpret_cast<const char*>(data), size);
  Problem problem;
  problem.parameters = {{"p", "1/3"}, {"q", "2"}};
  problem.round = 8;
  try {
    static_cast<void>(Evaluator(problem, {"q"}).evaluate(text, Scope::force));
  } catch (const InputError&) {
  }
  problem.variables = {"x", "y"};
  try {
    const Polynomial value = Evaluator(problem).evaluate(text, Scope::equation).numerator();
    if (Evaluator(problem).evaluate(value.to_string(problem.variables), Scope::equation).numerator() != value)
      std::abort();
  } catch (const InputError&) {
  }
  return 0;
}
