def numbers():
    try:
        yield 1
        yield 2
    finally:
        print("closed")


for number in numbers():
    print(number)
    break
print("after the loop")
