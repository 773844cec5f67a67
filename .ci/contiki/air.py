"""Runs a copy of MOTE.so for each node of an export, over the links of its Cooja file.

Usage: air.py EXPORT MOTE.so. Prints what the motes print, and `slot N` as each slot starts.
"""

import ctypes
import random
import shutil
import sys
import xml.etree.ElementTree as xml

SLOTS = 60_000
# The slot number outgrows 32 bits on the way.
FIRST_SLOT = 2**32 - SLOTS // 2
# One mote after the other stalls once, so many slots apart, while it queues a packet.
SLOTS_BETWEEN_STALLS = 1_000


class Packet(ctypes.Structure):
    _fields_ = [(name, ctypes.c_int) for name in ("to", "tries", "length")] + [("bytes", ctypes.c_uint8 * 104)]


def boot(library, mote_id):
    # A file of its own gives each mote its own variables.
    mote = ctypes.CDLL(shutil.copy(library, f"{library}.{mote_id}"))
    mote.mote_on_air.restype = ctypes.POINTER(Packet)
    mote.mote_listens.restype = ctypes.c_bool
    mote.mote_boot(mote_id, ctypes.c_uint64(FIRST_SLOT))
    return mote


def play(slot, motes, pdr):
    channels = {mote_id: mote.mote_start_slot(slot) for mote_id, mote in motes.items()}
    senders = [mote_id for mote_id, mote in motes.items() if channels[mote_id] >= 0 and mote.mote_on_air()]
    heard = {}
    for sender in senders:
        packet = Packet.from_buffer_copy(motes[sender].mote_on_air().contents)
        receiver = packet.to
        assert channels[receiver] == channels[sender] and motes[receiver].mote_listens(), "nobody listens"
        in_range = [other for other in senders if channels[other] == channels[sender] and (other, receiver) in pdr]
        assert in_range == [sender], "a collision"
        if random.random() < pdr[sender, receiver]:
            heard[receiver] = ctypes.byref(packet)
        motes[sender].mote_tried(receiver in heard and random.random() < pdr.get((receiver, sender), 0))
    for mote_id, mote in motes.items():
        mote.mote_end_slot(slot, heard.get(mote_id))


def main(export, library):
    simulation = xml.parse(f"{export}/simulation.csc")
    pdr = {}
    for edge in simulation.iter("edge"):
        pdr[int(edge.findtext("source")), int(edge.findtext("dest/radio"))] = float(edge.findtext("dest/ratio"))
    motes = {int(element.text): boot(library, int(element.text)) for element in simulation.iter("id")}
    random.seed(1)
    # Through C's buffer, so that the lines stay in order.
    puts = ctypes.CDLL(None).puts
    stalls = {FIRST_SLOT + turn * SLOTS_BETWEEN_STALLS: mote for turn, mote in enumerate(motes.values(), 1)}
    for slot in range(FIRST_SLOT, FIRST_SLOT + SLOTS):
        if slot in stalls:
            stalls[slot].mote_stall()
        puts(b"slot %d" % slot)
        play(ctypes.c_uint64(slot), motes, pdr)


main(*sys.argv[1:])
