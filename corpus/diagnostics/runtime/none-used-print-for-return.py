# expect: none-used 6:12
def double(number):
    print(number * 2)
def main():
    result = double(4)
    return result + 1
main()
