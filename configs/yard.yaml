# A made-up container yard: cameras, cranes and sensors share one radio mesh.
# PTSS plans it too, which it does not with the tighter deadlines of site.yaml.
name: Container yard
interference: primary
slot: 1 ms              # with these two, values can carry real units
packet: 1500 B
capacity: 120 Mbit/s    # for links that give none
max_frame: 64           # the longest schedule that the radios hold

nodes:                  # optional: positions for the map
  office: {x: 0, y: 0}
  gate: {x: -90, y: -70}
  mast-n: {x: 110, y: 70}
  mast-s: {x: 120, y: -60}
  quay: {x: 240, y: 10}
  crane-1: {x: 330, y: 80}
  crane-2: {x: 340, y: -50}
  reefers: {x: 170, y: 150}
  fuel: {x: 190, y: -140}

links:
  - {from: office, to: mast-n, capacity: 240 Mbit/s}
  - {from: office, to: mast-s, capacity: 240 Mbit/s}
  - [office, gate]
  - [mast-n, quay]
  - [mast-s, quay]
  - [quay, crane-1]
  - [quay, crane-2]
  - {from: mast-n, to: reefers, capacity: 24 Mbit/s}
  - {from: mast-s, to: fuel, capacity: 24 Mbit/s}
  - {from: crane-1, to: crane-2, enabled: false}    # planned, not built yet

flows:
  # A flow with `from` and `to` takes a shortest path. The lowest `priority` is offered for dropping first.
  # A `period` brings one packet each time, or else `packets`. A `burst` may come on top, all at once.
  - {name: crane-1-control, from: office, to: crane-1, period: 5 ms, deadline: 18 ms, priority: 3}
  - {name: crane-2-control, route: [office, mast-s, quay, crane-2], period: 5 ms, deadline: 18 ms, priority: 3}
  - {name: crane-1-video, from: crane-1, to: office, period: 20 ms, packets: 15 kB, deadline: 50 ms, priority: 2}
  - {name: crane-2-video, route: [crane-2, quay, mast-s, office], period: 20 ms, packets: 15 kB, deadline: 50 ms, priority: 2}
  - {name: gate-camera, from: gate, to: office, rate: 8 Mbit/s, burst: 60 kB, deadline: 100 ms, priority: 1}
  - {name: fuel-meter, from: fuel, to: office, period: 10 ms, deadline: 40 ms, priority: 3}
  - {name: reefer-logs, from: reefers, to: office, rate: 500 kbit/s, burst: 30 kB, deadline: 1 s}
