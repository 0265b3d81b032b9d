// The JSON of exact objects. Numbers and polynomials are strings, so that no digit is lost.

#include "io/json/json.hpp"
#include "io/text/words.hpp"
#include "triad/output.hpp"

namespace triad {
namespace {

Json polynomials_json(const std::vector<Polynomial>& polynomials, const std::vector<std::string>& names) {
  return array_of(polynomials, [&](const Polynomial& polynomial) { return polynomial.to_string(names); });
}

Json numbers_json(const std::vector<Gaussian>& numbers, long factor = 1) {
  return array_of(numbers, [&](const Gaussian& number) { return (number * factor).to_string(); });
}

}  // namespace

Json system_json(const PolynomialSystem& system) {
  return versioned({{"names", system.unknowns},
                    {"parameters", system.parameters},
                    {"polynomials", polynomials_json(system.polynomials, system.names())}});
}

std::string to_json(const Elimination& elimination) {
  Json json = system_json(elimination.ideal);
  for (const auto& [factor, multiplicity] : elimination.factorisation.value_or(Factorisation()).factors) {
    json["factors"].push_back(
        {{"polynomial", factor.to_string(elimination.ideal.names())}, {"multiplicity", multiplicity}});
  }
  return write_json(json);
}

std::string to_json(const PlaneSection& section) {
  Json json = versioned(
      {{"plane", section.unknowns},
       {"solution", {value_json(section.solution[0], false), value_json(section.solution[1], false)}},
       {"conics", Json::array()}});
  constexpr std::array monomials{"xx", "xy", "yy", "x", "y", "constant"};
  for (const Conic& conic : section.conics) {
    Json& record = json["conics"].emplace_back(Json{{"type", conic.type}});
    for (std::size_t j = 0; j < monomials.size(); ++j)
      record[monomials.at(j)] = value_json(conic.coefficients.at(j), false);
  }
  return write_json(json);
}

std::string to_json(const PolynomialSystem& system, const Solvability& solvability) {
  Json json = versioned({{"names", system.unknowns},
                         {"solvable", solvability.solvable},
                         {"completeness", word(grade_words, solvability.completeness)},
                         {"dimension", solvability.dimension}});
  if (solvability.solvable) {
    json["degree"] = solvability.degree.fits_slong_p() ? Json(solvability.degree.get_si())
                                                       : Json(solvability.degree.get_str());
  } else {
    json["polynomials"] = polynomials_json(system.polynomials, system.unknowns);
    json["certificate"] = polynomials_json(solvability.certificate, system.unknowns);
  }
  json["pairwise_test_passes"] = !solvability.contradictory_pair;
  if (solvability.contradictory_pair) json["contradictory_pair"] = *solvability.contradictory_pair;
  return write_json(json);
}

std::string to_json(const PolynomialSystem& system, const Operators& operators) {
  const auto linear = [](const auto& entry) { return Json{entry.m, entry.i, entry.value.to_string()}; };
  const auto quadratic = [](const auto& entry) {
    return Json{entry.m, entry.i, entry.j, entry.value.to_string()};
  };
  return write_json(versioned({{"names", system.unknowns},
                               {"force", numbers_json(operators.force)},
                               {"linear", array_of(operators.linear, linear)},
                               {"nonlinear", array_of(operators.nonlinear, quadratic)},
                               {"symmetric", array_of(operators.symmetric(), quadratic)}}));
}

std::string to_json(const PolynomialSystem& system, const std::vector<Quadric>& quadrics) {
  const auto record_of = [](const Quadric& quadric) {
    const auto entry_of = [](const auto& entry) { return Json{entry.i, entry.j, entry.value.to_string()}; };
    Json record{{"type", quadric.type},
                {"rank", quadric.rank},
                {"matrix", array_of(quadric.matrix, entry_of)},
                {"linear", numbers_json(quadric.linear)},
                {"constant", quadric.constant.to_string()}};
    if (quadric.signature)
      record["signature"] = {{"positive", quadric.signature->positive},
                             {"negative", quadric.signature->negative},
                             {"zero", quadric.linear.size() - quadric.rank}};
    if (quadric.centred) {
      record.update({{"zeta", numbers_json(quadric.centred->zeta)},
                     {"centre", numbers_json(quadric.centred->zeta, -1)},
                     {"radius", quadric.centred->radius.to_string()}});
    }
    return record;
  };
  return write_json(versioned({{"names", system.unknowns}, {"quadrics", array_of(quadrics, record_of)}}));
}

}  // namespace triad
