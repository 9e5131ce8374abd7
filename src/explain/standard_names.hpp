#pragma once

// What CPython's standard library has, whether or not offside does.

#include <string_view>
#include <vector>

namespace offside {

std::vector<std::string_view> standard_module_names();
bool is_standard_module(std::string_view name);

}  // namespace offside
