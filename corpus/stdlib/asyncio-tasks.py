import asyncio


async def produce(line):
    for item in "abc":
        await line.put(item)
        print("made", item)


async def consume(line):
    while True:
        print("used", await line.get())
        line.task_done()


async def fail():
    raise ValueError("broken")


async def main():
    line = asyncio.Queue(1)
    consumer = asyncio.create_task(consume(line))
    await produce(line)
    await line.join()
    consumer.cancel()
    print(await asyncio.gather(asyncio.sleep(0.002, "slow"), fail(), return_exceptions=True))
    try:
        await asyncio.wait_for(asyncio.sleep(60), 0.001)
    except TimeoutError:
        print("too slow", consumer.cancelled())
    try:
        async with asyncio.TaskGroup() as group:
            sleeper = group.create_task(asyncio.sleep(60))
            group.create_task(fail())
    except* ValueError as errors:
        print(errors.exceptions, sleeper.cancelled())


asyncio.run(main())
