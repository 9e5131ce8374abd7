#pragma once

// The lines of source under a traceback's `File` line, with their carets.

#include <optional>
#include <string>

#include "base/source.hpp"
#include "diagnostics/render.hpp"

namespace offside {

// The part of an expression that gets `^` while the rest gets `~`: a binary operator, or the
// brackets of a call or a subscript. Nullopt for any other text.
std::optional<Span> find_anchor(std::string_view expression);

std::string render_excerpt(const Source& source, Span span, const RenderOptions& options);

}  // namespace offside
