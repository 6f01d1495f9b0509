// Polynomials that stand in for smooth functions in the kernels, fitted from the functions themselves.
#pragma once

#include <array>
#include <cstddef>
#include <numbers>

namespace proj_ign::vector {

/// Coefficients, from the constant up.
template <std::size_t Terms>
using Polynomial = std::array<double, Terms>;

/// Σ x^k / divisor(k), for the constants that are computed while compiling.
template <class Divisor>
constexpr long double power_series(long double x, Divisor divisor) {
  constexpr int terms = 28;
  long double sum = 0;
  for (int k = terms; k-- > 0;) sum = sum * x + 1 / divisor(k);
  return sum;
}

constexpr long double factorial(int n) { return n < 2 ? 1 : n * factorial(n - 1); }

/// The zeros of Chebyshev's polynomial of this degree.
template <std::size_t Terms>
inline constexpr auto chebyshev_nodes = [] {
  std::array<long double, Terms> nodes{};
  for (std::size_t i = 0; i < Terms; ++i) {
    const long double angle = std::numbers::pi_v<long double> * (static_cast<long double>(i) + 0.5L) / Terms;
    nodes[i] = power_series(-angle * angle, [](int k) { return factorial(2 * k); });
  }
  return nodes;
}();

/// The polynomial in (x - origin) that meets `function` at Chebyshev's nodes of [low, high], which is nearly
/// the best of its degree there.
template <std::size_t Terms, class Function>
constexpr Polynomial<Terms> fit(Function function, double low, double high, double origin = 0) {
  std::array<long double, Terms> nodes{};
  std::array<long double, Terms> differences{};
  for (std::size_t i = 0; i < Terms; ++i) {
    const auto x = static_cast<double>((low + high + (high - low) * chebyshev_nodes<Terms>[i]) / 2);
    nodes[i] = static_cast<long double>(x) - origin;
    differences[i] = function(x);
  }
  // Newton's divided differences, then his nested form multiplied out.
  for (std::size_t order = 1; order < Terms; ++order) {
    for (std::size_t i = Terms - 1; i >= order; --i) {
      differences[i] = (differences[i] - differences[i - 1]) / (nodes[i] - nodes[i - order]);
    }
  }
  for (std::size_t i = Terms - 1; i-- > 0;) {
    for (std::size_t j = i; j + 1 < Terms; ++j) differences[j] -= nodes[i] * differences[j + 1];
  }
  Polynomial<Terms> result{};
  for (std::size_t i = 0; i < Terms; ++i) result[i] = static_cast<double>(differences[i]);
  return result;
}

template <std::size_t Terms>
constexpr double value_of(const Polynomial<Terms>& polynomial, double x) {
  double sum = 0;
  for (std::size_t i = Terms; i-- > 0;) sum = sum * x + polynomial[i];
  return sum;
}

}  // namespace proj_ign::vector
