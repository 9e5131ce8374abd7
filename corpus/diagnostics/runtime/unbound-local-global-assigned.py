# expect: unbound-local 4:5
laps = 0
def add_lap():
    laps += 1
add_lap()
