# flags: --timeout 30
import time

time.sleep(0.01)
print("awake")
