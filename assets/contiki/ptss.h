/* Sends and receives the flows of a plan over TSCH. */
#ifndef PTSS_H_
#define PTSS_H_

#include <stdbool.h>
#include <stdint.h>

#include "ptss-plan.h"

/* In bytes. Link-layer security leaves less. */
#ifndef PTSS_MAX_PAYLOAD
#define PTSS_MAX_PAYLOAD 96
#endif

/* Called at a flow's destination, once for each packet that arrives. */
typedef void (*ptss_receiver)(uint16_t flow, const void *payload, uint16_t length);

/* Installs the cells of the node with this id, and turns the radio on. Call it once.
 * False if the plan has no such node, or if TSCH has no room for its cells. */
bool ptss_start(uint16_t id, ptss_receiver receiver);

/* Copies a packet, which leaves with the flow's first free trip. False if this node is not the
 * flow's source or has not joined, if the packet is too long, or if the flow sends more than was
 * planned and has no room left. */
bool ptss_send(uint16_t flow, const void *payload, uint16_t length);

/* The flow's place in ptss_flows, which may change with the plan. PTSS_FLOW_COUNT if none. */
uint16_t ptss_flow_named(const char *name);

bool ptss_has_joined(void);

/* The number of the slot under way, which is the same on all nodes that have joined. To the plan,
 * a packet that is sent now arrives in the slot after it. */
uint64_t ptss_slot(void);

#endif
