/* Runs a plan on TSCH's own queues, of which there is one for each neighbour.
 *
 * In a plan no two packets meet in a queue. So a relay hands a packet to TSCH at once, and only
 * the source holds it back, until the next cell to its neighbour is the first of its trip. */
#include "ptss.h"

#include <string.h>

#include "contiki.h"
#include "net/mac/tsch/tsch.h"
#include "net/netstack.h"
#include "net/nullnet/nullnet.h"
#include "net/packetbuf.h"
#include "sys/critical.h"

#define BEACON_SLOT 0

/* Goes before the payload, in the nodes' own byte order. */
struct header {
  /* The low bits of the number of the trip's first slot. */
  uint32_t start;
  uint16_t flow;
  uint16_t trip;
};

struct packet {
  struct header header;
  uint16_t length;
  uint8_t payload[PTSS_MAX_PAYLOAD];
};

static const struct ptss_node *self;
static ptss_receiver deliver;

/* The packets that wait for their trips, oldest first. */
static struct packet held[PTSS_MOST_HELD];
static uint16_t held_count;

/* For each flow, the start of the last trip that had a packet here. */
static uint32_t last_start[PTSS_FLOW_COUNT];

/* The last slot in which this node had a cell. An interrupt sets these. */
static volatile bool knows_time;
static volatile uint64_t known_slot;
static volatile rtimer_clock_t known_slot_time;

PROCESS(ptss_process, "ptss");

static linkaddr_t
address_of(uint16_t id)
{
  linkaddr_t address = linkaddr_null;
  address.u8[0] = id & 0xff;
  address.u8[1] = id >> 8;
  return address;
}

/* The slot of this node's next cell, or of the one that is on the air. */
static uint64_t
next_active_slot(void)
{
  int_master_status_t status = critical_enter();
  uint64_t slot = (uint64_t)tsch_current_asn.ms1b << 32 | tsch_current_asn.ls4b;
  critical_exit(status);
  return slot;
}

/* The MAC's callback. It only marks a queued packet as one of the plan's. */
static void
packet_has_left(void *last_slot, int status, int tries)
{
  (void)last_slot;
  (void)status;
  (void)tries;
}

/* Queues the packet for the hop that leaves this node, if its route has one. */
static void
forward(const struct packet *packet)
{
  const struct ptss_flow *flow = &ptss_flows[packet->header.flow];
  const struct ptss_cell *first = flow->trips[packet->header.trip].cells;
  const struct ptss_cell *cells = first;
  const struct ptss_hop *hop = flow->hops;
  while(hop->from != self->id) {
    cells += hop->tries;
    hop++;
    if(hop == flow->hops + flow->hop_count) {
      return;
    }
  }

  /* A node that was too slow has fewer tries left, and must not take the next packet's. */
  uint64_t now = next_active_slot();
  int32_t since_start = (int32_t)((uint32_t)now - packet->header.start);
  uint8_t tries_left = 0;
  for(uint8_t i = 0; i < hop->tries; i++) {
    if((int32_t)(cells[i].slot - first->slot) >= since_start) {
      tries_left++;
    }
  }
  if(tries_left == 0) {
    return;
  }

  /* NullNet's output would clear the tries, so this goes to the MAC directly. */
  linkaddr_t neighbor = address_of(hop->to);
  packetbuf_clear();
  uint8_t *bytes = packetbuf_dataptr();
  memcpy(bytes, &packet->header, sizeof(packet->header));
  memcpy(bytes + sizeof(packet->header), packet->payload, packet->length);
  packetbuf_set_datalen(sizeof(packet->header) + packet->length);
  packetbuf_set_addr(PACKETBUF_ADDR_RECEIVER, &neighbor);
  packetbuf_set_attr(PACKETBUF_ATTR_MAX_MAC_TRANSMISSIONS, tries_left);
  uint64_t last_slot = now - since_start + (cells[hop->tries - 1].slot - first->slot);
  NETSTACK_MAC.send(packet_has_left, (void *)(uintptr_t)last_slot);
}

/* A packet misses a cell if the node stalls while it queues it, or if TSCH skips a slot. It would
 * then take the next trip's cell, and so would each packet after it. So it is dropped once its own
 * cells have passed. This runs in TSCH's interrupt, which may not free a packet, only pass it on. */
static void
drop_expired_packets(uint64_t slot)
{
  struct tsch_neighbor *neighbor = tsch_queue_get_nbr(&current_link->addr);
  struct tsch_packet *head;
  while((head = tsch_queue_get_packet_for_nbr(neighbor, current_link)) != NULL) {
    intptr_t slots_overdue = (intptr_t)((uintptr_t)slot - (uintptr_t)head->ptr);
    int place = ringbufindex_peek_put(&dequeued_ringbuf);
    if(head->sent != packet_has_left || slots_overdue <= 0 || place == -1) {
      return;
    }
    tsch_queue_remove_packet_from_queue(neighbor);
    head->ret = MAC_TX_ERR;
    dequeued_array[place] = head;
    ringbufindex_put(&dequeued_ringbuf);
    process_poll(&tsch_pending_events_process);
  }
}

/* Fills in the flow's trip that is next on its first link, if there is one and it is free. */
static bool
board(struct header *header)
{
  const struct ptss_flow *flow = &ptss_flows[header->flow];
  uint64_t now = next_active_slot();
  uint32_t now_in_frame = now % PTSS_FRAME;
  for(uint16_t i = 0; i < flow->trip_count; i++) {
    const struct ptss_trip *trip = &flow->trips[i];
    uint32_t wait = (trip->cells[0].slot + PTSS_FRAME - now_in_frame) % PTSS_FRAME;
    uint32_t start = (uint32_t)now + wait;
    if(wait <= trip->lead && start != last_start[header->flow]) {
      header->trip = i;
      header->start = start;
      last_start[header->flow] = start;
      return true;
    }
  }
  return false;
}

static void
release_held_packets(void)
{
  /* A slot may end during this loop, and a flow's later packet must not pass an earlier one. */
  bool is_waiting[PTSS_FLOW_COUNT] = { false };
  uint16_t kept = 0;
  for(uint16_t i = 0; i < held_count; i++) {
    uint16_t flow = held[i].header.flow;
    if(!is_waiting[flow] && board(&held[i].header)) {
      forward(&held[i]);
      continue;
    }
    is_waiting[flow] = true;
    if(kept != i) {
      held[kept] = held[i];
    }
    kept++;
  }
  held_count = kept;
}

static void
receive(const void *data, uint16_t length, const linkaddr_t *from, const linkaddr_t *to)
{
  (void)from;
  (void)to;
  struct packet packet;
  if(length < sizeof(packet.header) || length > sizeof(packet.header) + PTSS_MAX_PAYLOAD) {
    return;
  }
  packet.length = length - sizeof(packet.header);
  memcpy(&packet.header, data, sizeof(packet.header));
  memcpy(packet.payload, (const uint8_t *)data + sizeof(packet.header), packet.length);

  uint16_t flow = packet.header.flow;
  if(flow >= PTSS_FLOW_COUNT || packet.header.trip >= ptss_flows[flow].trip_count) {
    return;
  }
  /* A sender that missed the acknowledgement tries again. */
  if(packet.header.start == last_start[flow]) {
    return;
  }
  last_start[flow] = packet.header.start;

  uint16_t destination = ptss_flows[flow].hops[ptss_flows[flow].hop_count - 1].to;
  if(destination != self->id) {
    forward(&packet);
  } else if(deliver != NULL) {
    deliver(flow, packet.payload, packet.length);
  }
}

static bool
install_cell(struct tsch_slotframe *frame, const struct ptss_hop *hop, const struct ptss_cell *cell)
{
  bool sends = hop->from == self->id;
  if(!sends && hop->to != self->id) {
    return true;
  }
  linkaddr_t neighbor = address_of(sends ? hop->to : hop->from);
  return tsch_schedule_add_link(frame, sends ? LINK_OPTION_TX : LINK_OPTION_RX, LINK_TYPE_NORMAL,
                                &neighbor, cell->slot % PTSS_FRAME, cell->channel_offset,
                                0) != NULL;
}

static bool
install_flow(struct tsch_slotframe *frame, const struct ptss_flow *flow)
{
  for(uint16_t trip = 0; trip < flow->trip_count; trip++) {
    const struct ptss_cell *cell = flow->trips[trip].cells;
    for(const struct ptss_hop *hop = flow->hops; hop < flow->hops + flow->hop_count; hop++) {
      for(uint8_t i = 0; i < hop->tries; i++) {
        if(!install_cell(frame, hop, cell++)) {
          return false;
        }
      }
    }
  }
  return true;
}

/* A node listens to its time source, unless it has a beacon to send. No data goes in this slot. */
static bool
install_beacons(struct tsch_slotframe *frame)
{
  if(self->sends_beacons &&
     tsch_schedule_add_link(frame, LINK_OPTION_TX, LINK_TYPE_ADVERTISING_ONLY,
                            &tsch_broadcast_address, BEACON_SLOT, self->beacons_out, 0) == NULL) {
    return false;
  }
  return tsch_schedule_add_link(frame, LINK_OPTION_RX | LINK_OPTION_TIME_KEEPING,
                                LINK_TYPE_ADVERTISING_ONLY, &tsch_broadcast_address, BEACON_SLOT,
                                self->beacons_in, 0) != NULL;
}

bool
ptss_start(uint16_t id, ptss_receiver receiver)
{
  for(uint16_t i = 0; i < PTSS_NODE_COUNT; i++) {
    if(ptss_nodes[i].id == id) {
      self = &ptss_nodes[i];
    }
  }
  if(self == NULL) {
    return false;
  }
  linkaddr_t address = address_of(id);
  linkaddr_set_node_addr(&address);

  struct tsch_slotframe *frame = tsch_schedule_add_slotframe(0, PTSS_FRAME);
  if(frame == NULL || !install_beacons(frame)) {
    return false;
  }
  for(uint16_t flow = 0; flow < PTSS_FLOW_COUNT; flow++) {
    if(!install_flow(frame, &ptss_flows[flow])) {
      return false;
    }
  }

  deliver = receiver;
  nullnet_set_input_callback(receive);
  process_start(&ptss_process, NULL);
  tsch_set_coordinator(self->time_source == id);
  NETSTACK_MAC.on();
  return true;
}

bool
ptss_send(uint16_t flow, const void *payload, uint16_t length)
{
  if(!ptss_has_joined() || flow >= PTSS_FLOW_COUNT || length > PTSS_MAX_PAYLOAD ||
     ptss_flows[flow].hops[0].from != self->id) {
    return false;
  }
  /* Each flow has room of its own, so that one that sends too much harms no other. */
  uint16_t waiting = 0;
  for(uint16_t i = 0; i < held_count; i++) {
    if(held[i].header.flow == flow) {
      waiting++;
    }
  }
  if(waiting >= ptss_flows[flow].most_held) {
    return false;
  }

  struct packet *packet = &held[held_count++];
  packet->header.flow = flow;
  packet->length = length;
  memcpy(packet->payload, payload, length);
  release_held_packets();
  return true;
}

uint16_t
ptss_flow_named(const char *name)
{
  uint16_t flow = 0;
  while(flow < PTSS_FLOW_COUNT && strcmp(ptss_flows[flow].name, name) != 0) {
    flow++;
  }
  return flow;
}

bool
ptss_has_joined(void)
{
  return tsch_is_associated && knows_time;
}

uint64_t
ptss_slot(void)
{
  int_master_status_t status = critical_enter();
  rtimer_clock_t since = RTIMER_NOW() - known_slot_time;
  uint64_t slot = known_slot + since / tsch_timing[tsch_ts_timeslot_length];
  critical_exit(status);
  return slot;
}

/* TSCH follows whichever node it heard first, but only the planned one is heard from here on. */
void
ptss_on_joining(void)
{
  linkaddr_t time_source = address_of(self->time_source);
  tsch_queue_update_time_source(&time_source);
  knows_time = false;
  /* What waited while the node was away is late. */
  held_count = 0;
}

void
ptss_on_slot_start(void)
{
  known_slot = next_active_slot();
  known_slot_time = RTIMER_NOW();
  knows_time = true;
  if(current_link->link_options & LINK_OPTION_TX) {
    drop_expired_packets(known_slot);
  }
}

void
ptss_on_slot_end(void)
{
  process_poll(&ptss_process);
}

PROCESS_THREAD(ptss_process, event, data)
{
  PROCESS_BEGIN();
  while(true) {
    PROCESS_WAIT_EVENT_UNTIL(event == PROCESS_EVENT_POLL);
    if(ptss_has_joined()) {
      release_held_packets();
    }
  }
  PROCESS_END();
}
