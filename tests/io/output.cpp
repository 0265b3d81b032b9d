#include <fstream>
#include <nlohmann/json.hpp>

#include "helpers.hpp"
#include "support/descriptor.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("io");

TEST_CASE("results read back whole") {
  SolveOptions options = by(Method::automatic, true);
  for (const char* name : {"model", "forced-channel", "travelling-wave", "lorenz96"}) {
    for (const int digits : {15, 30}) {
      options.digits = digits;
      const std::string json = to_json(solve(example(name), options));
      CHECK(to_json(parse_result(json)) == json);
    }
  }
  CHECK_REFUSED(parse_result("{\"format\": 2}"), "newer release");
  CHECK_REFUSED(parse_result("[1"), "not the JSON");
}

TEST_CASE("a stored result of format 1 still opens, and keeps its keys") {
  const std::filesystem::path file = source_file("tests/stored/result-1.json");
  const auto again = nlohmann::json::parse(to_json(read_result(file))).flatten();
  const auto stored = nlohmann::json::parse(std::ifstream(file)).flatten();
  for (const auto& item : stored.items()) {
    if (item.key() != "/made_by/version") CHECK(again.at(item.key()) == item.value());
  }
}

TEST_CASE("msolve gets merged monomials, coefficients first, and no zero polynomial") {
  CHECK(write_equations(equations(system_of({"x", "y"}, {"x/2 + y*x*3 + x", "y - y", "1 - y^2"})),
                        Format::msolve) == "x,y\n0\n2*x*y+x,\n-y^2+1\n");
}

TEST_CASE("users' text stays text") {
  Problem problem = system_of({"a_b", "ν"}, {"a_b - 1", "ν^2 - 4"});
  problem.locations[""] = {"<img src=x>&.toml", 0, ""};
  const std::string page = to_html(problem, solve(problem));
  CHECK(page.find("<img") == std::string::npos);
  CHECK(page == Holding("&#60;img src=x&#62;&#38;.toml"));
  const std::string latex = write_equations(equations(problem), Format::latex);
  CHECK(latex == Holding("a\\_b"));
  CHECK(latex == Holding("\\nu"));
  CHECK_REFUSED(equations(system_of({"=cmd()"}, {"1"})), "cannot be a name");
  CHECK(write_equations({{"x\nquit;"}, {poly("x")}, {}}, Format::singular).find("\nquit") ==
        std::string::npos);
}

TEST_CASE("an export tells of each name and parameter that it changes") {
  PolynomialSystem system{{"u[1]", "u1"}, {poly("x - z"), poly("y")}, {"nu"}};
  const std::string turned = "the parameter nu is written as one more unknown";
  CHECK(format_warnings(system, Format::msolve) == std::vector<std::string>{"v_u1 stands for u[1]", turned});
  CHECK(write_equations(system, Format::phc) == Holding(turned));
  CHECK(write_equations(system, Format::macaulay2) == Holding("frac(QQ[nu])"));
  CHECK(write_equations(system, Format::macaulay2).find(turned) == std::string::npos);
  system.polynomials[1] += Gaussian::i();
  CHECK(write_equations(system, Format::macaulay2) == Holding("-- " + turned));
  CHECK(write_equations(system, Format::singular) == Holding("// the imaginary unit"));
}

TEST_CASE("LaTeX keeps names apart, and explains those that it cannot keep") {
  const auto latex = [](std::vector<std::string> names) {
    return write_equations({std::move(names), {poly("x + y + z")}, {}}, Format::latex);
  };
  CHECK(latex({"Ω", "Θ", "Gamma"}) == Holding("0 &= \\Omega + \\Theta + \\Gamma\n"));
  CHECK(latex({"Δt", "u[1]", "ω₁"}) ==
        Holding("\\mathit{{\\Delta}t} + \\mathit{u[1]} + \\mathit{{\\omega}{}_1}"));
  const std::string alike = latex({"α", "alpha", "ж"});
  CHECK(alike == Holding("% \\alpha' stands for alpha.\n% \\mathit{v\\_3} stands for ж.\n"));
  CHECK(alike == Holding("\\alpha + \\alpha' + \\mathit{v\\_3}"));
}

TEST_CASE("reports have their figures and need no network") {
  const auto page_of = [](const char* name) { return to_html(example(name), solve(example(name))); };
  CHECK(page_of("model") == Holding("The solution u(x)"));
  const std::string channel = page_of("forced-channel");
  for (const char* part : {"Vorticity and streamlines", "Mean profile", "Energy spectrum", "Eigenvalues",
                           "Completeness: proved", "Save as SVG"}) {
    CHECK(channel == Holding(part));
  }
  CHECK(channel.find("src=") == std::string::npos);
  CHECK(page_of("large/couette-8") == Holding("in-plane velocity at x = 0"));
  const Problem five = example("five-mode");
  const std::string diagram = to_html(five, bifurcations(five, {"R", 10, 80}, by(Method::numerical)));
  CHECK(diagram == Holding("stroke-dasharray"));
  CHECK(diagram == Holding(">Hopf</text>"));
}

TEST_CASE("a state has one row, one set of pictures and one mark in the overview") {
  const Problem problem = case_problem("channel-couette-12");
  const Result result = solve(problem, by(Method::real));
  const std::string text = to_text(result);
  CHECK(text == Holding("\n  #  copies  numbers  energy"));
  CHECK(text == Holding("\n  5  4       5-8 "));
  CHECK_FALSE(text == Holding("\n  6  "));

  const std::string page = to_html(problem, result);
  const auto count = [](const std::string& whole, const std::string& part) {
    std::size_t found = 0;
    for (std::size_t at = whole.find(part); at != std::string::npos; at = whole.find(part, at + 1)) ++found;
    return found;
  };
  const std::size_t states = result.solutions.back().group;
  const std::size_t start = page.find("<figure><svg");  // The fields before it have captions.
  const std::string overview = page.substr(start, page.find("</figure>", start) - start);
  CHECK(overview == Holding(">dissipation<"));
  CHECK(count(overview, "<circle") == states + count(overview, "stable<") + count(overview, "direction<"));
  CHECK(count(page, "<h2>Solution ") == states);
  CHECK(count(page, "<title>Rolls") == states - 1);  // The laminar state has none.
}

TEST_CASE("files are written whole or not at all") {
  const Scratch scratch;
  write_file(scratch / "a", "old");
  std::filesystem::create_symlink(scratch / "a", scratch / "link");
  write_file(scratch / "link", "new");
  CHECK(read_file(scratch / "a", 100) == "new");
  CHECK_REFUSED(write_file("/dev/full", "text"), "No space left");
  CHECK_REFUSED(write_file(scratch / "missing/b", "text"), "cannot write");
  CHECK(std::distance(std::filesystem::directory_iterator(scratch / ""), {}) == 2);
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
