#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("io");

constexpr std::string_view clean_file =
    "flow = \"periodic\"\nviscosity = \"1/20\"\nforce = [\"2*sin(y) - cos(x)^2*sin(y)\", \"0\"]\nlengths = "
    "[\"4*pi\", \"2*pi\"]\n[truncation]\nmax = [1, 1]\n";

std::string widened(std::string_view text, std::size_t width, bool big_endian) {
  std::string bytes;
  for (const char c : text)
    bytes += big_endian ? std::string(width - 1, '\0') + c : c + std::string(width - 1, '\0');
  return bytes;
}

TEST_CASE("a file as people save or type it gives the same equations") {
  const std::string clean(clean_file);
  const std::vector<std::string> variants{
      "\xEF\xBB\xBF" + clean,
      "\xFF\xFE" + widened(clean, 2, false),
      "\xFE\xFF" + widened(clean, 2, true),
      widened(clean, 2, false),
      "```toml\n" + clean + "```\n",
      widened(clean, 4, true),
      "# R\xE9ynolds \x96 caf\xE9\r\n" + clean,
      "FLOW = Periodic\rViscosity = 1/20\rForce = [2 SIN(Y) - cos(x)^2 sin(y), 0]\rLENGTHS = [4PI, 2 "
      "pi]\r[Truncation]\rMax = [1, 1]",
      "flow = “periodic”\r\nviscosity = 5e−2 # note\r\nforce = [‘2sin(y) − cos²(x)·sin(y)’, "
      "\"0”,]\r\nlengths = [4π,\u00A02π]\r\ntruncation = {max = [1, 1.0]}\r\n",
      "flow = 'periodic'\nviscosity = 0.05\nforce = [\"\"\"2*sin(y)\n - cos(x)**2*sin(y)\"\"\", "
      "0]\nwavenumbers = [.5, 1]\ntruncation.max = [+1, 0x1]"};
  const std::vector<Polynomial> expected = equations(parse_problem(clean)).polynomials;
  for (const std::string& variant : variants)
    CHECK(equations(parse_problem(variant)).polynomials == expected);
}

TEST_CASE("unquoted decimals keep every digit") {
  const Problem problem = parse_problem(
      "flow = system\nvariables = [x]\nequations = [x - a]\n[parameters]\na = 0.1000000000000000000000001");
  CHECK(equations(problem).polynomials[0].constant_term() == parse_number("-1/10 - 1e-25"));
}

TEST_CASE("a faulty file gets its name, its line and the cause") {
  const auto read = [](const std::string& text) {
    return equations(parse_problem("flow = periodic\n" + text, "f.toml"));
  };
  const std::string box = "\n[truncation]\nmax = [1, 1]\n";
  CHECK_REFUSED(read("viscosity = 0,05" + box), "f.toml:2: a comma");
  CHECK_REFUSED(read("viscosity = 0,05" + box), "2 | viscosity = 0,05");
  CHECK_REFUSED(read("Re = 1"), "belongs under [parameters]");
  CHECK_REFUSED(read("viscosity = 1" + box + "[[symmetry]]\nshift = [pi, 0]"), "fraction of the period");
  CHECK_REFUSED(read("viscocity = 1"), "did you mean 'viscosity'");
  CHECK_REFUSED(read("viscosity = 1\nVISCOSITY = 2"), "twice");
  CHECK_REFUSED(read(box + "viscosity = 1"), "belongs above the first [heading]");
  CHECK_REFUSED(read("viscosity = 1" + box + "[parameters]\ntravelling = 1"), "no effect");
  CHECK_REFUSED(read("viscosity = \"1"), "f.toml:2: a quotation is not closed");
  CHECK_REFUSED(read("viscosity = 1\n[truncation]\nmax = [1.5, 1]"), "whole numbers");
  CHECK_REFUSED(read("force = " + std::string(1000, '[')), "nested");
  CHECK_REFUSED(read(std::string(5 << 20, '#')), "limit of 4 MiB");
  CHECK_REFUSED(read("\x01"), "not a text file");
  CHECK_REFUSED(parse_problem("flow = chanel"), "did you mean 'channel'");
  CHECK_REFUSED(read_problem("no-such-file.toml"), "cannot read no-such-file.toml");
}

TEST_CASE("msolve files are read, including those that msolve misreads") {
  CHECK(equations(parse_problem("x, y, z\n0\nx/2 + x/2\n - y*3,\n0,\nz^2\n", "f.ms")).polynomials ==
        std::vector{poly("x - 3y"), poly("0"), poly("z^2")});
  CHECK_REFUSED(parse_problem("x\n65521\nx", "f.ms"), "characteristic");
  CHECK_REFUSED(parse_problem("x,y\n0\nx-1\ny-2", "f.ms"), "f.ms:4: a comma is missing");
}

TEST_CASE("the format is known by the text, and names may have indices") {
  const std::vector expected{poly("x^2 - 2"), poly("y - x")};
  for (const char* name : {"f.ms", "f.txt", "f", "f.toml"}) {
    for (const char* text : {"# two\n_u[1], u[2][k]\n0\n_u[1]^2-2,\nu[2][k]-_u[1]",
                             "flow = system\nvariables = [u[1], u[2]]\nequations = [u[1]^2 - k[0], u[2] - "
                             "u[1]]\n[parameters]\nk[0] = 2"}) {
      CHECK(equations(parse_problem(text, name)).polynomials == expected);
    }
    CHECK_REFUSED(parse_problem("\n", name), "empty");
    CHECK_REFUSED(parse_problem("x,y\n101\nx", name), "characteristic");
    CHECK_REFUSED(parse_problem("x,y\nx-1,\ny", name), "characteristic");
  }
  for (const char* name : {"u[]", "u[1", "u[1]x", "[1]", "u[\"]", "u[1;2]"})
    CHECK_REFUSED(equations(system_of({name}, {"1"})), "cannot be a name");
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
