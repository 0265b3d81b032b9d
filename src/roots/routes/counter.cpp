#include "roots/routes/counter.hpp"

#include <cmath>
#include <utility>

#include "roots/exact/hensel.hpp"
#include "roots/exact/parametrisation.hpp"

namespace triad {
namespace {

constexpr Seconds default_count_time{120};
/// Over Q a basis costs many times the count modulo a prime, so a slow count ends the attempt. F4's threads
/// add to its processor time, so this leaves a wide margin.
constexpr Seconds slow_count{0.6};
/// From here on only sparse systems have a basis over Q in reach, and soon.
constexpr std::size_t many_unknowns = 10;
/// A dense system with 3,000 roots takes nearly two minutes, and the time grows faster than their square.
/// Such a count gets twice the usual time, so that it is not lost when it is nearly done.
constexpr std::size_t countable_roots = 3500;
constexpr std::size_t uncountable_roots = 10'000;

/// The mean length of the coefficients of the highest degree, as coprime integers. The others cost far less.
double mean_bits(const Polynomial& polynomial) {
  Integer multiple = 1;
  Integer divisor = 0;
  double sum = 0;
  double count = 0;
  for (const Term& term : polynomial.terms()) {
    if (term.monomial.degree() < polynomial.degree()) break;
    for (const Rational* part : {&term.coefficient.re(), &term.coefficient.im()}) {
      if (*part == 0) continue;
      multiple = lcm(multiple, part->get_den());
      divisor = gcd(divisor, part->get_num());
      sum += fmpz_dlog(flint::Fmpz(abs(part->get_num()))) - fmpz_dlog(flint::Fmpz(part->get_den()));
      ++count;
    }
  }
  return (sum / count + fmpz_dlog(flint::Fmpz(multiple)) - fmpz_dlog(flint::Fmpz(divisor))) / std::log(2.0);
}

/// The share of the monomials up to its degree that it has.
double density(const Polynomial& polynomial, std::size_t unknowns) {
  auto share = static_cast<double>(polynomial.terms().size());
  for (std::size_t k = 1; k <= unknowns; ++k)
    share *= static_cast<double>(k) / static_cast<double>(k + polynomial.degree());
  return share;
}

}  // namespace

Seconds likely_rational_time(const Equations& equations, const kernel::Shape& shape) {
  // Fitted to the quickest of dense and sparse systems of 4 to 10 unknowns, with coefficients of 1 to 300
  // bits.
  constexpr double seconds_per_unit = 1.7e-9;
  constexpr double seconds_per_term = 7e-5;
  double bits = 0;
  double share = 0;
  for (const Polynomial& polynomial : equations.polynomials) {
    bits += mean_bits(polynomial);
    share += density(polynomial, equations.unknowns);
  }
  const auto count = static_cast<double>(equations.polynomials.size());
  const auto terms = static_cast<double>(shape.terms);
  const double length = terms / static_cast<double>(std::max<std::size_t>(shape.members, 1));
  return Seconds(
      terms * (seconds_per_term + seconds_per_unit * std::pow(length, 3) * (bits / count) * (share / count)));
}

Counter::Counter(const Equations& equations, const Search& search, bool try_rationals)
    : equations_(equations), search_(search), owes_rationals_(try_rationals) {
  // A larger one waits for the count, which then has the cores and shows whether it is worth trying.
  if (equations.unknowns < many_unknowns) start_rational();
}

void Counter::start_rational() {
  if (!std::exchange(owes_rationals_, false) || rationals_are_hopeless(Seconds(0))) return;
  const Equations rational = over_rationals(equations_);
  const bool by_slimgb = search_.options.algorithm == Algorithm::slimgb;
  rational_job_.emplace(Generators{rational.polynomials, rational.unknowns},
                        kernel::Request{by_slimgb ? Algorithm::slimgb : Algorithm::singular_std},
                        search_.budget);
}

Seconds Counter::allowed() const {
  return search_.options.count_time.value_or(default_count_time);
}

void Counter::start_modular(const std::optional<ModularCount>& known) {
  if (known) {
    modular_ = Extent{0, known->roots};
    prime_ = known->prime;
    return start_rational();
  }
  prime_ = PrimeSequence::drawn(equations_.polynomials, search_.options.seed, false).next();
  kernel::Request request = modular_request(search_.options.algorithm, false, search_.budget.jobs());
  if (!search_.options.algorithm) request.few_roots = most_hensel_roots(equations_);
  modular_job_.emplace(Generators{equations_.polynomials, equations_.unknowns, 0, prime_}, request,
                       search_.budget);
}

bool Counter::rationals_are_hopeless(Seconds spent) const {
  const Seconds allowed{equations_.unknowns < many_unknowns ? 2 : 1};
  // A structure that the estimate cannot see usually shows at once.
  constexpr Seconds grace{0.1};
  const bool had_grace = std::max(spent, 5 * modular_cost_) > grace;
  return spent > allowed || (spent > grace && modular_cost_ > slow_count) ||
         (had_grace && likely_rational_time_ > 2 * allowed);
}

void Counter::poll_rational(Seconds patience) {
  if (!rational_job_) return;
  try {
    if (rational_job_->finished(patience)) {
      rational_ = rational_job_->result(search_.budget);
      modular_job_.reset();
    } else if (!rationals_are_hopeless(rational_job_->processor_time())) {
      return;
    }
  } catch (const BackendError&) {
    // The attempt was optional, and the count goes on.
  }
  rational_job_.reset();
}

void Counter::poll(Seconds patience) {
  if (modular_job_) {
    const bool finished = modular_job_->finished(std::exchange(patience, Seconds(0)));
    modular_cost_ = modular_job_->processor_time();
    if (finished) {
      const Basis basis = modular_job_->result(search_.budget);
      modular_job_.reset();
      modular_ = basis.extent;
      members_ = basis.members;
      if (owes_rationals_ || rational_job_)
        likely_rational_time_ = likely_rational_time(equations_, basis.shape);
    }
    if (finished ? !has_few_roots() : modular_cost_ > slow_count) start_rational();
  }
  poll_rational(patience);
}

bool Counter::has_few_roots() const {
  return modular_ && modular_->dimension == 0 && modular_->degree <= most_hensel_roots(equations_);
}

void Counter::give_up_if_hopeless(std::size_t certified) {
  // A count that has had little time may still be the easy one of a sparse system.
  if (certified > uncountable_roots && !search_.options.count_time && modular_cost_ > Seconds(2))
    modular_job_.reset();
}

void Counter::wait_for_count(Seconds time) {
  for (const auto start = Clock::now(); modular_job_ && Clock::now() - start < time;) poll(Seconds(0.005));
}

void Counter::wait_for_rationals(Seconds spent) {
  for (poll(); rational_job_ && rational_job_->processor_time() < spent; poll(Seconds(0.005)))
    search_.budget.check();
}

void Counter::wait(std::size_t certified, std::optional<Seconds> by_default,
                   std::function<void()> meanwhile) {
  const Clock::time_point long_wait = Clock::now() + std::chrono::seconds(1);
  const bool in_reach = certified > 0 && certified <= countable_roots;
  const Seconds time = search_.options.count_time.value_or(
      build_slowdown * by_default.value_or(default_count_time * (in_reach ? 2 : 1)));
  for (poll(); rational_job_ || modular_job_; poll(Seconds(0.005))) {
    search_.budget.check();
    const Seconds left = time - (Clock::now() - start_);
    if (!rational_job_ && left < Seconds(0)) break;
    if (meanwhile && Clock::now() > long_wait) std::exchange(meanwhile, nullptr)();
    if (!modular_job_) continue;
    search_.budget.report({"counting the roots", 0, 1, left});
    give_up_if_hopeless(certified);
  }
  modular_job_.reset();
  start_rational();  // If the count had no time, this still has its own.
  wait_for_rationals(Seconds::max());
}

}  // namespace triad
