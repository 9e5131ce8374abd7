#pragma once

// Warnings about a value whose type is plain from how it is written, and wrong for its place.

#include "compiler/reporter.hpp"
#include "syntax/tree.hpp"

namespace offside::compiler {

// `x is 1`
void warn_of_literal_identity(const tree::Compare& compare, Reporter& reporter);
// `[(1, 2) (3, 4)]`
void warn_of_called_literal(const tree::Call& call, Reporter& reporter);
// `[[1, 2] [3, 4]]`
void warn_of_indexed_literal(const tree::Subscript& subscript, Reporter& reporter);
// `assert (test, "message")`
void warn_of_asserted_tuple(const tree::Assert& statement, Reporter& reporter);

}  // namespace offside::compiler
