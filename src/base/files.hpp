#pragma once

// Whole files. A failure is an `errno` value.

#include <string>
#include <string_view>
#include <tl/expected.hpp>

namespace offside {

tl::expected<std::string, int> read_file(const std::string& path);

// Reads an open file, such as standard input, to its end.
tl::expected<std::string, int> read_to_end(int descriptor);

// Writes the file all at once or not at all, creating it if need be. It keeps its permissions, and
// a symbolic link to it stays a link.
tl::expected<void, int> replace_file(const std::string& path, std::string_view bytes);

// Makes the folders that a file with this path would need.
tl::expected<void, int> make_folders_for(const std::string& path);

}  // namespace offside
