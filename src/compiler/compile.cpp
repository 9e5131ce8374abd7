#include "compiler/compile.hpp"

#include <algorithm>
#include <tuple>

#include "compiler/binder.hpp"
#include "compiler/emitter.hpp"

namespace offside {

tl::expected<CompiledModule, Diagnostics> compile(const Source& source, const ParsedModule& parsed,
                                                  const CompileOptions& options) {
  // A mended tree is a guess, and the mistakes found in it would be the guess's.
  if (parsed.has_errors()) return tl::make_unexpected(parsed.diagnostics);

  compiler::Compilation compilation{source, options};
  if (options.mode == InputMode::Interactive) compilation.options.shown_results = ShownResults::All;
  compiler::Reporter& reporter = compilation.reporter;
  compiler::Binder(compilation).bind_module(parsed.body);
  if (!reporter.has_given_up()) compilation.scopes.resolve(reporter);

  CompiledModule module;
  if (!reporter.has_errors()) {
    constexpr size_t usual_bytes_per_source_byte = 6;
    compilation.image.expect_size(source.text().size() * usual_bytes_per_source_byte);
    module.image =
        compilation.image.finish(compiler::Emitter::emit_module(compilation, parsed.body));
  }

  Diagnostics diagnostics = reporter.take();
  diagnostics.insert(diagnostics.begin(), parsed.diagnostics.begin(), parsed.diagnostics.end());
  std::sort(diagnostics.begin(), diagnostics.end(), [](const auto& left, const auto& right) {
    return std::tie(left.span.begin, left.message) < std::tie(right.span.begin, right.message);
  });
  if (reporter.has_errors()) return tl::make_unexpected(std::move(diagnostics));
  module.warnings = std::move(diagnostics);
  return module;
}

tl::expected<CompiledModule, Diagnostics> compile(const Source& source,
                                                  const CompileOptions& options) {
  return compile(source, parse(source, options.mode), options);
}

}  // namespace offside
