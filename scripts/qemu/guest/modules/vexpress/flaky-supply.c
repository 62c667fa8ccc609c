// SPDX-License-Identifier: GPL-2.0-only
/*
 * A GPIO power switch that fails on request. No regulator that QEMU emulates
 * can fail to enable.
 */

#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>

static bool broken;
module_param(broken, bool, 0644);

static int flaky_enable(struct regulator_dev *rdev)
{
	if (broken)
		return -EIO;

	gpiod_set_value_cansleep(rdev_get_drvdata(rdev), 1);
	return 0;
}

static int flaky_disable(struct regulator_dev *rdev)
{
	gpiod_set_value_cansleep(rdev_get_drvdata(rdev), 0);
	return 0;
}

static int flaky_is_enabled(struct regulator_dev *rdev)
{
	return gpiod_get_value_cansleep(rdev_get_drvdata(rdev));
}

static const struct regulator_ops flaky_ops = {
	.enable = flaky_enable,
	.disable = flaky_disable,
	.is_enabled = flaky_is_enabled,
};

static const struct regulator_desc flaky_desc = {
	.name = "flaky-supply",
	.ops = &flaky_ops,
	.n_voltages = 1,
	.fixed_uV = 3300000,
	.owner = THIS_MODULE,
};

static int flaky_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct regulator_config config = {
		.dev = dev,
		.of_node = dev->of_node,
		.init_data = of_get_regulator_init_data(dev, dev->of_node, &flaky_desc),
		.driver_data = devm_gpiod_get(dev, NULL, GPIOD_OUT_LOW),
	};

	if (IS_ERR(config.driver_data))
		return PTR_ERR(config.driver_data);

	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, &flaky_desc, &config));
}

static const struct of_device_id flaky_of_match[] = {
	{ .compatible = "test,flaky-supply" },
	{ /* sentinel */ }
};
MODULE_DEVICE_TABLE(of, flaky_of_match);

static struct platform_driver flaky_driver = {
	.probe = flaky_probe,
	.driver = {
		.name = "flaky-supply",
		.of_match_table = flaky_of_match,
	},
};
module_platform_driver(flaky_driver);

MODULE_DESCRIPTION("Power switch that fails on request, for the QEMU tests");
MODULE_LICENSE("GPL");
