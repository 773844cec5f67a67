// Waits for all nodes to join, counts packets, and prints each flow's figures beside the plan's.
var MINUTES = 10;
var SLOT_MS = 10;
TIMEOUT(86400000);

var flows = [
@FLOWS@
];

var longest = 0;
for (var i = 0; i < flows.length; i++) {
  flows[i].sent = 0;
  flows[i].got = 0;
  flows[i].late = 0;
  flows[i].worst = 0;
  flows[i].worstMs = 0;
  flows[i].sentAt = {};
  longest = Math.max(longest, flows[i].delay);
}

var joined = 0;
while (joined < sim.getMotesCount()) {
  YIELD();
  if (String(msg) == "joined") joined++;
  if (String(msg) == "left") joined--;
}
log.log("All nodes joined after " + Math.round(time / 1e6) + " s.\n");

// The packets of the last moments get twice the time that they need.
var countUntil = time + MINUTES * 60e6;
GENERATE_MSG(MINUTES * 60000 + 2 * (longest + 1) * SLOT_MS, "end");
var faults = 0;
while (String(msg) != "end") {
  YIELD();
  var words = String(msg).split(" ");
  var flow = flows[words[1]];
  var number = words[2];
  if (words[0] == "left" || words[0] == "refused") {
    log.log("Node " + id + ": " + msg + "\n");
    faults++;
  } else if (words[0] == "sent" && time < countUntil) {
    flow.sent++;
    flow.sentAt[number] = Number(time);
  } else if (words[0] == "got" && number in flow.sentAt) {
    var slots = Number(words[3]);
    var ms = (time - flow.sentAt[number]) / 1000;
    delete flow.sentAt[number];
    flow.got++;
    flow.worst = Math.max(flow.worst, slots);
    flow.worstMs = Math.max(flow.worstMs, ms);
    // By the nodes' count, or by Cooja's clock, which also runs in the slot of sending.
    if (slots > flow.delay || ms > (flow.delay + 1) * SLOT_MS) flow.late++;
  }
}

log.log("sent\tgot\tshare\tplanned\tworst\tplanned\tms\tlate\tflow\n");
for (var i = 0; i < flows.length; i++) {
  var flow = flows[i];
  var share = flow.sent == 0 ? "-" : Math.floor(flow.got * 1e6 / flow.sent) / 1e6;
  var row = [flow.sent, flow.got, share, flow.reliability, flow.worst, flow.delay,
             Math.ceil(flow.worstMs), flow.late, flow.name];
  log.log(row.join("\t") + "\n");
  faults += flow.late;
  if (flow.sent > 0 && flow.got == 0) faults++;
}
if (faults == 0) {
  log.testOK();
} else {
  log.testFailed();
}
