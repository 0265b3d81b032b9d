#include "helpers.hpp"
#include "support/cluster_batch.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("roots");

/// Solves with a stop requested at the first report of progress.
Result interrupted(const Problem& problem, SolveOptions options) {
  std::stop_source stop;
  options.limits.stop = stop.get_token();
  options.limits.progress = [&](const Progress& progress) {
    if (progress.remaining) stop.request_stop();
  };
  try {
    static_cast<void>(solve(problem, options));
  } catch (const Stopped<Result>& stopped) {
    CHECK(stopped.limit() == Limit::interrupt);
    return stopped.partial();
  }
  FAIL("it did not stop");
  return {};
}

TEST_CASE("an interrupted search keeps its roots and resumes") {
  const Scratch scratch;
  const Problem problem = case_problem("periodic-plane-10");
  SolveOptions options = by(Method::numerical);
  options.limits.jobs = 1;
  options.checkpoint = scratch / "run.json";
  const Result partial = interrupted(problem, options);
  CHECK(partial.status == Status::unknown);
  CHECK(partial.completeness == Completeness::unproved);
  CHECK(partial.count.distinct > 0);
  const Result resumed = solve(problem, options);
  CHECK(resumed.count.distinct == 229);
  CHECK(resumed.paths + partial.paths == 1024);
  CHECK_REFUSED(solve(example("kolmogorov"), options), "another problem");
  write_file(*options.checkpoint, "{\"kind\": 3");
  CHECK_REFUSED(solve(problem, options), "damaged");
}

TEST_CASE("a stored checkpoint of format 1 still opens") {
  const Scratch scratch;
  SolveOptions options = by(Method::counted);
  options.checkpoint = scratch / "run.json";
  std::filesystem::copy_file(source_file("tests/stored/checkpoint-1.json"), *options.checkpoint);
  const Result result = solve(case_problem("periodic-five-mode"), options);
  CHECK(result.count.distinct == 9);
  CHECK(result.paths == 0);
}

/// Whether a sweep of `changed` refuses the checkpoint of `first`. If not, it must give its own answer.
bool is_refused_after(const std::string& first, const std::string& changed) {
  const Scratch scratch;
  const ParameterRange range{"R", -2, -1};
  SolveOptions options;
  options.checkpoint = scratch / "sweep.json";
  static_cast<void>(sweep(parse_problem(first), range, 2, options));
  try {
    const Sweep resumed = sweep(parse_problem(changed), range, 2, options);
    CHECK(to_json(resumed) == to_json(sweep(parse_problem(changed), range, 2)));
    return false;
  } catch (const InputError& error) {
    CHECK(std::string(error.what()) == Holding("another problem"));
    return true;
  }
}

std::string replaced(std::string text, const std::string& old_part, const std::string& new_part) {
  return text.replace(text.find(old_part), old_part.size(), new_part);
}

const char* const moving_wall =
    "flow = channel\nviscosity = -1/R\nforce = [-2/R, 0]\nwall_velocity = 0\nwavenumbers = [1]\n"
    "frequency = 1\nweight = chebyshev\ntravelling = false\n"
    "[parameters]\nR = -1\n[truncation]\nmax = [0]\ndegree = 4\nharmonics = 0\n";

TEST_CASE("a checkpoint is refused, or gives the right answer, whichever key changes") {
  using Changes = std::vector<std::pair<std::string, std::string>>;
  const std::vector<std::pair<std::string, Changes>> problems{
      {moving_wall,
       {{"wall_velocity = 0", "wall_velocity = 3"},
        {"R, 0]", "R, y]"},
        {"-1/R", "-2/R"},
        {"[1]", "[2]"},
        {"frequency = 1", "frequency = 2"},
        {"chebyshev", "uniform"},
        {"false", "true"},
        {"degree = 4", "degree = [4, 3]"},
        {"harmonics = 0", "harmonics = 1"},
        {"harmonics = 0", "[[symmetry]]\nflip = [1, -1]"}}},
      {"flow = periodic\nviscosity = -R\nforce = [sin(y), 0]\nlengths = [2pi, 2pi]\n"
       "[parameters]\nR = -1\n[truncation]\nmodes = [[0, 1]]",
       {{"sin(y),", "sin(y) + sin(x),"},
        {", 0]", ", cos(y)]"},
        {"[2pi,", "[4pi,"},
        {"[[0, 1]]", "[[0, 2]]"}}},
      {"flow = system\nvariables = [x]\nequations = [R - x]\n[parameters]\nR = 1",
       {{"R - x", "(R - x)/R"}, {"[x]\nequations = [R - x]", "[y]\nequations = [R - y]"}}}};
  for (const auto& [text, changes] : problems) {
    for (const auto& [old_part, new_part] : changes) {
      const std::string changed = replaced(text, old_part, new_part);
      INFO(changed);
      CHECK(is_refused_after(text, changed));
    }
  }
  CHECK_FALSE(is_refused_after(moving_wall, replaced(moving_wall, "R = -1", "R = -5 # The swept one.")));
  CHECK_FALSE(is_refused_after(moving_wall, replaced(moving_wall, "-2/R", "-4/(2*R)")));
}

TEST_CASE("the finished values of a checkpoint without an identity are computed again") {
  const Scratch scratch;
  SolveOptions options;
  options.checkpoint = scratch / "sweep.json";
  // It was written with the walls at rest, which gives the same polynomials.
  std::filesystem::copy_file(source_file("tests/stored/checkpoint-1-sweep.json"), *options.checkpoint);
  const Problem problem = parse_problem(replaced(moving_wall, "wall_velocity = 0", "wall_velocity = 3"));
  const Sweep found = sweep(problem, {"R", -2, -1}, 2, options);
  CHECK(found.steps.at(0).result.solutions.at(0).walls.value().shear.exact == Gaussian(3));
}

TEST_CASE("a count that runs out of time leaves the list unproved, and names the option") {
  SolveOptions options = by(Method::counted);
  options.count_time = Seconds(1e-3);
  // A count that ends during the tracking is still used, so this one must be far slower in any build.
  options.algorithm = Algorithm::singular_std;
  const Result result = solve(case_problem("channel-couette-12"), options);
  CHECK(result.completeness == Completeness::unproved);
  CHECK(result.count.real == 17);
  CHECK(result.warnings.at(0) == Holding("--count-time"));
  CHECK(to_text(result) == Holding("4 states, 4 copies each"));
}

TEST_CASE("a problem too large to solve says how large, and what would shrink it") {
  Problem problem = case_problem("periodic-plane-10");
  for (const auto& [radius2, method] :
       {std::pair(80, Method::counted), {1000, Method::numerical}, {2000, Method::automatic}}) {
    problem.truncation.radius2 = radius2;
    if (method == Method::automatic) problem.symmetries.clear();  // Which makes it too large to search.
    CHECK_THROWS_WITH_AS(static_cast<void>(solve(problem, by(method))), doctest::Contains("[[symmetry]]"),
                         LimitError);
  }
}

TEST_CASE("other processes get the memory limit") {
  class Echo : public Cluster {
   public:
    [[nodiscard]] std::size_t workers() const override { return 1; }
    void send(std::size_t /*worker*/, const std::string& request) override {
      reply_ = answer_batch(request, {}, [](std::string_view /*work*/, const Budget& budget) {
        return std::to_string(budget.memory_bytes().value_or(0));
      });
    }
    [[nodiscard]] std::string receive(std::size_t /*worker*/) override { return reply_; }

   private:
    std::string reply_;
  } cluster;
  const Budget budget({.memory_bytes = 500'000'000'000});
  CHECK(run_batch(
            &cluster, [](std::size_t /*worker*/) { return ""; }, [] {}, budget)
            .at(0) == "500000000000");
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
