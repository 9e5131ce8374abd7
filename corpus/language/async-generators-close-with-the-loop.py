import asyncio


async def numbers():
    try:
        yield 1
    finally:
        await asyncio.sleep(0)
        print("closed")


async def main(stream):
    print(await anext(stream))


stream = numbers()
asyncio.run(main(stream))
print("after the loop")
