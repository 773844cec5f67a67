/* The settings that a plan needs. Add your own below: a later export keeps them. */
#ifndef PROJECT_CONF_H_
#define PROJECT_CONF_H_

#include "ptss-sizes.h"

/* The plan is the only schedule, and ptss_start() turns the radio on. */
#define TSCH_CONF_AUTOSTART 0
#define TSCH_CONF_INIT_SCHEDULE_FROM_EB 0
#define TSCH_SCHEDULE_CONF_WITH_6TISCH_MINIMAL 0
#define TSCH_CONF_BURST_MAX_LEN 0
#define TSCH_CONF_DEFAULT_HOPPING_SEQUENCE (uint8_t[]){ PTSS_CHANNELS }

#define TSCH_SCHEDULE_CONF_MAX_LINKS PTSS_MOST_CELLS
#define NBR_TABLE_CONF_MAX_NEIGHBORS PTSS_MOST_NEIGHBORS
#define QUEUEBUF_CONF_NUM PTSS_MOST_QUEUED
#define TSCH_QUEUE_CONF_NUM_PER_NEIGHBOR 4

/* A keep-alive would take a packet's cells, so beacons keep the clocks together. TSCH turns to
 * the second timeout once it has measured its drift. */
#define TSCH_CONF_KEEPALIVE_TIMEOUT 0
#define TSCH_CONF_MAX_KEEPALIVE_TIMEOUT 0
#define TSCH_CONF_EB_PERIOD (PTSS_BEACON_SECONDS * (clock_time_t)CLOCK_SECOND)
#define TSCH_CONF_MAX_EB_PERIOD TSCH_CONF_EB_PERIOD
#define TSCH_CONF_DESYNC_THRESHOLD (60 * TSCH_CONF_EB_PERIOD)
#define TSCH_CONF_MAX_JOIN_PRIORITY 254

/* A node's address comes from its id, and not from its radio. */
#define TSCH_CONF_HW_FRAME_FILTERING 0

/* The MAC's 8-bit sequence numbers can take a new packet for a duplicate. They expire after one
 * tick, and ptss.c tells duplicates by their trips. */
#define NETSTACK_CONF_MAC_SEQNO_MAX_AGE 1

/* TSCH tells ptss.c when it has joined, and when it starts and ends a slot. */
#define TSCH_CALLBACK_JOINING_NETWORK ptss_on_joining
#define TSCH_DEBUG_SLOT_START() do { void ptss_on_slot_start(void); ptss_on_slot_start(); } while(0)
#define TSCH_DEBUG_SLOT_END() do { void ptss_on_slot_end(void); ptss_on_slot_end(); } while(0)

#endif
