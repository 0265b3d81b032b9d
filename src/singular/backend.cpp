#include "singular/backend.hpp"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <limits>

#include "algebra/modular.hpp"
#include "algebra/polynomial_tools.hpp"
#include "support/descriptor.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

/// The kernel has the true path. The loader's may be a link, or relative to a folder that the host has left.
std::filesystem::path file_mapped_at(std::uintptr_t address) {
  for (const std::string& line :
       split(read_file("/proc/self/maps", std::numeric_limits<std::size_t>::max()), '\n')) {
    const std::size_t path = line.find('/');
    if (path == std::string::npos) continue;
    std::uintptr_t start = 0;
    std::uintptr_t end = 0;
    const char* dash = std::from_chars(line.data(), &line[path], start, 16).ptr;
    std::from_chars(dash + 1, &line[path], end, 16);
    if (start <= address && address < end) return line.substr(path);
  }
  throw BackendError("the library cannot find its own file, beside which its worker program is");
}

/// In a build tree as in an installation, the worker program is in a folder beside this library.
std::string worker_path() {
  static const std::string path =
      file_mapped_at(reinterpret_cast<std::uintptr_t>(&file_mapped_at)).parent_path() / TRIAD_WORKER;
  return path;
}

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

/// Takes polynomials of the kernel back to the variables of the generators.
std::vector<Polynomial> from_kernel(std::vector<Polynomial> polynomials, const kernel::Ideal& ideal) {
  if (!ideal.imaginary_unit) return polynomials;
  std::vector<Polynomial> images = identity_images(ideal.variables - 1 + ideal.parameters);
  images.insert(images.begin() + static_cast<std::ptrdiff_t>(ideal.variables - 1), Gaussian::i());
  return substitute_all(polynomials, images);
}

ChildProcess start_worker(const kernel::Task& task, const Budget& budget) {
  const char* engine = task.request.algorithm == Algorithm::f4 ? "mathicgb"
                       : task.request.f4_if_slow               ? "libsingular or mathicgb"
                                                               : "libsingular";
  return {{worker_path()}, Archive::pack(task), budget, engine};
}

std::vector<Polynomial> worker_polynomials(kernel::Operation operation, const Generators& generators,
                                           const Budget& budget) {
  const kernel::Task task{operation, ideal_of(generators), {}, budget.memory_bytes()};
  return from_kernel(Archive::unpacked<kernel::Basis>(start_worker(task, budget).result(budget)).members,
                     task.ideal);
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
  return {kernel::Operation::basis, ideal_of(generators), request, budget.memory_bytes()};
}

kernel::Task dimensions_task(std::span<const Generators> ideals, const Budget& budget) {
  // A batch would outlast the moment that slimgb gets.
  const auto algorithm = ideals.size() > 1 ? std::optional(Algorithm::f4) : std::nullopt;
  kernel::Task task = basis_task(ideals[0], modular_request(algorithm, false, 1), budget);
  task.operation = kernel::Operation::dimensions;
  for (const Generators& other : ideals.subspan(1))
    task.further.push_back(basis_task(other, task.request, budget).ideal);
  return task;
}

}  // namespace

kernel::Request modular_request(std::optional<Algorithm> algorithm, bool wants_members, unsigned threads) {
  return {algorithm.value_or(Algorithm::slimgb), MonomialOrder::grevlex(), wants_members, threads,
          !algorithm};
}

BasisJob::BasisJob(const Generators& generators, const kernel::Request& request, const Budget& budget)
    : task_(basis_task(generators, request, budget)), process_(start_worker(task_, budget)) {
  task_.ideal.generators.clear();  // The worker has them now.
}

Basis BasisJob::result(const Budget& budget) {
  auto basis = Archive::unpacked<kernel::Basis>(process_.result(budget));
  basis.members = from_kernel(std::move(basis.members), task_.ideal);
  std::erase_if(basis.members, [](const Polynomial& member) { return member.is_zero(); });
  return basis;
}

DimensionsJob::DimensionsJob(std::span<const Generators> ideals, const Budget& budget)
    : process_(start_worker(dimensions_task(ideals, budget), budget)) {}

std::vector<int> DimensionsJob::result(const Budget& budget) {
  const auto answer = Archive::unpacked<kernel::Basis>(process_.result(budget));
  std::vector<int> dimensions;
  dimensions.reserve(answer.members.size());
  for (const Polynomial& constant : answer.members)
    dimensions.push_back(static_cast<int>(constant.coefficient(Monomial()).re().get_num().get_si()));
  return dimensions;
}

Basis singular_basis(const Generators& generators, const kernel::Request& request, const Budget& budget) {
  return BasisJob(generators, request, budget).result(budget);
}

std::vector<Polynomial> singular_lift_one(const Generators& generators, const Budget& budget) {
  std::vector<Polynomial> multipliers = worker_polynomials(kernel::Operation::lift_one, generators, budget);
  multipliers.resize(generators.polynomials.size());  // Drops the one of i^2 + 1.
  return multipliers;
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
