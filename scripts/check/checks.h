/* SPDX-License-Identifier: GPL-2.0-only */
/* The checks, by file. One that returns false leaves nothing more to check. */

#ifndef CHECKS_H
#define CHECKS_H

#include <xf86drmMode.h>

#include "panel.h"

/* node.c */
char **find_panel_nodes(void);
void check_compatible(const struct panel *panel);
bool check_graph(const struct panel *panel);

/* properties.c */
void check_properties(const struct panel *panel);

/* power.c */
void check_power_wiring(const struct panel *panel);
void check_lit(const struct panel *panel);

/* pads.c */
void check_pads(const struct panel *panel);

/* conflicts.c */
bool report_pin_conflicts(const struct panel *panel, const char *node);

/* bus.c */
void check_bus(const struct panel *panel);

/* raspberry-pi.c */
bool explain_missing_pi_panel(void);
bool check_raspberry_pi(const struct panel *panel);

/* probe.c */
void check_driver_version(void);
bool check_probe(const struct panel *panel);
bool check_controller(const struct panel *panel);

/* video.c */
bool check_video(const struct panel *panel);

/* timing.c */
void check_timing_was_taken(const struct panel *panel, const drmModeModeInfo *mode);

#endif
