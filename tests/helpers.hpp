#pragma once

#include <doctest/doctest.h>

#include <cstdlib>
#include <map>
#include <ostream>
#include <random>
#include <string>
#include <vector>

#include "triad/triad.hpp"

namespace triad::test {

/// The rounds of a property test. TRIAD_TEST_MULTIPLIER makes them longer.
inline int rounds(int usual) {
  const char* multiplier = std::getenv("TRIAD_TEST_MULTIPLIER");
  return multiplier == nullptr ? usual : usual * std::stoi(multiplier);
}

inline std::filesystem::path source_file(const std::string& name) {
  return std::filesystem::path(TRIAD_SOURCE_DIR) / name;
}
inline Problem case_problem(const std::string& name) {
  return read_problem(source_file("tests/cases/" + name + ".toml"));
}
inline Problem fault_problem(const std::string& name) {
  return read_problem(source_file("tests/faults/" + name + ".toml"));
}
inline Problem example(const std::string& name) {
  return read_problem(source_file("examples/" + name + ".toml"));
}

inline Problem system_of(std::vector<std::string> variables, std::vector<Expression> equations) {
  Problem problem;
  problem.flow = Flow::system;
  problem.variables = std::move(variables);
  problem.equations = std::move(equations);
  return problem;
}

/// A polynomial in x, y and z.
inline Polynomial poly(const std::string& text) {
  return equations(system_of({"x", "y", "z"}, {text})).polynomials[0];
}

inline SolveOptions by(Method method, bool all = false) {
  SolveOptions options;
  options.method = method;
  options.all = all;
  return options;
}

inline doctest::Approx near(double value, double tolerance = 1e-12) {
  return doctest::Approx(value).epsilon(tolerance);
}

/// Equals any text that holds the words, so that a failed check shows both.
struct Holding {
  explicit Holding(std::string text) : words(std::move(text)) {}
  friend bool operator==(const std::string& text, const Holding& part) {
    return text.find(part.words) != std::string::npos;
  }
  friend std::ostream& operator<<(std::ostream& stream, const Holding& part) {
    return stream << "*" << part.words << "*";
  }
  std::string words;
};

/// The message of the `InputError` that a call throws.
template <class Call>
std::string refusal(Call call) {
  try {
    static_cast<void>(call());
  } catch (const InputError& error) {
    return error.what();
  }
  return "nothing was refused";
}

#define CHECK_REFUSED(call, words) CHECK(triad::test::refusal([&] { return call; }) == Holding(words))

class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}

  long integer(long low, long high) {
    return low + static_cast<long>(engine_() % static_cast<unsigned long>(high - low + 1));
  }
  Rational rational() { return fraction(integer(-9, 9), integer(1, 5)); }
  Gaussian number(bool complex) { return {rational(), complex ? rational() : 0}; }

  std::vector<Gaussian> point(std::size_t size, bool complex = false) {
    std::vector<Gaussian> values;
    while (values.size() < size) values.push_back(number(complex));
    return values;
  }

  Polynomial polynomial(long variables, long degree, int terms, bool complex = false) {
    Polynomial sum;
    for (int term = 0; term < terms; ++term) {
      Monomial monomial;
      for (long factor = term == 0 ? degree : integer(0, degree); factor > 0; --factor) {
        monomial = monomial * Monomial::of(static_cast<std::size_t>(integer(0, variables - 1)));
      }
      sum += Polynomial::term(monomial, number(complex));
    }
    return sum;
  }

 private:
  std::mt19937_64 engine_;
};

/// Answers in this process, as ranks would.
class Loopback : public Cluster {
 public:
  [[nodiscard]] std::size_t workers() const override { return 2; }
  void send(std::size_t worker, const std::string& request) override {
    regions += request.find("attempts") != std::string::npos ? 1 : 0;
    replies[worker] = serve_paths(request);
  }
  [[nodiscard]] std::string receive(std::size_t worker) override { return replies.at(worker); }
  std::map<std::size_t, std::string> replies;
  /// Requests that were for the regions of a proof.
  int regions = 0;
};

/// A folder that is removed with this object.
class Scratch {
 public:
  Scratch()
      : path_(std::filesystem::temp_directory_path() /
              ("triad-test-" + std::to_string(std::random_device()()))) {
    std::filesystem::create_directory(path_);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

 private:
  std::filesystem::path path_;
};

}  // namespace triad::test
