#include "dialects/dialect.hpp"

#include <catch2/catch.hpp>
#include <filesystem>
#include <random>

#include "base/files.hpp"
#include "compiler/compile.hpp"
#include "compiler/verifier.hpp"
#include "syntax/outline.hpp"

using namespace offside;

namespace {

std::string outline(Dialect dialect, const std::string& text) {
  const Source source("a", text);
  const ParsedModule parsed = parse_as_written(source, dialect);
  REQUIRE_FALSE(parsed.has_errors());
  return to_prefix_form(*outline_of(parsed.body, NativeStack::of_this_thread()));
}

// Whatever the text, its tokens join into it, and it gives either sound code or a report.
void check_survives(Dialect dialect, const std::string& text) {
  const Source source("a", text);
  std::string joined;
  for (const DialectToken& token : tokenize(source, dialect, true)) {
    joined += source.text(token.span);
  }
  const auto module = compile(source, parse(source, dialect), {});
  const bool is_sound =
      module ? verify(module->body(), text.size()).empty() : !module.error().empty();
  if (joined != text || !is_sound) FAIL(text.substr(0, 2000));
}

}  // namespace

TEST_CASE("a dialect is chosen by name or by ending") {
  CHECK(dialect_named("basic") == Dialect::Basic);
  CHECK(dialect_for_path("games/GUESS.BAS") == Dialect::Basic);
  CHECK_FALSE(dialect_named("cobol"));
  CHECK_FALSE(dialect_for_path("notes.txt"));
}

TEST_CASE("each dialect climbs its own operator table") {
  CHECK(outline(Dialect::Tiny, "1 + 2 / 3") == "(+ 1 (// 2 3))\n");
  CHECK(outline(Dialect::Braces, "!a || b && c == d < e - f % g;") ==
        "(or (not a) (and b (== c (< d (- e (% f g))))))\n");
  CHECK(outline(Dialect::Basic, "10 print a = b < not c ^ -d! ^ e") ==
        "(10 (PRINT (= A (< B (^ (^ (NOT C) (negate (! D))) E)))))\n");
  CHECK(outline(Dialect::Pascal, "begin writeln(a - - B div 2) end.") ==
        "(writeln (- a (div (- b) 2)))\n");
}

TEST_CASE("damaged programs in the dialects end in a report") {
  std::mt19937 random(9);
  size_t count = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(OFFSIDE_CORPUS)) {
    const std::optional<Dialect> dialect = dialect_for_path(entry.path().native());
    if (!dialect || has_python_syntax(*dialect)) continue;
    const std::string original = read_file(entry.path()).value();
    check_survives(*dialect, original);
    for (int attempt = 0; attempt < 100; ++attempt, ++count) {
      std::string text = original;
      for (int edit = attempt % 3; edit >= 0; --edit) {
        const size_t place = random() % (text.size() + 1);
        const size_t size = random() % 6;
        const size_t from = random() % original.size();
        text.replace(place, size, original.substr(from, random() % 8));
      }
      check_survives(*dialect, text);
    }
  }
  CHECK(count > 0);
}

TEST_CASE("endless nesting in a dialect is one clear error") {
  const std::string opened(1'000'000, '(');
  const std::pair<Dialect, std::string> programs[] = {
      {Dialect::Braces, std::string(1'000'000, '{')},
      {Dialect::Braces, "function f() { x = " + opened},
      {Dialect::Basic, "10 WHILE 1\n20 PRINT " + opened},
      {Dialect::Basic, "10 PRINT 1" + std::string(1'000'000, '!')},
      {Dialect::Pascal, "BEGIN x := " + std::string(1'000'000, '-') + "1 END."},
  };
  for (const auto& [dialect, text] : programs) {
    const Source source("a", text);
    const auto module = compile(source, parse(source, dialect), {});
    REQUIRE_FALSE(module);
    CHECK(module.error().size() == 1);
  }
}
