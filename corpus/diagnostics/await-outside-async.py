# expect: await-outside-async 5:5
# expect: await-outside-async 6:5
# expect: await-outside-async 7:16
def main():
    await fetch()
    async with lock:
        return [line async for line in stream]
