n = 1
print(len(eval("[" + "n, " * 100 + "*'ab', n]")), len(eval("(" + "n, " * 100 + ")")))
print(list(eval("{" + ", ".join(f"n + {i % 30}: {i}" for i in range(60)) + "}").items())[:2])
print(eval("f'" + "{n}-" * 40 + "'"))
