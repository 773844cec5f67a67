# A 4x4 grid with 32 equal flows between random pairs: the stand-in for the network of the paper's Section 7.
# Shorten the deadline in `x-flow`, or raise the rate, and see which methods still find a plan.
name: 4x4 grid
capacity: 40

x-flow: &flow {rate: 1, deadline: 60}   # keys that start with x- are ignored, so they can hold anchors

nodes:
  a1: {x: 0, y: 3}
  a2: {x: 1, y: 3}
  a3: {x: 2, y: 3}
  a4: {x: 3, y: 3}
  b1: {x: 0, y: 2}
  b2: {x: 1, y: 2}
  b3: {x: 2, y: 2}
  b4: {x: 3, y: 2}
  c1: {x: 0, y: 1}
  c2: {x: 1, y: 1}
  c3: {x: 2, y: 1}
  c4: {x: 3, y: 1}
  d1: {x: 0, y: 0}
  d2: {x: 1, y: 0}
  d3: {x: 2, y: 0}
  d4: {x: 3, y: 0}

links:
  - [a1, a2]
  - [a1, b1]
  - [a2, a3]
  - [a2, b2]
  - [a3, a4]
  - [a3, b3]
  - [a4, b4]
  - [b1, b2]
  - [b1, c1]
  - [b2, b3]
  - [b2, c2]
  - [b3, b4]
  - [b3, c3]
  - [b4, c4]
  - [c1, c2]
  - [c1, d1]
  - [c2, c3]
  - [c2, d2]
  - [c3, c4]
  - [c3, d3]
  - [c4, d4]
  - [d1, d2]
  - [d2, d3]
  - [d3, d4]

flows:
  - {<<: *flow, name: f1, from: b4, to: b1}
  - {<<: *flow, name: f2, from: a4, to: c4}
  - {<<: *flow, name: f3, from: d1, to: b4}
  - {<<: *flow, name: f4, from: b1, to: a2}
  - {<<: *flow, name: f5, from: a3, to: a1}
  - {<<: *flow, name: f6, from: d1, to: c1}
  - {<<: *flow, name: f7, from: c2, to: d1}
  - {<<: *flow, name: f8, from: a2, to: a4}
  - {<<: *flow, name: f9, from: c4, to: b1}
  - {<<: *flow, name: f10, from: b2, to: d2}
  - {<<: *flow, name: f11, from: a4, to: b1}
  - {<<: *flow, name: f12, from: b3, to: d3}
  - {<<: *flow, name: f13, from: a1, to: d2}
  - {<<: *flow, name: f14, from: c1, to: d1}
  - {<<: *flow, name: f15, from: c1, to: a4}
  - {<<: *flow, name: f16, from: b2, to: b1}
  - {<<: *flow, name: f17, from: c2, to: c3}
  - {<<: *flow, name: f18, from: c4, to: a2}
  - {<<: *flow, name: f19, from: c3, to: d4}
  - {<<: *flow, name: f20, from: d1, to: c1}
  - {<<: *flow, name: f21, from: b4, to: a3}
  - {<<: *flow, name: f22, from: b4, to: d4}
  - {<<: *flow, name: f23, from: c1, to: a2}
  - {<<: *flow, name: f24, from: c2, to: a1}
  - {<<: *flow, name: f25, from: c2, to: d4}
  - {<<: *flow, name: f26, from: c2, to: d2}
  - {<<: *flow, name: f27, from: b3, to: d4}
  - {<<: *flow, name: f28, from: d2, to: c2}
  - {<<: *flow, name: f29, from: c2, to: b3}
  - {<<: *flow, name: f30, from: d3, to: a3}
  - {<<: *flow, name: f31, from: b4, to: b1}
  - {<<: *flow, name: f32, from: c1, to: d2}
