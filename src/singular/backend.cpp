#include "singular/backend.hpp"

#include <algorithm>
#include <numeric>

#include "algebra/modular.hpp"
#include "algebra/polynomial_tools.hpp"
#include "singular/worker_path.hpp"

namespace triad {
namespace {

/// The kernel's view of the generators: over Q(i), with one more variable that stands for i.
kernel::Ideal ideal_of(const Generators& source) {
  const bool complex =
      source.characteristic == 0 && !std::ranges::all_of(source.polynomials, &Polynomial::is_real);
  kernel::Ideal result{{source.polynomials.begin(), source.polynomials.end()},
                       source.unknowns,
                       source.parameters,
                       source.characteristic,
                       complex};
  if (source.characteristic > 0) result.generators = reduce_modulo(result.generators, source.characteristic);
  if (!complex) return result;
  std::vector<std::size_t> numbers(source.unknowns + source.parameters);
  for (std::size_t j = 0; j < numbers.size(); ++j) numbers[j] = j < source.unknowns ? j : j + 1;
  for (Polynomial& generator : result.generators) generator = renumber(generator, numbers);
  result.generators = adjoin_imaginary_unit(result.generators, result.variables++);
  return result;
}

/// What the ideal's variables stand for; empty if they are those of the generators.
std::vector<Polynomial> images_of(const kernel::Ideal& ideal) {
  if (!ideal.imaginary_unit) return {};
  std::vector<Polynomial> images = identity_images(ideal.variables - 1 + ideal.parameters);
  images.insert(images.begin() + static_cast<std::ptrdiff_t>(ideal.variables - 1), Gaussian::i());
  return images;
}

std::string engine_of(const kernel::Request& request) {
  if (request.algorithm == Algorithm::f4) return "mathicgb";
  return request.f4_if_slow ? "libsingular or mathicgb" : "libsingular";
}

std::vector<Polynomial> worker_polynomials(kernel::Operation operation, const Generators& generators,
                                           const Budget& budget, std::size_t variable = 0) {
  return WorkerJob({operation, ideal_of(generators), {}, variable, budget.memory_bytes()}, budget)
      .result(budget)
      .members;
}

kernel::Task basis_task(const Generators& generators, kernel::Request request, const Budget& budget) {
  const bool suits_f4 = generators.characteristic > 0 &&
                        generators.characteristic <= kernel::largest_f4_prime && generators.parameters == 0;
  if (request.algorithm == Algorithm::f4 && !suits_f4) {
    throw InputError(
        "f4 works modulo a prime below 65536, without symbolic parameters: give --characteristic 32003 or "
        "--method counted, or use std or slimgb");
  }
  request.f4_if_slow = request.f4_if_slow && suits_f4;
  // Each thread takes address space for its stack and its heap, and F4 cannot go on if one fails to start.
  constexpr std::size_t bytes_per_thread = std::size_t{512} << 20U;
  if (const std::optional<std::size_t> limit = budget.memory_bytes())
    request.threads =
        static_cast<unsigned>(std::clamp<std::size_t>(*limit / bytes_per_thread, 1, request.threads));
  return {kernel::Operation::basis, ideal_of(generators), request, 0, budget.memory_bytes()};
}

}  // namespace

kernel::Request modular_request(std::optional<Algorithm> algorithm, bool wants_members, unsigned threads) {
  return {algorithm.value_or(Algorithm::slimgb), MonomialOrder::grevlex(), wants_members, threads,
          !algorithm};
}

WorkerJob::WorkerJob(const kernel::Task& task, const Budget& budget)
    : images_(images_of(task.ideal)),
      process_({worker_path()}, kernel::write_task(task), budget, engine_of(task.request)) {}

Basis WorkerJob::result(const Budget& budget) {
  Basis answer = kernel::read_answer(process_.result(budget));
  if (!images_.empty()) answer.members = substitute_all(answer.members, images_);
  return answer;
}

BasisJob::BasisJob(const Generators& generators, const kernel::Request& request, const Budget& budget)
    : WorkerJob(basis_task(generators, request, budget), budget) {}

Basis BasisJob::result(const Budget& budget) {
  Basis basis = WorkerJob::result(budget);
  std::erase_if(basis.members, [](const Polynomial& member) { return member.is_zero(); });
  return basis;
}

Basis singular_basis(const Generators& generators, const kernel::Request& request, const Budget& budget) {
  return BasisJob(generators, request, budget).result(budget);
}

std::vector<Polynomial> singular_lift_one(const Generators& generators, const Budget& budget) {
  std::vector<Polynomial> multipliers = worker_polynomials(kernel::Operation::lift_one, generators, budget);
  multipliers.resize(generators.polynomials.size());  // Drops the one of i^2 + 1.
  return multipliers;
}

Polynomial singular_resultant(const Generators& pair, std::size_t variable, const Budget& budget) {
  return worker_polynomials(kernel::Operation::resultant, pair, budget, variable).at(0);
}

Factorisation singular_factors(const Generators& single, const Budget& budget) {
  Factorisation result;
  for (Polynomial& factor : worker_polynomials(kernel::Operation::factors, single, budget)) {
    if (!result.factors.empty() && result.factors.back().polynomial == factor) {
      ++result.factors.back().multiplicity;
    } else {
      result.factors.push_back({std::move(factor), 1});
    }
  }
  return result;
}

}  // namespace triad
