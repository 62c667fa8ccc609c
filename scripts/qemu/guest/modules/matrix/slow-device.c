// SPDX-License-Identifier: GPL-2.0-only
/* A device that suspends after the controller and before the panel, and takes its time. */

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#define SUSPEND_MS	1500

static char *controller, *panel;
module_param(controller, charp, 0);
module_param(panel, charp, 0);

static int slow_suspend(struct device *dev)
{
	msleep(SUSPEND_MS);
	return 0;
}

static int slow_probe(struct platform_device *pdev)
{
	struct device *before = bus_find_device_by_name(&platform_bus_type, NULL, controller);
	struct device *after = bus_find_device_by_name(&platform_bus_type, NULL, panel);

	if (!device_link_add(&pdev->dev, after, DL_FLAG_STATELESS) ||
	    !device_link_add(before, &pdev->dev, DL_FLAG_STATELESS))
		return -ENODEV;

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(slow_pm_ops, slow_suspend, NULL);

static struct platform_driver slow_driver = {
	.driver = { .name = "slow-device", .pm = &slow_pm_ops },
};

static int __init slow_init(void)
{
	return PTR_ERR_OR_ZERO(platform_create_bundle(&slow_driver, slow_probe, NULL, 0, NULL, 0));
}
module_init(slow_init);

MODULE_DESCRIPTION("A device that is slow to suspend, for the QEMU tests");
MODULE_LICENSE("GPL");
