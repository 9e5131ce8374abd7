def outcome(source):
    try:
        compile(source, "<deep>", "exec")
    except (SyntaxError, RecursionError, MemoryError):
        return "refused"
    return "compiled"


def blocks(levels):
    return "".join(" " * level + "if x:\n" for level in range(levels)) + " " * levels + "pass"


print(outcome("(" * 20 + ")" * 20), outcome("(" * 100_000 + ")" * 100_000))
print(outcome(blocks(20)), outcome(blocks(1000)))
print(outcome("if x: pass\n" + "elif x: pass\n" * 100_000))
print(outcome("x" + " and x" * 100_000))
# Whether these fit depends on the size of the native stack.
for link in (" + x", ".x", "()", " ** x", " if x else x"):
    outcome("x" + link * 100_000)
outcome("-" * 100_000 + "x")
print("survived")
