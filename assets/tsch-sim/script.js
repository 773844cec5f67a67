// TSCH-Sim calls this file as a function of `state`, and it returns a callback for each slot.
//
// The script does what an application on the radios would: it installs the cells, holds each packet
// until its trip starts, and gives it its next hop and its tries. Queues, retries,
// acknowledgements and collisions are TSCH-Sim's own.

const { config, constants, network, pkt, timeline } = state;

const PAYLOAD_BYTES = 20;
// A flow that may arrive at any moment pauses after this share of its batches, for part of a frame.
const PAUSE_CHANCE = 0.1;
// How often a sound plan may be accused of losing too many packets, over all its flows.
const FALSE_ALARM = 0.001;

// TSCH-Sim skips slot 0, so traffic starts with the second frame.
const firstSlot = plan.frame;
const slots = Math.floor((config.SIMULATION_DURATION_SEC * 1e6) / config.MAC_SLOT_DURATION_US);
// Its clock adds up floats, and may stop a slot short.
const lastSlot = slots - 2;
const silentFrom = lastSlot - plan.drain_slots;

let randomState = config.SIMULATION_SEED >>> 0;
let packetsMade = 0;

// From 0 up to 1: a counter that steps by the golden ratio, mixed by MurmurHash3's finaliser.
function random() {
  randomState = (randomState + 0x9e3779b9) >>> 0;
  let bits = Math.imul(randomState ^ (randomState >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

function randomBelow(limit) {
  return Math.floor(random() * limit);
}

const flows = plan.flows.map((planned, index) => ({
  ...planned,
  index,
  // Batch n is due in slot `origin + floor(n * period)`.
  origin: firstSlot + (planned.offset ?? randomBelow(planned.period[0] / planned.period[1])),
  batches: 0,
  saved: 0,
  // The slots in which the packets came that wait for a trip.
  waiting: [],
  // For each hop, the newest packet that crossed it.
  newest: planned.tries.map(() => 0),
  sent: 0,
  arrived: 0,
  late: 0,
  greatestDelay: 0,
}));

const flowsByStart = new Map();
for (const flow of flows) {
  for (const start of flow.starts) {
    flowsByStart.set(start, [...(flowsByStart.get(start) ?? []), flow]);
  }
}

// The plan's cells replace the stock scheduler's shared one, in which data would spend tries.
function installCells() {
  for (const node of network.nodes.values()) {
    node.slotframes = [];
    node.add_slotframe(0, "ptss", plan.frame);
  }
  const add = (id, option, peer, slot, channel) => {
    const node = network.get_node(id);
    const [slotframe] = node.slotframes;
    node.add_cell(slotframe, option, constants.CELL_TYPE_NORMAL, peer, slot, channel, true);
  };
  for (const [slot, channel, from, to] of plan.cells) {
    add(from, constants.CELL_OPTION_TX, to, slot, channel);
    add(to, constants.CELL_OPTION_RX, from, slot, channel);
  }
}

// TSCH-Sim's generator falls into a short cycle, so that a long run would repeat the same few
// losses. Links of a fixed quality draw from this script's.
function installDraws(link) {
  if (link.constructor.name !== "Link") {
    return;
  }
  link.try_send = (channel) => {
    const quality = link.link_quality;
    link.last_rssi = link.avg_rssi;
    return random() < (typeof quality === "object" ? quality[channel] : quality);
  };
}

function installForwarding(node) {
  // TSCH-Sim never forgets an 8-bit sequence number, so on a quiet link it would take new packets
  // for duplicates. These numbers do not wrap.
  let sequenceNumber = 0;
  node.get_link_layer_seqnum = () => ++sequenceNumber;

  node.routing.on_forward = (packet, forwarded) => {
    const { flow, hop } = packet.packetbuf.ptss;
    aim(forwarded, flows[flow], hop + 1);
    return true;
  };

  const receive = node.rx_packet_network_layer.bind(node);
  node.rx_packet_network_layer = (packet) => {
    const { hop, arrival } = packet.packetbuf.ptss;
    const flow = flows[packet.packetbuf.ptss.flow];
    // A lost acknowledgement makes a duplicate, which a busy node's short history may miss.
    if (packet.seqnum === flow.newest[hop]) {
      return;
    }
    flow.newest[hop] = packet.seqnum;
    if (hop + 1 < flow.tries.length) {
      receive(packet);
    } else {
      deliver(flow, timeline.asn - arrival + 1);
    }
  };
}

// TSCH-Sim has one limit of tries for all packets, so a packet starts with the surplus used up.
function aim(packet, flow, hop) {
  const next = network.get_node(flow.route[hop + 1]);
  packet.nexthop_id = next.id;
  packet.nexthop_addr = next.addr;
  packet.num_transmissions = config.MAC_MAX_RETRIES + 1 - flow.tries[hop];
  packet.packetbuf.ptss.hop = hop;
}

function deliver(flow, delay) {
  flow.arrived += 1;
  flow.greatestDelay = Math.max(flow.greatestDelay, delay);
  if (delay > flow.deadline) {
    flow.late += 1;
  }
}

// A burst is packets saved up and let go at once, which keeps to the flow's limits.
function bringBatches(flow, slot) {
  const [above, below] = flow.period;
  while (flow.origin + Math.floor((flow.batches * above) / below) <= slot) {
    flow.batches += 1;
    const ready = flow.saved + flow.packets;
    const keepsSaving = random() * (flow.burst + flow.packets) < flow.burst;
    flow.saved = keepsSaving ? Math.min(ready, flow.burst) : 0;
    for (let packet = flow.saved; packet < ready; packet++) {
      flow.waiting.push(slot);
      flow.sent += 1;
    }
    if (flow.offset === null && random() < PAUSE_CHANCE) {
      flow.origin += randomBelow(plan.frame);
    }
  }
}

function startTrip(flow) {
  const source = network.get_node(flow.route[0]);
  const packet = new pkt.Packet(source, flow.route[1], PAYLOAD_BYTES, true);
  packet.destination_id = flow.route[flow.route.length - 1];
  packet.seqnum = ++packetsMade;
  packet.packetbuf.ptss = { flow: flow.index, arrival: flow.waiting.shift() };
  aim(packet, flow, 0);
  source.add_app_packet(packet);
}

// The chance of losing at least so many of these packets, if each is lost independently.
function chanceOfLosing(lost, sent, loss) {
  if (lost === 0 || loss === 0) {
    return lost === 0 ? 1 : 0;
  }
  let logOfExactly = sent * Math.log1p(-loss);
  let fewer = 0;
  for (let count = 0; count < lost; count++) {
    fewer += Math.exp(logOfExactly);
    logOfExactly += Math.log(((sent - count) / (count + 1)) * (loss / (1 - loss)));
  }
  return 1 - fewer;
}

function judge(flow) {
  if (flow.sent === 0) {
    return "sent nothing";
  }
  if (flow.greatestDelay > flow.worst_delay) {
    return "TOO SLOW";
  }
  const chance = chanceOfLosing(flow.sent - flow.arrived, flow.sent, flow.loss);
  return chance < FALSE_ALARM / flows.length ? "TOO MANY LOST" : "ok";
}

// Never rounded up.
function percent(part, whole) {
  return whole === 0 ? "-" : `${Math.floor((part * 100000) / whole) / 1000}%`;
}

function printTable(rows) {
  const widths = rows[0].map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, String(row[column]).length), 0),
  );
  for (const row of rows) {
    const cells = row.map((cell, column) => String(cell).padEnd(widths[column]));
    console.log("%s", cells.join("  ").trimEnd());
  }
}

function report() {
  const headings = "flow sent lost arrived planned late greatest guaranteed deadline result";
  const rows = [headings.split(" ")];
  const total = { sent: 0, lost: 0, expected: 0, late: 0, kept: 0 };
  for (const flow of flows) {
    const lost = flow.sent - flow.arrived;
    const verdict = judge(flow);
    const shares = [percent(flow.arrived, flow.sent), flow.reliability];
    const delays = [flow.greatestDelay || "-", flow.worst_delay, flow.deadline];
    rows.push([flow.name, flow.sent, lost, ...shares, flow.late, ...delays, verdict]);
    total.sent += flow.sent;
    total.lost += lost;
    total.expected += flow.sent * flow.loss;
    total.late += flow.late;
    total.kept += verdict === "ok" ? 1 : 0;
  }
  printTable(rows);
  console.log(
    `${total.kept} of ${flows.length} flows kept the plan. Of ${total.sent} packets, ` +
      `${total.late} were late and ${total.lost} lost, where the plan expects ` +
      `${total.expected.toFixed(1)} lost. Delays are in slots.`,
  );
  if (total.kept < flows.length) {
    process.exitCode = 1;
  }
}

function playSlot() {
  const slot = timeline.asn;
  if (slot === 1) {
    installCells();
    network.nodes.forEach(installForwarding);
    network.links.forEach(installDraws);
  }
  if (slot < silentFrom) {
    for (const flow of flows) {
      bringBatches(flow, slot);
    }
  }
  for (const flow of flowsByStart.get(slot % plan.frame) ?? []) {
    if (flow.waiting.length > 0) {
      startTrip(flow);
    }
  }
  if (slot === lastSlot) {
    report();
  }
}

return new Proxy({}, { get: () => playSlot });
