#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include <vector>

#include "support/bytes.hpp"
#include "triad/groebner.hpp"

// What the library asks of its worker program, and what comes back.
namespace triad::kernel {

/// mathicgb's matrices hold 16 bits.
constexpr std::uint32_t largest_f4_prime = 65521;

/// Polynomials over Q or a prime field. Variables from `variables` on are parameters of the field.
struct Ideal {
  std::vector<Polynomial> generators;
  std::size_t variables = 0;
  std::size_t parameters = 0;
  std::uint32_t characteristic = 0;
  /// The last variable stands for i, and is ordered below all others. A basis in such an order is, apart
  /// from i^2 + 1, the basis over Q(i).
  bool imaginary_unit = false;
};

/// What the leading monomials of a basis say of the solutions.
struct Extent {
  int dimension = -1;  ///< -1 if there are none.
  Integer degree;      ///< In dimension 0, it is their number with multiplicity.
};

/// The size of the grevlex basis as it was found, which is known also if its members are not wanted.
struct Shape {
  std::size_t members = 0;
  std::size_t terms = 0;
};

struct Basis {
  Extent extent;
  std::vector<Polynomial> members;
  Shape shape;
};

struct Request {
  Algorithm algorithm = Algorithm::singular_std;
  MonomialOrder order = MonomialOrder::grevlex();
  bool wants_members = true;
  /// Only F4 can use more than one.
  unsigned threads = 1;
  /// Whether F4 takes over if the algorithm does not answer at once.
  bool f4_if_slow = false;
  /// The members come even if they are not wanted, if there are roots and at most so many.
  std::size_t few_roots = 0;
};

enum class Operation : char { basis, lift_one, factors, dimensions };

struct Task {
  Operation operation = Operation::basis;
  Ideal ideal;
  Request request;
  std::optional<std::size_t> memory_bytes;
  /// Only for `dimensions`, which answers with a constant for each ideal.
  std::vector<Ideal> further{};
};

/// The last byte of the worker's output. Without one, the output is incomplete.
enum class Mark : char { answered = 'A', failed = 'F', out_of_memory = 'M' };

void pass_members(Archive& archive, Ideal& ideal);
void pass_members(Archive& archive, Task& task);
/// Every operation answers with a `Basis`; all but the first use only its members.
void pass_members(Archive& archive, Basis& answer);

}  // namespace triad::kernel
