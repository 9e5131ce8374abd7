import base64
import queue
import timeit
import uuid

jobs = queue.PriorityQueue()
for job in (2, "wash"), (1, "cook"), (3, "sleep"):
    jobs.put(job)
print([jobs.get() for _ in range(jobs.qsize())], jobs.empty())
for encode in base64.b64encode, base64.b32encode, base64.b16encode, base64.b85encode:
    print(encode(b"offside"))
print(uuid.uuid5(uuid.NAMESPACE_DNS, "example.org"), uuid.uuid4().version)
runs = []
timeit.timeit("runs.append(step)", "step = 1", number=5, globals=globals())
print(runs)
