#pragma once

#include <functional>
#include <optional>

#include "algebra/modular.hpp"
#include "roots/checkpoint.hpp"
#include "roots/roots.hpp"
#include "singular/backend.hpp"

namespace triad {

/// Estimates the processor time that `std` takes over Q, from the shape of the basis modulo a prime.
[[nodiscard]] Seconds likely_rational_time(const Equations& equations, const kernel::Shape& shape);

/// Computes bases in the background while paths are tracked: a count modulo a prime and, if asked,
/// a basis over Q for as long as that promises to be cheap.
class Counter {
 public:
  Counter(const Equations& equations, const Search& search, bool try_rationals);

  /// Starts the count modulo a prime, unless it is known from a checkpoint.
  void start_modular(const std::optional<ModularCount>& known);
  /// Collects what has finished, waiting at most `patience`.
  void poll(Seconds patience = Seconds(0));
  /// Ends a count that so many roots put out of reach, unless the options name a time for it.
  void give_up_if_hopeless(std::size_t certified);
  void wait_for_count(Seconds time);
  /// Waits until the basis over Q has come, or has had this much processor time.
  void wait_for_rationals(Seconds spent);
  /// Waits for an answer or for the time allowed. `certified` roots, if any are known, let it stop sooner.
  /// `by_default` replaces the usual time if the options name none. A long wait calls `meanwhile`, once.
  void wait(std::size_t certified, std::optional<Seconds> by_default, std::function<void()> meanwhile);

  /// Starts no basis over Q from now on.
  void forgo_rationals() { owes_rationals_ = false; }

  /// Whether the count is so small that lifting is quicker than tracking. A basis over Q that has not begun
  /// then begins only with `wait`.
  [[nodiscard]] bool has_few_roots() const;
  /// The basis of `over_rationals(equations)`.
  [[nodiscard]] const std::optional<Basis>& rational() const { return rational_; }
  [[nodiscard]] const std::optional<Extent>& modular() const { return modular_; }
  /// Of the basis modulo the prime, if there are few roots.
  [[nodiscard]] const std::vector<Polynomial>& members() const { return members_; }
  [[nodiscard]] std::uint32_t prime() const { return prime_; }
  [[nodiscard]] Seconds modular_cost() const { return modular_cost_; }
  [[nodiscard]] Seconds allowed() const;

 private:
  void start_rational();
  void poll_rational(Seconds patience);
  [[nodiscard]] bool rationals_are_hopeless(Seconds spent) const;

  const Equations& equations_;
  const Search& search_;
  bool owes_rationals_;
  Clock::time_point start_ = Clock::now();
  std::uint32_t prime_ = 0;
  std::optional<BasisJob> rational_job_;
  std::optional<BasisJob> modular_job_;
  std::optional<Basis> rational_;
  std::optional<Extent> modular_;
  std::vector<Polynomial> members_;
  Seconds likely_rational_time_{0};
  Seconds modular_cost_{0};
};

}  // namespace triad
