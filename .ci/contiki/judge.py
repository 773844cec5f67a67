"""Compares the lines of air.py, on standard input, with the plan. Usage: judge.py PLAN.json."""

import json
import math
import sys

flows = json.load(open(sys.argv[1], encoding="utf-8"))["flows"]
arrivals = [{} for _ in flows]
delays = [{} for _ in flows]
stalls = 0
for line in sys.stdin:
    word, *numbers = line.split()
    assert word in ("slot", "joined", "stalled", "sent", "got"), line
    numbers = [int(number) for number in numbers]
    if word == "slot":
        slot = numbers[0]
    elif word == "stalled":
        stalls += 1
    elif word == "sent":
        flow, packet = numbers
        arrivals[flow][packet] = slot + 1
    elif word == "got":
        flow, packet, by_the_mote = numbers
        assert packet not in delays[flow], f"a duplicate: {line}"
        delays[flow][packet] = slot - arrivals[flow][packet] + 1
        assert delays[flow][packet] == by_the_mote, line

assert stalls > 0
for flow, arrived, delay in zip(flows, arrivals, delays):
    due = [packet for packet, arrival in arrived.items() if arrival + flow["worst_delay"] <= slot]
    lost = sum(packet not in delay for packet in due)
    reliability = flow["reliability"]["value"]
    expected = len(due) * (1 - reliability)
    worst = max(delay.values())
    print(f"{flow['name']!r}: lost {lost} of {len(due)}, planned {expected:.1f}; "
          f"worst delay {worst}, planned {flow['worst_delay']}")
    assert len(due) >= 100
    assert worst <= flow["worst_delay"]
    # A stall may cost the packet that it held up, and no other.
    chance = 4 * math.sqrt(expected * reliability) + (2 if expected > 0 else 0)
    assert expected - chance <= lost <= expected + chance + stalls
