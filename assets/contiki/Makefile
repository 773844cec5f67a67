# The path of Contiki-NG. This one is right for a folder in its examples/.
CONTIKI ?= ../..

CONTIKI_PROJECT = node
all: $(CONTIKI_PROJECT)

PROJECT_SOURCEFILES += ptss.c ptss-plan.c
MAKE_MAC = MAKE_MAC_TSCH
MAKE_NET = MAKE_NET_NULLNET

# Compilers newer than Contiki-NG 4.8 warn of its own code.
WERROR ?= 0

include $(CONTIKI)/Makefile.include
