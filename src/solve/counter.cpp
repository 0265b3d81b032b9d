#include "solve/counter.hpp"

#include "solve/exact/parametrisation.hpp"

namespace triad {
namespace {

constexpr Seconds default_count_time{120};
/// Over Q a basis has always cost over ten times the count modulo a prime, so a slow count ends the attempt.
constexpr Seconds slow_count{0.15};

/// Processor time for the attempt over Q. From ten unknowns on only sparse systems finish, and soon.
Seconds rational_time(std::size_t unknowns) {
  return Seconds(unknowns < 10 ? 2 : 1);
}

/// The count takes about a minute for 1,400 roots, and grows faster than their square.
constexpr std::size_t uncountable_roots = 10'000;

/// The degree by which the leading monomials of n quadrics with this many roots have usually all appeared:
/// three more than the squarefree monomials need to outnumber the roots.
int settling_degree(std::size_t unknowns, std::size_t roots) {
  Integer monomials = 0;
  Integer binomial = 1;
  std::size_t degree = 0;
  for (; (monomials += binomial) < roots && degree < unknowns; ++degree)
    binomial = binomial * (unknowns - degree) / (degree + 1);
  return static_cast<int>(degree) + 3;
}

}  // namespace

Counter::Counter(const Equations& equations, const Search& search, bool try_rationals)
    : equations_(equations), search_(search) {
  if (!try_rationals) return;
  const Equations rational = over_rationals(equations);
  const kernel::Request request{search.options.algorithm.value_or(Algorithm::singular_std)};

  rational_job_.emplace(Generators{rational.polynomials, rational.unknowns}, request, search.budget);
}

kernel::Request Counter::count_request() const {
  return {search_.options.algorithm.value_or(Algorithm::slimgb), MonomialOrder::grevlex(), false};
}

Seconds Counter::allowed() const {
  return search_.options.count_time.value_or(default_count_time);
}

void Counter::start_modular(const std::optional<ModularCount>& known) {
  if (known) {
    modular_ = Extent{0, known->roots};
    prime_ = known->prime;
    return;
  }
  prime_ = PrimeSequence::drawn(equations_.polynomials, search_.options.seed, false).next();
  modular_job_.emplace(Generators{equations_.polynomials, equations_.unknowns, 0, prime_}, count_request(),
                       search_.budget);
}

void Counter::poll_rational(Seconds patience) {
  if (!rational_job_) return;
  try {
    if (rational_job_->finished(patience)) {
      rational_ = rational_job_->result(search_.budget);
      modular_job_.reset();
    } else if (rational_job_->processor_time() < rational_time(equations_.unknowns) &&
               modular_cost_ < slow_count) {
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
      modular_ = modular_job_->result(search_.budget).extent;
      modular_job_.reset();
    }
  }
  poll_rational(patience);
}

/// The last and dearest steps of a count only confirm it. A run that stops at a lower degree gives an upper
/// bound, and that is the count if as many roots are certified. It goes beside the full run, on a spare core.
void Counter::race_truncated_count(std::size_t certified) {
  if (!raced_ && certified > 0 && search_.budget.jobs() > 1 && !rational_job_ &&
      modular_cost_ > Seconds(1.5)) {
    raced_ = true;
    kernel::Request request = count_request();
    request.degree_bound = settling_degree(equations_.unknowns, certified);
    truncated_job_.emplace(Generators{equations_.polynomials, equations_.unknowns, 0, prime_}, request,
                           search_.budget);
  }
  if (!truncated_job_ || !truncated_job_->finished()) return;
  const Extent bound = truncated_job_->result(search_.budget).extent;
  truncated_job_.reset();
  if (bound.dimension != 0 || bound.degree != certified) return;
  modular_ = bound;
  modular_job_.reset();
}

void Counter::give_up_if_hopeless(std::size_t certified) {
  // A count that has had little time may still be the easy one of a sparse system.
  if (certified > uncountable_roots && !search_.options.count_time && modular_cost_ > Seconds(2))
    modular_job_.reset();
}

void Counter::wait(std::size_t certified, std::optional<Seconds> by_default) {
  const Seconds time = search_.options.count_time.value_or(by_default.value_or(default_count_time));
  for (poll(); rational_job_ || modular_job_; poll(Seconds(0.005))) {
    search_.budget.check();
    const Seconds left = time - (Clock::now() - start_);
    if (!rational_job_ && left < Seconds(0)) break;
    if (!modular_job_) continue;
    search_.budget.report({"counting the roots", 0, 1, left});
    race_truncated_count(certified);
    give_up_if_hopeless(certified);
  }
  modular_job_.reset();
  truncated_job_.reset();
}

}  // namespace triad
