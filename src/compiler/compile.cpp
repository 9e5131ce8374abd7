#include "compiler/compile.hpp"
