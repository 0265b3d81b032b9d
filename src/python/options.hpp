#pragma once

#include "triad/triad.hpp"

// The structs that only Python has. Most join several structs of options into one set of keywords.
namespace triad::python {

/// An answer with the system whose names it needs to be written.
template <class Answer>
struct OfSystem : Answer {
  PolynomialSystem system;
};

struct Quadrics {
  std::vector<Quadric> quadrics;
  PolynomialSystem system;
};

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
