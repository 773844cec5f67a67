/* As much of Contiki-NG's interface as the export uses. Each of its headers stands for this one. */
#ifndef STAND_IN_H_
#define STAND_IN_H_

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "project-conf.h"

/* Both clocks count milliseconds. The fine one wraps early, as on small motes. */
#define CLOCK_SECOND 1000
typedef unsigned long clock_time_t;
typedef uint16_t rtimer_clock_t;
extern clock_time_t clock_ms;
#define RTIMER_NOW() ((rtimer_clock_t)clock_ms)

struct etimer { clock_time_t due; };
void etimer_set(struct etimer *timer, clock_time_t ticks);
#define etimer_expired(timer) (clock_ms >= (timer)->due)

/* A process is a function that jumps back to the line where it last waited. */
enum { PROCESS_EVENT_POLL, PROCESS_EVENT_OTHER };
struct process {
  void (*run)(struct process *process, int event, void *data);
  int line;
};
#define PROCESS_THREAD(name, event, data) \
  static void run_##name(struct process *process, __attribute__((unused)) int event, \
                         __attribute__((unused)) void *data)
#define PROCESS(name, title) PROCESS_THREAD(name, event, data); struct process name = { run_##name, 0 }
#define AUTOSTART_PROCESSES(first) struct process *const application = first
#define PROCESS_BEGIN() switch(process->line) { case 0:
#define PROCESS_WAIT_EVENT_UNTIL(is_met) \
  do { process->line = __LINE__; return; case __LINE__: if(!(is_met)) return; } while(0)
#define PROCESS_EXIT() do { process->line = -1; return; } while(0)
#define PROCESS_END() }
void process_start(struct process *process, void *data);
void process_poll(struct process *process);

typedef int int_master_status_t;
#define critical_enter() 0
#define critical_exit(status) (void)(status)
unsigned short random_rand(void);

typedef struct { uint8_t u8[8]; } linkaddr_t;
extern linkaddr_t linkaddr_node_addr;
extern const linkaddr_t linkaddr_null, tsch_broadcast_address;
void linkaddr_set_node_addr(linkaddr_t *address);

enum { PACKETBUF_ADDR_RECEIVER, PACKETBUF_ATTR_MAX_MAC_TRANSMISSIONS };
void packetbuf_clear(void);
void *packetbuf_dataptr(void);
void packetbuf_set_datalen(uint16_t length);
void packetbuf_set_addr(uint8_t type, const linkaddr_t *address);
void packetbuf_set_attr(uint8_t type, uint16_t value);

enum { MAC_TX_ERR = 4 };
typedef void (*mac_callback_t)(void *ptr, int status, int tries);
extern const struct mac_driver {
  void (*send)(mac_callback_t sent, void *ptr);
  int (*on)(void);
} NETSTACK_MAC;
typedef void (*nullnet_input_callback)(const void *, uint16_t, const linkaddr_t *,
                                       const linkaddr_t *);
void nullnet_set_input_callback(nullnet_input_callback callback);

enum { LINK_OPTION_TX = 1, LINK_OPTION_RX = 2, LINK_OPTION_TIME_KEEPING = 8 };
enum link_type { LINK_TYPE_NORMAL, LINK_TYPE_ADVERTISING_ONLY };
enum { tsch_ts_timeslot_length };
extern const rtimer_clock_t tsch_timing[];
extern int tsch_is_associated;
extern struct tsch_asn_t { uint32_t ls4b; uint8_t ms1b; } tsch_current_asn;
struct tsch_slotframe *tsch_schedule_add_slotframe(uint16_t handle, uint16_t size);
struct tsch_link *tsch_schedule_add_link(struct tsch_slotframe *frame, uint8_t options,
                                         enum link_type type, const linkaddr_t *address,
                                         uint16_t slot, uint16_t channel_offset, uint8_t replace);
int tsch_queue_update_time_source(const linkaddr_t *address);
void tsch_set_coordinator(int enable);
void TSCH_CALLBACK_JOINING_NETWORK(void);

struct tsch_link {
  uint8_t link_options;
  enum link_type link_type;
  linkaddr_t addr;
  uint16_t timeslot, channel_offset;
};
extern struct tsch_link *current_link;

/* What air.py reads of a packet. */
struct frame { int to, tries, length; uint8_t bytes[104]; };
struct tsch_packet {
  struct frame frame;
  mac_callback_t sent;
  void *ptr;
  uint8_t ret;
  /* The stand-in's own. */
  bool is_allocated, has_stalled;
};
struct tsch_neighbor *tsch_queue_get_nbr(const linkaddr_t *address);
struct tsch_packet *tsch_queue_get_packet_for_nbr(const struct tsch_neighbor *neighbor,
                                                  struct tsch_link *link);
struct tsch_packet *tsch_queue_remove_packet_from_queue(struct tsch_neighbor *neighbor);

/* Packets that have left their queues, until the process frees them. */
extern struct ringbufindex { int count; } dequeued_ringbuf;
extern struct tsch_packet *dequeued_array[];
extern struct process tsch_pending_events_process;
int ringbufindex_peek_put(const struct ringbufindex *ring);
int ringbufindex_put(struct ringbufindex *ring);

#endif
