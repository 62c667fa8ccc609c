# SPDX-License-Identifier: GPL-2.0-only
obj-m += fake-vblank.o logic-analyser.o polled-uart.o slow-device.o wake-key.o

ccflags-y += $(addprefix -D,$(shell sh $(src)/../../../../kbuild/missing-features.sh \
	$(srctree) $(src)/compat.h))
