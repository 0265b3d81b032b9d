#include "analysis/values.hpp"

#include <cmath>
#include <limits>

namespace triad {
namespace {

constexpr int digits_of_a_double = 15;

}  // namespace

Value floating_value(std::complex<double> number) {
  return {number, std::numeric_limits<double>::infinity(), {}, "", ""};
}

Point floating_point(std::span<const double> numbers) {
  Point point;
  for (const double number : numbers)
    point.push_back(number == 0 ? Enclosure() : Enclosure(Ball(std::complex(number), 64)));
  return point;
}

Value ValueWriter::value(const Enclosure& number) {
  const Precision bits = bits_for_digits(std::max(digits_, 20));
  const Ball ball = number.ball(bits + 64);
  if (digits_ == 0) return floating_value(ball.approximation());
  Value result;
  std::array<double, 2> parts{};
  double decimal_error = 0;
  for (const bool imaginary : {false, true}) {
    const Ball part = imaginary ? ball.imaginary_part() : ball.real_part();
    const bool vanishes = part.contains_zero();
    accurate_ = accurate_ && (vanishes || part.is_accurate(bits));
    parts.at(imaginary ? 1 : 0) = vanishes ? 0 : part.approximation().real();
    (imaginary ? result.im_digits : result.re_digits) = vanishes ? "0" : part.real_digits(digits_);
    decimal_error += part.magnitude() * (vanishes ? 1 : 1.01 * std::pow(10.0, std::max(1 - digits_, -300)));
  }
  result.number = {parts[0], parts[1]};
  result.error = (ball - Ball(result.number, bits)).magnitude();
  if (number.exact() != nullptr) result.exact = *number.exact();
  error_bound_ = std::max(error_bound_, digits_ > digits_of_a_double ? decimal_error : result.error);
  return result;
}

void ValueWriter::append(const Mode& wave, int component, const Column& column,
                         std::vector<Coefficient>& coefficients) {
  for (std::size_t n = 0; n < column.size(); ++n) {
    if (column[n].is_exactly_zero()) continue;
    Value entry = value(column[n]);
    if (digits_ == 0 ? entry.number == 0.0 : entry.re_digits == "0" && entry.im_digits == "0") continue;
    Mode k = wave;
    k[y_axis] += static_cast<int>(n);  // A column has one entry unless y is polynomial.
    coefficients.push_back({k, component, std::move(entry)});
  }
}

void ValueWriter::describe_flow(const Discretisation& flow, const Decoder& decoder,
                                const VectorSpectrum& velocity, Solution& solution) {
  for (const auto& [wave, components] : velocity) {
    for (std::size_t c = 0; c < components.size(); ++c)
      append(wave, static_cast<int>(c) + 1, components.at(c), solution.coefficients);
  }
  std::ranges::stable_sort(solution.coefficients, {}, &Coefficient::k);
  solution.energy = value(Decoder::energy(velocity));
  if (flow.spec.flow != Flow::model) solution.dissipation = value(decoder.dissipation(velocity));
  if (!flow.spec.has_walls() || !solution.real) return;
  const auto [lower, upper, flow_rate] = Decoder::wall_values(velocity);
  solution.walls = {value((lower + upper) * Gaussian(Rational(1, 2))), value(lower), value(upper),
                    value(flow_rate)};
}

int written_digits(const Value& value) {
  int most = 0;
  for (const std::string* text : {&value.re_digits, &value.im_digits}) {
    const std::string mantissa = text->substr(0, text->find('e'));
    const std::size_t first = std::min(mantissa.find_first_of("123456789"), mantissa.size());
    most = std::max(most, static_cast<int>(std::ranges::count_if(mantissa.substr(first),
                                                                 [](char c) { return c != '.'; })));
  }
  return most;
}

Enclosure to_enclosure(const Value& value) {
  if (value.exact) return *value.exact;
  if (const int digits = written_digits(value); digits > digits_of_a_double + 2) {
    const Precision precision = bits_for_digits(digits) + 64;
    const Ball centre(Gaussian(parse_number(value.re_digits).re(), parse_number(value.im_digits).re()),
                      precision);
    Ball ball = centre;
    flint::Mag error;
    acb_get_mag(error, (centre * Ball(parse_number("2e" + std::to_string(1 - digits)), precision)).get());
    acb_add_error_mag(ball.get(), error);
    return ball;
  }
  Ball ball(value.number, 128);
  flint::Mag error;
  mag_set_d(error, value.error);
  acb_add_error_mag(ball.get(), error);
  return ball;
}

Domain domain_of(const FlowSpec& spec) {
  Domain domain{spec.flow, spec.components, {}};
  std::ranges::transform(spec.wavenumbers, domain.wavenumbers.begin(), to_double);
  return domain;
}

}  // namespace triad
