#pragma once

// How a report names the text that it is about.

#include "diagnostics/paint.hpp"

namespace offside {

// The path that a notebook gives to the source of a cell.
inline std::string path_of_cell(size_t number) {
  return "<cell " + std::to_string(number) + '>';
}

// `File "cart.py"`, or `Cell In[3]`.
inline std::string name_source(std::string_view path, bool color) {
  constexpr std::string_view opening = "<cell ";
  if (!path.starts_with(opening) || !path.ends_with('>'))
    return "File " + paint('"' + std::string(path) + '"', Ink::Place, color);
  const std::string number(path.substr(opening.size(), path.size() - opening.size() - 1));
  return "Cell " + paint("In[" + number + ']', Ink::Place, color);
}

}  // namespace offside
