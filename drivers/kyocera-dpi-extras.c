// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a board may need beyond the core: other wirings, its own timing, and
 * protection from kernels whose controllers keep a bare pointer to the panel.
 */

#include <linux/device.h>
#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/pm_runtime.h>
#include <linux/property.h>

#include <drm/drm_connector.h>
#include <drm/drm_device.h>
#include <drm/drm_modes.h>

#include "kyocera-dpi-extras.h"
#include "kyocera-dpi-timing.h"

#define KYO_SAMPLE_FALLING	(DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE | \
				 DRM_BUS_FLAG_SYNC_SAMPLE_NEGEDGE)
#define KYO_SAMPLE_RISING	(DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE | \
				 DRM_BUS_FLAG_SYNC_SAMPLE_POSEDGE)

struct kyocera_dpi_extras {
	bool cmdline_checked;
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

static const struct kyocera_dpi_mapping *kyocera_dpi_find_mapping(const char *name)
{
	for (int i = 0; i < ARRAY_SIZE(kyocera_dpi_mappings); i++)
		if (!strcmp(name, kyocera_dpi_mappings[i].name))
			return &kyocera_dpi_mappings[i];

	return NULL;
}

static int kyocera_dpi_parse_data_mapping(struct device *dev, u32 *bus_format, unsigned int *bpc)
{
	const char *name = *bpc == 8 ? "rgb888" : "rgb666";
	const struct kyocera_dpi_mapping *mapping;
	int ret;

	ret = of_property_read_string(dev->of_node, "data-mapping", &name);
	if (ret && ret != -EINVAL)
		return dev_err_probe(dev, -EINVAL, "data-mapping must be a string\n");

	mapping = kyocera_dpi_find_mapping(name);
	if (!mapping)
		return dev_err_probe(dev, -EINVAL,
				     "unknown data-mapping '%s'; use rgb888, rgb666, rgb666-padhi or rgb565\n",
				     name);

	*bpc = min(*bpc, mapping->bpc);
	*bus_format = mapping->rgb_format;
	if (of_property_read_bool(dev->of_node, "swap-red-blue"))
		*bus_format = mapping->bgr_format;
	if (!*bus_format)
		return dev_err_probe(dev, -EINVAL,
				     "swap-red-blue: this kernel has no BGR bus format for %s\n",
				     name);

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

	*flags &= ~(KYO_SAMPLE_RISING | KYO_SAMPLE_FALLING);
	*flags |= rising ? KYO_SAMPLE_RISING : KYO_SAMPLE_FALLING;
	return 0;
}

/* Refuses a bad node, before the core has taken a pin that the boot loader may be using. */
int kyocera_dpi_extras_parse_bus(struct device *dev, u32 *bus_format, unsigned int *bpc)
{
	u32 unused_flags = 0;
	int ret;

	ret = kyocera_dpi_parse_data_mapping(dev, bus_format, bpc);
	if (ret)
		return ret;

	return kyocera_dpi_parse_sampling(dev, &unused_flags);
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

static void kyocera_dpi_extras_release(struct device *dev, void *extras)
{
	pm_runtime_dont_use_autosuspend(dev);
	module_put(THIS_MODULE);
}

/* Comes after all that can defer, so that no message is repeated. */
int kyocera_dpi_extras_probe(struct device *dev, struct drm_display_mode *mode, u32 *bus_flags,
			     int power_off_delay_ms)
{
	struct kyocera_dpi_extras *extras;

	extras = devres_alloc(kyocera_dpi_extras_release, sizeof(*extras), GFP_KERNEL);
	if (!extras)
		return -ENOMEM;

	/* Runtime PM stays disabled. It only keeps power/autosuspend_delay_ms for the timer. */
	pm_runtime_set_autosuspend_delay(dev, power_off_delay_ms);
	pm_runtime_use_autosuspend(dev);

	/*
	 * A controller calls the panel's functions without holding the module or
	 * saying when it is done, so refuse rmmod while a panel is bound.
	 */
	__module_get(THIS_MODULE);
	devres_add(dev, extras);

	kyocera_dpi_warn_of_ignored(dev);
	kyocera_dpi_apply_timing(dev, mode, bus_flags);

	/* The endpoint's edge wins over the timing's. */
	return kyocera_dpi_parse_sampling(dev, bus_flags);
}

/*
 * If video= matches no mode in size and refresh, drm_helper_probe_add_cmdline_mode()
 * makes up a GTF one, which the console then prefers.
 */
static void kyocera_dpi_check_cmdline(struct device *dev, const struct drm_cmdline_mode *cmdline,
				      const struct drm_display_mode *mode)
{
	struct kyocera_dpi_extras *extras;
	int refresh = drm_mode_vrefresh(mode);

	extras = devres_find(dev, kyocera_dpi_extras_release, NULL, NULL);
	if (!extras || extras->cmdline_checked || !cmdline->specified)
		return;
	extras->cmdline_checked = true;

	if (cmdline->xres == mode->hdisplay && cmdline->yres == mode->vdisplay &&
	    (!cmdline->refresh_specified || cmdline->refresh == refresh))
		return;

	dev_warn(dev, "video= asks for a mode that is not the panel's %dx%d@%d; remove it from the kernel command line\n",
		 mode->hdisplay, mode->vdisplay, refresh);
}

void kyocera_dpi_extras_connect(struct device *dev, struct drm_connector *connector,
				const struct drm_display_mode *mode)
{
	/*
	 * Video must stop before VDD does, so have the controller suspend and
	 * shut down before the panel, and resume after it. It also unbinds
	 * first if the panel loses a supplier, and must not be rebound for it:
	 * parts of imx-drm would still hold the old panel. No earlier callback
	 * names the controller, and adding the link again changes nothing.
	 */
	if (!device_link_add(connector->dev->dev, dev, 0))
		dev_warn(dev, "cannot link to the controller\n");

	kyocera_dpi_check_cmdline(dev, &connector->cmdline_mode, mode);
}

/* In ms. As for any device, a negative delay means never. */
int kyocera_dpi_extras_power_off_delay(struct device *dev)
{
	return READ_ONCE(dev->power.autosuspend_delay);
}

#ifdef KYO_VERSION
MODULE_VERSION(KYO_VERSION);
#endif
