// Polynomials in x² for the elementary functions, each on the range that the kernels need.
#pragma once

#include <numbers>

#include "vector/polynomial.h"

namespace proj_ign::vector {

inline constexpr double quarter_turn = std::numbers::pi / 2;
inline constexpr double max_tangent = std::numbers::sqrt2 - 1;  // tan 22.5°
inline constexpr double max_hyperbolic = 0.36;                  // 20° from a central meridian

template <std::size_t Terms, class Divisor>
constexpr Polynomial<Terms> fit_in_square(double sign, double limit, Divisor divisor) {
  return fit<Terms>([=](double square) { return power_series(sign * square, divisor); }, 0, limit * limit);
}

constexpr long double even_factorial(int k) { return factorial(2 * k); }
constexpr long double odd_factorial(int k) { return factorial(2 * k + 1); }
constexpr long double odd_number(int k) { return 2 * k + 1; }

// The odd functions are divided by x.
inline constexpr auto sine_terms = fit_in_square<8>(-1, quarter_turn, odd_factorial);
inline constexpr auto cosine_terms = fit_in_square<9>(-1, quarter_turn, even_factorial);
// Within 1e-10, for angles that only turn a short displacement.
inline constexpr auto short_sine_terms = fit_in_square<6>(-1, quarter_turn, odd_factorial);
inline constexpr auto short_cosine_terms = fit_in_square<7>(-1, quarter_turn, even_factorial);
inline constexpr auto arctangent_terms = fit_in_square<11>(-1, max_tangent, odd_number);
inline constexpr auto sinh_terms = fit_in_square<6>(1, max_hyperbolic, odd_factorial);
inline constexpr auto cosh_terms = fit_in_square<6>(1, max_hyperbolic, even_factorial);
inline constexpr auto atanh_terms = fit_in_square<11>(1, max_hyperbolic, odd_number);

}  // namespace proj_ign::vector
