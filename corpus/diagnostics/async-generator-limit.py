# expect: async-generator-limit 4:5
# expect: async-generator-limit 6:5
async def numbers():
    yield from range(3)
    yield 3
    return 4
