# The example of the paper's Section 2.2: two flows cross a line of three nodes in opposite directions.
#
#   ptss check configs/two-hops.yaml    judges the schedule below: slices of 80 in all
#   ptss plan configs/two-hops.yaml     finds a better one: 64
name: Two hops
interference: primary   # links that share a node cannot be active in the same slot
capacity: 100           # packets a slot, on every link

links:                  # each entry serves both directions
  - [a, b]
  - [b, c]

flows:                  # rates in packets a slot, deadlines in slots
  - {name: video, from: a, to: c, rate: 9, deadline: 10}
  - {name: alarm, route: [c, b, a], rate: 1, deadline: 10}

schedule:               # optional: a cycle of your own, one line a slot
  - [a -> b]
  - [b -> c]
  - [c -> b]
  - [b -> a]
