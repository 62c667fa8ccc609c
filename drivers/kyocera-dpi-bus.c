// SPDX-License-Identifier: GPL-2.0-only
/*
 * How the board wires the panel's bus: data-mapping, swap-red-blue and pclk-sample.
 */

#include <linux/device.h>
#include <linux/media-bus-format.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/property.h>

#include <drm/drm_connector.h>

#include "kyocera-dpi-bus.h"

#define KYO_SAMPLE_FALLING	(DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE | \
				 DRM_BUS_FLAG_SYNC_SAMPLE_NEGEDGE)
#define KYO_SAMPLE_RISING	(DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE | \
				 DRM_BUS_FLAG_SYNC_SAMPLE_POSEDGE)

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

/* Changes the model's @bus_format and @bpc to what the node asks for. */
int kyocera_dpi_parse_data_mapping(struct device *dev, u32 *bus_format, unsigned int *bpc)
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

/* Gives the bus flags for the endpoint's clock edge. Leaves @sampling alone if it names none. */
int kyocera_dpi_parse_sampling(struct device *dev, u32 *sampling)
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

	*sampling = rising ? KYO_SAMPLE_RISING : KYO_SAMPLE_FALLING;
	return 0;
}

void kyocera_dpi_apply_sampling(u32 sampling, u32 *bus_flags)
{
	if (sampling)
		*bus_flags = (*bus_flags & ~(KYO_SAMPLE_RISING | KYO_SAMPLE_FALLING)) | sampling;
}

/* Vendors' device trees have it. It is not obeyed, as it may be meant for the bootloader. */
void kyocera_dpi_warn_of_bus_format(struct device *dev)
{
	if (device_property_present(dev, "bus-format"))
		dev_warn(dev, "bus-format is ignored; write data-mapping, and swap-red-blue for BGR\n");
}
