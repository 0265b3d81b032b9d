#pragma once

#include <nlohmann/json.hpp>

#include "proof/packing.hpp"
#include "proof/squares/proof.hpp"
#include "triad/error.hpp"

// The parts of a proof as JSON (docs/formats.md).
namespace nlohmann {

template <class Value>
struct adl_serializer<std::optional<Value>> {
  static void to_json(json& stored, const std::optional<Value>& value) {
    stored = value ? json(*value) : json();
  }
  static void from_json(const json& stored, std::optional<Value>& value) {
    value = stored.is_null() ? std::nullopt : std::optional(stored.get<Value>());
  }
};

template <>
struct adl_serializer<triad::Rational> {
  static void to_json(json& stored, const triad::Rational& value) { stored = value.get_str(); }
  static void from_json(const json& stored, triad::Rational& value) {
    if (value.set_str(stored.get<std::string>(), 10) != 0 || value.get_den() == 0)
      throw triad::InputError("a fraction cannot be read");
    value.canonicalize();
  }
};

/// The number of columns, then the rows.
template <>
struct adl_serializer<triad::Matrix<double>> {
  static void to_json(json& stored, const triad::Matrix<double>& matrix) {
    if (std::optional<triad::sos::PackedMatrix> packed = triad::sos::packed(matrix)) {
      stored = {
          {"exponents", packed->exponents}, {"digits", packed->digits}, {"packed", std::move(packed->rows)}};
      return;
    }
    stored = {{"columns", matrix.columns()}, {"rows", json::array()}};
    for (std::size_t i = 0; i < matrix.rows(); ++i) {
      json& row = stored["rows"].emplace_back(json::array());
      for (std::size_t j = 0; j < matrix.columns(); ++j) row.push_back(matrix(i, j));
    }
  }
  static void from_json(const json& stored, triad::Matrix<double>& matrix) {
    if (stored.contains("packed")) {
      matrix = triad::sos::unpacked({stored.at("exponents").get<std::vector<int>>(),
                                     stored.at("digits").get<unsigned>(),
                                     stored.at("packed").get<std::vector<std::string>>()});
      return;
    }
    const auto columns = stored.at("columns").get<std::size_t>();
    const auto rows = stored.at("rows").get<std::vector<std::vector<double>>>();
    if (std::ranges::any_of(rows, [&](const std::vector<double>& row) { return row.size() != columns; }))
      throw triad::InputError("a row has the wrong length");
    matrix = {rows.size(), columns};
    for (std::size_t i = 0; i < rows.size() && columns > 0; ++i) std::ranges::copy(rows[i], &matrix(i, 0));
  }
};

/// Each term has an entry of z and a coefficient, and then any further entries that it is multiplied by.
template <>
struct adl_serializer<triad::Polynomial> {
  static void to_json(json& stored, const triad::Polynomial& polynomial) {
    stored = json::array();
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      json& term = stored.emplace_back(monomial.degree() == 0 ? json::array({0}) : json::array());
      for (const auto [variable, exponent] : monomial.powers())
        term.insert(term.end(), exponent, variable + 1);
      term.insert(term.begin() + 1, json(coefficient.re()));
    }
  }
  static void from_json(const json& stored, triad::Polynomial& polynomial) {
    std::vector<triad::Term> terms;
    for (const json& term : stored) {
      triad::Term& read = terms.emplace_back(triad::Term{{}, term.at(1).get<triad::Rational>()});
      for (std::size_t k = 0; k < term.size(); ++k) {
        const std::size_t entry = k == 1 ? 0 : term.at(k).get<std::uint16_t>();
        if (entry > 0) read.monomial = read.monomial * triad::Monomial::of(entry - 1);
      }
    }
    polynomial = triad::Polynomial(std::move(terms));
  }
};

}  // namespace nlohmann

namespace triad::sos {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Shell, bottom, top)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Region, shell, cuts)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Table, monomials, rows)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Squares, constraints, table)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Multiples, consequences, table)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Identity, frame, centre, mirrors, squares, multiples)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Piece, region, identity)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(OuterBound, level, weights)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Restatement, names, equations, units)

inline void to_json(nlohmann::json& stored, const Proof& proof) {
  stored["consequences"] = proof.consequences;
  stored["pieces"] = proof.pieces;
  stored["outer"] = proof.outer;
  if (proof.restatement) stored["restatement"] = *proof.restatement;
}

inline void from_json(const nlohmann::json& stored, Proof& proof) {
  stored.at("consequences").get_to(proof.consequences);
  stored.at("pieces").get_to(proof.pieces);
  stored.at("outer").get_to(proof.outer);
  if (stored.contains("restatement")) proof.restatement = stored.at("restatement").get<Restatement>();
}

/// Throws `InputError` for a text that is not such a record.
template <class Read>
auto read_record(std::string_view text, Read read) {
  // Reading is not recursive, but copying and writing are.
  const auto limit_depth = [](int depth, nlohmann::json::parse_event_t /*event*/,
                              nlohmann::json& /*parsed*/) {
    constexpr int deepest = 20;
    if (depth > deepest) throw InputError("it is nested too deeply");
    return true;
  };
  try {
    return read(nlohmann::json::parse(text, limit_depth));
  } catch (const nlohmann::json::parse_error&) {
    throw InputError("it is cut short, or is not JSON");
  } catch (const nlohmann::json::exception&) {
    throw InputError("a part of it is missing, or of the wrong type");
  }
}

}  // namespace triad::sos
