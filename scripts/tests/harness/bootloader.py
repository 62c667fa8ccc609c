# SPDX-License-Identifier: GPL-2.0-only
"""Leaving the emulated board's GPIOs as a bootloader would."""

from qemu.guest import board


def set_high(guest, *signals):
    """Drive the signals high, and free their GPIOs again."""
    guest.run("chip=$(ls -l /sys/class/gpio | grep mmio-gpio.0)")
    for signal in signals:
        guest.run(f"gpio=$((${{chip##*gpiochip}} + {board.LINES[signal]})); "
                  "(cd /sys/class/gpio && echo $gpio >export && "
                  "echo high >gpio$gpio/direction && echo $gpio >unexport)")
