// SPDX-License-Identifier: GPL-2.0-only
/*
 * DRM driver for Kyocera parallel RGB panels
 */

#include <linux/gpio/consumer.h>
#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/of_graph.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include <drm/drm_device.h>
#include <drm/drm_of.h>
#include <drm/drm_probe_helper.h>

#include "kyocera-dpi.h"

#define KYO_SAMPLE_FALLING	(DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE | \
				 DRM_BUS_FLAG_SYNC_SAMPLE_NEGEDGE)
#define KYO_SAMPLE_RISING	(DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE | \
				 DRM_BUS_FLAG_SYNC_SAMPLE_POSEDGE)

static const struct {
	const char *con_id;
	const char *flip;
} kyocera_dpi_pins[KYO_NUM_PINS] = {
	[KYO_PIN_RL] = { .con_id = "rl", .flip = "flip-horizontal" },
	[KYO_PIN_UD] = { .con_id = "ud", .flip = "flip-vertical" },
	[KYO_PIN_VQ] = { .con_id = "vq" },
	[KYO_PIN_DISP] = { .con_id = "enable" },
};

static const struct kyocera_dpi_mapping {
	const char *name;
	unsigned int bpc;
	u32 rgb_format;
	u32 bgr_format; /* 0 if the kernel has none */
} kyocera_dpi_mappings[] = {
	{ "rgb888", 8, MEDIA_BUS_FMT_RGB888_1X24, MEDIA_BUS_FMT_BGR888_1X24 },
	{ "rgb666", 6, MEDIA_BUS_FMT_RGB666_1X18, MEDIA_BUS_FMT_BGR666_1X18 },
	{ "rgb666-padhi", 6, MEDIA_BUS_FMT_RGB666_1X24_CPADHI, MEDIA_BUS_FMT_BGR666_1X24_CPADHI },
	{ "rgb565", 6, MEDIA_BUS_FMT_RGB565_1X16, 0 },
};

static int kyocera_dpi_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct kyocera_dpi *ctx = to_kyocera_dpi(panel);
	struct drm_display_info *info = &connector->display_info;
	int ret;

	/*
	 * Video must stop before VDD does, so have the controller suspend and
	 * shut down before the panel, and resume after it. It also unbinds
	 * first if the panel loses a supplier, and must not be rebound for it:
	 * parts of imx-drm would still hold the old panel. No earlier callback
	 * names the controller, and adding the link again changes nothing.
	 */
	if (!device_link_add(connector->dev->dev, panel->dev, 0))
		dev_warn(panel->dev, "cannot link to the controller\n");

	kyocera_dpi_check_cmdline(ctx, &connector->cmdline_mode);

	/* Only one, because vc4 and others read only the first. */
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

static const struct kyocera_dpi_mapping *kyocera_dpi_find_mapping(const char *name)
{
	for (int i = 0; i < ARRAY_SIZE(kyocera_dpi_mappings); i++)
		if (!strcmp(name, kyocera_dpi_mappings[i].name))
			return &kyocera_dpi_mappings[i];

	return NULL;
}

static int kyocera_dpi_parse_data_mapping(struct kyocera_dpi *ctx)
{
	unsigned int bpc = ctx->model->family->bpc;
	const char *name = bpc == 8 ? "rgb888" : "rgb666";
	const struct kyocera_dpi_mapping *mapping;
	struct device *dev = ctx->panel.dev;
	int ret;

	ret = of_property_read_string(dev->of_node, "data-mapping", &name);
	if (ret && ret != -EINVAL)
		return dev_err_probe(dev, -EINVAL, "data-mapping must be a string\n");

	mapping = kyocera_dpi_find_mapping(name);
	if (!mapping)
		return dev_err_probe(dev, -EINVAL,
				     "unknown data-mapping '%s'; use rgb888, rgb666, rgb666-padhi or rgb565\n",
				     name);

	ctx->bpc = min(bpc, mapping->bpc);
	ctx->bus_format = mapping->rgb_format;
	if (of_property_read_bool(dev->of_node, "swap-red-blue"))
		ctx->bus_format = mapping->bgr_format;
	if (!ctx->bus_format)
		return dev_err_probe(dev, -EINVAL,
				     "swap-red-blue: this kernel has no BGR bus format for %s\n",
				     name);

	return 0;
}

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

/* Leaves @flags alone if the endpoint names no edge. */
static int kyocera_dpi_parse_sampling(struct device *dev, u32 *flags)
{
	struct device_node *endpoint = of_graph_get_endpoint_by_regs(dev->of_node, 0, -1);
	u32 rising;
	int ret;

	ret = of_property_read_u32(endpoint, "pclk-sample", &rising);
	of_node_put(endpoint);
	if (ret == -EINVAL)
		return 0;
	if (ret || rising > 1)
		return dev_err_probe(dev, -EINVAL, "pclk-sample must be 0 or 1\n");

	*flags = rising ? KYO_SAMPLE_RISING : KYO_SAMPLE_FALLING;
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

/* Vendor trees have these. They are not obeyed, as they may be meant for the boot loader. */
static void kyocera_dpi_warn_of_ignored(struct device *dev)
{
	struct device_node *timings = of_get_child_by_name(dev->of_node, "display-timings");

	if (timings)
		dev_warn(dev, "display-timings is ignored; write the values in a panel-timing node\n");
	of_node_put(timings);

	if (device_property_present(dev, "bus-format"))
		dev_warn(dev, "bus-format is ignored; write data-mapping, and swap-red-blue for BGR\n");
}

static int kyocera_dpi_probe(struct platform_device *pdev)
{
	const struct kyocera_dpi_model *model = device_get_match_data(&pdev->dev);
	struct device *dev = &pdev->dev;
	struct kyocera_dpi *ctx;
	u32 sampling = 0;
	int ret;

	if (!model)
		return -ENODEV;

	ctx = devm_drm_panel_alloc(dev, struct kyocera_dpi, panel, &kyocera_dpi_funcs,
				   DRM_MODE_CONNECTOR_DPI);
	if (IS_ERR(ctx))
		return PTR_ERR(ctx);

	ctx->model = model;
	kyocera_dpi_init_power(ctx);
	platform_set_drvdata(pdev, ctx);

	ctx->supply = devm_regulator_get(dev, "power");
	if (IS_ERR(ctx->supply))
		return dev_err_probe(dev, PTR_ERR(ctx->supply), "cannot get power-supply\n");

	kyocera_dpi_park_if_unpowered(ctx);

	ret = kyocera_dpi_check_voltage(ctx);
	if (ret)
		return ret;

	ret = kyocera_dpi_parse_data_mapping(ctx);
	if (ret)
		return ret;

	ret = kyocera_dpi_parse_pins(ctx);
	if (ret)
		return ret;

	ret = kyocera_dpi_parse_rotation(ctx);
	if (ret)
		return ret;

	ret = kyocera_dpi_parse_sampling(dev, &sampling);
	if (ret)
		return ret;

	ret = drm_panel_of_backlight(&ctx->panel);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get backlight\n");

	/* Last of all that can defer: some GPIO chips let a line float when it is freed. */
	ret = kyocera_dpi_get_gpios(ctx);
	if (ret)
		return ret;

	/* From here on, so that a deferred probe does not repeat the messages. */
	kyocera_dpi_warn_of_ignored(dev);
	kyocera_dpi_init_mode(ctx);
	if (sampling) {
		ctx->bus_flags &= ~(KYO_SAMPLE_RISING | KYO_SAMPLE_FALLING);
		ctx->bus_flags |= sampling;
	}

	ret = kyocera_dpi_take_over(ctx);
	if (ret)
		return ret;

	return devm_drm_panel_add(dev, &ctx->panel);
}

/* Not every controller disables its panel at shutdown, and none waits for the timer. */
static void kyocera_dpi_shutdown(struct platform_device *pdev)
{
	kyocera_dpi_suspend(&pdev->dev);
}

static struct platform_driver kyocera_dpi_driver = {
	.probe = kyocera_dpi_probe,
	.shutdown = kyocera_dpi_shutdown,
	.driver = {
		.name = "panel-kyocera-dpi",
		.of_match_table = kyocera_dpi_of_match,
		.pm = &kyocera_dpi_pm_ops,
		/* Unbinding would free the panel under its controller. */
		.suppress_bind_attrs = true,
	},
};
module_platform_driver(kyocera_dpi_driver);

MODULE_DESCRIPTION("Kyocera parallel RGB panels");
MODULE_LICENSE("GPL");
#ifdef KYO_VERSION
MODULE_VERSION(KYO_VERSION);
#endif
