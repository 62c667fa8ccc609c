// SPDX-License-Identifier: GPL-2.0-only
/*
 * Watches hardware registers and logs each edge. It samples on a timer, and
 * just before each change of a GPIO or a pin state, so that two such changes
 * are never seen in the wrong order.
 */

#include <linux/hrtimer.h>
#include <linux/io.h>
#include <linux/kprobes.h>
#include <linux/module.h>
#include <linux/spinlock.h>

#include "compat.h"

#define MAX_CHANNELS	12
#define SAMPLE_NS	(500 * NSEC_PER_USEC)

static char *watch[MAX_CHANNELS];
static int count;
module_param_array(watch, charp, &count, 0);
MODULE_PARM_DESC(watch, "address:mask:value:name, in hex; high while the masked word is value");

static struct channel {
	void __iomem *word;
	u32 mask;
	u32 value;
	char name[16];
	int level;
} channels[MAX_CHANNELS];

static DEFINE_RAW_SPINLOCK(lock);
static struct hrtimer timer;

static void sample(void)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&lock, flags);
	for (struct channel *channel = channels; channel < channels + count; channel++) {
		int level = (readl(channel->word) & channel->mask) == channel->value;

		if (level != channel->level)
			pr_info("edge: %s %d\n", channel->name, level);
		channel->level = level;
	}
	raw_spin_unlock_irqrestore(&lock, flags);
}

static enum hrtimer_restart tick(struct hrtimer *hrtimer)
{
	sample();
	hrtimer_forward_now(hrtimer, SAMPLE_NS);
	return HRTIMER_RESTART;
}

static int before_change(struct kprobe *probe, struct pt_regs *regs)
{
	sample();
	return 0;
}

static struct kprobe probes[] = {
	{ .symbol_name = "gpiod_set_value_cansleep", .pre_handler = before_change },
	{ .symbol_name = "gpiod_direction_output", .pre_handler = before_change },
	{ .symbol_name = "pinctrl_commit_state", .pre_handler = before_change },
	/* Some machines' timers are 2 ms late, which would shorten the wait that follows. */
	{ .symbol_name = "usleep_range_state", .pre_handler = before_change },
	/* After the last driver has shut down, there may be no further tick. */
	{ .symbol_name = "migrate_to_reboot_cpu", .pre_handler = before_change },
};

static int __init analyser_init(void)
{
	for (int i = 0; i < count; i++) {
		struct channel *channel = &channels[i];
		u32 address;

		if (sscanf(watch[i], "%x:%x:%x:%15s", &address, &channel->mask, &channel->value,
			   channel->name) != 4)
			return -EINVAL;

		channel->word = ioremap(address, sizeof(u32));
		if (!channel->word)
			return -ENOMEM;
	}

	for (int i = 0; i < ARRAY_SIZE(probes); i++) {
		int ret = register_kprobe(&probes[i]);

		if (ret)
			panic("cannot probe %s: %d\n", probes[i].symbol_name, ret);
	}

	hrtimer_setup(&timer, tick, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	hrtimer_start(&timer, 0, HRTIMER_MODE_REL);
	return 0;
}
module_init(analyser_init);

MODULE_DESCRIPTION("Logs the edges of register bits, for the QEMU tests");
MODULE_LICENSE("GPL");
