#pragma once

// RAII for FLINT and Arb. Their headers define macros such as `ulong`, so include this one last.

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "triad/number.hpp"

// clang-format off
#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>
#include <flint/ulong_extras.h>
#if __FLINT_VERSION >= 3
#include <flint/acb.h>
#include <flint/acb_mat.h>
#include <flint/acb_poly.h>
#include <flint/arb_fmpz_poly.h>
#include <flint/arb_hypgeom.h>
#include <flint/fmpz_vec.h>
#include <flint/nmod.h>
#include <flint/nmod_vec.h>
#else
#include <acb.h>
#include <acb_mat.h>
#include <acb_poly.h>
#include <arb_fmpz_poly.h>
#include <arb_hypgeom.h>
#endif
// clang-format on

namespace triad::flint {

/// FLINT keeps caches for each thread. This frees them when the calling thread ends, be it ours or the
/// host's.
inline void enlist_thread() {
  struct Caches {
    ~Caches() { flint_cleanup(); }
  };
  static thread_local const Caches caches;
}

inline bool is_prime(mp_limb_t number) {
  enlist_thread();
  return n_is_prime(number) != 0;
}

/// Owns one FLINT object, made by `init(object, arguments...)` and released by `clear`.
template <class Struct>
class Owned {
 public:
  template <class Init, class... Arguments>
  Owned(Init init, void (*clear)(Struct*), Arguments... arguments) : clear_(clear) {
    enlist_thread();
    init(&object_, arguments...);
  }
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;
  Owned(Owned&& other) noexcept : object_(other.object_), clear_(std::exchange(other.clear_, nullptr)) {}
  Owned& operator=(Owned&& other) noexcept {
    std::swap(object_, other.object_);
    std::swap(clear_, other.clear_);
    return *this;
  }
  ~Owned() {
    if (clear_ != nullptr) clear_(&object_);
  }

  operator Struct*() { return &object_; }
  operator const Struct*() const { return &object_; }
  Struct* operator->() { return &object_; }
  const Struct* operator->() const { return &object_; }

 private:
  Struct object_{};
  void (*clear_)(Struct*);
};

struct Fmpz : Owned<fmpz> {
  Fmpz() : Owned(fmpz_init, fmpz_clear) {}
  explicit Fmpz(const Integer& value) : Fmpz() { fmpz_set_mpz(*this, value.get_mpz_t()); }
};

struct Fmpq : Owned<fmpq> {
  Fmpq() : Owned(fmpq_init, fmpq_clear) {}
  explicit Fmpq(const Rational& value) : Fmpq() { fmpq_set_mpq(*this, value.get_mpq_t()); }
};

inline Rational to_rational(const fmpq* value) {
  Rational result;
  fmpq_get_mpq(result.get_mpq_t(), value);
  return result;
}

struct FmpzMatrix : Owned<fmpz_mat_struct> {
  FmpzMatrix(std::size_t rows, std::size_t columns)
      : Owned(fmpz_mat_init, fmpz_mat_clear, static_cast<slong>(rows), static_cast<slong>(columns)) {}
  [[nodiscard]] fmpz* at(std::size_t row, std::size_t column) const {
    return fmpz_mat_entry(*this, static_cast<slong>(row), static_cast<slong>(column));
  }
};

struct FmpzPoly : Owned<fmpz_poly_struct> {
  FmpzPoly() : Owned(fmpz_poly_init, fmpz_poly_clear) {}
};

struct FmpzPolyFactors : Owned<fmpz_poly_factor_struct> {
  FmpzPolyFactors() : Owned(fmpz_poly_factor_init, fmpz_poly_factor_clear) {}
};

struct FmpqPoly : Owned<fmpq_poly_struct> {
  FmpqPoly() : Owned(fmpq_poly_init, fmpq_poly_clear) {}
};

inline Rational coefficient_of(const fmpq_poly_struct* polynomial, std::size_t degree) {
  Fmpq value;
  fmpq_poly_get_coeff_fmpq(value, polynomial, static_cast<slong>(degree));
  return to_rational(value);
}

struct FmpqMatrix : Owned<fmpq_mat_struct> {
  FmpqMatrix(std::size_t rows, std::size_t columns) : Owned(fmpq_mat_init, fmpq_mat_clear, rows, columns) {}
  fmpq* at(std::size_t row, std::size_t column) { return fmpq_mat_entry(*this, row, column); }
};

struct NmodPoly : Owned<nmod_poly_struct> {
  explicit NmodPoly(mp_limb_t prime) : Owned(nmod_poly_init, nmod_poly_clear, prime) {}
};

struct NmodPolyFactors : Owned<nmod_poly_factor_struct> {
  NmodPolyFactors() : Owned(nmod_poly_factor_init, nmod_poly_factor_clear) {}
};

struct NmodMatrix : Owned<nmod_mat_struct> {
  NmodMatrix(std::size_t rows, std::size_t columns, mp_limb_t prime)
      : Owned(nmod_mat_init, nmod_mat_clear, rows, columns, prime) {}
  mp_limb_t& at(std::size_t row, std::size_t column) { return nmod_mat_entry((*this), row, column); }
};

struct Mag : Owned<mag_struct> {
  Mag() : Owned(mag_init, mag_clear) {}
};

struct Arf : Owned<arf_struct> {
  Arf() : Owned(arf_init, arf_clear) {}
};

struct AcbPoly : Owned<acb_poly_struct> {
  AcbPoly() : Owned(acb_poly_init, acb_poly_clear) {}
};

struct AcbMatrix : Owned<acb_mat_struct> {
  AcbMatrix(std::size_t rows, std::size_t columns) : Owned(acb_mat_init, acb_mat_clear, rows, columns) {}
  acb_struct* at(std::size_t row, std::size_t column) { return acb_mat_entry((*this), row, column); }
  [[nodiscard]] const acb_struct* at(std::size_t row, std::size_t column) const {
    return acb_mat_entry((*this), row, column);
  }
};

}  // namespace triad::flint
