// SPDX-License-Identifier: GPL-2.0-only
/* Do VDD, DISP and the light come on? First by the tree, then as the kernel has them. */

#include <string.h>

#include "checks.h"
#include "files.h"
#include "findings.h"
#include "sysfs.h"
#include "tree.h"

/* The kernel obeys enable-active-high, and ignores the GPIO's flag. */
static void check_polarity(const char *rail)
{
	struct dt_gpio gpio;
	bool high;

	if (!rail || !dt_is_compatible(rail, "regulator-(fixed|gpio)"))
		return;

	gpio = dt_gpio(rail, dt_is_compatible(rail, "regulator-gpio") ? "enable" : NULL);
	high = exists(rail, "enable-active-high");
	if (!gpio.chip || gpio.active_low != high)
		return;

	if (high)
		fault("the kernel drives the switch of %s high for on, as enable-active-high says, and ignores GPIO_ACTIVE_LOW. If high is on, write GPIO_ACTIVE_HIGH. If not, it works backwards; write: /delete-property/ enable-active-high;",
		      dt_path(rail));
	else
		fault("the kernel drives the switch of %s low for on, and ignores GPIO_ACTIVE_HIGH. If low is on, write GPIO_ACTIVE_LOW. If not, it works backwards; write: enable-active-high;",
		      dt_path(rail));
}

/* Other panels' nodes switch VDD with enable-gpios. */
static void report_enable_as_switch(const struct panel *panel, struct dt_gpio gpio)
{
	const char *why = "this model has no DISP, so enable-gpios is probably its power switch";

	if (on_raspberry_pi()) {
		fault("%s. In config.txt, change enable-gpio=%u to: vdd-gpio=%u", why, gpio.line,
		      gpio.line);
		return;
	}

	fault("%s. Write: / { reg_lcd: regulator-lcd { compatible = \"regulator-fixed\"; regulator-name = \"lcd\"; gpio = <&{%s} %s>;%s%s }; }; &{%s} { /delete-property/ enable-gpios; power-supply = <&reg_lcd>; };",
	      why, dt_path(gpio.chip), gpio.cells, gpio.active_low ? "" : " enable-active-high;",
	      panel->rail ? format(" vin-supply = <&{%s}>;", dt_path(panel->rail)) : "",
	      dt_path(panel->node));
}

static void check_vdd(const struct panel *panel)
{
	struct dt_gpio enable = dt_gpio(panel->node, "enable");
	const char *why = why_vdd_stays_on(panel);

	if (panel->model->six_bit && enable.chip)
		report_enable_as_switch(panel, enable);
	else if (why)
		note("VDD does not switch with the panel (%s), so the datasheet's t2 and t3 are not kept. Fit a load switch and write: %s",
		     why, on_raspberry_pi() ? "dtparam=vdd-gpio=<N>" :
					      "power-supply = <&its_regulator>;");

	if (!panel->model->six_bit && !enable.chip)
		note("DISP is strapped, which breaks the datasheet's power sequence; if it is low or open, the glass stays white. Wire it to a GPIO and write: %s",
		     on_raspberry_pi() ? "dtparam=enable-gpio=<N>" : "enable-gpios = <&its_gpio>;");
}

static bool is_lit(const char *light)
{
	return light && reads(light, "bl_power", "0") && !reads(light, "brightness", "0");
}

/* One that is lit, or else any */
static const char *spare_backlight(void)
{
	char **nodes = dt_compatible_nodes(".*backlight");

	for_each_path(node, nodes)
		if (is_lit(backlight_of(*node)))
			return *node;
	return *nodes;
}

static void check_has_light(const struct panel *panel)
{
	const char *spare, *line;

	if (panel->backlight)
		return;

	spare = spare_backlight();
	if (spare)
		line = format("backlight = <&{%s}>;", dt_path(spare));
	else if (on_raspberry_pi())
		line = "dtparam=backlight-gpio=<N>, or dtparam=backlight-pwm";
	else
		line = "backlight = <&its_backlight>;";

	if (!is_lit(backlight_of(spare)))
		fault("%s has no backlight, so the kernel can neither turn the light on nor see that it is. Write: %s",
		      dt_path(panel->node), line);
	else if (!panel->known->skips_power)
		note("%s has no backlight, so the light stays on over white glass. Write: %s",
		     dt_path(panel->node), line);
}

static bool needs_the_sequence(const struct panel *panel)
{
	const char *regulator = regulator_of(panel->rail);

	return panel->backlight || !why_vdd_stays_on(panel) ||
	       (regulator && reads(regulator, "state", "disabled")) ||
	       dt_lists(panel->node, "pinctrl-names", "sleep") ||
	       *list(format("%s/*-gpio*", panel->node));
}

void check_power_wiring(const struct panel *panel)
{
	check_polarity(panel->rail);
	if (panel->backlight)
		check_polarity(dt_follow(panel->backlight, "power-supply"));
	check_has_light(panel);

	if (!panel->known->skips_power)
		check_vdd(panel);
	else if (needs_the_sequence(panel))
		fault("%s scans, but %s, so VDD, the pads, the control pins and the light stay off. Describe a panel that is always on: give its rail regulator-always-on, leave the pads with the controller, strap the control pins, remove backlight from %s, and give the backlight default-on",
		      panel->known->name, panel->known->skips_power, dt_path(panel->node));
}

/* While the controller sends a picture */
void check_lit(const struct panel *panel)
{
	const char *regulator = regulator_of(panel->rail);
	const char *light = backlight_of(panel->backlight);

	if (panel->known->skips_power)
		return;

	if (regulator && reads(regulator, "state", "disabled")) {
		fault("the controller scans, but VDD is off: %s is disabled. Either it has failed, or the controller never prepares the panel. Run: dmesg | grep -i -e panel -e regulator",
		      dt_path(panel->rail));
		return;
	}

	if (light && !reads(light, "bl_power", "0"))
		fault("the light is off: bl_power is %s. Run: echo 0 >%s/bl_power",
		      read_text(light, "bl_power"), light);
	if (light && reads(light, "brightness", "0"))
		fault("the brightness is zero. Run: echo %s >%s/brightness",
		      read_text(light, "max_brightness"), light);
}
