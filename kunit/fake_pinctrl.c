// SPDX-License-Identifier: GPL-2.0-only
/*
 * A pin controller whose one pin stands for the SoC's LCD pins.
 */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/pinctrl/machine.h>
#include <linux/pinctrl/pinctrl.h>
#include <linux/pinctrl/pinmux.h>
#include <linux/slab.h>

#include "fixture.h"

static const char *const functions[] = { [false] = "lcd-sleep", [true] = "lcd-default" };
static const char *const groups[] = { "video" };
static const struct pinctrl_pin_desc pins[] = { PINCTRL_PIN(0, "video") };

static int fake_count_groups(struct pinctrl_dev *pctldev)
{
	return ARRAY_SIZE(groups);
}

static const char *fake_group_name(struct pinctrl_dev *pctldev, unsigned int group)
{
	return groups[group];
}

/* A state's node is named after its function. */
static int fake_node_to_map(struct pinctrl_dev *pctldev, struct device_node *np,
			    struct pinctrl_map **map, unsigned int *num_maps)
{
	*map = kzalloc(sizeof(**map), GFP_KERNEL);
	if (!*map)
		return -ENOMEM;

	(*map)->type = PIN_MAP_TYPE_MUX_GROUP;
	(*map)->data.mux.function = functions[of_node_name_eq(np, "lcd-default")];
	*num_maps = 1;
	return 0;
}

static void fake_free_map(struct pinctrl_dev *pctldev, struct pinctrl_map *map,
			  unsigned int num_maps)
{
	kfree(map);
}

static const struct pinctrl_ops fake_pinctrl_ops = {
	.get_groups_count = fake_count_groups,
	.get_group_name = fake_group_name,
	.dt_node_to_map = fake_node_to_map,
	.dt_free_map = fake_free_map,
};

static int fake_count_functions(struct pinctrl_dev *pctldev)
{
	return ARRAY_SIZE(functions);
}

static const char *fake_function_name(struct pinctrl_dev *pctldev, unsigned int function)
{
	return functions[function];
}

static int fake_function_groups(struct pinctrl_dev *pctldev, unsigned int function,
				const char *const **names, unsigned int *count)
{
	*names = groups;
	*count = ARRAY_SIZE(groups);
	return 0;
}

static int fake_set_mux(struct pinctrl_dev *pctldev, unsigned int active, unsigned int group)
{
	struct kyo_board *board = pinctrl_dev_get_drvdata(pctldev);
	int error = active ? board->default_state_error : board->sleep_state_error;

	if (error)
		return error;

	if (board->mux_makes_inputs)
		board->inputs = GENMASK(SIG_VQ, SIG_DISP);
	kyo_record(board, SIG_LCD_PINS, active);
	return 0;
}

static const struct pinmux_ops fake_pinmux_ops = {
	.get_functions_count = fake_count_functions,
	.get_function_name = fake_function_name,
	.get_function_groups = fake_function_groups,
	.set_mux = fake_set_mux,
};

static struct pinctrl_desc fake_pinctrl = {
	.name = "fake-pinctrl",
	.pins = pins,
	.npins = ARRAY_SIZE(pins),
	.pctlops = &fake_pinctrl_ops,
	.pmxops = &fake_pinmux_ops,
};

void kyo_add_fake_pinctrl(struct kunit *test)
{
	struct kyo_board *board = test->priv;
	struct pinctrl_dev *pctldev;

	KUNIT_ASSERT_EQ(test, devm_pinctrl_register_and_init(board->dev, &fake_pinctrl, board,
							     &pctldev), 0);
	KUNIT_ASSERT_EQ(test, pinctrl_enable(pctldev), 0);
}
