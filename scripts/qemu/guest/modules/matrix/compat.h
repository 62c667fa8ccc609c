/* SPDX-License-Identifier: GPL-2.0-only */
/* The newest API, for kernels that lack part of it. The guards work as in drivers/compat.h. */

#ifndef MATRIX_COMPAT_H
#define MATRIX_COMPAT_H

#include <linux/hrtimer.h>

#ifdef KYO_LACKS_HRTIMER_SETUP /* linux/hrtimer.h: hrtimer_setup */
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *timer),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}

#endif
#ifdef KYO_LACKS_COMMIT_STRUCT /* drm/drm_atomic.h: drm_atomic_commit_alloc */
#define drm_atomic_commit drm_atomic_state

#endif
#ifdef CONFIG_ARM
#define regs_get_kernel_argument(regs, n) ((regs)->uregs[n])

#endif
#endif
