// The scanner, the parser and the repairs, on any bytes.

#include <cstdio>
#include <cstdlib>

#include "compiler/compile.hpp"
#include "syntax/completeness.hpp"
#include "syntax/invariants.hpp"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace offside;
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  const std::string broken(testing::find_broken_invariant(bytes));
  if (!broken.empty()) {
    std::fprintf(stderr, "broken: %s\n", broken.c_str());
    std::abort();
  }
  const DecodedSource file = decode_source("<input>", std::string(bytes));
  if (file.error) return 0;
  is_incomplete(file.source.text());
  // The compiler is handed recovered trees too.
  static_cast<void>(compile(file.source));
  parse(file.source, size % 2 == 0 ? InputMode::Expression : InputMode::Interactive);
  return 0;
}
