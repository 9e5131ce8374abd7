class Pause:
    def __await__(self):
        return (yield "paused")

class Manager:
    async def __aenter__(self):
        return await Pause()
    async def __aexit__(self, kind, error, traceback):
        print("exit", kind)
        return await Pause()

async def count(limit):
    for n in range(limit):
        yield n + await Pause()

async def main():
    async for n in count(2):
        print(n)
    else:
        print("done")
    print([n async for n in count(3) if n != 11], {await Pause() for _ in "a"})
    print([n async for n in (m * 2 async for m in count(2))])
    async with Manager():
        raise KeyError
    async with Manager() as value:
        return value

coroutine, pauses = main(), 0
try:
    coroutine.send(None)
    while True:
        pauses += 1
        coroutine.send(10)
except StopIteration as stop:
    print(stop.value, pauses)
