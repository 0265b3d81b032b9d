#pragma once

#include "helpers.hpp"

namespace triad::test {

using Events = std::vector<std::pair<double, EventKind>>;

inline void check_events(const Bifurcations& found, const Events& expected, double tolerance) {
  INFO(to_text(found));
  REQUIRE(found.events.size() == expected.size());
  for (std::size_t j = 0; j < expected.size(); ++j) {
    CHECK(std::abs(found.events[j].value.real() - expected[j].first) < tolerance);
    CHECK(found.events[j].kind == expected[j].second);
    CHECK((found.events[j].kind != EventKind::other || !found.events[j].reason.empty()));
  }
}

/// Elimination proves the list, and following branches finds the same.
inline void check_both_routes(const Problem& problem, const ParameterRange& range, const Events& expected) {
  const Bifurcations exact = bifurcations(problem, range, by(Method::exact));
  CHECK(exact.completeness == Completeness::proved);
  check_events(exact, expected, 1e-7);
  const Bifurcations followed = bifurcations(problem, range, by(Method::numerical));
  CHECK(followed.completeness == Completeness::unproved);
  check_events(followed, expected, 1e-6);
}

inline Problem with_p(std::vector<std::string> variables, std::vector<Expression> rates) {
  Problem problem = system_of(std::move(variables), std::move(rates));
  problem.parameters = {{"p", 1}};
  return problem;
}

}  // namespace triad::test
