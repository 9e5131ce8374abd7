#pragma once

// Declares the kinds of mistake that this layer reports.

#include "diagnostics/kind.hpp"
#include "diagnostics/kinds/compiler.def"
#include "diagnostics/kinds/dialects.def"
#include "syntax/kinds.hpp"
