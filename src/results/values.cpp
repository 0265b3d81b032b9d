#include "results/values.hpp"
#include "flows/field_values.hpp"

#include <cmath>
#include <limits>

namespace triad {
namespace {

constexpr int digits_of_a_double = 15;

/// Turns a bound on a number into one on a unit in its last digit, which rounding up can make a little
/// larger.
void scale_to_last_place(flint::Mag& size, int digits) {
  flint::Mag factor;
  mag_set_ui_lower(factor, 10);
  mag_pow_ui_lower(factor, factor, static_cast<mp_limb_t>(digits) + 1);
  mag_div(size, size, factor);
  mag_mul_ui(size, size, 101);
}

/// Returns, in powers of y, the walls' motion plus the U that is zero on them and has
/// viscosity * U'' = -(the mean force).
std::vector<double> laminar_profile(const FlowSpec& spec, std::size_t component) {
  if (component >= spec.force.size()) return {};
  std::vector<Rational> powers{
      0, component == 0 && spec.lift.is_wall_motion ? spec.lift.amplitude.constant_term().re() : 0};
  const auto mean = spec.force[component].find({});
  for (std::size_t n = 0;
       mean != spec.force[component].end() && n < mean->second.size() && !spec.viscosity.is_zero(); ++n) {
    const Rational part =
        mean->second[n].constant_term().re() / spec.viscosity.constant_term().re() / ((n + 1) * (n + 2));
    powers[n % 2] += part;
    powers.emplace_back(-part);
  }
  if (component == 0 && spec.flow_rate) {
    Rational missing = spec.flow_rate->constant_term().re();
    for (std::size_t n = 0; n < powers.size(); n += 2) missing -= 2 * powers[n] / (n + 1);
    powers.resize(std::max<std::size_t>(powers.size(), 3));
    powers[0] += missing * fraction(3, 4);
    powers[2] -= missing * fraction(3, 4);
  }
  std::vector<double> rounded;
  std::ranges::transform(powers, std::back_inserter(rounded), to_double);
  return rounded;
}

}  // namespace

Value floating_value(std::complex<double> number) {
  return {number, std::numeric_limits<double>::infinity(), {}, "", ""};
}

bool has_pressure(const Domain& domain, const Solution& solution) {
  // Earlier releases gave a floating-point state neither a residual nor a pressure, and did not say so.
  return kind_of(domain.flow).is_fluid && !solution.lacks_pressure &&
         (std::isfinite(solution.error_bound) || solution.residual);
}

Value ValueWriter::value(const Enclosure& number) {
  const Ball ball = number.ball(bits() + 64);

  Value result;
  std::array<double, 2> parts{};
  flint::Mag decimal_error;  // Doubles would underflow.
  for (const bool imaginary : {false, true}) {
    const Ball part = imaginary ? ball.imaginary_part() : ball.real_part();
    const bool vanishes = part.contains_zero();
    accurate_ = accurate_ && (vanishes || part.is_accurate(bits()));
    parts.at(imaginary ? 1 : 0) = vanishes ? 0 : part.approximation().real();
    (imaginary ? result.im_digits : result.re_digits) = vanishes ? "0" : part.real_digits(digits_);
    flint::Mag size;
    acb_get_mag(size, part.get());
    if (mag_is_zero(size) != 0) continue;
    std::optional<double>& record = vanishes ? widest_zero_ : largest_;
    record = std::max(record, std::optional(mag_get_d_log2_approx(size)));
    if (!vanishes) scale_to_last_place(size, digits_);
    mag_add(decimal_error, decimal_error, size);
  }
  result.number = {parts[0], parts[1]};
  result.error = (ball - Ball(result.number, bits())).magnitude();
  if (number.exact() != nullptr) result.exact = *number.exact();
  error_bound_ =
      std::max(error_bound_, digits_ > digits_of_a_double ? mag_get_d(decimal_error) : result.error);
  return result;
}

bool ValueWriter::accurate() const {
  const double scale = std::min(largest_.value_or(0), 0.0);
  return accurate_ && (!widest_zero_ || *widest_zero_ < scale - static_cast<double>(bits()));
}

void ValueWriter::describe_pressure(const Pressure& pressure, Solution& solution) {
  const auto listed = [&](const ScalarSpectrum& spectrum) {
    std::vector<Coefficient> coefficients;
    for (const auto& [wave, column] : spectrum) append(wave, 0, column, coefficients);
    std::ranges::sort(coefficients, {}, &Coefficient::k);
    return coefficients;
  };
  solution.pressure = listed(pressure.total);
  solution.resting_pressure = listed(pressure.resting);
  error_bound_ = std::max(error_bound_, pressure.omitted);
}

void ValueWriter::append(const Mode& wave, int component, const Column& column,
                         std::vector<Coefficient>& coefficients) {
  for (std::size_t n = 0; n < column.size(); ++n) {
    if (column[n].is_exactly_zero()) continue;
    Value entry = value(column[n]);
    if (entry.re_digits == "0" && entry.im_digits == "0") continue;
    Mode k = wave;
    k[y_axis] += static_cast<int>(n);  // A column has one entry unless y is polynomial.
    coefficients.push_back({k, component, std::move(entry)});
  }
}

void ValueWriter::describe_flow(const Discretisation& flow, const Decoder& decoder,
                                const VectorSpectrum& velocity, Solution& solution) {
  // Multipliers take products of every two coefficients.
  constexpr std::ptrdiff_t most_enclosed_waves = 500;
  const auto occupied = std::ranges::count_if(velocity, [](const auto& wave) {
    return !std::ranges::all_of(wave.second, [](const Column& column) {
      return std::ranges::all_of(column, &Enclosure::is_exactly_zero);
    });
  });
  FieldValues typed(flow.spec, velocity, {});
  for (const FlowQuantity& quantity : flow.spec.quantities) {
    if (solution.real) solution.quantities.emplace(quantity.name, value(typed.mean(quantity)));
  }
  if (occupied * static_cast<std::ptrdiff_t>(1 + 2 * flow.spec.highest_degree()) <= most_enclosed_waves)
    typed.recover_multipliers();
  solution.lacks_pressure = typed.lacks_multipliers();
  for (const auto& [wave, columns] : typed.fields()) {
    for (std::size_t c = 0; c < columns.size(); ++c)
      append(wave, static_cast<int>(c) + 1, columns[c], solution.coefficients);
  }
  for (const auto& [wave, columns] : typed.forced()) {
    bool drifts = false;
    for (std::size_t c = 0; c < 3 && solution.speed; ++c)
      drifts = drifts || (wave.at(c + 1) != 0 && solution.speed->at(c).number != 0.0);
    for (std::size_t c = 0; c < columns.size() && drifts; ++c)
      append(wave, static_cast<int>(c) + 1, columns[c], solution.resting_pressure);
  }
  std::ranges::stable_sort(solution.coefficients, {}, &Coefficient::k);
  solution.energy = value(decoder.energy(velocity));
  if (flow.spec.kind().is_fluid) solution.dissipation = value(decoder.dissipation(velocity));
  const FlowKind& kind = flow.spec.kind();
  if (kind.quantity("wall_shear") == nullptr || !solution.real) return;
  const auto measured = [&](std::string_view name) { return value(kind.quantity(name)->of(velocity)); };
  solution.walls = {measured("wall_shear"), measured("lower_wall_shear"), measured("upper_wall_shear"),
                    measured("flow_rate")};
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
  const int digits = written_digits(value);
  if (digits > digits_of_a_double + 2 || (digits > 0 && !std::isnormal(std::abs(value.number)))) {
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
  Domain domain{spec.flow, spec.dimensions, {}};
  std::ranges::transform(spec.wavenumbers, domain.wavenumbers.begin(), to_double);
  if (spec.has_typed_walls()) domain.walls = {to_double(spec.walls[0]), to_double(spec.walls[1])};
  if (spec.kind().exports_to_channelflow) {
    domain.laminar_flow = {laminar_profile(spec, 0), laminar_profile(spec, 2)};
    if (spec.flow_rate) domain.held_flow_rate = to_double(spec.flow_rate->constant_term().re());
    domain.viscosity = to_double(spec.viscosity.constant_term().re());
    domain.has_uniform_force =
        spec.force_length() == 1 && std::ranges::all_of(spec.force, [](const ForceComponent& force) {
          return force.size() == force.count({});
        });
  }
  for (const FlowField& field : spec.fields) {
    if (spec.kind().takes("fields")) domain.fields.push_back(field.name);
    if (field.role == FlowField::Role::multiplier) domain.multipliers.push_back(field.name);
  }
  return domain;
}

}  // namespace triad
