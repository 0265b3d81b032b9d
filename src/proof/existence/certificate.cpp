#include "proof/existence/certificate.hpp"

namespace triad::existence {
namespace {

template <class Tensors, class Visit>
void for_each_coefficient(const WeakForm& weak, Tensors& function, const Visit& visit) {
  for (std::size_t p = 0; p < function.size(); ++p) {
    const Sizes sizes = function[p].sizes;
    for (std::size_t x = 0; x < sizes[0]; ++x) {
      for (std::size_t z = 0; z < sizes[1]; ++z) {
        for (std::size_t y = 0; y < sizes[2]; ++y) {
          if (is_in_space(weak, weak.potentials[p], {x, z, y})) visit(function[p].line(x, z)[y]);
        }
      }
    }
  }
}

}  // namespace

std::vector<double> flattened(const WeakForm& weak, const Coefficients<double>& function, const Mode& reach) {
  Coefficients<double> whole;
  for (const Tensor<double>& tensor : function)
    whole.push_back(tensor.resized(sizes_of(reach, weak.geometry())));
  std::vector<double> row;
  for_each_coefficient(weak, whole, [&](double entry) { row.push_back(entry); });
  return row;
}

Coefficients<double> function_in(const WeakForm& weak, const Functions& functions, std::size_t row,
                                 std::size_t more) {
  const char* misfit = "its functions are not of this problem's space";
  require(row < functions.rows.rows() && std::ranges::min(functions.reach) >= 0, misfit);
  Coefficients<double> function = zero_function(weak, functions.reach);
  std::size_t next = 0;
  for_each_coefficient(weak, function, [&](double& entry) {
    if (next < functions.rows.columns()) entry = functions.rows(row, next);
    ++next;
  });
  require(next + more == functions.rows.columns(), misfit);
  return function;
}

}  // namespace triad::existence
