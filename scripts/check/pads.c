// SPDX-License-Identifier: GPL-2.0-only
/* Are the video pads parked while VDD is off, and left to the video while it is on? */

#include <string.h>

#include "checks.h"
#include "files.h"
#include "findings.h"
#include "pins.h"
#include "sysfs.h"
#include "tree.h"

#define PI_HEADER_GPIOS	28

/* A group that is in both states has the control pins, and is not moved. */
static char **moved_groups(const char *node)
{
	char **sleep = state_groups(node, "sleep");
	struct paths moved = NO_PATHS;

	for_each_path(group, state_groups(node, "default"))
		if (!contains(sleep, *group))
			append(&moved, *group);
	return moved.list;
}

static size_t count_parked(struct pins joined, struct pins asleep)
{
	size_t count = 0;

	for_each_pin(pin, joined) {
		const struct pin *parked = find_pin(asleep, pin->name);

		if (parked && (!pin->function || strcmp(pin->function, parked->function ?: "")))
			count++;
	}
	return count;
}

/* A board may leave a pad or two alone, such as a reset line, so the majority decides. */
static const char *why_nothing_parks(const struct panel *panel, struct pins joined,
				     struct pins controllers)
{
	char **sleep = state_groups(panel->node, "sleep");
	size_t parked = count_parked(joined, pins_of(sleep)), stayed = 0;
	bool moves = *moved_groups(panel->node);

	for_each_pin(pin, controllers)
		stayed += !find_pin(joined, pin->name);

	if (stayed > parked || (!moves && *state_groups(panel->controller, "default")))
		return format("the pads have stayed with the controller. Move pinctrl-0 from %s to %s",
			      dt_path(panel->controller), dt_path(panel->node));
	if (!moves || !*sleep)
		return format("it names the default's groups, or none. In %s, give pinctrl-1 a group with the same pads, as GPIOs pulled down",
			      dt_path(panel->node));
	if (2 * parked < joined.count)
		return format("it changes only %zu of the %zu pads. Give the group in pinctrl-1 them all, as GPIOs pulled down",
			      parked, joined.count);
	return NULL;
}

/* A controller's own "sleep" state is no substitute: each leaves it before VDD is up. */
static void check_parking(const struct panel *panel, struct pins joined, struct pins controllers)
{
	bool switched = !why_vdd_stays_on(panel);
	const char *why;

	if (!dt_lists(panel->node, "pinctrl-names", "sleep")) {
		/* Only the TCG043's absolute maximum rating forbids it. */
		finding(switched && !panel->model->six_bit,
			"the video pads are not parked with the panel, so they can drive the panel without VDD. Move them to %s and write: pinctrl-names = \"default\", \"sleep\";",
			dt_path(panel->node));
		return;
	}

	why = why_nothing_parks(panel, joined, controllers);
	if (why)
		finding(switched, "the \"sleep\" state does not park the video: %s", why);
}

static const char *free_pi_gpios(struct pins video)
{
	const char *numbers = "";

	for (int line = 0; line < PI_HEADER_GPIOS; line++)
		if (!find_pin(video, format("gpio%d", line)))
			numbers = format("%s %d", numbers, line);
	return *numbers ? numbers : " none, so choose a narrower wiring";
}

/* Returns whether the pad is one of the GPIOs that the panel's own nodes name. */
static bool report_own_gpio(const struct panel *panel, const struct pin *pad, struct pins video)
{
	const struct {
		const char *node, *function, *parameter;
	} uses[] = {
		{ panel->rail, NULL, "vdd" }, { panel->backlight, NULL, "backlight" },
		{ panel->node, "enable", "enable" }, { panel->node, "rl", "rl" },
		{ panel->node, "ud", "ud" }, { panel->node, "vq", "vq" },
	};

	for (size_t i = 0; i < sizeof(uses) / sizeof(*uses); i++) {
		struct dt_gpio gpio;

		if (!uses[i].node)
			continue;
		gpio = dt_gpio(uses[i].node, uses[i].function);
		if (!gpio.chip || !starts_with(pad->group, format("%s/", gpio.chip)) ||
		    strcmp(pad->name, format("gpio%u", gpio.line)))
			continue;

		if (on_raspberry_pi())
			fault("%s-gpio=%u is one of the video lines. Rewire it, and in config.txt name a free GPIO:%s",
			      uses[i].parameter, gpio.line, free_pi_gpios(video));
		else
			fault("%s is a video pad, and a GPIO of %s too. Give that another line",
			      pad->name, dt_path(uses[i].node));
		return true;
	}
	return false;
}

/* Some pin controllers allow this without a word. */
static void check_gpios_on_pads(const struct panel *panel, struct pins video)
{
	for_each_pin(pad, video) {
		if (!pad->function || strstr(pad->function, "gpio"))
			continue;
		if (!report_own_gpio(panel, pad, video) && pad->held_as_gpio)
			fault("%s is a video pad, but is held as a GPIO too. /sys/kernel/debug/gpio names the holder; give it another line",
			      pad->name);
	}
}

static uint32_t bank_supply(const struct pin *pin)
{
	char bank = pin->name[1] - 'A' + 'a';

	return dt_cell(parent(pin->group), format("vcc-p%c-supply", bank));
}

/*
 * Allwinner's pin controller drops a supply with the last pin that needs it. The
 * next claim links to it anew, which in a suspend reorders the devices to resume.
 */
static void check_allwinner_banks(const struct panel *panel, struct pins joined)
{
	const char *own = device_of(panel->node);
	struct pins all;

	if (!own || !joined.count || !dt_lists(panel->node, "pinctrl-names", "sleep") ||
	    !dt_is_compatible(parent(joined.list->group), "allwinner,.*"))
		return;

	all = pins_beside(joined.list->group);
	for_each_pin(pad, joined) {
		bool kept = !all.count;

		for_each_pin(pin, all) {
			bool by_another = pin->holder && strcmp(pin->holder, last_name(own));

			if (by_another || pin->held_as_gpio)
				kept |= bank_supply(pin) == bank_supply(pad);
		}
		if (kept)
			continue;

		fault("the panel holds every pin in use on the supply of bank %c, which can break resume for the whole board. Take one pin that the panel does not use, such as P%c0, out of both its states, and leave it in the pinctrl-0 of %s",
		      pad->name[1], pad->name[1], dt_path(panel->controller));
		return;
	}
}

void check_pads(const struct panel *panel)
{
	struct pins controllers = pins_of(state_groups(panel->controller, "default"));
	struct pins joined = pins_of(moved_groups(panel->node));

	if (exists(panel->node, "pinctrl-0") && !*list(PINCTRL_DEBUG "/*"))
		note("cannot see who holds each pin. As root, run: mount -t debugfs none /sys/kernel/debug");

	check_gpios_on_pads(panel, joined);
	check_gpios_on_pads(panel, controllers);
	if (panel->known->skips_power)
		return;

	check_parking(panel, joined, controllers);
	check_allwinner_banks(panel, joined);
}
