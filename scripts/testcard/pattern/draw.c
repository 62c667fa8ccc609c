// SPDX-License-Identifier: GPL-2.0-only
/* Draws the test pattern. Documentation/test-card.md says how to read each element. */

#include <stdio.h>
#include <string.h>

#include "pattern/pattern.h"

#define BLACK	0x000000
#define WHITE	0xffffff
#define YELLOW	0xffff00
#define RED	0xff0000
#define GREEN	0x00ff00
#define BLUE	0x0000ff

struct box {
	int x, y, w, h;
};

static const struct {
	const char *name;
	uint32_t colour;
	uint32_t ink;
} colours[] = {
	{ "RED", RED, WHITE },
	{ "GREEN", GREEN, BLACK },
	{ "BLUE", BLUE, WHITE },
	{ "WHITE", WHITE, BLACK },
};

/* Pixels from the edge. The top and bottom have room for those up to 20. */
static const int tick_depths[] = { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 16, 20, 24, 32, 40 };
#define LINE_TICKS	14
#define CLOCK_TICKS	((int)ARRAY_SIZE(tick_depths))

/* Lettering grows with the panel; the measuring elements do not. */
static int scale(const struct image *image)
{
	return image->width >= 2 * MIN_WIDTH && image->height >= 2 * MIN_HEIGHT ? 2 : 1;
}

static void fill(struct image *image, int x, int y, int w, int h, uint32_t colour)
{
	for (int row = y; row < y + h; row++)
		for (int column = x; column < x + w; column++)
			image->pixels[row * image->width + column] = colour;
}

static int text_width(const char *text, int size)
{
	return ((int)strlen(text) * (GLYPH_WIDTH + 1) - 1) * size;
}

static void print(struct image *image, int x, int y, int size, const char *text, uint32_t ink)
{
	for (; *text; text++, x += (GLYPH_WIDTH + 1) * size)
		for (int row = 0; row < GLYPH_HEIGHT; row++)
			for (int column = 0; column < GLYPH_WIDTH; column++)
				if (glyph_dot(*text, column, row))
					fill(image, x + column * size, y + row * size, size, size,
					     ink);
}

static void print_centred(struct image *image, struct box area, const char *text, uint32_t ink)
{
	int size = scale(image);

	print(image, area.x + (area.w - text_width(text, size)) / 2,
	      area.y + (area.h - GLYPH_HEIGHT * size) / 2, size, text, ink);
}

static void draw_ticks(struct image *image)
{
	int w = image->width, h = image->height, s = scale(image);

	for (int i = 0; i < CLOCK_TICKS; i++) {
		int depth = tick_depths[i], gap = depth + 3, length = 12 * s;
		int x = (w - LINE_TICKS * 15 * s) / 2 + i * 15 * s;
		int y = (h - CLOCK_TICKS * 10 * s) / 2 + i * 10 * s;
		int high = GLYPH_HEIGHT * s;
		char label[12];

		snprintf(label, sizeof(label), "%d", depth);

		fill(image, depth, y, 1, high, YELLOW);
		fill(image, w - 1 - depth, y, 1, high, YELLOW);
		print(image, gap, y, s, label, WHITE);
		print(image, w - gap - text_width(label, s), y, s, label, WHITE);

		if (i >= LINE_TICKS)
			continue;
		fill(image, x, depth, length, 1, YELLOW);
		fill(image, x, h - 1 - depth, length, 1, YELLOW);
		print_centred(image, (struct box){ x, gap, length, high }, label, WHITE);
		print_centred(image, (struct box){ x, h - gap - high, length, high }, label, WHITE);
	}
}

static void draw_corners(struct image *image)
{
	int size = 2 * scale(image), inset = 5;
	int right = image->width - inset - text_width("TR", size);
	int bottom = image->height - inset - GLYPH_HEIGHT * size;

	print(image, inset, inset, size, "TL", WHITE);
	print(image, right, inset, size, "TR", WHITE);
	print(image, inset, bottom, size, "BL", WHITE);
	print(image, right, bottom, size, "BR", WHITE);
}

static struct box column(struct box area, int i, int count)
{
	int w = area.w / count;

	return (struct box){ area.x + i * w, area.y, w, area.h };
}

static struct box row(struct box area, int i, int count)
{
	int h = area.h / count;

	return (struct box){ area.x, area.y + i * h, area.w, h };
}

static void draw_names(struct image *image, struct box area)
{
	for (int i = 0; i < 4; i++) {
		struct box cell = column(area, i, 4);

		fill(image, cell.x, cell.y, cell.w, cell.h, colours[i].colour);
		print_centred(image, cell, colours[i].name, colours[i].ink);
	}
}

static void draw_checkerboard(struct image *image, struct box area)
{
	for (int y = area.y; y < area.y + area.h; y++)
		for (int x = area.x; x < area.x + area.w; x++)
			fill(image, x, y, 1, 1, (x + y) % 2 ? BLACK : WHITE);
}

static void draw_ramps(struct image *image, struct box area)
{
	for (int i = 0; i < 4; i++) {
		struct box band = row(area, i, 4);

		for (int x = 0; x < band.w; x++)
			fill(image, band.x + x, band.y, 1, band.h,
			     x * 255 / (band.w - 1) * 0x010101 & colours[i].colour);
	}
}

/* Each bit alone on black, and under it each bit missing from the full colour. */
static void draw_bits(struct image *image, struct box area)
{
	static const char *const pin_names[2][9] = {
		{ "8BIT", "7", "6", "5", "4", "3", "2", "1", "0" },
		{ "6BIT", "5", "4", "3", "2", "1", "0", "-", "-" },
	};

	for (int i = 0; i < 9; i++) {
		struct box cell = column(area, i, 9);

		for (int line = 0; line < 2; line++)
			print_centred(image, row(cell, line, 8), pin_names[line][i], WHITE);

		for (int c = 0; c < 3; c++) {
			struct box one = row(cell, 2 + 2 * c, 8), zero = row(cell, 3 + 2 * c, 8);
			uint32_t full = colours[c].colour, bit = (0x010101 << (8 - i)) & full;

			if (i == 0) {
				one.h *= 2;
				print_centred(image, one, (char[]){ colours[c].name[0], 0 }, WHITE);
				continue;
			}
			fill(image, one.x + 3, one.y + 1, one.w - 6, one.h - 2, bit);
			fill(image, zero.x, zero.y, zero.w, zero.h, full);
			fill(image, zero.x + 3, zero.y + 1, zero.w - 6, zero.h - 2, full & ~bit);
		}
	}
}

/* Takes a band of @percent of @height, and the gap under it, off the top of @area. */
static struct box take(struct box *area, int height, int percent)
{
	struct box band = { area->x, area->y, area->w, height * percent / 100 };

	area->y += band.h + height * 2 / 100;
	return band;
}

const uint32_t *colour_named(const char *name)
{
	static const uint32_t black = BLACK;

	for (size_t i = 0; i < ARRAY_SIZE(colours); i++)
		if (!strcasecmp(name, colours[i].name))
			return &colours[i].colour;
	return strcasecmp(name, "black") ? NULL : &black;
}

void draw_pattern(struct image *image)
{
	int w = image->width, h = image->height, s = scale(image);
	int side = tick_depths[CLOCK_TICKS - 1] + 5 + text_width("40", s);
	int top = tick_depths[LINE_TICKS - 1] + 6 + GLYPH_HEIGHT * s;
	struct box rest = { side, top, w - 2 * side, h - 2 * top };
	struct box clock_band;
	char size[24];

	fill(image, 0, 0, w, h, WHITE);
	fill(image, 1, 1, w - 2, h - 2, BLACK);
	draw_ticks(image);
	draw_corners(image);

	draw_names(image, take(&rest, rest.h, 11));
	clock_band = take(&rest, rest.h, 14);
	draw_checkerboard(image, column(clock_band, 0, 2));
	snprintf(size, sizeof(size), "%dX%d", w, h);
	print_centred(image, column(clock_band, 1, 2), size, WHITE);
	draw_ramps(image, take(&rest, rest.h, 21));
	draw_bits(image, take(&rest, rest.h, 48));
}
