#include "helpers.hpp"
#include "io/export/sampling.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("io");

TEST_CASE("a grid has the values of its points") {
  const GridSampler::Axes axes{{{0.1, 2, 3.5}, {-1, 0.3}, {0.7, 1.1}}};
  for (const char* name : {"travelling-wave", "womersley", "large/couette-8", "model"}) {
    const Result result = solve(example(name), by(Method::counted));
    const Field field(result.domain, result.solutions.front());
    const GridSampler sampler(field, axes, 1.7);
    for (std::size_t point = 0; point < 12; ++point) {
      const Position at{axes[0][point % 3], axes[1][point / 3 % 2], axes[2][point / 6], 1.7};
      for (std::size_t c = 0; c < 3; ++c) {
        CHECK(std::abs(sampler.values(c)[point] - field.velocity(at).at(c)) < 1e-13);
        CHECK(std::abs(sampler.vorticity(c)[point] - field.vorticity(at).at(c)) < 1e-12);
      }
      if (field.has_pressure()) CHECK(std::abs(sampler.pressure()[point] - field.pressure(at)) < 1e-13);
    }
  }
}

TEST_CASE("a multiplier that a state lacks has no column and no value") {
  const Result result = solve(example("rotating"));
  Solution state = result.solutions.front();
  const std::size_t pressure = result.domain.fields.size() - 1;
  CHECK(to_csv(Field(result.domain, state), {{2, 2, 2}}) == Holding(",p\n"));
  state.lacks_pressure = true;
  std::erase_if(state.coefficients,
                [&](const Coefficient& one) { return one.component == static_cast<int>(pressure) + 1; });
  const Field field(result.domain, state);
  CHECK_FALSE(to_csv(field, {{2, 2, 2}}) == Holding(",p"));
  CHECK_REFUSED(field.value(pressure, {}), "lacks 'p'");
  CHECK_REFUSED(to_csv(field, {{2, 2, 2}, std::nan("")}), "finite");
}

TEST_CASE("an export for Channelflow says which flags go with it, and what it cannot have") {
  const auto notes = [](const std::string& keys) {
    const Problem problem =
        parse_problem("flow = channel\nviscosity = 1/50\ntruncation = {max = [0, 0], degree = 4}\n" + keys);
    const Result result = parse_result(to_json(solve(problem)));
    return channelflow_notes(result.domain, result.solutions.at(0));
  };
  using Sentences = std::vector<std::string>;
  const std::string lead = "in Channelflow this state goes with -R 50 ";
  CHECK(notes("wall_velocity = 1/2\nforce = [1/4, 0, 0]") == Sentences{lead + "-Uwall 0.5 -dPds -0.25"});
  CHECK(notes("force = [0, 0, 2]") == Sentences{lead + "-Uwall 0 -dPds -2 -theta 1.5707963267949"});
  CHECK(notes("wall_velocity = 1\nforce = [0, 0, 2]").at(1) == Holding("no solution there"));
  CHECK(notes("force = [y, 0, 0]").at(1) == Holding("no solution there"));
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
