#include <bit>
#include <fstream>
#include <numbers>

#include "helpers.hpp"
#include "models/model.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("studies");

RefineOptions until(double residual) {
  RefineOptions options;
  options.until = residual;
  return options;
}

Result nagata_states() {
  SolveOptions options = by(Method::search);
  options.starts = 100;
  return solve(example("large/couette-17"), options);
}
constexpr std::size_t lower_branch = 4;

/// A file that lasts as long as it does.
class FileOf {
 public:
  FileOf(const std::string& ending, const std::string& bytes)
      : path_(std::filesystem::temp_directory_path() /
              ("triad-test-" + std::to_string(std::random_device()()) + ending)) {
    if (!bytes.empty()) std::ofstream(path_, std::ios::binary) << bytes;
  }
  FileOf(const FileOf&) = delete;
  FileOf& operator=(const FileOf&) = delete;
  ~FileOf() { std::filesystem::remove(path_); }
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

TEST_CASE("a search that refines as it goes gives the published states of a flame") {
  RefineOptions options = until(1e-11);
  options.solve.method = Method::search;
  options.solve.starts = 200;
  Problem problem = example("large/flame-22");
  problem.truncation.max = {6};
  const Refinement refinement = refine(problem, options);
  CHECK(refinement.start.unknowns.size() > 12);
  const auto has = [&](double energy, double within, double speed) {
    return std::ranges::any_of(refinement.survivors.solutions, [&](const Solution& state) {
      return std::abs(state.energy.value().real() - energy) < within &&
             std::abs(std::abs(state.speed.value()[0].real()) - speed) < 1e-5;
    });
  };
  CHECK(has(0.26087279298, 1e-10, 0));
  CHECK(has(0.4381571918, 1e-10, 0));
  CHECK(has(1.58759699319, 1e-10, 0));
  CHECK(has(0.4649, 1e-4, 0.73699));
  CHECK(has(0.6048, 1e-4, 0.34954));
  for (const Solution& state : refinement.survivors.solutions) CHECK(state.residual.value() <= 1e-11);
}

TEST_CASE("each direction grows by its own tail") {
  // The state has only multiples of 3 along x, and is far smoother along y.
  const Refinement refinement =
      refine(parse_problem("flow = 'pde'\nfields = ['u']\ntruncation.max = [1, 0]\n"
                           "equations = ['dt(u) = lap(u) - u - u^3 + 40*cos(3*x) + cos(y)/100']"),
             until(1e-9));
  const RefinedSolution& state = refinement.states.at(0);
  CHECK(state.fate == Fate::converged);
  CHECK(state.levels.back().truncation.max.at(0) > 4 * state.levels.back().truncation.max.at(1));
}

TEST_CASE("a cap and rounding end a refinement with a warning, and a limit at once") {
  const Problem problem = example("kolmogorov");
  RefineOptions options = until(1e-12);
  options.most_unknowns = 300;
  const Refinement capped = refine(problem, options);
  CHECK(capped.survivors.unknowns.size() <= 300);
  CHECK(capped.survivors.unknowns.size() > 240);
  CHECK(capped.states.at(0).fate == Fate::unsettled);
  CHECK(capped.start.warnings.at(0) == Holding("not reached within 300 unknowns"));
  options.most_unknowns = 300'001;
  CHECK_REFUSED(refine(problem, options), "limit of 300000");
  CHECK_REFUSED(refine(problem, until(1e-20)), "doubles reach none");
}

TEST_CASE("a resolved state is stored once, resumes from its checkpoint, and is read back") {
  const Problem problem = example("kolmogorov");
  const FileOf checkpoint(".json", "");
  RefineOptions options = until(1e-6);
  options.solution = 0;
  options.solve.checkpoint = checkpoint.path();
  const Refinement whole = refine(problem, options);
  const std::string first = to_json(whole);
  CHECK(first.find("\"coefficients\"") > first.find("\"start\""));
  bool has_climbed = false;
  options.solve.limits.progress = [&](const Progress& progress) {
    has_climbed = has_climbed || progress.stage.ends_with("ing, unknowns");
  };
  CHECK(to_json(refine(problem, options).survivors) == to_json(whole.survivors));
  CHECK_FALSE(has_climbed);
  const Refinement again = refine_saved(problem, parse_result(first), until(1e-6));
  CHECK(again.states.at(0).levels.size() == 1);
  CHECK(again.states.at(0).fate == Fate::converged);
}

TEST_CASE("a state stays at the level that resolves it, and is still read as a solution") {
  Problem problem = example("large/flame-22");
  RefineOptions options = until(1e-6);
  options.solve.method = Method::search;
  options.solve.starts = 50;
  const Refinement refinement = refine(problem, options);
  const Result saved = parse_result(to_json(refinement));
  CHECK(refinement.states.at(0).last.values.size() < saved.unknowns.size());
  CHECK(refine_saved(problem, saved, until(1e-9)).survivors.solutions.size() == saved.solutions.size());
  for (std::size_t position = 0; position < saved.solutions.size(); ++position) {
    RefineOptions further = until(1e-7);
    further.solution = position;
    CHECK(refine_saved(problem, saved, further).states.at(0).fate == Fate::converged);
  }
  problem.equations = {"dt(u) + u*dx(u) + 1.001*dx(u, 2) + dx(u, 4) = 0"};
  CHECK_REFUSED(refine_saved(problem, saved, until(1e-9)), "does not solve this problem");
}

TEST_CASE("eigenvalues without a matrix are the leading ones of the matrix") {
  RefineOptions options = until(0.03);
  options.solution = lower_branch;
  Problem problem = example("large/couette-17");
  const Refinement refinement = refine_saved(problem, nagata_states(), options);
  problem.truncation = refinement.states.at(0).levels.back().truncation;
  const FloatingModel model(problem, {});
  const Vector state = model.unknowns_of(refinement.survivors.solutions.at(0));
  const Stability leading = model.stability(state, {}, {.most_in_full = 0});
  const Stability whole = model.stability(state, {}, {});
  REQUIRE(leading.leading_only);
  CHECK(leading.unstable == 1);
  for (std::size_t j = 0; j < 10; ++j)
    CHECK(std::abs(leading.eigenvalues.at(j) - whole.eigenvalues.at(j)) < 1e-7);
}

TEST_CASE("a branch warns where it is not resolved, or grows until it is" * doctest::test_suite("slow")) {
  Problem problem = example("convection");
  problem.set("Ra", 9);
  RefineOptions refining = until(1e-3);
  refining.solution = 1;
  const Result rolls = refine(problem, refining).survivors;
  SolveOptions options;
  options.plotted = "nusselt";
  const ParameterRange range{"Ra", 9, 40};
  const Bifurcations rough = follow_branch(problem, range, rolls, 0, options);
  CHECK(rough.warnings.at(0) == Holding("does not resolve the branch"));
  CHECK(rough.curves.at(0).front().residual.value() < 1e-3);
  options.continuation.until = 1e-3;
  const Bifurcations resolved = follow_branch(problem, range, rolls, 0, options);
  CHECK(resolved.warnings.empty());
  for (const CurvePoint& point : resolved.curves.at(0)) CHECK(point.residual.value() <= 1e-3);
  problem.set("Ra", 40);
  refining.until = 1e-8;
  const double nusselt = refine(problem, refining).survivors.solutions.at(0).quantities.at("nusselt").real();
  CHECK(resolved.curves.at(0).back().measure == near(nusselt, 1e-5));
  CHECK(std::abs(rough.curves.at(0).back().measure - nusselt) > 1e-3);
}

TEST_CASE("an exported field leads back to its state") {
  const auto check = [](const Problem& problem, const Result& saved, std::size_t position,
                        const std::string& ending) {
    const Solution& state = saved.solutions.at(position);
    const FileOf file(ending, ending == ".ff" ? to_channelflow(saved.domain, state)
                                              : to_csv(Field(saved.domain, state), {{9, 17, 9}}));
    const Result read = read_states(problem, file.path());
    CHECK(read.unknowns == saved.unknowns);
    CHECK(read.warnings.empty());
    for (std::size_t j = 0; j < state.values.size(); ++j)
      CHECK(read.solutions.at(0).values.at(j).real() == near(state.values[j].real(), 1e-9));
  };
  for (const char* ending : {".ff", ".csv"})
    check(example("large/couette-17"), nagata_states(), lower_branch, ending);
  check(example("forced-channel"), solve(example("forced-channel")), 0, ".ff");
  for (const char* name : {"kolmogorov", "convection", "rotating"})
    check(example(name), solve(example(name)), 1 % solve(example(name)).solutions.size(), ".csv");
}

TEST_CASE("Channelflow's padded spectra are read") {
  const Result saved = nagata_states();
  const Solution& state = saved.solutions.at(lower_branch);
  std::string bytes;
  const auto append = [&](auto number) {
    auto parts = std::bit_cast<std::array<char, sizeof number>>(number);
    if (std::endian::native != std::endian::big) std::ranges::reverse(parts);
    bytes.append(parts.data(), parts.size());
  };
  for (const int number : {2, 0, 2, 8, 7, 6, 3}) append(number);
  bytes += "SS";
  for (const double number : {2 * std::numbers::pi, std::numbers::pi, -1.0, 1.0}) append(number);
  bytes += '1';
  std::map<std::pair<Mode, int>, std::complex<double>> spectrum{{{{0, 0, 1, 0}, 1}, -1}};
  for (const auto& [k, component, value] : state.coefficients) spectrum[{k, component}] += value.number;
  for (int row = 0; row < 3 * 7; ++row) {
    for (const int kx : {0, 1, 2, -2, -1}) {
      for (const int kz : {0, 1, 2}) {
        const std::complex<double> value = spectrum[{{0, kx, row % 7, kz}, 1 + row / 7}];
        append(value.real());
        append(value.imag());
      }
    }
  }
  const Problem problem = example("large/couette-17");
  const Result read = read_states(problem, FileOf(".ff", bytes).path());
  CHECK(read.warnings.empty());
  CHECK(read.solutions.at(0).energy.value().real() == near(state.energy.value().real()));
  CHECK_REFUSED(read_states(problem, FileOf(".ff", bytes.substr(0, 999)).path()), "cut short");
  CHECK_REFUSED(read_states(example("kolmogorov"), FileOf(".ff", bytes).path()), "the problem is not one");
}

TEST_CASE("a grid that cannot be a guess is refused with the cause") {
  const auto read = [](const std::string& text) {
    return read_states(example("model"), FileOf(".csv", text).path());
  };
  CHECK_REFUSED(read("x,v\n0,1\n"), "no column 'u'");
  CHECK_REFUSED(read("x,u\n0,1\n1,one\n"), "line 3 has 'one'");
  CHECK_REFUSED(read("x,u\n0,1\n1,1\n6,1\n"), "not evenly spaced");
  CHECK_REFUSED(read("x,u\n0,1\n1,1\n2,1\n"), "its period along x is 2");
  CHECK_REFUSED(read("x,u\n0,1\n3,1\n3,1\n6,1\n"), "each once");
  CHECK_REFUSED(read("x,y,u\n0,0,1\n0,1,1\n"), "extends along y");
}

TEST_CASE("Nagata's lower branch reaches eleven digits" * doctest::test_suite("slow")) {
  RefineOptions options = until(1e-8);
  options.solution = lower_branch;
  const Solution state =
      refine_saved(example("large/couette-17"), nagata_states(), options).survivors.solutions.at(0);
  CHECK(state.walls.value().shear.real() == near(1.561727443955, 4e-12));
  CHECK(state.stability.value().unstable == 1);
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
