// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display controller whose registers are plain RAM raises no interrupt, and
 * each commit would stall for 30 s. This stands in for the interrupt.
 */

#include <linux/hrtimer.h>
#include <linux/io.h>
#include <linux/irq.h>
#include <linux/kprobes.h>
#include <linux/module.h>

#include <drm/drm_atomic.h>
#include <drm/drm_vblank.h>

#include "compat.h"

static unsigned int self_clearing;
module_param(self_clearing, uint, 0);
MODULE_PARM_DESC(self_clearing, "Address of a register that the hardware would clear");

static unsigned int frame_ns = 16 * NSEC_PER_MSEC;
module_param(frame_ns, uint, 0644);
MODULE_PARM_DESC(frame_ns, "Time from one vblank to the next");

static unsigned int irq;
module_param(irq, uint, 0644);
MODULE_PARM_DESC(irq, "If set, run the controller's own handler of this interrupt");

static void __iomem *busy_word;
static struct drm_crtc *running;
static struct hrtimer timer;

static enum hrtimer_restart tick(struct hrtimer *hrtimer)
{
	struct drm_crtc *crtc = READ_ONCE(running);

	if (busy_word)
		writel(0, busy_word);
	if (crtc && irq)
		generic_handle_irq(irq);
	else if (crtc)
		drm_crtc_handle_vblank(crtc);

	hrtimer_forward_now(hrtimer, frame_ns);
	return HRTIMER_RESTART;
}

static int vblank_on(struct kprobe *probe, struct pt_regs *regs)
{
	WRITE_ONCE(running, (struct drm_crtc *)regs_get_kernel_argument(regs, 0));
	return 0;
}

static int vblank_off(struct kprobe *probe, struct pt_regs *regs)
{
	WRITE_ONCE(running, NULL);
	return 0;
}

static void finish_flips(struct drm_atomic_commit *state)
{
	for (int i = 0; i < state->dev->mode_config.num_crtc; i++)
		if (state->crtcs[i].commit)
			complete_all(&state->crtcs[i].commit->flip_done);
}

static int hw_done(struct kprobe *probe, struct pt_regs *regs)
{
	finish_flips((struct drm_atomic_commit *)regs_get_kernel_argument(regs, 0));
	return 0;
}

static int wait_for_flip(struct kprobe *probe, struct pt_regs *regs)
{
	finish_flips((struct drm_atomic_commit *)regs_get_kernel_argument(regs, 1));
	return 0;
}

static struct kprobe probes[] = {
	{ .symbol_name = "drm_crtc_vblank_on", .pre_handler = vblank_on },
	{ .symbol_name = "drm_crtc_vblank_off", .pre_handler = vblank_off },
	{ .symbol_name = "drm_atomic_helper_commit_hw_done", .pre_handler = hw_done },
	{ .symbol_name = "drm_atomic_helper_wait_for_flip_done", .pre_handler = wait_for_flip },
};

static int __init fake_vblank_init(void)
{
	if (self_clearing)
		busy_word = ioremap(self_clearing, sizeof(u32));

	for (int i = 0; i < ARRAY_SIZE(probes); i++) {
		int ret = register_kprobe(&probes[i]);

		if (ret)
			panic("cannot probe %s: %d\n", probes[i].symbol_name, ret);
	}

	hrtimer_setup(&timer, tick, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	hrtimer_start(&timer, 0, HRTIMER_MODE_REL);
	return 0;
}
module_init(fake_vblank_init);

MODULE_DESCRIPTION("Vblanks for a controller that QEMU does not model, for the QEMU tests");
MODULE_LICENSE("GPL");
