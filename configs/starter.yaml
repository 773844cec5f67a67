# A network for ptss. Keep `ptss network.yaml` open beside your editor: it replans each time you save.
version: 1
name: My network

routing: planned        # the planner chooses each path that has no `route`; `shortest` takes the fewest hops
interference: primary   # none | primary (links that share a node take turns) | total | a number of hops
slot: 2 ms              # leave out `slot` and `packet` to count in slots and packets
packet: 1500 B
capacity: 54 Mbit/s     # of each link, while it is active
# max_frame: 64         # the longest schedule that the radios hold

links:                  # each entry serves both directions, and declares its nodes
  - [gateway, relay]
  - [relay, camera]
  - {from: relay, to: sensor, capacity: 12 Mbit/s}

flows:                  # give `from` and `to`, or the whole `route`
  # Packets that come every so often have a `period`, and `packets` if several come together.
  - {name: alarm, route: [sensor, relay, gateway], period: 100 ms, deadline: 20 ms, priority: 1}
  # A stream has a `rate`, and a `burst` for what may come at once on top of it.
  - {name: video, from: camera, to: gateway, rate: 8 Mbit/s, burst: 30 kB, deadline: 40 ms}
  - {name: update, from: gateway, to: camera, period: 1 s, packets: 250 kB, deadline: 1 s, enabled: false}
