/* One node's stack: a schedule, and a first-in first-out queue for each neighbour, as small as
 * project-conf.h asks. air.py loads a copy for each node, and calls the functions named mote_. */
#include "stand-in.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SLOT_MS 10

/* TSCH's defaults. It turns to the second once it has so many samples of its drift. */
#ifndef TSCH_CONF_KEEPALIVE_TIMEOUT
#define TSCH_CONF_KEEPALIVE_TIMEOUT (12 * CLOCK_SECOND)
#endif
#ifndef TSCH_CONF_MAX_KEEPALIVE_TIMEOUT
#define TSCH_CONF_MAX_KEEPALIVE_TIMEOUT (60 * CLOCK_SECOND)
#endif
#define DRIFT_SAMPLES 9
#define DEFAULT_TRIES 8

struct tsch_slotframe { uint16_t size; };
struct tsch_neighbor { int id; };

clock_time_t clock_ms;
linkaddr_t linkaddr_node_addr;
const linkaddr_t linkaddr_null, tsch_broadcast_address = { { 0xff, 0xff } };
const rtimer_clock_t tsch_timing[] = { SLOT_MS };
int tsch_is_associated;
struct tsch_asn_t tsch_current_asn;
struct tsch_link *current_link;
struct ringbufindex dequeued_ringbuf;
struct tsch_packet *dequeued_array[QUEUEBUF_CONF_NUM];
struct process tsch_pending_events_process;
extern struct process *const application;

static struct tsch_slotframe frame;
static struct tsch_link links[TSCH_SCHEDULE_CONF_MAX_LINKS];
static int link_count;
static struct frame packetbuf;
static struct tsch_packet buffers[QUEUEBUF_CONF_NUM], *queue[QUEUEBUF_CONF_NUM];
static int queued;
static nullnet_input_callback input;
static struct process *polled;
static uint64_t first_slot, next_slot;
static bool has_pending_events, is_coordinator;
static int time_source, drift_samples;
static clock_time_t last_keepalive;
/* The next packet, or this one, reaches its queue only after the node's next cell has begun. */
static bool will_stall;
static struct tsch_packet *stalled;

static int id_of(const linkaddr_t *address) { return address->u8[0] | address->u8[1] << 8; }

void etimer_set(struct etimer *timer, clock_time_t ticks) { timer->due = clock_ms + ticks; }
void process_start(struct process *process, void *data) { process->run(process, PROCESS_EVENT_OTHER, data); }
unsigned short random_rand(void) { return rand() >> 8; }
void linkaddr_set_node_addr(linkaddr_t *address) { linkaddr_node_addr = *address; }
void packetbuf_clear(void) { memset(&packetbuf, 0, sizeof(packetbuf)); }
void *packetbuf_dataptr(void) { return packetbuf.bytes; }
void packetbuf_set_datalen(uint16_t length) { packetbuf.length = length; }
void packetbuf_set_addr(uint8_t type, const linkaddr_t *address) { (void)type; packetbuf.to = id_of(address); }
void packetbuf_set_attr(uint8_t type, uint16_t value) { (void)type; packetbuf.tries = value; }
void nullnet_set_input_callback(nullnet_input_callback callback) { input = callback; }
int tsch_queue_update_time_source(const linkaddr_t *address) { return time_source = id_of(address); }
void tsch_set_coordinator(int enable) { is_coordinator = enable; }
int ringbufindex_peek_put(const struct ringbufindex *ring) { return ring->count; }
int ringbufindex_put(struct ringbufindex *ring) { return ++ring->count; }

void
process_poll(struct process *process)
{
  if(process == &tsch_pending_events_process) {
    has_pending_events = true;
  } else {
    polled = process;
  }
}

struct tsch_slotframe *
tsch_schedule_add_slotframe(uint16_t handle, uint16_t size)
{
  (void)handle;
  frame.size = size;
  return &frame;
}

struct tsch_link *
tsch_schedule_add_link(struct tsch_slotframe *to, uint8_t options, enum link_type type,
                       const linkaddr_t *address, uint16_t slot, uint16_t channel_offset,
                       uint8_t replace)
{
  assert(link_count < TSCH_SCHEDULE_CONF_MAX_LINKS && slot < to->size && !replace);
  links[link_count] = (struct tsch_link){ options, type, *address, slot, channel_offset };
  return &links[link_count++];
}

/* The place of the oldest packet for this neighbour, or -1. */
static int
head_for(int neighbor)
{
  for(int place = 0; place < queued; place++) {
    if(queue[place]->frame.to == neighbor) {
      return place;
    }
  }
  return -1;
}

struct tsch_neighbor *
tsch_queue_get_nbr(const linkaddr_t *address)
{
  static struct tsch_neighbor neighbor;
  neighbor.id = id_of(address);
  return &neighbor;
}

struct tsch_packet *
tsch_queue_get_packet_for_nbr(const struct tsch_neighbor *neighbor, struct tsch_link *link)
{
  (void)link;
  int place = head_for(neighbor->id);
  return place < 0 ? NULL : queue[place];
}

struct tsch_packet *
tsch_queue_remove_packet_from_queue(struct tsch_neighbor *neighbor)
{
  int place = head_for(neighbor->id);
  assert(place >= 0);
  struct tsch_packet *packet = queue[place];
  queued--;
  memmove(&queue[place], &queue[place + 1], (queued - place) * sizeof(*queue));
  return packet;
}

static void
send(mac_callback_t sent, void *ptr)
{
  struct tsch_packet *packet = buffers;
  while(packet->is_allocated) {
    packet++;
    assert(packet < buffers + QUEUEBUF_CONF_NUM && "no buffer is free");
  }
  assert(packetbuf.tries > 0);
  *packet = (struct tsch_packet){ packetbuf, sent, ptr, 0, true, will_stall };
  for(int place = 0; place < queued; place++) {
    bool is_in_the_way = queue[place]->frame.to == packetbuf.to && !queue[place]->has_stalled;
    assert(!is_in_the_way && "two packets meet in a queue");
  }
  if(will_stall) {
    will_stall = false;
    stalled = packet;
    puts("stalled");
  } else {
    queue[queued++] = packet;
  }
}

static void
free_dequeued_packets(void)
{
  while(dequeued_ringbuf.count > 0) {
    struct tsch_packet *packet = dequeued_array[--dequeued_ringbuf.count];
    if(packet->sent != NULL) {
      packet->sent(packet->ptr, packet->ret, 0);
    }
    packet->is_allocated = false;
  }
  has_pending_events = false;
}

/* The worst case: the time source is heard often enough to measure the drift, and then no more. */
static void
send_keepalive_if_due(void)
{
  clock_time_t timeout = TSCH_CONF_KEEPALIVE_TIMEOUT;
  if(drift_samples >= DRIFT_SAMPLES) {
    timeout = TSCH_CONF_MAX_KEEPALIVE_TIMEOUT;
  }
  if(!is_coordinator && timeout > 0 && clock_ms >= last_keepalive + timeout) {
    last_keepalive = clock_ms;
    packetbuf = (struct frame){ .to = time_source, .tries = DEFAULT_TRIES };
    send(NULL, NULL);
  }
}

static struct tsch_link *
link_in(uint64_t slot)
{
  for(int i = 0; i < link_count; i++) {
    if(links[i].timeslot == (int)(slot % frame.size)) {
      return &links[i];
    }
  }
  return NULL;
}

/* Like TSCH, it sleeps through idle slots, and its slot number runs ahead to the next cell. */
static void
sleep_until_cell(uint64_t from)
{
  for(next_slot = from; link_in(next_slot) == NULL; next_slot++) {
  }
  tsch_current_asn = (struct tsch_asn_t){ (uint32_t)next_slot, next_slot >> 32 };
}

static int
turn_on(void)
{
  sleep_until_cell(first_slot);
  tsch_is_associated = 1;
  TSCH_CALLBACK_JOINING_NETWORK();
  return 1;
}

const struct mac_driver NETSTACK_MAC = { send, turn_on };

void
mote_boot(int id, uint64_t slot)
{
  first_slot = slot;
  linkaddr_node_addr = (linkaddr_t){ { id & 0xff, id >> 8 } };
  process_start(application, NULL);
}

void mote_stall(void) { will_stall = true; }

/* Returns the channel offset of the node's cell for data in this slot, or -1. */
int
mote_start_slot(uint64_t slot)
{
  clock_ms = (slot - first_slot) * SLOT_MS;
  current_link = slot == next_slot ? link_in(slot) : NULL;
  if(current_link == NULL) {
    return -1;
  }
  TSCH_DEBUG_SLOT_START();
  if(current_link->link_type != LINK_TYPE_NORMAL) {
    drift_samples++;
    return -1;
  }
  return current_link->channel_offset;
}

/* What it sends in this slot, or NULL. */
struct frame *
mote_on_air(void)
{
  int place = head_for(id_of(&current_link->addr));
  return place >= 0 && current_link->link_options & LINK_OPTION_TX ? &queue[place]->frame : NULL;
}

void
mote_tried(bool is_acknowledged)
{
  if(is_acknowledged || --mote_on_air()->tries == 0) {
    struct tsch_neighbor *neighbor = tsch_queue_get_nbr(&current_link->addr);
    dequeued_array[dequeued_ringbuf.count++] = tsch_queue_remove_packet_from_queue(neighbor);
    has_pending_events = true;
  }
}

bool mote_listens(void) { return current_link->link_options & LINK_OPTION_RX; }

/* Ends the slot, with the packet that was heard in it, if any, and lets the processes run. */
void
mote_end_slot(uint64_t slot, const struct frame *heard)
{
  if(current_link != NULL) {
    TSCH_DEBUG_SLOT_END();
    sleep_until_cell(slot + 1);
    if(stalled != NULL) {
      queue[queued++] = stalled;
      stalled = NULL;
    }
  }
  clock_ms += SLOT_MS / 2;
  if(has_pending_events) {
    free_dequeued_packets();
  }
  send_keepalive_if_due();
  if(heard != NULL) {
    input(heard->bytes, heard->length, &linkaddr_null, &linkaddr_node_addr);
  }
  if(polled != NULL) {
    polled->run(polled, PROCESS_EVENT_POLL, NULL);
    polled = NULL;
  }
  clock_ms += SLOT_MS / 2 - 1;
  application->run(application, PROCESS_EVENT_OTHER, NULL);
}
