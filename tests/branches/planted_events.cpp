// Normal forms in disguise: under linear changes of variables, shifts, and scales of variables, time and p.

#include "algebra/linear_algebra.hpp"
#include "events.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("branches");

/// In x, or in x and y, with its event at z = 0. It has states for z > 0.
struct NormalForm {
  std::vector<std::string> rates;
  EventKind kind;
  /// Branch following may then call it `other`, or see nothing.
  bool degenerate = false;
};

const std::vector<NormalForm> generic_forms{{{"z - x^2"}, EventKind::fold},
                                            {{"z*x - x^2"}, EventKind::transcritical},
                                            {{"z*x - x^3"}, EventKind::pitchfork},
                                            {{"z*x + x^3"}, EventKind::pitchfork},
                                            {{"z*x - y", "x + z*y"}, EventKind::hopf},
                                            {{"-z*x - 2*y", "2*x - z*y"}, EventKind::hopf}};

const std::vector<NormalForm> degenerate_forms{
    {{"z - x^4"}, EventKind::fold, true},
    {{"z*x - x^5"}, EventKind::pitchfork, true},
    {{"z*x - x^4"}, EventKind::transcritical, true},
    {{"z^3*x - y", "x + z^3*y"}, EventKind::hopf, true},
    {{"-z^2*x - y", "x - z^2*y"}, EventKind::other, true},
    {{"z - x^3"}, EventKind::other, true},
    {{"(x - z)*(z^3 + z - x)"}, EventKind::transcritical, true},
    {{"z^3*x - x^2", "x^2 + z*x - 5*y"}, EventKind::transcritical, true},
    {{"(x - z^2)^2 + z^6"}, EventKind::other, true},
    {{"z^3 - x^2"}, EventKind::other, true},
    {{"z^2*x - x^2"}, EventKind::other, true},
    {{"z^3*x - x^3"}, EventKind::other, true},
    {{"z*x - x^3", "3*z*y - y^3"}, EventKind::other, true},
    {{"z - x^2", "3*z - y^2"}, EventKind::other, true}};

class Planter {
 public:
  explicit Planter(unsigned seed) : random_(seed), unit_(power_of_ten(4)), centre_(random_.rational()) {}

  /// The forms side by side at increasing values, with a decaying direction if there is room.
  void check(const std::vector<NormalForm>& forms) {
    std::vector<Polynomial> rates;
    std::vector<Rational> values;
    for (const NormalForm& form : forms) {
      const Rational offset = fraction(random_.integer(1, 20), 29) + Rational(values.size()) - 1;
      values.emplace_back(unit_ * (centre_ + offset));
      const std::vector<Polynomial> images{
          Polynomial::variable(rates.size() + 1), Polynomial::variable(rates.size() + 2),
          Polynomial::variable(0) * Gaussian(Rational(1 / unit_)) - Gaussian(Rational(centre_ + offset))};
      const auto pace = static_cast<long>(5 * values.size() - 4);
      for (const std::string& rate : form.rates) rates.push_back(poly(rate).substitute(images) * pace);
    }
    if (rates.size() < 3 && !forms[0].degenerate)
      rates.push_back(pow(Polynomial::variable(1), 2) - Polynomial::variable(rates.size() + 1) * 7);
    const Problem problem = disguised(rates);
    const ParameterRange range{"p", unit_ * (centre_ - random_.integer(1, 3)),
                               unit_ * (centre_ + random_.integer(1, 30))};
    INFO(description_, "p from ", range.low, " to ", range.high);

    const Bifurcations exact = bifurcations(problem, range, by(Method::exact));
    CHECK(exact.completeness == Completeness::proved);
    REQUIRE(exact.events.size() == forms.size());
    for (std::size_t k = 0; k < forms.size(); ++k) {
      CHECK(exact.events[k].value.exact == Gaussian(values[k]));
      CHECK(exact.events[k].kind == forms[k].kind);
    }
    const Bifurcations followed = bifurcations(problem, range, by(Method::numerical));
    INFO(to_text(followed));
    if (forms[0].degenerate && followed.events.empty()) return;
    REQUIRE(followed.events.size() == forms.size());
    for (std::size_t k = 0; k < forms.size(); ++k) {
      const Event& event = followed.events[k];
      CHECK(std::abs(event.value.real() - to_double(values[k])) <= event.uncertainty);
      CHECK(event.uncertainty < (forms[k].degenerate ? 0.05 : 1e-13) * to_double(range.high - range.low));
      CHECK((event.kind == forms[k].kind || (forms[k].degenerate && event.kind == EventKind::other)));
    }
  }

 private:
  Rational power_of_ten(long most) {
    const long exponent = random_.integer(-most, most);
    const Rational power = pow(Gaussian(10), static_cast<unsigned>(std::abs(exponent))).re();
    return exponent < 0 ? Rational(1 / power) : power;
  }

  /// Variable 0 of the rates is the parameter.
  Problem disguised(const std::vector<Polynomial>& rates) {
    const std::size_t size = rates.size();
    Matrix<Rational> change(size, size);
    while (rank(change) < size) {
      for (std::size_t k = 0; k < size * size; ++k) change(k / size, k % size) = random_.integer(-2, 2);
    }
    std::vector<Polynomial> images(size + 1);
    images[0] = Polynomial::variable(0);
    std::vector<std::string> names{"p"};
    for (std::size_t j = 0; j < size; ++j) {
      names.push_back("x" + std::to_string(j));
      const Rational scale = power_of_ten(6);
      const Rational shift = random_.rational() * power_of_ten(3) / scale;
      const Polynomial shifted = Polynomial::variable(j + 1) - Gaussian(shift);
      for (std::size_t i = 0; i < size; ++i) images[i + 1] += shifted * Gaussian(change(i, j) *= scale);
    }
    const Matrix<Rational> back = inverse(change);
    const Rational pace = power_of_ten(3);
    std::vector<Expression> equations;
    description_.clear();
    for (std::size_t i = 0; i < size; ++i) {
      Polynomial sum;
      for (std::size_t j = 0; j < size; ++j)
        sum += rates[j].substitute(images) * Gaussian(Rational(back(i, j) * pace));
      equations.emplace_back(sum.to_string(names));
      description_ += sum.to_string(names) + '\n';
    }
    return with_p({names.begin() + 1, names.end()}, std::move(equations));
  }

  Random random_;
  Rational unit_;
  Rational centre_;
  std::string description_;
};

TEST_CASE("a planted event has its value and kind by both routes") {
  for (int seed = 0; seed < rounds(6); ++seed) {
    const auto number = static_cast<unsigned>(seed);
    Planter(number).check({generic_forms[number % generic_forms.size()]});
  }
}

TEST_CASE("planted pairs of events have their values and kinds by both routes" *
          doctest::test_suite("slow")) {
  Random random(1);
  for (int seed = 0; seed < rounds(12); ++seed) {
    // A second fold would leave no state at the first event.
    const auto number = static_cast<unsigned>(seed);
    Planter(100 + number)
        .check({generic_forms[number % generic_forms.size()],
                generic_forms[static_cast<std::size_t>(random.integer(1, 5))]});
  }
}

TEST_CASE("a planted degenerate event is never misnamed or repeated" * doctest::test_suite("slow")) {
  for (int seed = 0; seed < rounds(14); ++seed) {
    const auto number = static_cast<unsigned>(seed);
    Planter(200 + number).check({degenerate_forms[number % degenerate_forms.size()]});
  }
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
