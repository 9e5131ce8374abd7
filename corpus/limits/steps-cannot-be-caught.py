# flags: --errors=python --max-steps 5000
# exit: 3
def spin():
    while True:
        pass


try:
    spin()
except BaseException:
    print("caught")
finally:
    print("cleared up")
