/* SPDX-License-Identifier: GPL-2.0-only */
/* What older kernels lack in headers that they do have. Guards as in drivers/compat.h. */

#ifndef KYO_COMPAT_SHIMS_H
#define KYO_COMPAT_SHIMS_H

#include <kunit/test.h>

#include <linux/of.h>
#include <linux/platform_device.h>

#ifdef KYO_LACKS_SET_OF_NODE /* linux/platform_device.h: platform_device_set_of_node */
/* Without the fwnode: some of these kernels never link a device to an overlay's supplier. */
static inline void platform_device_set_of_node(struct platform_device *pdev, struct device_node *np)
{
	pdev->dev.of_node = of_node_get(np);
}

#endif
#ifdef KYO_LACKS_MOD_NAME /* linux/platform_device.h: mod_name */
/* No owner: Linux 6.1 runs a module's tests before the module is in sysfs. */
#undef platform_driver_register
#define platform_driver_register(driver) __platform_driver_register(driver, NULL)

#endif
#ifdef KYO_LACKS_OVERLAY_BASE /* linux/of.h: target_base */
#define of_overlay_fdt_apply(fdt, size, id, ...) of_overlay_fdt_apply(fdt, size, id)

#endif
#ifdef KYO_LACKS_PANEL_BRIDGE /* drm/drm_panel.h: drm_bridge */
#define KYO_CONNECTOR_TYPE(panel)	((panel)->connector_type)

#endif
#ifdef KYO_LACKS_PARAM_DESC /* kunit/test.h: KUNIT_ARRAY_PARAM_DESC */
/* The member that names a case is always the first. */
static inline void compat_case_name(const void *param, char *description)
{
	strscpy(description, *(const char *const *)param, KUNIT_PARAM_DESC_SIZE);
}

#define KUNIT_ARRAY_PARAM_DESC(name, array, ...) \
	KUNIT_ARRAY_PARAM(name, array, (void *)compat_case_name)

#endif
#endif
