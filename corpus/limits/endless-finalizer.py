# flags: --errors=python --max-steps 5000
# exit: 3
class Stubborn:
    def __del__(self):
        while True:
            pass


kept = Stubborn()
print("done")
