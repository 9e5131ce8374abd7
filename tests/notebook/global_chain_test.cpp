#include "notebook/global_chain.hpp"

#include <catch2/catch.hpp>
#include <random>

#include "notebook/script_results.hpp"
#include "support/test_interpreter.hpp"

using namespace offside;

TEST_CASE("sealing a new environment leaves every earlier one unchanged") {
  TestInterpreter python;
  const GlobalChain* chain = GlobalChain::start(python.vm, python.globals);
  Vector<const Environment*> links;
  std::vector<std::string> contents;
  std::mt19937 random(GENERATE(1, 2, 3));
  for (int cell = 0; cell < 200; ++cell) {
    std::string text;
    for (int statement = 0, count = 1 + random() % 4; statement < count; ++statement) {
      const std::string name = "v" + std::to_string(random() % 40);
      text += random() % 3 == 0 ? "globals().pop('" + name + "', 0)\n"
                                : name + " = " + std::to_string(random() % 5) + "\n";
    }
    REQUIRE(python.run(text).empty());
    links.push_back(python.vm.heap, chain->seal(python.vm));
    const Dict* sealed = flatten(python.vm, links.back());
    REQUIRE(equal(python.vm, sealed, python.globals).value());
    contents.push_back(python.show(sealed));
  }
  for (size_t index = 0; index < links.size(); ++index) {
    REQUIRE(python.show(flatten(python.vm, links[index])) == contents[index]);
  }
}

TEST_CASE("a link holds only what its statement bound or deleted") {
  TestInterpreter python;
  std::vector<std::string> results;
  const ScriptResults listener(python.vm, python.globals, [&](Value value) -> Result<void> {
    results.push_back(python.show(value));
    return {};
  });
  python.run("a = 1\nb = 2\na + b\nNone\na = 5\ndel b\n",
             {.shown_results = ShownResults::TopLevel});
  CHECK(results == std::vector<std::string>{"3"});

  const Environment* last = listener.environment();
  REQUIRE(bindings_of(last).size() == 1);
  CHECK(!look_up(last, python.vm.intern("b")));
  CHECK(look_up(last->parent, python.vm.intern("b")) == Value::small_int(2));
  CHECK(look_up(last->parent->parent, python.vm.intern("a")) == Value::small_int(1));
}
