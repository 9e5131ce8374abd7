# flags: --errors=python --max-steps 5000
# exit: 3
class Shy(Exception):
    def __str__(self):
        while True:
            pass


raise Shy
