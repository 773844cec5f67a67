/* The form of the tables in ptss-plan.c. Times are in slots. */
#ifndef PTSS_PLAN_H_
#define PTSS_PLAN_H_

#include <stdbool.h>
#include <stdint.h>

#include "ptss-sizes.h"

struct ptss_node {
  uint16_t id;
  /* The node whose clock it follows. The coordinator has its own id here. */
  uint16_t time_source;
  /* Channel offsets in slot 0: of its own beacons, and of its time source's. */
  uint8_t beacons_out;
  uint8_t beacons_in;
  bool sends_beacons;
  const char *name;
};

struct ptss_hop {
  uint16_t from;
  uint16_t to;
  uint8_t tries;
};

/* One try. A trip's first is within the frame, and the others count on past its end. */
struct ptss_cell {
  uint32_t slot;
  uint8_t channel_offset;
};

/* The cells that carry one packet from end to end. */
struct ptss_trip {
  /* Each hop's tries, one hop after the other. */
  const struct ptss_cell *cells;
  /* For so many slots before the trip, its first link has no cell. */
  uint16_t lead;
};

struct ptss_flow {
  const char *name;
  const struct ptss_hop *hops;
  uint16_t hop_count;
  const struct ptss_trip *trips;
  uint16_t trip_count;
  /* The most packets that wait at the source. */
  uint16_t most_held;
  /* The traffic that was planned: `packets` once a period, and `burst` more at once. */
  uint32_t period_numerator;
  uint32_t period_denominator;
  uint16_t packets;
  uint16_t burst;
  /* If timed, batch i must arrive in slot offset + floor(i * period). If not, at any moment. */
  bool is_timed;
  uint32_t offset;
};

extern const struct ptss_node ptss_nodes[PTSS_NODE_COUNT];
extern const struct ptss_flow ptss_flows[PTSS_FLOW_COUNT];

#endif
