// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panels, from section 8 of each datasheet. All have negative syncs and a
 * positive DE. What only a drawing shows is from the drawings of close
 * relatives: Kyocera's TCG043WQLB*ANN-GN*05, and Sharp's LQ057Q3DC02 and
 * LQ104V1DG51, whose tables the 6-bit panels repeat.
 */

#include <linux/module.h>

#include "kyocera-dpi.h"

#define KYO_UNSTATED	{ 0, KYO_NO_MAX }

/*
 * The back porch is C104, where the picture starts with ENAB tied low, so both
 * wirings show the same. That leaves no room for the typical Hsync of 96.
 */
#define KYO_VGA_LINE	{ .active = 640, .front_porch = 40, .sync = 16, .back_porch = 104 }

static const struct kyocera_dpi_family enab_family = {
	.polarity_stated = true,
	.bpc = 6,
	/* No datasheet says how long the glass stays white. */
	.frames_to_backlight = 3,
};

/*
 * Drawing 8-5 asks for 2, 10 and 7 frames. The last two count from the Vsync
 * that follows DISP's edge, which may be a frame away.
 */
static const struct kyocera_dpi_family disp_family = {
	.samples_rising = true,
	.bpc = 8,
	.frames_to_disp = 2,
	.frames_to_backlight = 11,
	.frames_after_disp = 8,
};

static const struct kyocera_dpi_model tcg043wqlbaann = {
	.family = &disp_family,
	.timing = {
		.clock_hz = 9000000,
		/* Thbp of 40 and Tvbp of 8 include the syncs. */
		.h = { .active = 480, .front_porch = 5, .sync = 4, .back_porch = 36 },
		.v = { .active = 272, .front_porch = 8, .sync = 2, .back_porch = 6 },
	},
	.limits = {
		.clock_hz = { 5000000, 12000000 },
		.line_ns = { 55000, 65000 },
		.h = {
			.total = { 520, 800 },
			.sync = { 1, KYO_NO_MAX },
			.start = { 36, 255 },
			.front_porch = { 4, 65 },
		},
		.v = {
			.total = { 277, 400 },
			.sync = { 1, KYO_NO_MAX },
			.start = { 3, 31 },
			.front_porch = { 2, 97 },
		},
	},
	.width_mm = 95,
	.height_mm = 54,
	.pins = BIT(KYO_PIN_DISP),
};

static const struct kyocera_dpi_model tcg057qvlcp = {
	.family = &enab_family,
	.timing = {
		.clock_hz = 6300000,
		/* C52, where the picture starts with ENAB tied low */
		.h = { .active = 320, .front_porch = 20, .sync = 8, .back_porch = 52 },
		.v = { .active = 240, .front_porch = 15, .sync = 2, .back_porch = 5 },
	},
	.limits = {
		.clock_hz = { 0, 7000000 },
		.line_ns = { 50000, KYO_NO_MAX },
		.h = {
			.total = { 360, 450 },
			.sync = { 2, 200 },
			.start = { 2, KYO_NO_MAX },
			.start_after_sync = true,
			.front_porch = KYO_UNSTATED,
			.min_after_start = 340,
		},
		.v = {
			.total = { 251, 280 },
			.sync = { 2, 34 },
			.start = { 7, 7 },
			.front_porch = KYO_UNSTATED,
		},
	},
	.width_mm = 115,
	.height_mm = 86,
	.pins = KYO_SCAN_PINS,
	.normal_levels = BIT(KYO_PIN_UD),
};

/* Table 8-1 gives the QVGA panel's TVs and TVd; these are from 3, 8-3 and 8-5. */
static const struct kyocera_dpi_model tcg057vglga = {
	.family = &enab_family,
	.timing = {
		.clock_hz = 25180000,
		.h = KYO_VGA_LINE,
		.v = { .active = 480, .front_porch = 11, .sync = 2, .back_porch = 32 },
	},
	.limits = {
		.clock_hz = { 22660000, 27690000 },
		.line_ns = { 30000, KYO_NO_MAX },
		.h = {
			.total = { 770, 850 },
			.sync = { 2, 200 },
			.start = { 44, 104 },
			.start_after_sync = true,
			.front_porch = KYO_UNSTATED,
		},
		.v = {
			.total = { 515, 560 },
			.sync = { 2, 34 },
			.start = { 34, 34 },
			.front_porch = KYO_UNSTATED,
		},
	},
	.width_mm = 115,
	.height_mm = 86,
	.pins = KYO_SCAN_PINS,
	.normal_levels = BIT(KYO_PIN_UD),
};

static const struct kyocera_dpi_model tcg104vglaaann = {
	.family = &enab_family,
	.timing = {
		.clock_hz = 25180000,
		.h = KYO_VGA_LINE,
		.v = { .active = 480, .front_porch = 11, .sync = 2, .back_porch = 32 },
	},
	.limits = {
		.clock_hz = { 22660000, 27690000 },
		.line_ns = { 30000, KYO_NO_MAX },
		.h = {
			.total = { 770, 850 },
			.sync = { 2, 200 },
			.start = { 44, KYO_NO_MAX },
			.start_after_sync = true,
			.front_porch = KYO_UNSTATED,
			.min_after_start = 664,
		},
		.v = {
			.total = { 515, 560 },
			.sync = { 2, 34 },
			.start = { 34, 34 },
			.front_porch = KYO_UNSTATED,
		},
	},
	.width_mm = 211,
	.height_mm = 158,
	.pins = KYO_SCAN_PINS,
	.normal_levels = BIT(KYO_PIN_UD),
};

/* Shows 240 lines of a VGA frame, and its scan pins are the other way up. */
static const struct kyocera_dpi_model thg062hvlah = {
	.family = &enab_family,
	.timing = {
		.clock_hz = 25180000,
		.h = KYO_VGA_LINE,
		/* The front porch makes up the 525 lines. */
		.v = { .active = 240, .front_porch = 251, .sync = 2, .back_porch = 32 },
	},
	.limits = {
		.clock_hz = { 0, 28330000 },
		.line_ns = { 30000, KYO_NO_MAX },
		.h = {
			.total = { 770, 900 },
			.sync = { 2, 200 },
			.start = { 44, KYO_NO_MAX },
			.start_after_sync = true,
			.front_porch = KYO_UNSTATED,
			.min_after_start = 664,
		},
		.v = {
			.total = { 515, 560 },
			.sync = { 2, 34 },
			.start = { 34, 34 },
			.front_porch = KYO_UNSTATED,
		},
	},
	.width_mm = 148,
	.height_mm = 55,
	.pins = KYO_SCAN_PINS | BIT(KYO_PIN_VQ),
	.normal_levels = BIT(KYO_PIN_RL) | BIT(KYO_PIN_VQ),
};

const struct of_device_id kyocera_dpi_of_match[] = {
	{ .compatible = "kyo,tcg043wqlbaann-gn00", .data = &tcg043wqlbaann },
	{ .compatible = "kyo,tcg057qvlcp-g00", .data = &tcg057qvlcp },
	{ .compatible = "kyo,tcg057vglga-g00", .data = &tcg057vglga },
	{ .compatible = "kyo,tcg104vglaaann-an00", .data = &tcg104vglaaann },
	{ .compatible = "kyo,thg062hvlah-g00", .data = &thg062hvlah },
	{ /* sentinel */ }
};
MODULE_DEVICE_TABLE(of, kyocera_dpi_of_match);
