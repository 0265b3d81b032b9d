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

inline Problem with_p_and_q(std::vector<std::string> variables, std::vector<Expression> rates,
                            const Expression& q) {
  Problem problem = with_p(std::move(variables), std::move(rates));
  problem.parameters.emplace("q", q);
  return problem;
}

inline Problem started_at(Problem problem, const std::string& name, const Expression& value) {
  problem.set(name, value);
  return problem;
}

inline std::vector<Event> events_of(const Bifurcations& found, EventKind kind) {
  std::vector<Event> events;
  std::ranges::copy_if(found.events, std::back_inserter(events),
                       [&](const Event& event) { return event.kind == kind; });
  return events;
}

inline std::size_t count_of(const Bifurcations& found, BranchKind kind) {
  return static_cast<std::size_t>(std::ranges::count(found.branches, kind, &BranchLabel::kind));
}

/// The amplitude z = x + iy turns at the rate 1.1, and grows at one that may depend on its square s.
inline Problem oscillator(std::string growth) {
  for (std::size_t place = 0; (place = growth.find('s')) != std::string::npos;)
    growth.replace(place, 1, "(x^2 + y^2)");
  return with_p_and_q({"x", "y"}, {"(" + growth + ")*x - 1.1*y", "(" + growth + ")*y + 1.1*x"}, 1);
}

}  // namespace triad::test
