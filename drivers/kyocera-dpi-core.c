// SPDX-License-Identifier: GPL-2.0-only
/*
 * DRM driver for Kyocera parallel RGB panels
 *
 * The power sequence has four states, and a function for each step:
 *
 *             power_on           connect               show
 *   KYO_OFF  --------->  KYO_IDLE  --->  KYO_PREPARED  --->  KYO_ENABLED
 *            <---------            <---                <---
 *             power_off           linger               hide
 *
 * The atomic helpers call unprepare() while video still runs, and the
 * datasheets want VDD to outlast the video, by at most a second (t3). So a
 * timer takes the last step. Runtime PM cannot be that timer: it stands still
 * all through a system suspend, and userspace can turn it off.
 */

#include <linux/atomic.h>
#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/ktime.h>
#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/of.h>
#include <linux/pinctrl/consumer.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>
#include <drm/drm_of.h>
#include <drm/drm_panel.h>
#include <drm/drm_probe_helper.h>
#ifdef KYO_EXTRAS

#include "kyocera-dpi-extras.h"
#endif

#define KYO_VDD_MIN_UV		3000000
#define KYO_VDD_TYP_UV		3300000
#define KYO_VDD_MAX_UV		3600000

/* From VDD off to VDD on again */
#define KYO_VDD_REST_MS		100
/* From unprepare() to VDD off */
#define KYO_VDD_LINGER_MS	250

enum kyocera_dpi_pin {
	KYO_PIN_RL,
	KYO_PIN_UD,
	KYO_PIN_VQ,
	KYO_PIN_DISP,
	KYO_NUM_PINS
};

#define KYO_SCAN_PINS	(BIT(KYO_PIN_RL) | BIT(KYO_PIN_UD))

static const struct {
	const char *con_id;
	const char *flip;
} kyocera_dpi_pins[KYO_NUM_PINS] = {
	[KYO_PIN_RL] = { .con_id = "rl", .flip = "flip-horizontal" },
	[KYO_PIN_UD] = { .con_id = "ud", .flip = "flip-vertical" },
	[KYO_PIN_VQ] = { .con_id = "vq" },
	[KYO_PIN_DISP] = { .con_id = "enable" },
};

/**
 * struct kyocera_dpi_family - what panels with one kind of interface share
 * @bpc: data pins per colour
 * @bus_format: with all of them wired
 * @bus_flags: DE's polarity, and the clock edge on which the panel samples
 * @frames_to_disp: from video on the glass to DISP high
 * @frames_to_backlight: from video on the glass, with DISP high, to backlight on
 * @frames_after_disp: from DISP low to the end of video
 */
struct kyocera_dpi_family {
	unsigned int bpc;
	u32 bus_format;
	u32 bus_flags;
	unsigned int frames_to_disp;
	unsigned int frames_to_backlight;
	unsigned int frames_after_disp;
};

/**
 * struct kyocera_dpi_model - one part number
 * @mode: the datasheet's typical timing, and the active area
 * @family: the interface
 * @pins: mask of the control pins on the connector
 * @normal_levels: mask of the pins that rise with VDD for an unflipped picture
 */
struct kyocera_dpi_model {
	struct drm_display_mode mode;
	const struct kyocera_dpi_family *family;
	unsigned long pins;
	unsigned long normal_levels;
};

/**
 * enum kyocera_dpi_state - how far the power sequence has come
 * @KYO_OFF: VDD is not held, the control pins are low and the pads are parked
 * @KYO_IDLE: VDD is on, and falls unless the panel is prepared soon
 * @KYO_PREPARED: the control pins are set, and video can reach the glass
 * @KYO_ENABLED: DISP is high, and there is a picture for the backlight to show
 */
enum kyocera_dpi_state {
	KYO_OFF,
	KYO_IDLE,
	KYO_PREPARED,
	KYO_ENABLED,
};

struct kyocera_dpi {
	struct drm_panel panel;
	const struct kyocera_dpi_model *model;

	struct regulator *supply;
	struct backlight_device *backlight;
	struct gpio_desc *gpio[KYO_NUM_PINS];
	unsigned long levels; /* mask of the pins that rise with VDD */

	struct drm_display_mode mode;
	enum drm_panel_orientation orientation;
	unsigned int bpc;
	u32 bus_format;
	u32 bus_flags;

	/* Not under the lock, since another consumer's call can set these too. */
	struct notifier_block vdd_notifier;
	unsigned long vdd_event;
	atomic64_t vdd_fell;

	struct delayed_work vdd_timer;

	/*
	 * Protects the rest, the supply, the pins and the pads. The timer takes
	 * it too, so never wait for the timer while holding it.
	 */
	struct mutex lock;
	enum kyocera_dpi_state state;
	unsigned int vdd_holds;
	bool boot_hold; /* VDD was on at the probe, and is held until the first modeset */
	bool suspended;
	enum kyocera_dpi_state state_on_resume;
};

static inline struct kyocera_dpi *to_kyocera_dpi(struct drm_panel *panel)
{
	return container_of(panel, struct kyocera_dpi, panel);
}

/* msleep() and fsleep() would round up to jiffies, 10 ms each at HZ=100. */
static void kyocera_dpi_sleep_us(unsigned long us)
{
	if (us)
		usleep_range(us, us + 100);
}

static void kyocera_dpi_sleep_frames(struct kyocera_dpi *ctx, unsigned int frames)
{
	const struct drm_display_mode *mode = &ctx->mode;
	u64 clocks = (u64)frames * mode->htotal * mode->vtotal;

	kyocera_dpi_sleep_us(DIV_ROUND_UP_ULL(clocks * USEC_PER_MSEC, mode->clock));
}

static void kyocera_dpi_start_rest(struct kyocera_dpi *ctx)
{
	atomic64_set(&ctx->vdd_fell, ktime_get_boottime());
}

static void kyocera_dpi_finish_rest(struct kyocera_dpi *ctx)
{
	ktime_t rested = ktime_add_ms(atomic64_read(&ctx->vdd_fell), KYO_VDD_REST_MS);
	ktime_t left = ktime_sub(rested, ktime_get_boottime());

	if (left > 0)
		kyocera_dpi_sleep_us(DIV_ROUND_UP((u32)left, NSEC_PER_USEC));
}

static int kyocera_dpi_vdd_notify(struct notifier_block *block, unsigned long event, void *data)
{
	struct kyocera_dpi *ctx = container_of(block, struct kyocera_dpi, vdd_notifier);

	if (event & REGULATOR_EVENT_DISABLE)
		kyocera_dpi_start_rest(ctx);
	if (event & (REGULATOR_EVENT_DISABLE | REGULATOR_EVENT_ABORT_DISABLE))
		WRITE_ONCE(ctx->vdd_event, event);

	return NOTIFY_OK;
}

/*
 * An error from regulator_disable() may be that of the regulator's own input,
 * and then our hold is gone. It remains only if the event says so.
 */
static void kyocera_dpi_release_vdd(struct kyocera_dpi *ctx)
{
	for (; ctx->vdd_holds; ctx->vdd_holds--) {
		WRITE_ONCE(ctx->vdd_event, 0);
		regulator_disable(ctx->supply);
		if (READ_ONCE(ctx->vdd_event) & REGULATOR_EVENT_ABORT_DISABLE)
			return;

		/* Again, since the real switch may be an input, which falls after the event. */
		if (READ_ONCE(ctx->vdd_event) & REGULATOR_EVENT_DISABLE)
			kyocera_dpi_start_rest(ctx);
	}
}

static void kyocera_dpi_drop_boot_hold(struct kyocera_dpi *ctx)
{
	if (ctx->boot_hold)
		regulator_disable(ctx->supply);
	ctx->boot_hold = false;
}

/* Always by a new regulator_enable(), whatever a failed release has left. */
static int kyocera_dpi_hold_vdd(struct kyocera_dpi *ctx)
{
	int ret;

	ret = regulator_enable(ctx->supply);
	if (ret) {
		/* An input may have been on for a moment. */
		kyocera_dpi_start_rest(ctx);
		return ret;
	}

	/* A second hold switches nothing, and the rail may have fallen despite the error. */
	if (ctx->vdd_holds++ && regulator_is_enabled(ctx->supply) <= 0) {
		kyocera_dpi_release_vdd(ctx);
		return -EIO;
	}

	return 0;
}

static int kyocera_dpi_check_voltage(struct kyocera_dpi *ctx)
{
	int uv = regulator_get_voltage(ctx->supply);

	if (uv == -EPROBE_DEFER)
		return uv;

	/* Switches and the dummy regulator do not know their voltage. */
	if (uv <= 0 || (uv >= KYO_VDD_MIN_UV && uv <= KYO_VDD_MAX_UV))
		return 0;

	if (!regulator_set_voltage_triplet(ctx->supply, KYO_VDD_MIN_UV, KYO_VDD_TYP_UV,
					   KYO_VDD_MAX_UV))
		return 0;

	dev_err(ctx->panel.dev, "power-supply is %d uV, must be 3.0 to 3.6 V\n", uv);
	return -ERANGE;
}

/* With the direction: a change of pin state can make an input of a pin that is in it. */
static int kyocera_dpi_drive_pins(struct kyocera_dpi *ctx, unsigned long levels)
{
	int ret;

	for (int pin = 0; pin < KYO_NUM_PINS; pin++) {
		ret = gpiod_direction_output(ctx->gpio[pin], test_bit(pin, &levels));
		if (ret) {
			dev_err(ctx->panel.dev, "cannot drive a control pin: %d\n", ret);
			return ret;
		}
	}

	return 0;
}

/* The control pins must be low already. They are again afterwards. */
static int kyocera_dpi_park_pads(struct kyocera_dpi *ctx)
{
	int ret;

	ret = pinctrl_pm_select_sleep_state(ctx->panel.dev);
	if (ret)
		return ret;

	return kyocera_dpi_drive_pins(ctx, 0);
}

/* KYO_OFF to KYO_IDLE */
static int kyocera_dpi_power_on(struct kyocera_dpi *ctx)
{
	int ret;

	/* The regulator core switches a rail on only if nobody holds it. */
	if (ctx->vdd_holds && regulator_is_enabled(ctx->supply) <= 0)
		kyocera_dpi_release_vdd(ctx);

	kyocera_dpi_finish_rest(ctx);

	/* Another consumer may have moved the voltage since the probe. */
	ret = kyocera_dpi_check_voltage(ctx);
	if (ret)
		return ret;

	ret = kyocera_dpi_hold_vdd(ctx);
	if (ret) {
		dev_err(ctx->panel.dev, "cannot enable power-supply: %d\n", ret);
		return ret;
	}

	kyocera_dpi_drop_boot_hold(ctx);
	ctx->state = KYO_IDLE;
	return 0;
}

/* KYO_IDLE to KYO_PREPARED. Without a "sleep" state, the pads were never parked. */
static int kyocera_dpi_connect(struct kyocera_dpi *ctx)
{
	int ret;

	ret = pinctrl_pm_select_default_state(ctx->panel.dev);
	if (ret)
		return ret;

	ret = kyocera_dpi_drive_pins(ctx, ctx->levels);
	if (ret)
		return ret;

	ctx->state = KYO_PREPARED;
	return 0;
}

/* KYO_PREPARED to KYO_ENABLED. The glass is white for a few frames; keep that in the dark. */
static int kyocera_dpi_show(struct kyocera_dpi *ctx)
{
	int ret;

	kyocera_dpi_sleep_frames(ctx, ctx->model->family->frames_to_disp);
	ret = kyocera_dpi_drive_pins(ctx, ctx->levels | BIT(KYO_PIN_DISP));
	if (ret)
		return ret;

	kyocera_dpi_sleep_frames(ctx, ctx->model->family->frames_to_backlight);
	ctx->state = KYO_ENABLED;
	return 0;
}

/* KYO_ENABLED to KYO_PREPARED */
static void kyocera_dpi_hide(struct kyocera_dpi *ctx)
{
	/* drm_panel_disable() has done this, but the other callers have not. */
	backlight_disable(ctx->backlight);
	kyocera_dpi_drive_pins(ctx, ctx->levels);
	kyocera_dpi_sleep_frames(ctx, ctx->model->family->frames_after_disp);
	ctx->state = KYO_PREPARED;
}

/* KYO_PREPARED to KYO_IDLE */
static void kyocera_dpi_linger(struct kyocera_dpi *ctx)
{
	int ms = KYO_VDD_LINGER_MS;

	ctx->state = KYO_IDLE;
#ifdef KYO_EXTRAS
	if (!kyocera_dpi_extras_linger(ctx->panel.dev, &ms))
		return;
#endif
	schedule_delayed_work(&ctx->vdd_timer, msecs_to_jiffies(ms));
}

/*
 * KYO_IDLE to KYO_OFF. Each step logs its own failure. If a line will not go
 * low, VDD stays on: that breaks t3, but a line that is high without VDD can
 * destroy the TCG043. The next power-off tries again.
 */
static void kyocera_dpi_power_off(struct kyocera_dpi *ctx)
{
	if (kyocera_dpi_drive_pins(ctx, 0))
		return;
	if (kyocera_dpi_park_pads(ctx))
		return;

	kyocera_dpi_release_vdd(ctx);
	ctx->state = KYO_OFF;
}

static void kyocera_dpi_vdd_timeout(struct work_struct *work)
{
	struct kyocera_dpi *ctx = container_of(work, struct kyocera_dpi, vdd_timer.work);

	mutex_lock(&ctx->lock);
	if (ctx->state == KYO_IDLE)
		kyocera_dpi_power_off(ctx);
	mutex_unlock(&ctx->lock);
}

static int kyocera_dpi_up_to_prepared(struct kyocera_dpi *ctx)
{
	int ret;

	if (ctx->state == KYO_OFF) {
		ret = kyocera_dpi_power_on(ctx);
		if (ret)
			return ret;
	}

	if (ctx->state == KYO_IDLE) {
		ret = kyocera_dpi_connect(ctx);
		if (ret) {
			kyocera_dpi_power_off(ctx);
			return ret;
		}
	}

	return 0;
}

static void kyocera_dpi_down_to_idle(struct kyocera_dpi *ctx)
{
	if (ctx->state == KYO_ENABLED)
		kyocera_dpi_hide(ctx);
	if (ctx->state == KYO_PREPARED)
		kyocera_dpi_linger(ctx);
}

/* A wake-up key or the controller's resume can come before ours, which then catches up. */
static int kyocera_dpi_prepare(struct drm_panel *panel)
{
	struct kyocera_dpi *ctx = to_kyocera_dpi(panel);
	int ret = 0;

	cancel_delayed_work_sync(&ctx->vdd_timer);

	mutex_lock(&ctx->lock);
	if (!ctx->suspended)
		ret = kyocera_dpi_up_to_prepared(ctx);
	else if (ctx->state_on_resume < KYO_PREPARED)
		ctx->state_on_resume = KYO_PREPARED;
	mutex_unlock(&ctx->lock);

	return ret;
}

static int kyocera_dpi_enable(struct drm_panel *panel)
{
	struct kyocera_dpi *ctx = to_kyocera_dpi(panel);
	int ret = 0;

	mutex_lock(&ctx->lock);
	if (ctx->state == KYO_PREPARED)
		kyocera_dpi_show(ctx);
	if (ctx->suspended && ctx->state_on_resume >= KYO_PREPARED)
		ctx->state_on_resume = KYO_ENABLED;
	else if (ctx->state != KYO_ENABLED)
		ret = -EIO; /* which keeps the backlight off */
	mutex_unlock(&ctx->lock);

	return ret;
}

static int kyocera_dpi_disable(struct drm_panel *panel)
{
	struct kyocera_dpi *ctx = to_kyocera_dpi(panel);

	mutex_lock(&ctx->lock);
	if (ctx->state == KYO_ENABLED)
		kyocera_dpi_hide(ctx);
	/* If the panel was suspended first, its resume must not undo this call. */
	if (ctx->state_on_resume == KYO_ENABLED)
		ctx->state_on_resume = KYO_PREPARED;
	mutex_unlock(&ctx->lock);

	return 0;
}

static int kyocera_dpi_unprepare(struct drm_panel *panel)
{
	struct kyocera_dpi *ctx = to_kyocera_dpi(panel);

	mutex_lock(&ctx->lock);
	kyocera_dpi_down_to_idle(ctx);
	/* As in kyocera_dpi_disable() */
	ctx->state_on_resume = KYO_OFF;
	mutex_unlock(&ctx->lock);

	return 0;
}

static int kyocera_dpi_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct kyocera_dpi *ctx = to_kyocera_dpi(panel);
	struct drm_display_info *info = &connector->display_info;
	int ret;

#ifdef KYO_EXTRAS
	kyocera_dpi_extras_connect(panel->dev, connector, &ctx->mode);

#endif
	ret = drm_display_info_set_bus_formats(info, &ctx->bus_format, 1);
	if (ret)
		return ret;

	info->bus_flags = ctx->bus_flags;
	info->bpc = ctx->bpc;

	return drm_connector_helper_get_modes_fixed(connector, &ctx->mode);
}

#ifndef KYO_LACKS_GET_ORIENTATION
static enum drm_panel_orientation kyocera_dpi_get_orientation(struct drm_panel *panel)
{
	return to_kyocera_dpi(panel)->orientation;
}
#endif

static const struct drm_panel_funcs kyocera_dpi_funcs = {
	.prepare = kyocera_dpi_prepare,
	.enable = kyocera_dpi_enable,
	.disable = kyocera_dpi_disable,
	.unprepare = kyocera_dpi_unprepare,
	.get_modes = kyocera_dpi_get_modes,
#ifndef KYO_LACKS_GET_ORIENTATION
	.get_orientation = kyocera_dpi_get_orientation,
#endif
};

/*
 * Also serves for shutdown and removal, which no resume follows. The panel is
 * still lit here if its controller has no hook of its own.
 */
static int kyocera_dpi_suspend(struct device *dev)
{
	struct kyocera_dpi *ctx = dev_get_drvdata(dev);

	mutex_lock(&ctx->lock);
	ctx->suspended = true;
	ctx->state_on_resume = ctx->state;
	kyocera_dpi_down_to_idle(ctx);
	if (ctx->state == KYO_IDLE)
		kyocera_dpi_power_off(ctx);
	else
		kyocera_dpi_release_vdd(ctx);
	/* Until the resume, drm_panel_enable() must find no light to turn on. */
	WRITE_ONCE(ctx->panel.backlight, NULL);
	mutex_unlock(&ctx->lock);

	cancel_delayed_work_sync(&ctx->vdd_timer);
	return 0;
}

static int __maybe_unused kyocera_dpi_resume(struct device *dev)
{
	struct kyocera_dpi *ctx = dev_get_drvdata(dev);
	int ret = 0;

	mutex_lock(&ctx->lock);
	ctx->suspended = false;
	if (ctx->state_on_resume == KYO_PREPARED || ctx->state_on_resume == KYO_ENABLED)
		ret = kyocera_dpi_up_to_prepared(ctx);
	if (!ret && ctx->state_on_resume == KYO_ENABLED) {
		ret = kyocera_dpi_show(ctx);
		if (!ret)
			backlight_enable(ctx->backlight);
	}
	WRITE_ONCE(ctx->panel.backlight, ctx->backlight);
	mutex_unlock(&ctx->lock);

	return ret;
}

static const struct dev_pm_ops kyocera_dpi_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(kyocera_dpi_suspend, kyocera_dpi_resume)
};

/* Asks without requesting the line, which can move it. */
static bool kyocera_dpi_has_gpio(struct kyocera_dpi *ctx, enum kyocera_dpi_pin pin)
{
	return gpiod_count(ctx->panel.dev, kyocera_dpi_pins[pin].con_id) > 0;
}

static int kyocera_dpi_parse_pins(struct kyocera_dpi *ctx)
{
	struct device *dev = ctx->panel.dev;

	ctx->levels = ctx->model->normal_levels;

	for (int pin = 0; pin < KYO_NUM_PINS; pin++) {
		const char *con_id = kyocera_dpi_pins[pin].con_id;
		const char *flip = kyocera_dpi_pins[pin].flip;
		bool wired = kyocera_dpi_has_gpio(ctx, pin);

		if (wired && !(ctx->model->pins & BIT(pin)))
			return dev_err_probe(dev, -EINVAL, "this model has no %s-gpios\n", con_id);

		if (!flip || !device_property_present(dev, flip))
			continue;
		if (!wired)
			return dev_err_probe(dev, -EINVAL, "%s needs %s-gpios\n", flip, con_id);
		ctx->levels ^= BIT(pin);
	}

	return 0;
}

static int kyocera_dpi_parse_rotation(struct kyocera_dpi *ctx)
{
	struct device *dev = ctx->panel.dev;

	if (drm_of_get_panel_orientation(dev->of_node, &ctx->orientation))
		return dev_err_probe(dev, -EINVAL, "rotation must be 0, 90, 180 or 270\n");

	if (ctx->orientation == DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP &&
	    kyocera_dpi_has_gpio(ctx, KYO_PIN_RL) && kyocera_dpi_has_gpio(ctx, KYO_PIN_UD)) {
		ctx->levels ^= KYO_SCAN_PINS;
		ctx->orientation = DRM_MODE_PANEL_ORIENTATION_NORMAL;
	}

	return 0;
}

/* As they are, since the boot loader may have lit the panel. */
static int kyocera_dpi_get_gpios(struct kyocera_dpi *ctx)
{
	struct device *dev = ctx->panel.dev;

	for (int pin = 0; pin < KYO_NUM_PINS; pin++) {
		const char *con_id = kyocera_dpi_pins[pin].con_id;

		ctx->gpio[pin] = devm_gpiod_get_optional(dev, con_id, GPIOD_ASIS);
		if (IS_ERR(ctx->gpio[pin]))
			return dev_err_probe(dev, PTR_ERR(ctx->gpio[pin]), "cannot get %s-gpios\n",
					     con_id);
	}

	return 0;
}

/* As the probe finds it. A regulator with no switch says yes, even while its input is off. */
static bool kyocera_dpi_vdd_is_on(struct kyocera_dpi *ctx)
{
	struct device_node *np = of_parse_phandle(ctx->panel.dev->of_node, "power-supply", 0);
	bool follows_input = of_device_is_compatible(np, "regulator-fixed") &&
			     of_property_present(np, "vin-supply") &&
			     !of_property_present(np, "gpio") &&
			     !of_property_present(np, "gpios") &&
			     !of_property_present(np, "regulator-always-on") &&
			     !of_property_present(np, "regulator-boot-on");

	of_node_put(np);
	return !follows_input && regulator_is_enabled(ctx->supply) > 0;
}

/* From whatever the boot loader left to KYO_OFF, in the order of a power-off. */
static int kyocera_dpi_end_splash(struct kyocera_dpi *ctx)
{
	struct gpio_desc *disp = ctx->gpio[KYO_PIN_DISP];
	bool showing = gpiod_get_value_cansleep(disp) > 0;
	int ret;

	/* Splash or none: some backlights, led-backlight for one, come up lit. */
	backlight_disable(ctx->backlight);

	ret = kyocera_dpi_drive_pins(ctx, 0);
	if (ret)
		return ret;

	if (showing)
		kyocera_dpi_sleep_frames(ctx, ctx->model->family->frames_after_disp);

	return kyocera_dpi_park_pads(ctx);
}

/* A high control pin shows a splash even behind a regulator that has no switch. */
static bool kyocera_dpi_may_be_powered(struct kyocera_dpi *ctx)
{
	for (int pin = 0; pin < KYO_NUM_PINS; pin++)
		if (gpiod_get_value_cansleep(ctx->gpio[pin]) > 0)
			return regulator_is_enabled(ctx->supply) > 0;

	return kyocera_dpi_vdd_is_on(ctx);
}

static void kyocera_dpi_release(void *dev)
{
	struct kyocera_dpi *ctx = dev_get_drvdata(dev);

	kyocera_dpi_suspend(dev);
	if (ctx->boot_hold && !kyocera_dpi_end_splash(ctx))
		kyocera_dpi_drop_boot_hold(ctx);
}

static int kyocera_dpi_probe(struct platform_device *pdev)
{
	const struct kyocera_dpi_model *model = device_get_match_data(&pdev->dev);
	struct device *dev = &pdev->dev;
	struct kyocera_dpi *ctx;
	int ret;

	if (!model)
		return -ENODEV;

	ctx = devm_drm_panel_alloc(dev, struct kyocera_dpi, panel, &kyocera_dpi_funcs,
				   DRM_MODE_CONNECTOR_DPI);
	if (IS_ERR(ctx))
		return PTR_ERR(ctx);

	ctx->model = model;
	drm_mode_copy(&ctx->mode, &model->mode);
	ctx->mode.type = DRM_MODE_TYPE_DRIVER;
	ctx->bpc = model->family->bpc;
	ctx->bus_format = model->family->bus_format;
	ctx->bus_flags = model->family->bus_flags;
	ctx->vdd_notifier.notifier_call = kyocera_dpi_vdd_notify;
	INIT_DELAYED_WORK(&ctx->vdd_timer, kyocera_dpi_vdd_timeout);
	mutex_init(&ctx->lock);
	platform_set_drvdata(pdev, ctx);

	ctx->supply = devm_regulator_get(dev, "power");
	if (IS_ERR(ctx->supply))
		return dev_err_probe(dev, PTR_ERR(ctx->supply), "cannot get power-supply\n");

	/* The driver core joins the pads before each probe, even one that then defers. */
	if (!kyocera_dpi_vdd_is_on(ctx))
		pinctrl_pm_select_sleep_state(dev);

	ret = kyocera_dpi_check_voltage(ctx);
	if (ret)
		return ret;

#ifdef KYO_EXTRAS
	ret = kyocera_dpi_extras_parse_bus(dev, &ctx->bus_format, &ctx->bpc);
	if (ret)
		return ret;

#endif
	ret = kyocera_dpi_parse_pins(ctx);
	if (ret)
		return ret;

	ret = kyocera_dpi_parse_rotation(ctx);
	if (ret)
		return ret;

	ret = drm_panel_of_backlight(&ctx->panel);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get backlight\n");
	ctx->backlight = ctx->panel.backlight;

	/* Last of all that can defer: some GPIO chips let a line float when it is freed. */
	ret = kyocera_dpi_get_gpios(ctx);
	if (ret)
		return ret;

#ifdef KYO_EXTRAS
	ret = kyocera_dpi_extras_probe(dev, &ctx->mode, &ctx->bus_flags, KYO_VDD_LINGER_MS);
	if (ret)
		return ret;

#endif
	ret = devm_regulator_register_notifier(ctx->supply, &ctx->vdd_notifier);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, kyocera_dpi_release, dev);
	if (ret)
		return ret;

	/* regulator-boot-on takes no use count, so the backlight may be VDD's only user. */
	ctx->boot_hold = kyocera_dpi_may_be_powered(ctx) && !regulator_enable(ctx->supply);

	/* A probe that failed would let go of VDD, with a pin still high. */
	ret = kyocera_dpi_end_splash(ctx);
	if (ret && !ctx->boot_hold)
		return dev_err_probe(dev, ret, "cannot drive the control pins or park the pads\n");

	/* The regulator's own probe may only just have cut the boot loader's VDD. */
	if (!ctx->boot_hold)
		kyocera_dpi_start_rest(ctx);

	return devm_drm_panel_add(dev, &ctx->panel);
}

/* Not every controller disables its panel at shutdown, and none waits for the timer. */
static void kyocera_dpi_shutdown(struct platform_device *pdev)
{
	kyocera_dpi_suspend(&pdev->dev);
}

/*
 * The panels, from section 8 of each datasheet. What only a drawing shows is
 * from the drawings of close relatives: Kyocera's TCG043WQLB*ANN-GN*05, and
 * Sharp's LQ057Q3DC02 and LQ104V1DG51, whose tables the 6-bit panels repeat.
 */

/*
 * Drawing 8-5 asks for 2, 10 and 7 frames. The last two count from the Vsync
 * that follows DISP's edge, which may be a frame away.
 */
static const struct kyocera_dpi_family disp_family = {
	.bpc = 8,
	.bus_format = MEDIA_BUS_FMT_RGB888_1X24,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH | DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE |
		     DRM_BUS_FLAG_SYNC_SAMPLE_POSEDGE,
	.frames_to_disp = 2,
	.frames_to_backlight = 11,
	.frames_after_disp = 8,
};

/* Thbp of 40 and Tvbp of 8 include the syncs. */
static const struct kyocera_dpi_model tcg043wqlbaann = {
	.mode = {
		.clock = 9000,
		.hdisplay = 480,
		.hsync_start = 480 + 5,
		.hsync_end = 480 + 5 + 4,
		.htotal = 480 + 5 + 4 + 36,
		.vdisplay = 272,
		.vsync_start = 272 + 8,
		.vsync_end = 272 + 8 + 2,
		.vtotal = 272 + 8 + 2 + 6,
		.width_mm = 95,
		.height_mm = 54,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
	.family = &disp_family,
	.pins = BIT(KYO_PIN_DISP),
};

/*
 * Each back porch of a line is where the picture starts with ENAB tied low, so
 * both wirings show the same. That leaves no room for the typical Hsync of 96.
 */
static const struct kyocera_dpi_family enab_family = {
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X18,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH | DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE |
		     DRM_BUS_FLAG_SYNC_SAMPLE_NEGEDGE,
	/* No datasheet says how long the glass stays white. */
	.frames_to_backlight = 3,
};

static const struct kyocera_dpi_model tcg057qvlcp = {
	.mode = {
		.clock = 6300,
		.hdisplay = 320,
		.hsync_start = 320 + 20,
		.hsync_end = 320 + 20 + 8,
		.htotal = 320 + 20 + 8 + 52,
		.vdisplay = 240,
		.vsync_start = 240 + 15,
		.vsync_end = 240 + 15 + 2,
		.vtotal = 240 + 15 + 2 + 5,
		.width_mm = 115,
		.height_mm = 86,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
	.family = &enab_family,
	.pins = KYO_SCAN_PINS,
	.normal_levels = BIT(KYO_PIN_UD),
};

/* Table 8-1 gives the QVGA panel's TVs and TVd; these are from 3, 8-3 and 8-5. */
static const struct kyocera_dpi_model tcg057vglga = {
	.mode = {
		.clock = 25180,
		.hdisplay = 640,
		.hsync_start = 640 + 40,
		.hsync_end = 640 + 40 + 16,
		.htotal = 640 + 40 + 16 + 104,
		.vdisplay = 480,
		.vsync_start = 480 + 11,
		.vsync_end = 480 + 11 + 2,
		.vtotal = 480 + 11 + 2 + 32,
		.width_mm = 115,
		.height_mm = 86,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
	.family = &enab_family,
	.pins = KYO_SCAN_PINS,
	.normal_levels = BIT(KYO_PIN_UD),
};

static const struct kyocera_dpi_model tcg104vglaaann = {
	.mode = {
		.clock = 25180,
		.hdisplay = 640,
		.hsync_start = 640 + 40,
		.hsync_end = 640 + 40 + 16,
		.htotal = 640 + 40 + 16 + 104,
		.vdisplay = 480,
		.vsync_start = 480 + 11,
		.vsync_end = 480 + 11 + 2,
		.vtotal = 480 + 11 + 2 + 32,
		.width_mm = 211,
		.height_mm = 158,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
	.family = &enab_family,
	.pins = KYO_SCAN_PINS,
	.normal_levels = BIT(KYO_PIN_UD),
};

/* Shows 240 lines of a 525-line frame, and its scan pins are the other way up. */
static const struct kyocera_dpi_model thg062hvlah = {
	.mode = {
		.clock = 25180,
		.hdisplay = 640,
		.hsync_start = 640 + 40,
		.hsync_end = 640 + 40 + 16,
		.htotal = 640 + 40 + 16 + 104,
		.vdisplay = 240,
		.vsync_start = 240 + 251,
		.vsync_end = 240 + 251 + 2,
		.vtotal = 240 + 251 + 2 + 32,
		.width_mm = 148,
		.height_mm = 55,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
	.family = &enab_family,
	.pins = KYO_SCAN_PINS | BIT(KYO_PIN_VQ),
	.normal_levels = BIT(KYO_PIN_RL) | BIT(KYO_PIN_VQ),
};

static const struct of_device_id kyocera_dpi_of_match[] = {
	{ .compatible = "kyo,tcg043wqlbaann-gn00", .data = &tcg043wqlbaann },
	{ .compatible = "kyo,tcg057qvlcp-g00", .data = &tcg057qvlcp },
	{ .compatible = "kyo,tcg057vglga-g00", .data = &tcg057vglga },
	{ .compatible = "kyo,tcg104vglaaann-an00", .data = &tcg104vglaaann },
	{ .compatible = "kyo,thg062hvlah-g00", .data = &thg062hvlah },
	{ /* sentinel */ }
};
MODULE_DEVICE_TABLE(of, kyocera_dpi_of_match);

static struct platform_driver kyocera_dpi_driver = {
	.probe = kyocera_dpi_probe,
	.shutdown = kyocera_dpi_shutdown,
	.driver = {
		.name = "panel-kyocera-dpi",
		.of_match_table = kyocera_dpi_of_match,
		.pm = &kyocera_dpi_pm_ops,
#ifdef KYO_EXTRAS
		/* Unbinding would free the panel under its controller. */
		.suppress_bind_attrs = true,
#endif
	},
};
module_platform_driver(kyocera_dpi_driver);

MODULE_DESCRIPTION("Kyocera parallel RGB panels");
MODULE_LICENSE("GPL");
