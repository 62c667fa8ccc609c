/* SPDX-License-Identifier: GPL-2.0-only */
/* What is known of each display controller. Documentation/controllers.md says how. */

#ifndef CONTROLLERS_H
#define CONTROLLERS_H

#include <stdbool.h>

enum clock_edge { EITHER_EDGE, DRIVES_RISING, DRIVES_FALLING };

struct controller {
	const char *compatible; /* a pattern */
	const char *name;
	const char *display; /* a pattern for the display device, if that is another node */
	const char *formats; /* a pattern for those that it makes, or that do no harm */
	bool others_are_dark; /* it sets no mode for any other format */
	const char *advice;
	enum clock_edge edge;
	const char *skips_power; /* how it fails to run the power sequence */
	const char *fbdev_option; /* of an fbdev driver that takes the same hardware */
	const char *fbdev_class; /* which only that driver creates */
};

/* Never NULL: of an unknown controller, nothing is held against it. */
const struct controller *identify_controller(const char *node);

#endif
