// One function per parser, for libFuzzer and for the seeded mutations of the unit tests. Each takes any
// bytes, and throws std::logic_error if what was accepted breaks a promise.
#pragma once

#include <string_view>

namespace proj_ign::fuzz {

void gr3d(std::string_view bytes);
/// The .tac and its three-line ancestor, then after a zero byte the .xml.
void tac(std::string_view bytes);
void ntv2(std::string_view bytes);
void ntv2_ascii(std::string_view bytes);
void gtx(std::string_view bytes);
/// The checksum is set right first, or nothing would get past it.
void native(std::string_view bytes);

}  // namespace proj_ign::fuzz
