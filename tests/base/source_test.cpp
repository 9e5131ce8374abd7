#include "base/source.hpp"

#include <catch2/catch.hpp>

using namespace offside;

TEST_CASE("rows end at LF, CRLF and CR alike") {
  const Source source("a.py", "a\nb\r\nc\rd");
  CHECK(source.row_count() == 4);
  CHECK(source.text(source.row_span(2)) == "b");
  CHECK(source.text(source.row_span(4)) == "d");
}

TEST_CASE("columns count code points") {
  const Source source("a.py", "x\n'é☕' + y");
  CHECK(source.position_of(source.text().find('+')) == Position{2, 6});
}
