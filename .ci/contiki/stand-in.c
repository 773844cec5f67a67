/* One node's stack: a schedule, and a first-in first-out queue for each neighbour, as small as
 * project-conf.h asks. air.py loads a copy for each node, and calls the functions named mote_. */
#include "stand-in.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#define SLOT_MS 10

struct tsch_slotframe { uint16_t size; };
struct tsch_link { uint8_t options; enum link_type type; int neighbor, slot, channel_offset; };
struct packet { int to, tries, length; uint8_t bytes[104]; };

clock_time_t clock_ms;
linkaddr_t linkaddr_node_addr;
const linkaddr_t linkaddr_null, tsch_broadcast_address = { { 0xff, 0xff } };
const rtimer_clock_t tsch_timing[] = { SLOT_MS };
int tsch_is_associated;
struct tsch_asn_t tsch_current_asn;
extern struct process *const application;

static struct tsch_slotframe frame;
static struct tsch_link links[TSCH_SCHEDULE_CONF_MAX_LINKS];
static int link_count;
static struct packet packetbuf, queue[QUEUEBUF_CONF_NUM];
static int queued;
static nullnet_input_callback input;
static struct process *polled;
static uint64_t first_slot, next_slot;
static struct tsch_link *active;

static int id_of(const linkaddr_t *address) { return address->u8[0] | address->u8[1] << 8; }

void etimer_set(struct etimer *timer, clock_time_t ticks) { timer->due = clock_ms + ticks; }
void process_start(struct process *process, void *data) { process->run(process, PROCESS_EVENT_OTHER, data); }
void process_poll(struct process *process) { polled = process; }
unsigned short random_rand(void) { return rand() >> 8; }
void linkaddr_set_node_addr(linkaddr_t *address) { linkaddr_node_addr = *address; }
void packetbuf_clear(void) { memset(&packetbuf, 0, sizeof(packetbuf)); }
void *packetbuf_dataptr(void) { return packetbuf.bytes; }
void packetbuf_set_datalen(uint16_t length) { packetbuf.length = length; }
void packetbuf_set_addr(uint8_t type, const linkaddr_t *address) { (void)type; packetbuf.to = id_of(address); }
void packetbuf_set_attr(uint8_t type, uint16_t value) { (void)type; packetbuf.tries = value; }
void nullnet_set_input_callback(nullnet_input_callback callback) { input = callback; }
int tsch_queue_update_time_source(const linkaddr_t *address) { return address != NULL; }
void tsch_set_coordinator(int enable) { (void)enable; }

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
  links[link_count] = (struct tsch_link){ options, type, id_of(address), slot, channel_offset };
  return &links[link_count++];
}

/* The place of the oldest packet for this neighbour, or -1. */
static int
head_for(int neighbor)
{
  for(int place = 0; place < queued; place++) {
    if(queue[place].to == neighbor) {
      return place;
    }
  }
  return -1;
}

static void
send(void (*sent)(void *, int, int), void *context)
{
  assert(sent == NULL && context == NULL && packetbuf.tries > 0 && queued < QUEUEBUF_CONF_NUM);
  assert(head_for(packetbuf.to) < 0 && "two packets meet in a queue");
  queue[queued++] = packetbuf;
}

static struct tsch_link *
link_in(uint64_t slot)
{
  for(int i = 0; i < link_count; i++) {
    if(links[i].slot == (int)(slot % frame.size)) {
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

/* Returns the channel offset of the node's cell for data in this slot, or -1. */
int
mote_start_slot(uint64_t slot)
{
  clock_ms = (slot - first_slot) * SLOT_MS;
  active = slot == next_slot ? link_in(slot) : NULL;
  if(active == NULL) {
    return -1;
  }
  TSCH_DEBUG_SLOT_START();
  return active->type == LINK_TYPE_NORMAL ? active->channel_offset : -1;
}

/* The packet that it sends in this slot, or NULL. */
struct packet *
mote_on_air(void)
{
  int place = active->options & LINK_OPTION_TX ? head_for(active->neighbor) : -1;
  return place < 0 ? NULL : &queue[place];
}

void
mote_tried(bool is_acknowledged)
{
  struct packet *packet = mote_on_air();
  if(is_acknowledged || --packet->tries == 0) {
    queued--;
    memmove(packet, packet + 1, (queue + queued - packet) * sizeof(*packet));
  }
}

bool mote_listens(void) { return active->options & LINK_OPTION_RX; }

/* Ends the slot, with the packet that was heard in it, if any, and lets the processes run. */
void
mote_end_slot(uint64_t slot, const struct packet *heard)
{
  if(active != NULL) {
    TSCH_DEBUG_SLOT_END();
    sleep_until_cell(slot + 1);
  }
  clock_ms += SLOT_MS / 2;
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
