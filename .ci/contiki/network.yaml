# Poor links, so that losses show, and a flow of each kind. The trips follow each other with no
# slot between, and one runs past the frame's end.
service: cells
reserved_slots: [0]
reliability: 0.5
frame: 16
nodes: {gw: {id: 300}}
links:
  - {from: mote, to: relay, pdr: 0.6}
  - {from: relay, to: gw, pdr: 0.7}
  - {from: "*/ \"far\" ??/", to: gw, pdr: 0.8, directed: true}
  - {from: gw, to: "*/ \"far\" ??/", pdr: 0.2, directed: true}
flows:
  - {name: level, from: mote, to: gw, period: 20, deadline: 99, trips: [[[1, 2], [3, 4]]]}
  - {name: bursts, from: relay, to: gw, period: 45/2, packets: 2, burst: 3, deadline: 99,
     trips: [[[5, 6]], [[7, 8]]]}
  - {name: timed, from: gw, to: mote, period: 32, offset: 9, deadline: 99, trips: [[[9, 10], [11, 12, 13]]]}
  - {name: "</script>]]> é", from: "*/ \"far\" ??/", to: gw, period: 17, deadline: 99, trips: [[[15, 17, 18]]]}
