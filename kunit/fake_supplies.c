// SPDX-License-Identifier: GPL-2.0-only
/*
 * VDD's switch, and the regulators that may stand before and behind it.
 */

#include <kunit/platform_device.h>

#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>

#include "fixture.h"

static int fake_switch(struct kyo_board *board, bool on, int error)
{
	if (!error)
		kyo_record(board, SIG_VDD, on);
	return error;
}

static int fake_enable(struct regulator_dev *rdev)
{
	struct kyo_board *board = rdev_get_drvdata(rdev);

	return fake_switch(board, true, board->enable_error);
}

static int fake_disable(struct regulator_dev *rdev)
{
	struct kyo_board *board = rdev_get_drvdata(rdev);

	if (board->falls_despite_error)
		kyo_record(board, SIG_VDD, false);
	return fake_switch(board, false, board->disable_error);
}

static int fake_is_enabled(struct regulator_dev *rdev)
{
	struct kyo_board *board = rdev_get_drvdata(rdev);

	return board->is_enabled_error ?: board->level[SIG_VDD];
}

static int fake_get_voltage(struct regulator_dev *rdev)
{
	struct kyo_board *board = rdev_get_drvdata(rdev);

	return board->microvolts;
}

static int fake_set_voltage(struct regulator_dev *rdev, int min_uv, int max_uv,
			    unsigned int *selector)
{
	struct kyo_board *board = rdev_get_drvdata(rdev);

	if (!board->adjustable)
		return -EINVAL;

	board->microvolts = min_uv;
	return 0;
}

static const struct regulator_ops fake_supply_ops = {
	.enable = fake_enable,
	.disable = fake_disable,
	.is_enabled = fake_is_enabled,
	.get_voltage = fake_get_voltage,
	.set_voltage = fake_set_voltage,
};

static const struct regulator_desc fake_supply = {
	.name = "fake-vdd",
	.ops = &fake_supply_ops,
	.continuous_voltage_range = true,
};

static int pmic_switch(struct kyo_board *board, bool on, int error)
{
	if (!error)
		board->pmic_on = on;
	return error;
}

static int pmic_enable(struct regulator_dev *rdev)
{
	struct kyo_board *board = rdev_get_drvdata(rdev);

	return pmic_switch(board, true, board->pmic_enable_error);
}

static int pmic_disable(struct regulator_dev *rdev)
{
	struct kyo_board *board = rdev_get_drvdata(rdev);

	return pmic_switch(board, false, board->pmic_disable_error);
}

static int pmic_is_enabled(struct regulator_dev *rdev)
{
	struct kyo_board *board = rdev_get_drvdata(rdev);

	return board->pmic_on;
}

static const struct regulator_ops pmic_ops = {
	.enable = pmic_enable,
	.disable = pmic_disable,
	.is_enabled = pmic_is_enabled,
};

static const struct regulator_desc fake_pmic = { .name = "fake-pmic", .ops = &pmic_ops };

/* As a regulator-fixed that has no GPIO */
static const struct regulator_ops no_ops;
static const struct regulator_desc fake_ldo = { .name = "fake-ldo", .ops = &no_ops };

static struct regulator_dev *add_regulator(struct kunit *test, const struct regulator_desc *desc,
					   struct device_node *np, const char *input,
					   struct regulation_constraints constraints)
{
	struct regulator_init_data *init_data = kunit_kzalloc(test, sizeof(*init_data), GFP_KERNEL);
	struct kyo_board *board = test->priv;
	const struct regulator_config config = {
		.dev = board->dev, .of_node = np, .driver_data = board, .init_data = init_data,
	};
	struct regulator_dev *rdev;

	KUNIT_ASSERT_NOT_NULL(test, init_data);
	init_data->supply_regulator = input;
	init_data->constraints = constraints;
	rdev = devm_regulator_register(board->dev, desc, &config);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, rdev);

	return rdev;
}

/* It gets its node last, so that the real regulator-fixed driver does not bind. */
static void add_driverless_device(struct kunit *test, struct device_node *np)
{
	struct platform_device *pdev;

	pdev = kunit_platform_device_alloc(test, "kyocera-test-ldo", PLATFORM_DEVID_NONE);
	KUNIT_ASSERT_NOT_NULL(test, pdev);
	KUNIT_ASSERT_EQ(test, kunit_platform_device_add(test, pdev), 0);
	platform_device_set_of_node(pdev, np);
}

void kyo_add_fake_supplies(struct kunit *test, unsigned int fakes)
{
	static const struct regulation_constraints switched = {
		.valid_ops_mask = REGULATOR_CHANGE_STATUS,
	};
	static const struct regulation_constraints adjustable = {
		.min_uV = 1000000,
		.max_uV = 5000000,
		.valid_ops_mask = REGULATOR_CHANGE_STATUS | REGULATOR_CHANGE_VOLTAGE,
	};
	/* For a splash. The regulator core cuts any other unused supply 30 s after boot. */
	static const struct regulation_constraints left_on = { .always_on = true };
	static const struct regulation_constraints boot_on = {
		.boot_on = true,
		.valid_ops_mask = REGULATOR_CHANGE_STATUS,
	};
	struct kyo_board *board = test->priv;

	if (fakes & FAKE_PMIC)
		add_regulator(test, &fake_pmic, NULL, NULL, switched);

	if (fakes & FAKE_SUPPLY)
		board->supply = add_regulator(test, &fake_supply, board->dev->of_node,
					      fakes & FAKE_PMIC ? fake_pmic.name : NULL,
					      fakes & FAKE_BOOT_ON ? boot_on :
					      board->level[SIG_VDD] ? left_on : adjustable);

	if (fakes & FAKE_LDO) {
		struct device_node *np = of_get_child_by_name(board->dev->of_node, "ldo");

		board->ldo = add_regulator(test, &fake_ldo, np, fake_supply.name, switched);
		add_driverless_device(test, np);
		of_node_put(np);
	}
}
