# SPDX-License-Identifier: GPL-2.0-only
# Prints an initializer of struct model for each compatible in the driver's core.
/^static const struct kyocera_dpi_model / { name = "&" $5 }
$1 == ".clock" { khz[name] = $3 + 0 }
$1 == ".hdisplay" { size[name] = $3 + 0 }
$1 == ".vdisplay" { size[name] = size[name] "x" ($3 + 0) }
$1 == ".pins" { disp[name] = /KYO_PIN_DISP/ }
$2 == ".compatible" { printf "{%s\"%s\",%d,%d},", $4, size[$7], khz[$7], disp[$7] }
