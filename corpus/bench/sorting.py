# Sorting with keys, and a merge sort written out.
import random


def merge_sort(items):
    if len(items) < 2:
        return items
    left, right = merge_sort(items[:len(items) // 2]), merge_sort(items[len(items) // 2:])
    merged, i, j = [], 0, 0
    while i < len(left) and j < len(right):
        if left[i] <= right[j]:
            merged.append(left[i])
            i += 1
        else:
            merged.append(right[j])
            j += 1
    return merged + left[i:] + right[j:]


random.seed(3)
people = [(f"name{random.randrange(5000)}", random.randint(18, 90), random.random())
          for _ in range(100_000)]
by_name = sorted(people)
by_age = sorted(people, key=lambda person: (-person[1], person[0]))
by_score = sorted(people, key=lambda person: person[2], reverse=True)
assert by_name[0] == min(people) and by_age[0][1] == 90
scores = merge_sort([person[2] for person in people])
assert scores[::-1] == [person[2] for person in by_score]
