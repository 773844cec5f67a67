# A network for ptss. Keep `ptss network.yaml` open beside your editor: it replans each time you save.
version: 1
name: My sensors

service: cells          # a link in a slot carries one try of one packet, as in TSCH
routing: planned        # the planner chooses each path that has no `route`; `shortest` takes the fewest hops
slot: 10 ms
channels: 4
reserved_slots: [0]     # kept free for beacons
reliability: 99.9%      # the least share of each flow's packets that arrive, if tries fail independently
max_tries: 8            # the most that the radios try one hop

nodes:                  # an `id` is the node's number on the radios, for the exports
  gateway: {id: 1}
  relay: {id: 2}
  tank: {id: 3}
  valve: {id: 4}

links:                  # `pdr` is the chance that one try arrives. Real losses come in runs: give less than you measure.
  - {from: gateway, to: relay, pdr: 0.95}
  - {from: relay, to: tank, pdr: 0.8}
  - {from: relay, to: valve, pdr: 0.9}
  - {from: gateway, to: tank, pdr: 0.3}

flows:
  # These packets may come at any moment, at most one a period.
  - {name: level, from: tank, to: gateway, period: 1 s, deadline: 1 s}
  - {name: alarm, from: valve, to: gateway, period: 10 s, deadline: 600 ms, reliability: 99.99%, priority: 1}
  # These come in step with the frame, so they need not wait. With `auto`, the planner chooses when.
  - {name: command, from: gateway, to: valve, period: 1 s, deadline: 150 ms, offset: auto}
