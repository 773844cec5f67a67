/* A sample application. It sends all that each flow may, and prints what it sends and gets, for
 * the script of simulation.csc. Put your own in its place: a later export keeps it. */
#include <stdio.h>
#include <string.h>

#include "contiki.h"
#include "lib/random.h"
#include "net/linkaddr.h"
#include "ptss.h"

/* Cooja puts a mote's id in its address. For a real node, build with DEFINES=NODE_ID=7. */
#ifndef NODE_ID
#define NODE_ID (linkaddr_node_addr.u8[0] | linkaddr_node_addr.u8[1] << 8)
#endif

#define SLOTS_A_SECOND 100

struct reading {
  uint32_t number;
  /* The slot from which its delay counts. */
  uint32_t arrival;
};

static struct source {
  /* The next one, counted from slot 0. */
  uint64_t batch;
  /* The slots by which a flow that is not timed has fallen behind. */
  uint32_t slip;
  /* The packets that it has saved up for a burst. */
  uint32_t saved;
  uint32_t sent;
} sources[PTSS_FLOW_COUNT];

PROCESS(node_process, "node");
AUTOSTART_PROCESSES(&node_process);

static void
receive(uint16_t flow, const void *payload, uint16_t length)
{
  struct reading reading;
  if(length != sizeof(reading)) {
    return;
  }
  memcpy(&reading, payload, sizeof(reading));
  uint32_t delay = (uint32_t)ptss_slot() - reading.arrival + 1;
  printf("got %u %lu %lu\n", flow, (unsigned long)reading.number, (unsigned long)delay);
}

static uint64_t
next_arrival(uint16_t index)
{
  const struct ptss_flow *flow = &ptss_flows[index];
  const struct source *source = &sources[index];
  uint64_t since_first = source->batch * flow->period_numerator / flow->period_denominator;
  return flow->offset + source->slip + since_first;
}

static void
send_batch(uint16_t index, uint64_t arrival)
{
  const struct ptss_flow *flow = &ptss_flows[index];
  struct source *source = &sources[index];
  source->saved += flow->packets;
  if(source->saved <= flow->burst) {
    return;
  }
  for(; source->saved > 0; source->saved--) {
    struct reading reading = { source->sent++, (uint32_t)arrival };
    bool is_taken = ptss_send(index, &reading, sizeof(reading));
    printf("%s %u %lu\n", is_taken ? "sent" : "refused", index, (unsigned long)reading.number);
  }
}

/* Sends what is to arrive in the next slot. Returns the ticks for which the node may sleep. */
static clock_time_t
send_what_is_due(void)
{
  uint64_t next_slot = ptss_slot() + 1;
  uint64_t wake = next_slot + SLOTS_A_SECOND;
  for(uint16_t index = 0; index < PTSS_FLOW_COUNT; index++) {
    if(ptss_flows[index].hops[0].from != NODE_ID) {
      continue;
    }
    while(next_arrival(index) <= next_slot) {
      /* A batch whose slot has passed is left out. */
      if(next_arrival(index) == next_slot) {
        send_batch(index, next_slot);
      }
      sources[index].batch++;
      /* Slipping now and then takes the flow through every moment of the frame. */
      if(!ptss_flows[index].is_timed) {
        sources[index].slip += random_rand() % 2;
      }
    }
    if(next_arrival(index) < wake) {
      wake = next_arrival(index);
    }
  }
  /* Wake early, as part of this slot has gone. */
  clock_time_t ticks = (wake - next_slot - 1) * CLOCK_SECOND / SLOTS_A_SECOND;
  return ticks > 0 ? ticks : 1;
}

/* Leaves out the batches from before the node joined. */
static void
start_sources(void)
{
  for(uint16_t index = 0; index < PTSS_FLOW_COUNT; index++) {
    const struct ptss_flow *flow = &ptss_flows[index];
    sources[index].batch = ptss_slot() * flow->period_denominator / flow->period_numerator;
    sources[index].slip = 0;
  }
}

PROCESS_THREAD(node_process, event, data)
{
  static struct etimer timer;
  PROCESS_BEGIN();
  if(!ptss_start(NODE_ID, receive)) {
    printf("cannot start as node %u\n", (unsigned)NODE_ID);
    PROCESS_EXIT();
  }
  while(true) {
    while(!ptss_has_joined()) {
      etimer_set(&timer, CLOCK_SECOND);
      PROCESS_WAIT_EVENT_UNTIL(etimer_expired(&timer));
    }
    printf("joined\n");
    start_sources();
    while(ptss_has_joined()) {
      etimer_set(&timer, send_what_is_due());
      PROCESS_WAIT_EVENT_UNTIL(etimer_expired(&timer));
    }
    printf("left\n");
  }
  PROCESS_END();
}
