"""The model of share/models/queue.lua in SimPy. Prints its seconds, and its mean response time."""
import random
import sys
import time

import simpy

MEAN_GAP, MEAN_SERVICE = 1.25, 1.0


def simulate(customers):
    env = simpy.Environment()
    server = simpy.Resource(env)
    finished = env.event()
    served = waits = responses = 0

    def customer():
        nonlocal served, waits, responses
        arrived = env.now
        with server.request() as turn:
            yield turn
            waits += env.now - arrived
            yield env.timeout(random.expovariate(1 / MEAN_SERVICE))
        responses += env.now - arrived
        served += 1
        if served == customers:
            finished.succeed()

    def source():
        while True:
            yield env.timeout(random.expovariate(1 / MEAN_GAP))
            env.process(customer())

    env.process(source())
    env.run(until=finished)
    return responses / served


random.seed(1)
start = time.perf_counter()
response = simulate(int(sys.argv[1]))
print(time.perf_counter() - start, response)
