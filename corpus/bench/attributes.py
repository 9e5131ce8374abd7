# Reading and writing the attributes of plain objects.
class Particle:
    def __init__(self, x, y, dx, dy):
        self.x = x
        self.y = y
        self.dx = dx
        self.dy = dy
        self.bounces = 0

    @property
    def speed(self):
        return abs(self.dx) + abs(self.dy)

    def move(self, box):
        self.x += self.dx
        self.y += self.dy
        if not 0 <= self.x < box.width:
            self.dx = -self.dx
            self.bounces += 1
        if not 0 <= self.y < box.height:
            self.dy = -self.dy
            self.bounces += 1


class Box:
    width = 640
    height = 480


def simulate(ticks):
    box = Box()
    particles = [Particle(n, 2 * n, n % 7 + 1, n % 5 + 1) for n in range(200)]
    distance = 0
    for _ in range(ticks):
        for particle in particles:
            particle.move(box)
            distance += particle.speed
    return distance, sum(particle.bounces for particle in particles)


assert simulate(15_000) == (20910000, 37017)
