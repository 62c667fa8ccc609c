// SPDX-License-Identifier: GPL-2.0-only
/* Does another device hold a pin that this one needs? */

#include <stdio.h>
#include <string.h>

#include "checks.h"
#include "files.h"
#include "findings.h"
#include "pins.h"
#include "sysfs.h"
#include "tree.h"

/* By the name of the holder's node */
static const struct {
	const char *pattern;
	const char *advice;
} pi_holders[] = {
	{ "i2c@.*", "write: dtparam=i2c_arm=off" },
	{ "i2c0mux", "write: dtparam=i2c_vc=off" },
	{ "spi@.*", "write: dtparam=spi=off" },
	{ "i2s@.*", "write: dtparam=i2s=off" },
	{ "serial@.*", "write: enable_uart=0" },
	{ "pwm@.*", "remove backlight-pwm, or wire for and write: dtparam=rgb666-padhi" },
	{ ".*", "remove the dtoverlay line that adds it" },
};

static const char *remedy(const struct panel *panel, const char *rival)
{
	size_t i = 0;

	if (panel->controller && !strcmp(rival, panel->controller))
		return format("Move the pads to the panel, and do not copy them. In %s, write: /delete-property/ pinctrl-0;",
			      dt_path(rival));
	if (!on_raspberry_pi())
		return format("Give one of them other pins, or in %s write: status = \"disabled\";",
			      dt_path(rival));

	while (!matches(pi_holders[i].pattern, last_name(rival)))
		i++;
	return format("In config.txt, %s", pi_holders[i].advice);
}

static void report(const struct panel *panel, const char *node, const char *pin, const char *holder)
{
	const char *holders_node = node_of_device_named(holder);

	if (!holders_node) {
		fault("%s needs pin %s, which %s holds. /sys/kernel/debug/gpio says for whom",
		      dt_path(node), pin, holder);
		return;
	}

	/* Whichever came first, it is not the panel that should give way. */
	fault("%s needs pin %s, which %s holds. %s", dt_path(node), pin, dt_path(holders_node),
	      remedy(panel, strcmp(holders_node, panel->node) ? holders_node : node));
}

/* For a pin controller whose groups cannot be read */
static bool report_logged(const struct panel *panel, const char *node, const char *name)
{
	for_each_path(record, kernel_log() ?: no_paths) {
		const char *text = strstr(*record, ": pin ");
		char pin[64], holder[128];

		if (text && ends_with(text, format("; cannot claim for %s", name)) &&
		    sscanf(text, ": pin %63s already requested by %127[^;]", pin, holder) == 2) {
			report(panel, node, pin, holder);
			return true;
		}
	}
	return false;
}

/* Names each holder once. Returns whether there is any. */
bool report_pin_conflicts(const struct panel *panel, const char *node)
{
	struct pins wanted = pins_of(state_groups(node, "default"));
	const char *device = device_of(node);
	struct paths holders = NO_PATHS;

	if (!device)
		return false;

	for_each_pin(pin, wanted) {
		if (!pin->holder || !strcmp(pin->holder, last_name(device)) ||
		    contains(holders.list, pin->holder))
			continue;
		append(&holders, format("%s", pin->holder));
		report(panel, node, pin->name, pin->holder);
	}

	return holders.count ||
	       (!driver_of(device) && report_logged(panel, node, last_name(device)));
}
