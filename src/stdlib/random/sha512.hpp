#pragma once

#include <string>
#include <string_view>

namespace offside {

// The 64 bytes of the SHA-512 digest (FIPS 180-4), with which `random` stirs a textual seed.
std::string sha512(std::string_view message);

}  // namespace offside
