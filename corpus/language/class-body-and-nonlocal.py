def counter():
    count = 0
    class Bump:
        nonlocal count
        count += 1
        locals()["other"] = "from the namespace"
        found = other
    other = "from the function"
    return count, hasattr(Bump, "count"), Bump.found

print(counter())
