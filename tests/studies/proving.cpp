#include <numbers>

#include "existence.hpp"
#include "proof/certificate.hpp"
#include "support/descriptor.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("studies");

/// Whether a proof has a narrow enclosure that holds a value, which may be given to fewer digits.
bool encloses(const ExistenceProof& proof, const std::string& name, double value,
              double uncertainty = 1e-15) {
  if (!proof.proved) return false;
  const auto [low, high] = proof.enclosures.at(name);
  return low <= value + uncertainty && value - uncertainty <= high && high - low < 1e-6;
}

bool any_encloses(const Proofs& found, const std::string& name, double value, double uncertainty = 1e-15) {
  return std::ranges::any_of(
      found.proofs, [&](const ExistenceProof& proof) { return encloses(proof, name, value, uncertainty); });
}

Proofs searched_proofs(const Problem& problem, std::size_t starts = 20) {
  ProveOptions options{by(Method::search), {}};
  options.solve.starts = starts;
  return prove(problem, options);
}

/// Why none of a problem's states is proved.
std::string reasons_of(const Problem& problem) {
  std::string reasons;
  for (const ExistenceProof& proof : prove(problem).proofs) {
    CHECK_FALSE(proof.proved);
    reasons += proof.reason;
  }
  return reasons;
}

struct SavedProofs {
  explicit SavedProofs(Problem given) : problem(std::move(given)) {
    ProveOptions options;
    options.solve.certificate = file;
    found = prove(problem, options);
  }

  /// The last proof alone, with a checksum to match.
  [[nodiscard]] Verification verify_after(const std::function<void(existence::Certificate&)>& change) const {
    existence::Certificate last = std::get<1>(sos::read_certificate(read_file(file, 1U << 24U))).back();
    change(last);
    write_file(scratch / "changed.json", sos::write_certificate(std::vector{last}));
    return verify(problem, scratch / "changed.json");
  }

  Problem problem;
  Scratch scratch;
  std::filesystem::path file = scratch / "proof.json";
  Proofs found;
};

TEST_CASE("a proof is of the constants as typed, however roughly they are rounded") {
  const Problem problem = equation_for_u("dt(u) = dx(u, 2) - exp(1)*u + sqrt(2)*sin(2*pi*x/3)",
                                         "lengths = [3]\nround = 2\ntruncation.max = [1]");
  const double amplitude = std::numbers::sqrt2 / (std::numbers::e + std::pow(2 * std::numbers::pi / 3, 2));
  CHECK(any_encloses(prove(problem), "energy", amplitude * amplitude / 4));
}

TEST_CASE("enclosures hold the means of solutions in closed form") {
  SUBCASE("u = 1/(y + 2)^2, which is no polynomial") {
    const Proofs found =
        searched_proofs(equation_for_u("dy(u, 2) = 6*u^2",
                                       "walls = {at = [-1, 1], lower = ['u = 1'], upper = ['9*u = "
                                       "1']}\nquantities.mean = 'u'\ntruncation.degree = 8"));
    CHECK(any_encloses(found, "mean", 1.0 / 3));
    CHECK(any_encloses(found, "energy", 13.0 / 162));
  }
  SUBCASE("u = y^3, with slopes on the walls") {
    const Problem beam = equation_for_u("dy(u, 4) + u^2 = y^6",
                                        "walls = {at = [0, 3], lower = ['u = 0', 'dy(u) = 0'], upper = ['u = "
                                        "27', 'dy(u) = 27']}\nquantities.mean = 'u'\ntruncation.degree = 6");
    CHECK(any_encloses(searched_proofs(beam), "mean", 6.75));
  }
  SUBCASE("u = sin(x), at an odd order") {
    const Problem problem = equation_for_u("dt(u) = dx(u, 3) - u - u^3 + cos(x) + sin(x) + sin(x)^3",
                                           "truncation.max = [3]\nquantities.fourth = 'u^4'");
    CHECK(any_encloses(searched_proofs(problem), "fourth", 0.375));
  }
  SUBCASE("A = exp(ix), with a complex leading term") {
    const Problem problem = parse_problem(
        "flow = 'pde'\nfields = ['A']\ntruncation.max = [2]\n"
        "equations = ['dt(A) = (1 + 2*i)*dx(A, 2) - abs(A)^2*A + (2 + 2*i)*exp(i*x)']");
    CHECK(any_encloses(searched_proofs(problem), "energy", 0.5));
  }
  SUBCASE("conduction, with a velocity and a pressure") {
    const Problem problem = parse_problem(R"toml(flow = "pde"
      fields = ["u", "v", "T", "p"]
      equations = ["dt(u) + u*dx(u) + v*dy(u) = lap(u) - dx(p)", "dt(v) + u*dx(v) + v*dy(v) = lap(v) - dy(p) + 100*T",
                   "dt(T) + u*dx(T) + v*dy(T) = lap(T)", "dx(u) + dy(v) = 0"]
      walls = {at = [0, 1], both = ["u = 0", "v = 0"], lower = ["T = 1"], upper = ["T = 0"]}
      truncation = {max = [1], degree = 5})toml");
    CHECK(any_encloses(searched_proofs(problem, 3), "energy", 1.0 / 6));
  }
  SUBCASE("laminar Kolmogorov flow") {
    const Proofs found = prove(example("kolmogorov"));
    CHECK(std::ranges::all_of(found.proofs, &ExistenceProof::proved));
    CHECK(any_encloses(found, "dissipation", 0.1));
  }
  SUBCASE("u = y + 1 - y^2 in a channel, by a force or by its flux") {
    for (const char* drive : {"force = ['1/5', '0']", "force = ['0', '0']\nflow_rate = '4/3'"}) {
      const Proofs found =
          prove(parse_problem(fmt::format("flow = 'channel'\nviscosity = '1/10'\nwall_velocity = "
                                          "1\n{}\ntruncation = {{max = [0], degree = 4}}",
                                          drive)));
      CHECK(any_encloses(found, "wall_shear", 1));
      CHECK(any_encloses(found, "energy", 1.0 / 6 + 4.0 / 15));
      CHECK(any_encloses(found, "dissipation", 7.0 / 30));
    }
  }
}

TEST_CASE("a travelling wave has its speed enclosed") {
  // It is a steady state of the Kuramoto-Sivashinsky equation, carried along at the speed 3/2.
  Problem carried = equation_for_u("dt(u) + (u + 3/2)*dx(u) + dx(u, 2) + dx(u, 4)/2 = 0",
                                   "zero_mean = ['u']\ntravelling = true\ntruncation.max = [4]");
  carried.quantities.emplace("speed", "2");
  const Proofs found = searched_proofs(carried);
  CHECK(any_encloses(found, "speed", 1.5));
  CHECK(any_encloses(found, "quantities.speed", 2));
  CHECK(found.proofs.front().unique_among == "steady state");
  CHECK(found.proofs.back().unique_among == "wave along x of its phase");
}

TEST_CASE("the rolls between rigid plates exist, with the published Nusselt number" *
          doctest::test_suite("slow")) {
  Problem rolls = example("walls/rigid-convection");
  rolls.set("Ra", 2000);
  CHECK(any_encloses(prove(rolls), "nusselt", 1.2120374, 5e-8));
}

TEST_CASE("states that only a truncation has are not proved") {
  // The mean of u^2 must be r, and the force makes it about 9/32. So this is past the fold.
  const Problem problem = equation_for_u("dt(u) = dx(u, 2) + 1/4 - u^2 + 3*cos(2*x)",
                                         "truncation.max = [1]\nsymmetry = [{flip = [-1]}]");
  CHECK(reasons_of(problem) == Holding("artefact of the truncation"));
}

TEST_CASE("a state on a fold is not proved, and a proof before a fold does not hold past it") {
  Problem problem = equation_for_u("dt(u) = dx(u, 2) + r - u^2", "parameters.r = 0\ntruncation.max = [0]");
  CHECK(reasons_of(problem) == Holding("singular"));
  problem.set("r", "1e-6");
  const SavedProofs before(problem);
  REQUIRE(before.found.proofs.size() == 2);
  for (const ExistenceProof& proof : before.found.proofs) {
    CHECK(encloses(proof, "energy", 5e-7));
    CHECK(proof.unique_within < 2e-3);
  }
  problem.set("r", "-1e-12");
  CHECK_REFUSED(verify(problem, before.file), "the proof does not hold");
}

TEST_CASE("equations outside the theorem say why") {
  CHECK(reasons_of(equation_for_u("dy(u, 2) = u + 1",
                                  "walls = {at = [0, 1], both = ['dy(u) = 0']}\ntruncation.degree = 3")) ==
        Holding("given on both walls"));
  CHECK(reasons_of(equation_for_u("dt(u) = 1 - u", "truncation.max = [1]")) == Holding("does not dominate"));
  CHECK(reasons_of(equation_for_u("dt(u) = dx(u, 2) + dx(u, 2)^2 - u", "truncation.max = [1]")) ==
        Holding("does not dominate"));
  CHECK(reasons_of(equation_for_u("dt(u) = dx(u, 2) + u^2 + sin(x)",
                                  "zero_mean = ['u']\ntruncation.max = [1]")) == Holding("need not vanish"));
  CHECK(reasons_of(equation_for_u("dt(u) = dx(u, 2) - u + dx(u)*dx(u, 2)", "truncation.max = [1]")) ==
        Holding("too many derivatives"));
  CHECK_REFUSED(prove(equation_for_u("dt(u) = lap(u) - lap(sin(y))", zero_on_walls)), "polynomial in y");
  CHECK(reasons_of(example("womersley")) == Holding("harmonics"));
  CHECK_REFUSED(prove(system_of({"x"}, {"x - 1"})), "no truncation");
}

TEST_CASE("a certificate of existence holds as it is, and for nothing else") {
  const SavedProofs saved(example("kuramoto-sivashinsky"));
  CHECK(to_json(verify(saved.problem, saved.file)) == to_json(Proofs{saved.found.proofs, {}}));
  CHECK(saved.verify_after([](existence::Certificate& /*proof*/) {}).proofs.size() == 1);

  Problem other = saved.problem;
  other.set("nu", "0.750001");
  CHECK_REFUSED(verify(other, saved.file), "the proof does not hold");
  CHECK_REFUSED(verify(example("kolmogorov"), saved.file), "the proof does not hold");

  using Proof = existence::Certificate;
  const std::vector<std::pair<std::function<void(Proof&)>, std::string>> changes{
      {[](Proof& proof) { proof.state.rows(0, 1) += 1e-8; }, "residual"},
      {[](Proof& proof) { proof.radius /= 2; }, "radii"},
      {[](Proof& proof) { proof.unique_within *= 2; }, "radii"},
      {[](Proof& proof) { proof.cutoff /= 4; }, "high modes"},
      {[](Proof& proof) { proof.margin = 0.9; }, "high modes"},
      {[](Proof& proof) { proof.margin = -1; }, "out of range"},
      {[](Proof& proof) { proof.adjoints = {}; }, "do not control"},
      {[](Proof& proof) { proof.adjoints.rows(0, proof.adjoints.rows.columns() - 1) += 1; },
       "adjoints leave"},
      {[](Proof& proof) { ++proof.state.reach[1]; }, "not of this problem's space"},
      {[](Proof& proof) { proof.state.reach[1] = 2'000'000'000; }, "more modes"},
      {[](Proof& proof) { proof.setting.weights = {0}; }, "weight"},
      {[](Proof& proof) { proof.setting.drifts.emplace_back(); }, "travel"},
      {[](Proof& proof) {
         proof.setting.mirrors.push_back({{1, -1, 1, 1}, {}, {1}});
       },
       "symmetry"}};
  for (const auto& change : changes) CHECK_REFUSED(saved.verify_after(change.first), change.second);
}

TEST_CASE("a claim names a mean that its certificate removes") {
  const Proofs found = prove(equation_for_u("dt(u) = dx(u, 2) - u*dx(u)", "truncation.modes = [[1], [2]]"));
  CHECK(found.proofs.at(0).unique_among == "steady state with no mean in u");
}

TEST_CASE("a stored certificate of existence holds") {
  const Verification verified = verify(example("kolmogorov"), source_file("tests/stored/existence-1.json"));
  CHECK(any_encloses({verified.proofs, {}}, "energy", 0.25));
}

TEST_SUITE_END();
TEST_SUITE_BEGIN("slow");

TEST_CASE("the published states of the Kuramoto-Sivashinsky equation at L = 22 exist") {
  const Proofs found = prove(example("large/flame-22"));
  for (const double energy : {0.26087279298, 0.4381571918, 1.58759699319})
    CHECK(any_encloses(found, "energy", energy, 5e-11));
  for (const double speed : {0.0, 0.73699, 0.34954}) CHECK(any_encloses(found, "speed", speed, 5e-6));
}

TEST_CASE("all of Carrier's solutions exist") {
  const Proofs found = prove(example("walls/carrier"));
  for (const double mean : {-1.660070272, -0.794353024, -0.388060836, 0.080550953, 0.441966813})
    CHECK(any_encloses(found, "mean", mean, 5e-10));
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
