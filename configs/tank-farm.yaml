# A tank farm on TSCH radios: slow readings, two alarms, and a control loop in step with the frame.
name: Tank farm
service: cells
routing: planned
slot: 10 ms
packet: 100 B
channels: 4
reserved_slots: [0]
reliability: 99.9%

nodes:
  gateway: {id: 1, x: 0, y: 0}
  north: {id: 2, x: 40, y: 25}
  south: {id: 3, x: 40, y: -25}
  tank-1: {id: 4, x: 75, y: 45}
  tank-2: {id: 5, x: 80, y: 10}
  tank-3: {id: 6, x: 80, y: -35}
  pump: {id: 7, x: 25, y: -55}
  flare: {id: 8, x: 120, y: 25}

links:
  - {from: gateway, to: north, pdr: 0.97}
  - {from: gateway, to: south, pdr: 0.94}
  - {from: gateway, to: pump, pdr: 0.55}
  - {from: gateway, to: tank-2, pdr: 0.25}   # the fewest hops, and not the fewest tries
  - {from: north, to: south, pdr: 0.85}
  - {from: north, to: tank-1, pdr: 0.9}
  - {from: north, to: tank-2, pdr: 0.88}
  - {from: south, to: tank-2, pdr: 0.7}
  - {from: south, to: tank-3, pdr: 0.92}
  - {from: south, to: pump, pdr: 0.96}
  - {from: tank-1, to: flare, pdr: 0.75}
  - {from: flare, to: tank-2, pdr: 0.9, directed: true}
  - {from: tank-2, to: flare, pdr: 0.6, directed: true}

flows:
  - {name: level-1, from: tank-1, to: gateway, period: 2 s, deadline: 2 s}
  - {name: level-2, from: tank-2, to: gateway, period: 2 s, deadline: 2 s}
  - {name: vibration, from: pump, to: gateway, period: 4 s, packets: 250 B, deadline: 4 s, reliability: 99%}
  - {name: flame-out, from: flare, to: gateway, period: 10 s, deadline: 1.2 s, reliability: 99.99%, priority: 2}
  - {name: overfill, from: tank-1, to: gateway, period: 10 s, deadline: 1.2 s, reliability: 99.99%, priority: 2}
  - {name: level-3, from: tank-3, to: gateway, period: 1 s, deadline: 150 ms, offset: 100 ms, priority: 1}
  - {name: pump-speed, from: gateway, to: pump, period: 1 s, deadline: 150 ms, offset: auto, priority: 1}
