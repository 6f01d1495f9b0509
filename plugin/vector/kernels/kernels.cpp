#include "vector/kernels/kernels.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <utility>

#include "vector/kernels/constants.h"

// Highway's assertions would call into its library.
#define HWY_IS_DEBUG_BUILD 0
#ifdef __x86_64__
#include <cpuid.h>
// Each further instruction set would lengthen the build, and brings nothing for doubles.
#define HWY_DISABLED_TARGETS (~(HWY_SCALAR | HWY_EMU128 | HWY_SSE4 | HWY_AVX2 | HWY_AVX3))
#else
// NEON is part of every 64-bit Arm processor.
#define HWY_COMPILE_ONLY_STATIC
#endif

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "vector/kernels/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
#include <hwy/cache_control.h>
#include <hwy/contrib/math/math-inl.h>

#include "vector/kernels/math-inl.h"
#include "vector/kernels/projections-inl.h"
#include "vector/kernels/geocentric-inl.h"
#include "vector/kernels/grids-inl.h"
#include "vector/kernels/datum_shift-inl.h"
#include "vector/kernels/run-inl.h"
// clang-format on

#if HWY_ONCE
namespace proj_ign::vector {
namespace {

#define PROJ_IGN_KERNELS(name, choose) \
  Kernels { name, choose(run), choose(run_one), choose(count_cuts) }

#ifdef __x86_64__
constexpr std::array compiled{
    PROJ_IGN_KERNELS("AVX-512", HWY_CHOOSE_AVX3), PROJ_IGN_KERNELS("AVX2", HWY_CHOOSE_AVX2),
    PROJ_IGN_KERNELS("SSE4", HWY_CHOOSE_SSE4), PROJ_IGN_KERNELS("scalar", HWY_CHOOSE_FALLBACK)};

bool has(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

/// The first of `compiled` that this processor runs. Highway's own test is in its shared library, and the
/// compiler's runs at load: the module can have neither.
std::size_t fastest_supported() {
  unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;
  __get_cpuid(1, &eax, &ebx, &ecx, &edx);
  if (!has(ecx, bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_PCLMUL | bit_AES)) return 3;
  if (!has(ecx, bit_OSXSAVE | bit_AVX | bit_FMA | bit_F16C)) return 2;
  unsigned saved_registers = 0;  // by the operating system
  __asm__("xgetbv" : "=a"(saved_registers), "=d"(edx) : "c"(0));
  ebx = 0;
  __get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx);
  if (!has(saved_registers, 0x06) || !has(ebx, bit_AVX2 | bit_BMI | bit_BMI2)) return 2;
  return has(saved_registers, 0xE6) && has(ebx, bit_AVX512F | bit_AVX512VL | bit_AVX512DQ | bit_AVX512BW) ? 0
                                                                                                          : 1;
}
#else
constexpr std::array compiled{PROJ_IGN_KERNELS(HWY_ARCH_ARM_A64 ? "NEON" : "baseline", &HWY_STATIC_DISPATCH)};

std::size_t fastest_supported() { return 0; }
#endif

}  // namespace

std::span<const Kernels> supported_kernels() {
  static const std::size_t fastest = fastest_supported();
  return std::span{compiled}.subspan(fastest);
}

}  // namespace proj_ign::vector
#endif
