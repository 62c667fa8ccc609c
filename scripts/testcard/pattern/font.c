// SPDX-License-Identifier: GPL-2.0-only
/* Only the characters that the test pattern uses. */

#include <string.h>

#include "pattern/pattern.h"

static const char *const digits[GLYPH_HEIGHT] = {
	" ###    #    ###  ####     #  #####   ##  #####  ###   ### ",
	"#   #  ##   #   #     #   ##  #      #        # #   # #   #",
	"#   #   #       #     #  # #  ####  #        #  #   # #   #",
	"#   #   #     ##   ###  #  #      # ####    #    ###   ####",
	"#   #   #    #        # #####     # #   #   #   #   #     #",
	"#   #   #   #         #    #  #   # #   #   #   #   #    # ",
	" ###   ###  ##### ####     #   ###   ###    #    ###   ##  ",
};

static const char letter_order[] = "BDEGHILNRTUWX-";
static const char *const letters[GLYPH_HEIGHT] = {
	"####  ####  #####  #### #   #  ###  #     #   # ####  ##### #   # #   #            ",
	"#   # #   # #     #     #   #   #   #     ##  # #   #   #   #   # #   #            ",
	"#   # #   # #     #     #   #   #   #     ##  # #   #   #   #   # #   # #   #      ",
	"####  #   # ####  #  ## #####   #   #     # # # ####    #   #   # # # #  # #   ### ",
	"#   # #   # #     #   # #   #   #   #     #  ## # #     #   #   # # # #   #        ",
	"#   # #   # #     #   # #   #   #   #     #  ## #  #    #   #   # ## ##  # #       ",
	"####  ####  #####  ###  #   #  ###  ##### #   # #   #   #    ###  #   # #   #      ",
};

bool glyph_dot(char c, int x, int y)
{
	const char *letter = strchr(letter_order, c);

	if (c >= '0' && c <= '9')
		return digits[y][(c - '0') * (GLYPH_WIDTH + 1) + x] == '#';

	return c && letter && letters[y][(letter - letter_order) * (GLYPH_WIDTH + 1) + x] == '#';
}
