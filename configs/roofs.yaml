# A made-up village mesh. The church tower has three radios, each a node, and a switch joins them.
# With one radio, the tower would need more slots than there are.
name: Village roofs
slot: 1 ms
packet: 1500 B
capacity: 120 Mbit/s
reserved_slots: [0]     # for beacons. The cables go on in it.
max_frame: 32

nodes:
  tower: {x: 0, y: 0}   # the switch
  tower-west: {x: -30, y: 0}
  tower-east: {x: 30, y: 0}
  tower-north: {x: 0, y: 30}
  school: {x: -150, y: -20}
  farm: {x: 160, y: -30}
  mill: {x: 240, y: 40}
  uplink: {x: 10, y: 140}

links:
  - {from: tower, to: tower-west, wired: true, capacity: 1200 Mbit/s}
  - {from: tower, to: tower-east, wired: true, capacity: 1200 Mbit/s}
  - {from: tower, to: tower-north, wired: true, capacity: 1200 Mbit/s}
  - {from: tower-north, to: uplink, capacity: 240 Mbit/s}
  - [tower-west, school]
  - [tower-east, farm]
  - [farm, mill]

flows:
  - {name: lessons, from: uplink, to: school, period: 10 ms, packets: 75 kB, deadline: 40 ms}
  - {name: barn-camera, from: farm, to: uplink, period: 20 ms, packets: 90 kB, deadline: 60 ms}
  - {name: sluice, from: mill, to: school, period: 50 ms, deadline: 20 ms, priority: 1}
