#include <fstream>
#include <functional>
#include <nlohmann/json.hpp>
#include <numbers>

#include "helpers.hpp"
#include "proof/certificate.hpp"
#include "support/descriptor.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("proof");

/// A solve with its certificate.
struct Certified {
  explicit Certified(Problem given, SolveOptions options = by(Method::real)) : problem(std::move(given)) {
    options.certificate = file;
    result = solve(problem, options);
  }

  [[nodiscard]] std::string text() const { return read_file(file, 1U << 24U); }
  [[nodiscard]] Verification verify_text(const std::string& changed) const {
    write_file(scratch / "changed.json", changed);
    return verify(problem, scratch / "changed.json");
  }
  /// With a checksum to match.
  [[nodiscard]] Verification verify_after(const std::function<void(sos::CertificateFile&)>& change) const {
    sos::CertificateFile changed = std::get<sos::CertificateFile>(sos::read_certificate(text()));
    change(changed);
    return verify_text(sos::write_certificate(changed));
  }

  Problem problem;
  Scratch scratch;
  std::filesystem::path file = scratch / "proof.json";
  Result result;
};

TEST_CASE("a certificate proves what its solve claimed, by any method") {
  for (const Method method : {Method::real, Method::automatic, Method::numerical}) {
    const Certified made(example("kolmogorov"), by(method));
    CHECK(made.result.real_completeness == Completeness::proved);
    CHECK(to_text(verify(made.problem, made.file)) ==
          "The proof holds: the problem has exactly 3 real solutions.\n");
  }
}

TEST_CASE("a stored certificate of format 1 holds") {
  const Verification verified = verify(example("kolmogorov"), source_file("tests/stored/certificate-1.json"));
  CHECK(verified.real_completeness == Completeness::proved);
  CHECK(verified.solutions == 3);
}

TEST_CASE("a stored certificate of format 2 holds") {
  const Verification verified =
      verify(system_of({"x", "y"}, {"x^3 - y", "y^3 - x"}), source_file("tests/stored/certificate-2.json"));
  CHECK(verified.real_completeness == Completeness::proved);
  CHECK(verified.solutions == 3);
}

TEST_CASE("each listed root lies in one of the checker's boxes") {
  const Certified made(system_of({"x", "y"}, {"x^3 - 2*x", "y - x^2 + x"}));
  const Verification verified = verify(made.problem, made.file);
  REQUIRE(verified.boxes.size() == 3);
  for (const double x : {-std::numbers::sqrt2, 0.0, std::numbers::sqrt2}) {
    CHECK(std::ranges::count_if(verified.boxes, [&](const auto& box) {
            return box.size() == 2 && box[0][0] == near(x) && box[0][1] == near(x) &&
                   box[1][0] <= box[1][1] && box[1][0] == near(x * x - x);
          }) == 1);
  }
}

TEST_CASE("a certificate that is cut short or altered is refused") {
  const Certified made(example("kolmogorov"));
  const std::string text = made.text();
  Random random(5);
  for (int round = 0; round < rounds(20); ++round) {
    const auto place = static_cast<std::size_t>(random.integer(0, static_cast<long>(text.size()) - 2));
    CHECK_REFUSED(made.verify_text(text.substr(0, place)), "cut short");
    std::string altered = text;
    const std::size_t digit = text.find("0.", std::min(place, text.rfind("0."))) + 2;
    altered[digit] = altered[digit] == '1' ? '2' : '1';
    CHECK_REFUSED(made.verify_text(altered), "does not hold");
  }
  CHECK_REFUSED(made.verify_text(to_json(made.result)), "not a certificate");
  nlohmann::json newer = nlohmann::json::parse(text);
  newer["format"] = 3;
  CHECK_REFUSED(made.verify_text(newer.dump()), "newer release");

  CHECK_REFUSED(made.verify_after([](sos::CertificateFile& file) { --file.roots; }), "another number");
  CHECK_REFUSED(made.verify_after([](sos::CertificateFile& file) { file.complete_to *= 2; }), "claims more");
  CHECK_REFUSED(made.verify_after([](sos::CertificateFile& file) { file.proof.outer.reset(); }),
                "claims more");
  CHECK_REFUSED(made.verify_after([](sos::CertificateFile& file) { file.proof.pieces.pop_back(); }),
                "claims more");
  CHECK_REFUSED(made.verify_after([](sos::CertificateFile& file) { file.measure = "norm"; }),
                "another problem");
}

TEST_CASE("a certificate of another problem is refused, even under the right name") {
  const Certified made(example("kolmogorov"));
  Problem other = made.problem;
  other.set("nu", "1/6");
  CHECK_REFUSED(verify(other, made.file), "another problem");
  const sos::Proof foreign =
      std::get<sos::CertificateFile>(sos::read_certificate(Certified(other).text())).proof;
  CHECK_REFUSED(made.verify_after([&](sos::CertificateFile& file) { file.proof = foreign; }),
                "does not hold");
}

TEST_CASE("a certificate gives no side to a root that is too near its bound") {
  SolveOptions options = by(Method::real);
  options.max_norm = 1;
  const Certified made(system_of({"x"}, {"x^2 - 1 - 1e-20"}), options);
  CHECK(made.result.count.real == 0);
  CHECK(to_text(verify(made.problem, made.file)) ==
        Holding("from 0 to 2 real solutions with norm at most 1"));
}

TEST_CASE("asking for a certificate takes nothing from the answer") {
  for (const Problem& problem : {system_of({"x", "y"}, {"x*(x - 1)", "x*(y - 1)"}),
                                 system_of({"x"}, {"(x - 1)^2"}), case_problem("family-kolmogorov")}) {
    Result result = Certified(problem, {}).result;
    REQUIRE(result.warnings.size() == 1);
    CHECK(result.warnings[0] == Holding("certificate"));
    result.warnings.clear();
    CHECK(to_json(result) == to_json(solve(problem)));
  }
  SolveOptions options;
  options.certificate = "proof.json";
  CHECK_REFUSED(sweep(example("kolmogorov"), {"nu", 1, 2}, 2, options), "one value");
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
