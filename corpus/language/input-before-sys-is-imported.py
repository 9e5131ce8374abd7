first = input("? ")
import sys

print(first, sys.stdin.readline().strip(), input())
try:
    input()
except EOFError as error:
    print(error)
