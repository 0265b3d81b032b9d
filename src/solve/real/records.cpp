#include "solve/real/records.hpp"

#include <nlohmann/json.hpp>

#include "support/text.hpp"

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
    stored = {{"columns", matrix.columns()}, {"rows", json::array()}};
    for (std::size_t i = 0; i < matrix.rows(); ++i) {
      const std::span<const double> row = triad::lapack::row(matrix, i);
      stored["rows"].push_back(std::vector(row.begin(), row.end()));
    }
  }
  static void from_json(const json& stored, triad::Matrix<double>& matrix) {
    const auto rows = stored.at("rows").get<std::vector<std::vector<double>>>();
    const auto columns = stored.at("columns").get<std::size_t>();
    if (std::ranges::any_of(rows, [&](const std::vector<double>& row) { return row.size() != columns; }))
      throw triad::InputError("a row has the wrong length");
    matrix = triad::lapack::from_rows(rows, columns);
  }
};

/// A linear polynomial, as pairs of an entry of z and its coefficient.
template <>
struct adl_serializer<triad::Polynomial> {
  static void to_json(json& stored, const triad::Polynomial& polynomial) {
    stored = json::array();
    for (const auto& [monomial, coefficient] : polynomial.terms())
      stored.push_back({monomial.degree() == 0 ? 0 : monomial.powers()[0].variable + 1, coefficient.re()});
  }
  static void from_json(const json& stored, triad::Polynomial& polynomial) {
    std::vector<triad::Term> terms;
    for (const auto& [entry, coefficient] :
         stored.get<std::vector<std::pair<std::uint16_t, triad::Rational>>>())
      terms.push_back({entry == 0 ? triad::Monomial() : triad::Monomial::of(entry - 1), coefficient});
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
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Proof, consequences, pieces, outer)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(CertificateFile, problem, measure, complete_to, everywhere, roots, proof)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Setting, classes, equations, consequences, constraints, roots, seed)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Iterate, scalings, spectra, multipliers, moments, shift, steps)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Outcome, identity, new_roots, mean, widest)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Assignment, setting, iterate, outcome)

namespace {

constexpr int certificate_format = 1;
constexpr std::string_view certificate_kind = "triad certificate";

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

}  // namespace

std::string write_certificate(const CertificateFile& file) {
  nlohmann::json stored = file;
  stored.update({{"kind", certificate_kind}, {"format", certificate_format}});
  stored["checksum"] = fingerprint(stored.dump());
  return stored.dump() + '\n';
}

CertificateFile read_certificate(std::string_view text) {
  return read_record(text, [](nlohmann::json stored) {
    if (!stored.is_object() || stored.value("kind", "") != certificate_kind)
      throw InputError("it is not a certificate");
    if (stored.at("format") != certificate_format) throw InputError("it needs a newer release of triad");
    const auto checksum = stored.at("checksum").get<std::string>();
    stored.erase("checksum");
    if (checksum != fingerprint(stored.dump())) throw InputError("it was altered after it was written");
    return stored.get<CertificateFile>();
  });
}

std::string write_assignment(const Assignment& assignment) {
  return nlohmann::json(assignment).dump();
}

Assignment read_assignment(std::string_view text) {
  return read_record(text, [](const nlohmann::json& stored) { return stored.get<Assignment>(); });
}

std::string write_outcome(const Outcome& outcome) {
  return nlohmann::json(outcome).dump();
}

Outcome read_outcome(std::string_view text) {
  return read_record(text, [](const nlohmann::json& stored) { return stored.get<Outcome>(); });
}

}  // namespace triad::sos
