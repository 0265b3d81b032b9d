#include <fmt/format.h>

#include <set>

#include "helpers.hpp"
#include "symmetry/state_symmetry.hpp"
#include "symmetry/system_symmetries.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("symmetry");

/// How many states have each number of copies.
std::map<std::size_t, std::size_t> states_by_copies(const Result& result) {
  std::map<std::size_t, std::size_t> copies;
  for (const Solution& solution : result.solutions) ++copies[solution.group];
  std::map<std::size_t, std::size_t> states;
  for (const auto& [group, count] : copies) ++states[count];
  return states;
}

std::vector<Polynomial> images_under(const SignedPermutation& action) {
  std::vector<Polynomial> images(action.size());
  for (std::size_t j = 0; j < action.size(); ++j)
    images[action[j].unknown] = Polynomial::term(Monomial::of(j), action[j].negated ? -1 : 1);
  return images;
}

bool takes_rates_along(const SignedPermutation& action, const std::vector<Polynomial>& rates) {
  const std::vector<Polynomial> images = images_under(action);
  for (std::size_t j = 0; j < rates.size(); ++j) {
    if (rates[j].substitute(images) != images[j].substitute(rates)) return false;
  }
  return true;
}

TEST_CASE("the generators give every signed permutation that keeps the rates, and no other") {
  Random random(11);
  std::vector<SignedPermutation> all;
  for (std::array<std::size_t, 4> order{0, 1, 2, 3};
       all.empty() || std::ranges::next_permutation(order).found;) {
    for (unsigned signs = 0; signs < 16; ++signs) {
      SignedPermutation& action = all.emplace_back();
      for (unsigned j = 0; j < 4; ++j) action.push_back({order.at(j), ((signs >> j) & 1U) != 0});
    }
  }
  for (int round = 0; round < rounds(12); ++round) {
    // Summing over the powers of one permutation plants it.
    const SignedPermutation& planted = all[static_cast<std::size_t>(random.integer(1, 383))];
    std::vector<Polynomial> seeds;
    while (seeds.size() < 4) seeds.push_back(random.polynomial(4, 3, 2));
    std::vector<Polynomial> rates(4);
    SignedPermutation power = all[0];
    do {
      for (std::size_t j = 0; j < 4; ++j)
        rates[j] += seeds[power[j].unknown].substitute(images_under(power)) * (power[j].negated ? -1 : 1);
    } while ((power = composed(power, planted)) != all[0]);
    REQUIRE(takes_rates_along(planted, rates));

    std::set<SignedPermutation> group{all[0]};
    const std::vector<SignedPermutation> generators = symmetry_generators(rates, 4, true, Budget());
    for (std::size_t size = 0; std::exchange(size, group.size()) != group.size();) {
      for (const SignedPermutation& generator : generators) {
        for (const SignedPermutation& member : std::set(group)) group.insert(composed(member, generator));
      }
    }
    for (const SignedPermutation& action : all)
      CHECK(group.contains(action) == takes_rates_along(action, rates));
  }
}

TEST_CASE("the turns of a ring are copies, by any method") {
  const Result ring =
      solve(fault_problem("ring-copies-misgrouped"), {.method = Method::search, .starts = 300});
  CHECK(states_by_copies(ring) == std::map<std::size_t, std::size_t>{{1, 1}, {10, 2}});
  // Each of five equal switches is at -1, 0 or 1, so a state is known by how many are at 0.
  Problem switches = system_of({}, {});
  for (int j = 0; j < 5; ++j) {
    switches.variables.push_back(fmt::format("x{}", j));
    switches.equations.emplace_back(fmt::format("x{0} - x{0}^3", j));
  }
  CHECK(states_by_copies(solve(switches)) ==
        std::map<std::size_t, std::size_t>{{1, 1}, {10, 1}, {32, 1}, {40, 1}, {80, 2}});
}

TEST_CASE("the search of a ring finds the states of a shorter ring, repeated") {
  Problem seven = system_of({}, {});
  for (int j = 0; j < 7; ++j) {
    seven.variables.push_back(fmt::format("x{}", j));
    seven.equations.emplace_back(
        fmt::format("(x{} - x{})*x{} - x{} + 9", (j + 1) % 7, (j + 5) % 7, (j + 6) % 7, j));
  }
  const Result short_ring = solve(seven, by(Method::counted));
  REQUIRE(short_ring.solutions.size() == 15);
  const Result long_ring =
      solve(fault_problem("ring-copies-missed"), {.method = Method::search, .starts = 400});
  for (const Solution& wanted : short_ring.solutions) {
    CHECK(std::ranges::any_of(long_ring.solutions, [&](const Solution& found) {
      for (std::size_t j = 0; j < found.values.size(); ++j) {
        if (std::abs(found.values[j].real() - wanted.values[j % 7].real()) > 1e-10) return false;
      }
      return true;
    }));
  }
}

TEST_CASE("the search starts at every scale") {
  const Result cascade = solve(fault_problem("cascade-missed"), by(Method::search));
  const auto is_the_cascade = [](const Solution& state) {
    double square = 0;
    for (const Value& value : state.values) square += std::norm(value.number);
    return std::abs(std::sqrt(square) - 0.5596006607) < 1e-9 && state.stability.value().unstable == 0;
  };
  CHECK(std::ranges::count_if(cascade.solutions, is_the_cascade) == 2);

  const Problem problem = fault_problem("large-state-missed");
  const Result searched = solve(problem, by(Method::search));
  const Result exact = solve(problem, by(Method::exact));
  REQUIRE(searched.solutions.size() == 2);
  for (std::size_t k = 0; k < 2; ++k)
    CHECK(searched.solutions[k].energy.value().real() == near(exact.solutions.at(k).energy.value().real()));
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
