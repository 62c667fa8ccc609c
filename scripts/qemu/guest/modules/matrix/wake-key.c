// SPDX-License-Identifier: GPL-2.0-only
/* A keyboard that resumes before the panel, and reports the key that woke the board. */

#include <linux/delay.h>
#include <linux/input.h>
#include <linux/module.h>
#include <linux/platform_device.h>

/* For the console's work to unblank, while the panel still sleeps */
#define RESUME_MS	500

static char *panel;
module_param(panel, charp, 0);

static int key_resume(struct device *dev)
{
	struct input_dev *input = dev_get_drvdata(dev);

	input_report_key(input, KEY_LEFTSHIFT, 1);
	input_report_key(input, KEY_LEFTSHIFT, 0);
	input_sync(input);
	msleep(RESUME_MS);
	return 0;
}

static int key_probe(struct platform_device *pdev)
{
	struct device *later = bus_find_device_by_name(&platform_bus_type, NULL, panel);
	struct input_dev *input = devm_input_allocate_device(&pdev->dev);

	if (!later || !input || !device_link_add(later, &pdev->dev, DL_FLAG_STATELESS))
		return -ENODEV;

	platform_set_drvdata(pdev, input);
	input_set_capability(input, EV_KEY, KEY_LEFTSHIFT);
	return input_register_device(input);
}

static DEFINE_SIMPLE_DEV_PM_OPS(key_pm_ops, NULL, key_resume);

static struct platform_driver key_driver = {
	.driver = { .name = "wake-key", .pm = &key_pm_ops },
};

static int __init key_module_init(void)
{
	return PTR_ERR_OR_ZERO(platform_create_bundle(&key_driver, key_probe, NULL, 0, NULL, 0));
}
module_init(key_module_init);

MODULE_DESCRIPTION("A key that wakes the board, for the QEMU tests");
MODULE_LICENSE("GPL");
