#include "singular/backend.hpp"

#include <algorithm>
#include <numeric>

#include "algebra/modular.hpp"
#include "algebra/polynomial_tools.hpp"
#include "singular/f4.hpp"
#include "support/bytes.hpp"

namespace triad {
namespace {

void put_integer(ByteWriter& writer, const Integer& value) {
  writer.put(sgn(value));
  writer.put_all(std::span(mpz_limbs_read(value.get_mpz_t()), mpz_size(value.get_mpz_t())));
}

void get_integer(ByteReader& reader, Integer& value) {
  const auto sign = reader.get<int>();
  const auto limbs = reader.get_all<mp_limb_t>();
  mpz_import(value.get_mpz_t(), limbs.size(), -1, sizeof(mp_limb_t), 0, 0, limbs.data());
  if (sign < 0) value = -value;
}

void put_polynomials(ByteWriter& writer, std::span<const Polynomial> polynomials) {
  writer.put(polynomials.size());
  for (const Polynomial& polynomial : polynomials) {
    writer.put(polynomial.terms().size());
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      writer.put_all(monomial.powers());
      for (const Rational* part : {&coefficient.re(), &coefficient.im()}) {
        put_integer(writer, part->get_num());
        put_integer(writer, part->get_den());
      }
    }
  }
}

std::vector<Polynomial> get_polynomials(ByteReader& reader) {
  std::vector<Polynomial> polynomials(reader.get<std::size_t>());
  for (Polynomial& polynomial : polynomials) {
    std::vector<Term> terms(reader.get<std::size_t>());
    for (Term& term : terms) {
      term.monomial = Monomial(reader.get_all<Power>());
      Rational re;
      Rational im;
      for (Integer* part : {&re.get_num(), &re.get_den(), &im.get_num(), &im.get_den()})
        get_integer(reader, *part);
      term.coefficient = Gaussian(std::move(re), std::move(im));
    }
    polynomial = Polynomial(std::move(terms));
  }
  return polynomials;
}

/// The kernel's view of the generators: over Q(i), with one more variable that stands for i.
class Embedding {
 public:
  explicit Embedding(const Generators& source)
      : source_(source),
        complex_(source.characteristic == 0 &&
                 !std::ranges::all_of(source.polynomials, &Polynomial::is_real)) {}

  [[nodiscard]] kernel::Ideal ideal() const {
    kernel::Ideal result{{source_.polynomials.begin(), source_.polynomials.end()},
                         source_.unknowns,
                         source_.parameters,
                         source_.characteristic,
                         complex_};
    if (source_.characteristic > 0)
      result.generators = reduce_modulo(result.generators, source_.characteristic);
    if (!complex_) return result;
    std::vector<std::size_t> numbers(source_.unknowns + source_.parameters);
    for (std::size_t j = 0; j < numbers.size(); ++j) numbers[j] = j < source_.unknowns ? j : j + 1;
    for (Polynomial& generator : result.generators) generator = renumber(generator, numbers);
    result.generators = adjoin_imaginary_unit(result.generators, result.variables++);
    return result;
  }

  [[nodiscard]] std::vector<Polynomial> restore(std::vector<Polynomial> polynomials) const {
    if (!complex_) return polynomials;
    std::vector<Polynomial> images = identity_images(source_.unknowns + source_.parameters);
    images.insert(images.begin() + static_cast<std::ptrdiff_t>(source_.unknowns), Gaussian::i());
    return substitute_all(polynomials, images);
  }

 private:
  const Generators& source_;
  bool complex_;
};

template <class Work>
std::vector<Polynomial> polynomials_from_child(const Generators& generators, const Budget& budget,
                                               Work work) {
  const Embedding embedding(generators);
  const kernel::Ideal ideal = embedding.ideal();
  const auto run = [&] {
    ByteWriter writer;
    put_polynomials(writer, embedding.restore(work(ideal)));
    return writer.take();
  };
  const std::string bytes = ChildProcess(run, budget).result(budget);
  ByteReader reader(bytes);
  return get_polynomials(reader);
}

std::string written_basis(const Embedding& embedding, const kernel::Ideal& ideal,
                          const kernel::Request& request) {
  Basis basis = kernel::reduced_basis(ideal, request);
  basis.members = embedding.restore(std::move(basis.members));
  std::erase_if(basis.members, [](const Polynomial& member) { return member.is_zero(); });
  ByteWriter writer;
  writer.put(basis.extent.dimension);
  put_integer(writer, basis.extent.degree);
  put_polynomials(writer, basis.members);
  writer.put(basis.shape);
  return writer.take();
}

/// Each thread takes address space for its stack and its heap, and F4 cannot go on if one fails to start.
kernel::Request within_memory(kernel::Request request, const Budget& budget) {
  constexpr std::size_t bytes_per_thread = std::size_t{512} << 20U;
  if (const std::optional<std::size_t> limit = budget.memory_bytes())
    request.threads =
        static_cast<unsigned>(std::clamp<std::size_t>(*limit / bytes_per_thread, 1, request.threads));
  return request;
}

std::function<std::string()> basis_work(const Generators& generators, const kernel::Request& request) {
  const bool suits_f4 = generators.characteristic > 0 &&
                        generators.characteristic <= kernel::largest_f4_prime && generators.parameters == 0;
  if (request.algorithm == Algorithm::f4 && !suits_f4) {
    throw InputError(
        "f4 works modulo a prime below 65536, without symbolic parameters: give --characteristic 32003 or "
        "--method counted, or use std or slimgb");
  }
  const Embedding embedding(generators);
  return [embedding, ideal = embedding.ideal(), request = request, suits_f4]() mutable {
    if (request.f4_if_slow && suits_f4) {
      // The child makes this switch, since the caller may be busy with other work.
      constexpr Seconds at_once{0.02};
      ChildProcess first([&] { return written_basis(embedding, ideal, request); }, Budget());
      while (!first.finished(Seconds(0.001)) && first.processor_time() < at_once) continue;
      if (first.finished()) return first.result(Budget());
      request.algorithm = Algorithm::f4;
    }
    return written_basis(embedding, ideal, request);
  };
}

}  // namespace

kernel::Request modular_request(std::optional<Algorithm> algorithm, bool wants_members, unsigned threads) {
  return {algorithm.value_or(Algorithm::slimgb), MonomialOrder::grevlex(), wants_members, threads,
          !algorithm};
}

BasisJob::BasisJob(const Generators& generators, const kernel::Request& request, const Budget& budget)
    : process_(basis_work(generators, within_memory(request, budget)), budget,
               request.algorithm == Algorithm::f4 ? "mathicgb"
               : request.f4_if_slow               ? "libsingular or mathicgb"
                                                  : "libsingular") {}

Basis BasisJob::result(const Budget& budget) {
  const std::string bytes = process_.result(budget);
  ByteReader reader(bytes);
  Basis basis;
  basis.extent.dimension = reader.get<int>();
  get_integer(reader, basis.extent.degree);
  basis.members = get_polynomials(reader);
  basis.shape = reader.get<kernel::Shape>();
  return basis;
}

Basis singular_basis(const Generators& generators, const kernel::Request& request, const Budget& budget) {
  return BasisJob(generators, request, budget).result(budget);
}

std::vector<Polynomial> singular_lift_one(const Generators& generators, const Budget& budget) {
  std::vector<Polynomial> multipliers = polynomials_from_child(generators, budget, kernel::lift_one);
  multipliers.resize(generators.polynomials.size());  // Drops the one of i^2 + 1.
  return multipliers;
}

Polynomial singular_resultant(const Generators& pair, std::size_t variable, const Budget& budget) {
  const auto work = [&](const kernel::Ideal& ideal) {
    return std::vector{kernel::resultant(ideal, variable)};
  };
  return polynomials_from_child(pair, budget, work).at(0);
}

Factorisation singular_factors(const Generators& single, const Budget& budget) {
  // Each factor travels once per multiplicity.
  const auto work = [](const kernel::Ideal& ideal) {
    std::vector<Polynomial> repeated;
    for (const auto& [factor, multiplicity] : kernel::factorise(ideal).factors)
      repeated.insert(repeated.end(), multiplicity, factor);
    return repeated;
  };
  Factorisation result;
  for (Polynomial& factor : polynomials_from_child(single, budget, work)) {
    if (!result.factors.empty() && result.factors.back().polynomial == factor) {
      ++result.factors.back().multiplicity;
    } else {
      result.factors.push_back({std::move(factor), 1});
    }
  }
  return result;
}

}  // namespace triad
