#include "singular/task.hpp"

#include "support/bytes.hpp"

namespace triad::kernel {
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

}  // namespace

std::string write_task(const Task& task) {
  ByteWriter writer;
  writer.put(task.operation);
  put_polynomials(writer, task.ideal.generators);
  writer.put(task.ideal.variables);
  writer.put(task.ideal.parameters);
  writer.put(task.ideal.characteristic);
  writer.put(task.ideal.imaginary_unit);
  writer.put(task.request);
  writer.put(task.memory_bytes);
  return writer.take();
}

Task read_task(std::string_view bytes) {
  ByteReader reader(bytes);
  return {reader.get<Operation>(),
          {get_polynomials(reader), reader.get<std::size_t>(), reader.get<std::size_t>(),
           reader.get<std::uint32_t>(), reader.get<bool>()},
          reader.get<Request>(),
          reader.get<std::optional<std::size_t>>()};
}

std::string write_answer(const Basis& answer) {
  ByteWriter writer;
  writer.put(answer.extent.dimension);
  put_integer(writer, answer.extent.degree);
  put_polynomials(writer, answer.members);
  writer.put(answer.shape);
  return writer.take();
}

Basis read_answer(std::string_view bytes) {
  ByteReader reader(bytes);
  Basis answer;
  answer.extent.dimension = reader.get<int>();
  get_integer(reader, answer.extent.degree);
  answer.members = get_polynomials(reader);
  answer.shape = reader.get<Shape>();
  return answer;
}

}  // namespace triad::kernel
