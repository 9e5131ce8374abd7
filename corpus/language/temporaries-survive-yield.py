def run():
    total = max((yield 1), [(yield 2), 5][0], key=lambda n: -n) + (yield 3)
    yield f"{total} and {(yield 4)}"

generator = run()
print(next(generator), [generator.send(n) for n in (10, 20, 30, 40)])
