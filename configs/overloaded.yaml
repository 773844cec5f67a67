# This network has no plan, and ptss proves it: the gateway would have to be busy 112.5% of the time.
# It also offers ways out, each confirmed by a verified plan.
name: Overloaded gateway
capacity: 10

links:
  - [camera, gw]
  - [server, gw]
  - [sensor, gw]

flows:
  - {name: video, from: camera, to: gw, rate: 6, deadline: 20, priority: 1}     # 60% of the slots
  - {name: backup, from: server, to: gw, rate: 4, deadline: 100}                # 40%
  - {name: alarm, from: sensor, to: gw, period: 100, deadline: 8, priority: 2}  # one slot in 8, for its deadline
