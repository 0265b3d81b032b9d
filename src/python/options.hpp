#pragma once

#include "triad/triad.hpp"

// Where a function takes several structs of options, these join them into one set of keywords.
namespace triad::python {

struct NewtonKeywords {
  NewtonOptions newton;
  Limits limits;
};

struct DiagramKeywords {
  DiagramOptions extent;
  SolveOptions solve;
};

struct ScriptKeywords {
  int digits = SolveOptions().digits;
  EquationOptions equations;
};

struct GridKeywords {
  /// One number for all directions, or one for each.
  std::vector<std::size_t> points;
  double time = 0;
};

}  // namespace triad::python
