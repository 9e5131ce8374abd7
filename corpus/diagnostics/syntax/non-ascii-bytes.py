# expect: non-ascii-bytes 2:8
data = b"café"
