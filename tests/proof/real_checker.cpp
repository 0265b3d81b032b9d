#include <cmath>
#include <functional>

#include "helpers.hpp"
#include "proof/squares/checker.hpp"
#include "roots/real/real_route.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("proof");

sos::Statement norm_statement(const std::vector<std::string>& equations) {
  sos::Statement statement{equations.size(), {}, {}, true};
  for (const std::string& equation : equations) {
    statement.measure += Polynomial::term(Monomial::of(statement.equations.size(), 2), 1);
    statement.equations.push_back(poly(equation));
  }
  return statement;
}

sos::RealList real_list(const sos::Statement& statement, const sos::RealRequest& request) {
  const SolveOptions options;
  const Budget budget(Limits{});
  return sos::real_route(statement, {statement.unknowns, statement.equations, {}, {}}, request,
                         {options, budget});
}

std::string verdict_on(const sos::Statement& statement, const sos::Proof& proof) {
  try {
    const sos::Verdict verdict = sos::check_proof({statement, proof.restatement}, proof, Budget(Limits{}));
    return std::to_string(verdict.roots.size()) + " to " + verdict.complete_to.value_or(-1).get_str();
  } catch (const sos::Refuted& reason) {
    return reason.what();
  }
}

Matrix<double> rows_of(const std::vector<std::vector<double>>& rows) {
  Matrix<double> matrix(rows.size(), rows[0].size());
  for (std::size_t i = 0; i < rows.size(); ++i) std::ranges::copy(rows[i], &matrix(i, 0));
  return matrix;
}

/// About one equation in x, on |x| <= 1.
sos::Proof unit_proof(sos::Identity identity) {
  identity.frame = rows_of({{1, 0}, {0, 1}});
  return {{{Polynomial(1)}}, {{{{std::nullopt, 1}, {}}, std::move(identity)}}, {}};
}

TEST_CASE("identities in closed form hold for their own equations alone") {
  // 1 + x^2 - (x^2 + 1) = 0.
  const sos::Proof empty =
      unit_proof({{}, {}, {}, {{{}, {{{0, 1}}, rows_of({{1}})}}}, {{{0}, {{{0, 0}}, rows_of({{-1}})}}}});
  CHECK(verdict_on(norm_statement({"x^2 + 1"}), empty) == "0 to 1");
  CHECK(verdict_on(norm_statement({"x^2 + 1.02"}), empty) == "0 to 1");
  CHECK(verdict_on(norm_statement({"x^2 + 1.03"}), empty) == Holding("does not hold"));
  CHECK(verdict_on(norm_statement({"x^2 - 1/4"}), empty) == Holding("does not hold"));

  // 1 + (1 - x^2) + (x^2 - 2) = 0, so the roots lie beyond the ball.
  const sos::Proof beyond =
      unit_proof({{}, {}, {}, {{{0}, {{{0, 0}}, rows_of({{1}})}}}, {{{0}, {{{0, 0}}, rows_of({{1}})}}}});
  CHECK(verdict_on(norm_statement({"x^2 - 2"}), beyond) == "0 to 1");

  // The q of the centre 1/2 and its image is 4 (x^2 - 1/4)^2.
  const sos::Proof pair = unit_proof({{}, {0.5}, {{0}}, {}, {{{0}, {{{0, 0}, {1, 1}}, rows_of({{1, -4}})}}}});
  CHECK(verdict_on(norm_statement({"x^2 - 1/4"}), pair) == "2 to 1");
  CHECK(verdict_on(norm_statement({"x^2 + 1/4"}), pair) == Holding("does not hold"));
}

TEST_CASE("a double root is not taken for a simple one") {
  // x^2 - x^2 = 0.
  const sos::Proof proof = unit_proof({{}, {0}, {}, {}, {{{0}, {{{0, 0}}, rows_of({{-1}})}}}});
  CHECK(verdict_on(norm_statement({"x^2"}), proof) == Holding("not simple"));
  CHECK(verdict_on(norm_statement({"x^2 - 1e-30"}), proof) == Holding("not simple"));
}

TEST_CASE("the checker refuses a proof with any part changed") {
  // (1, 2), (2, 1) and their negatives share a norm, so a cut must part them.
  const sos::Statement statement = norm_statement({"x^2 + y^2 - 5", "x*y - 2"});
  const sos::Proof proof = real_list(statement, {}).proof;
  REQUIRE(verdict_on(statement, proof) == Holding("4 to "));
  const auto place = static_cast<std::size_t>(std::ranges::find_if(proof.pieces,
                                                                   [](const sos::Piece& piece) {
                                                                     return !piece.region.cuts.empty() &&
                                                                            piece.identity &&
                                                                            !piece.identity->centre.empty();
                                                                   }) -
                                              proof.pieces.begin());
  REQUIRE(place < proof.pieces.size());
  const auto after = [&](const std::function<void(sos::Proof&, sos::Region&, sos::Identity&)>& change) {
    sos::Proof changed = proof;
    sos::Piece& piece = changed.pieces[place];
    if (piece.identity) change(changed, piece.region, *piece.identity);
    return verdict_on(statement, changed);
  };
#define CHECK_REFUTED(change, words)                                                        \
  CHECK(after([&]([[maybe_unused]] sos::Proof& whole, [[maybe_unused]] sos::Region& region, \
                  [[maybe_unused]] sos::Identity& identity) { change; }) == Holding(words))
  CHECK_REFUTED(whole.pieces.erase(whole.pieces.begin() + static_cast<std::ptrdiff_t>(place)),
                "leave a part");
  CHECK_REFUTED(whole.pieces.push_back(whole.pieces[place]), "twice");
  CHECK_REFUTED(region.cuts.clear(), "lacks");
  CHECK_REFUTED(region.cuts[0](0, 0) += 1e-12, "leave a part");
  CHECK_REFUTED(region.shell.top *= 2, "unit ball");
  CHECK_REFUTED(identity.frame(0, 1) = 1, "not affine");
  CHECK_REFUTED(identity.frame(1, 1) = 0, "unit ball");
  CHECK_REFUTED(identity.centre.clear(), "does not hold");
  CHECK_REFUTED(identity.centre[0] += 0.1, "does not hold");
  CHECK_REFUTED(identity.centre[0] = std::nan(""), "finite");
  CHECK_REFUTED(identity.mirrors.clear(), "does not hold");
  CHECK_REFUTED(identity.mirrors.push_back({0}), "disjoint");
  CHECK_REFUTED(identity.squares.clear(), "does not hold");
  CHECK_REFUTED(identity.squares[0].constraints.push_back(0), "degree");
  CHECK_REFUTED(identity.squares[0].table.monomials[0][1] = 3, "no unknown");
  CHECK_REFUTED((identity.squares[0].table = {std::vector<std::array<std::size_t, 2>>(100000), {0, 100000}}),
                "repeats");
  CHECK_REFUTED(identity.multiples[0].consequences[0] = 99, "no equation");
  CHECK_REFUTED(whole.consequences[0][0] = Polynomial(), "does not hold");
  CHECK_REFUTED((whole.outer = {2, std::vector<double>(whole.consequences.size(), -1)}), "outer bound");
#undef CHECK_REFUTED
}

TEST_CASE("shells that leave a gap prove nothing") {
  const sos::Statement statement = norm_statement({"(x - 1)*(x - 3)"});
  sos::Proof proof = real_list(statement, {}).proof;
  REQUIRE(verdict_on(statement, proof) == Holding("2 to "));
  proof.pieces[0].identity.reset();
  CHECK(verdict_on(statement, proof) == Holding(" to -1"));
  proof.pieces.erase(proof.pieces.begin());
  CHECK(verdict_on(statement, proof) == Holding("do not follow"));
}

TEST_CASE("roots that are withheld from the finder are found by the proof") {
  const sos::Statement statement =
      norm_statement({"(x - 1)*(x + 2)", "(y - x)*(y - 3)", "(z + y)*(z - 1/2)"});
  sos::RealRequest request{10, {}};
  request.wants_proof = false;
  REQUIRE(real_list(statement, request).roots.size() < 8);
  request.wants_proof = true;
  const sos::RealList list = real_list(statement, request);
  CHECK(list.roots.size() == 8);
  CHECK(list.gaps.empty());
  CHECK(list.complete_to.has_value());
}

TEST_CASE("the checker refuses names that do not give the equations back") {
  const sos::Statement statement = norm_statement({"x^3 - y", "y^3 - x"});
  const sos::Proof proof = real_list(statement, {2, {}}).proof;
  REQUIRE(verdict_on(statement, proof) == Holding("3 to "));
  const auto after = [&](const std::function<void(sos::Restatement&)>& change) {
    sos::Proof changed = proof;
    change(changed.restatement.value());
    return verdict_on(statement, changed);
  };
  CHECK(after([](sos::Restatement& own) { own.names[0] += 1; }) == Holding("do not fit"));
  CHECK(after([](sos::Restatement& own) { own.equations[1] += 1; }) == Holding("do not fit"));
  CHECK(after([](sos::Restatement& own) { own.units.pop_back(); }) == Holding("do not fit"));
  CHECK(after([](sos::Restatement& own) { own.units[0] = 0; }) == Holding("not positive"));
  CHECK(after([](sos::Restatement& own) { own.units[0] *= 8; }) == Holding("unit ball"));
  for (const Polynomial& needless : {Polynomial(3), poly("x^2 + y")}) {
    CHECK(after([&](sos::Restatement& own) {
            own.names.push_back(needless);
            own.units.emplace_back(1);
          }) == Holding("do not fit"));
  }
  sos::Proof unnamed = proof;
  unnamed.restatement.reset();
  CHECK_FALSE(verdict_on(statement, unnamed) == Holding("3 to "));
}

TEST_CASE("a restated level holds every point of the level that it stands for") {
  sos::Statement statement = norm_statement({"x^3 - y", "x*y^2 - 1"});
  statement.measure = poly("3*(x - 1)^2 + x*y + y^2/4 + 2");
  statement.squared = false;
  const sos::Restated restated(
      statement, sos::Restatement{{poly("x^2"), poly("y^2")},
                                  {poly("x*z - y"), Polynomial::variable(0) * Polynomial::variable(3) - 1},
                                  {2, fraction(1, 3), 5, fraction(1, 7)}});
  Random random(6);
  for (int round = 0; round < rounds(50); ++round) {
    const std::vector<Gaussian> point = random.point(2);
    std::vector<Gaussian> named;
    for (const Polynomial& image : restated.images()) named.push_back(image.evaluate(point));
    const Rational size = statement.measure.evaluate(point).re();
    const Rational square = restated.statement().measure.evaluate(named).re();
    const Rational level = restated.new_level(size);
    CHECK(square <= level * level);
    CHECK(size <= restated.original_level(std::sqrt(to_double(square)) * (1 + 1e-12)));
  }
}

TEST_CASE("a list must be that of the checker's boxes, and not only as long") {
  const sos::Statement statement = norm_statement({"(x - 1)*(x - 3)"});
  const auto boxes = [](const std::vector<double>& points) {
    std::vector<Box> all;
    all.reserve(points.size());
    for (const double point : points) all.push_back({sos::exactly(point)});
    return all;
  };
  const auto matches = [&](const std::vector<double>& listed, const std::optional<Rational>& level) {
    return sos::is_list_of(statement, boxes({1, 3}), boxes(listed),
                           level ? std::optional(sos::Reach{*level, *level}) : std::nullopt);
  };
  CHECK(matches({3, 1}, {}));
  CHECK(matches({1}, 2));
  CHECK(matches({1, 3, 7}, 4));
  CHECK_FALSE(matches({1}, {}));
  // On the edge of the proof, another root could hide in the same box.
  CHECK_FALSE(matches({1, 3}, 3));
  CHECK(sos::is_list_of(statement, boxes({1, 3}), boxes({1, 3}), sos::Reach{3, 4}));
  CHECK_FALSE(matches({1, 2}, {}));
  CHECK_FALSE(matches({1, 1}, {}));
  CHECK_FALSE(matches({1, 3, 2}, 4));
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
