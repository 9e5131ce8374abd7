# expect: bare-except-not-last 4:1
try:
    work()
except:
    pass
except ValueError:
    retry()
