#pragma once

#include <span>

#include "singular/child_process.hpp"
#include "singular/task.hpp"

// libsingular and mathicgb for the rest of the library: each call runs in a worker process, over Q, Q(i) or a
// prime field.
namespace triad {

using kernel::Basis;
using kernel::Extent;

/// Polynomials in `unknowns` variables, followed by `parameters` that belong to the coefficient field.
struct Generators {
  std::span<const Polynomial> polynomials;
  std::size_t unknowns = 0;
  std::size_t parameters = 0;
  std::uint32_t characteristic = 0;
};

/// Asks for a grevlex basis modulo a prime. The default is slimgb if that answers at once, and otherwise F4.
[[nodiscard]] kernel::Request modular_request(std::optional<Algorithm> algorithm, bool wants_members,
                                              unsigned threads);

/// A Groebner basis that is being computed while the caller does other work.
class BasisJob {
 public:
  BasisJob(const Generators& generators, const kernel::Request& request, const Budget& budget);

  [[nodiscard]] bool finished(Seconds patience = Seconds(0)) { return process_.finished(patience); }
  [[nodiscard]] Seconds processor_time() const { return process_.processor_time(); }
  [[nodiscard]] Basis result(const Budget& budget);

 private:
  kernel::Task task_;
  ChildProcess process_;
};

/// The dimensions of some ideals modulo primes. They share a process, whose start costs as much as a small
/// basis.
class DimensionsJob {
 public:
  DimensionsJob(std::span<const Generators> ideals, const Budget& budget);

  [[nodiscard]] Seconds processor_time() const { return process_.processor_time(); }
  [[nodiscard]] std::vector<int> result(const Budget& budget);

 private:
  ChildProcess process_;
};

[[nodiscard]] Basis singular_basis(const Generators& generators, const kernel::Request& request,
                                   const Budget& budget);
[[nodiscard]] std::vector<Polynomial> singular_lift_one(const Generators& generators, const Budget& budget);
/// Factors over Q or a prime field.
[[nodiscard]] Factorisation singular_factors(const Generators& single, const Budget& budget);

}  // namespace triad
