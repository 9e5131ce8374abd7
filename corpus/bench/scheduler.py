# Method calls over a class hierarchy: tasks that pass packets to one another.
class Packet:
    def __init__(self, value):
        self.value = value
        self.hops = 0
        self.next = None


class Task:
    def __init__(self, priority):
        self.priority = priority
        self.first = None
        self.last = None
        self.successor = None
        self.handled = 0

    def is_ready(self):
        return self.first is not None

    def receive(self, packet):
        packet.next = None
        if self.first is None:
            self.first = packet
        else:
            self.last.next = packet
        self.last = packet

    def run(self):
        packet = self.first
        self.first = packet.next
        self.handled += 1
        self.process(packet)
        self.successor.receive(packet)

    def process(self, packet):
        packet.hops += 1


class Doubler(Task):
    def process(self, packet):
        super().process(packet)
        packet.value = packet.value * 2 % 1009


class Adder(Task):
    def __init__(self, priority, amount):
        super().__init__(priority)
        self.amount = amount

    def process(self, packet):
        packet.value += self.amount


class Mixer(Task):
    def process(self, packet):
        packet.value ^= self.handled & 255


class Auditor(Adder):
    def process(self, packet):
        if isinstance(self.successor, Doubler):
            self.amount = (self.amount + packet.value) % 13
        Adder.process(self, packet)


def schedule(rounds):
    tasks = [Doubler(1), Adder(2, 7), Mixer(3), Task(4), Auditor(5, 1)]
    for task, successor in zip(tasks, tasks[1:] + tasks[:1]):
        task.successor = successor
    packets = [Packet(value) for value in range(3)]
    for packet in packets:
        tasks[0].receive(packet)
    for _ in range(rounds):
        for task in tasks:
            if task.is_ready():
                task.run()
    return [(packet.value, packet.hops) for packet in packets]


assert schedule(600_000) == [(725, 400000), (758, 400000), (1009, 400000)]
