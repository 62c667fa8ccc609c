// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>

#include "connector.h"
#include "files.h"
#include "models.h"

/* "card1" of ".../card1-DPI-1" */
const char *card_of(const char *connector)
{
	const char *name = last_name(connector);

	return format("%.*s", (int)strcspn(name, "-"), name);
}

/* The driver makes this link once the display device has asked for the mode. */
static bool is_linked(const char *display, const char *panels)
{
	for_each_path(link, list(format("%s/consumer:*", panels)))
		if (!strcmp(resolve(*link, "consumer") ?: "", display))
			return true;
	return false;
}

static bool has_a_panels_size(const char *connector)
{
	const char *preferred = *read_lines(connector, "modes");

	for (const struct model *model = models; preferred && model->compatible; model++)
		if (!strcmp(preferred, model->size))
			return true;
	return false;
}

/*
 * Zero unless the connector's device is @controller, or is linked to one of
 * @panels, which may be a pattern. The name and the size then choose among
 * that device's connectors.
 */
int connector_rank(const char *connector, const char *panels, const char *controller)
{
	/* Rockchip and fsl-dcu say LVDS, and pl111, sun4i and atmel-hlcdc say Unknown. */
	static const char *const names[] = { "-LVDS-", "-Unknown-", "-DPI-" };
	const char *display = resolve("/sys/class/drm", format("%s/device", card_of(connector)));
	int rank = has_a_panels_size(connector);

	if (!display)
		return 0;
	if (!is_linked(display, panels) &&
	    !(controller && !strcmp(display, resolve(controller, ".") ?: "")))
		return 0;

	for (size_t i = 0; i < sizeof(names) / sizeof(*names); i++)
		if (strstr(last_name(connector), names[i]))
			rank += 2 * (i + 1);
	return rank;
}
