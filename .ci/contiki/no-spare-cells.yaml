# Each cell has a packet in each frame. One that misses its cell and stays queued makes all later ones late.
service: cells
reserved_slots: [0]
frame: 7
links: [[mote, relay], [relay, gw]]
flows:
  - {name: level, from: mote, to: gw, period: 7, offset: 2, deadline: 2, trips: [[[2], [3]]]}
