// Lets a user's script price an order, within limits, and takes back what a bad script did.

#include <cstdio>
#include <offside/offside.hpp>

int main() {
  offside::api::Engine engine({.timeout_seconds = 1, .max_memory_bytes = 64 << 20});
  engine.expose("tax_on", [](double amount) { return amount / 4; });
  engine.set("prices", std::map<std::string, double>{{"tea", 4}, {"jam", 6}});

  const auto loaded = engine.run(R"(
def total(order):
    net = sum(prices[name] for name in order)
    return net + tax_on(net)
print("sells", sorted(prices))
)");
  std::fputs((loaded ? engine.take_output() : loaded.error().text).c_str(), stdout);

  const auto saved = engine.checkpoint();
  if (const auto outcome = engine.run("prices['tea'] = 0\nprices['jams']"); !outcome) {
    const auto& mistake = outcome.error().diagnostics.front();
    std::printf("line %u: %s\n", mistake.place.row, mistake.notes.front().c_str());
    engine.restore(*saved);
  }

  const auto total = engine.call<double>("total", std::vector<std::string>{"tea", "jam"});
  std::printf("total %g\n", total.value_or(-1));
  return total ? 0 : 1;
}
