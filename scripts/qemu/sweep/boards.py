# SPDX-License-Identifier: GPL-2.0-only
"""The good boards, and how each is wired to the eight emulated GPIOs."""

from typing import NamedTuple

from qemu.guest import board
from qemu.panel_model.datasheets import Panel, find

CONTROLLER = "/clcd@10020000"
QVGA = find("tcg057qvlcp")


class Board(NamedTuple):
    name: str
    panel: Panel
    source: str
    # The control pins that have a GPIO. The others are strapped.
    pins: tuple[str, ...]
    modules: tuple[str, ...] = ("lcd-pinctrl", "gpio_backlight")
    # Lines, by their names in board.LINES, that must all be high...
    vdd: tuple[str, ...] = ("VDD",)  # for the panel to have power
    gate: str = "pinmux"  # for video to reach it
    others: tuple[str, ...] = ()  # for a bridge or a second panel to work
    dimmed: bool = False

    @property
    def tree(self) -> str:
        return (f'&panel {{ compatible = "{self.panel.compatible}"; '
                f'{" ".join(map(board.gpio, self.pins))} }};\n{self.source}')

    @property
    def all_modules(self) -> tuple[str, ...]:
        return *self.modules, "panel-kyocera-dpi", "pl111_drm"


def switch(label: str, line: str) -> str:
    return f"""/ {{ {label}: regulator-{label} {{
        compatible = "regulator-fixed"; regulator-name = "{label}";
        gpios = <&v2m_led_gpios {board.LINES[line]} 0>;
        enable-active-high; }}; }};"""


# A switch that feeds VDD's switch, and behind that a regulator with none
CHAIN = switch("pmic", "PWM") + """
/ { ldo: regulator-ldo { compatible = "regulator-fixed";
    regulator-name = "ldo"; vin-supply = <&vdd>; }; };
&vdd { vin-supply = <&pmic>; };
&panel { power-supply = <&ldo>; };"""

BRIDGE = """
/ { decoder { compatible = "lvds-decoder";
    powerdown-gpios = <&v2m_led_gpios 7 1>;
    ports { #address-cells = <1>; #size-cells = <0>;
        port@0 { reg = <0>;
            decoder_in: endpoint { remote-endpoint = <&clcd_pads_ct>; }; };
        port@1 { reg = <1>;
            decoder_out: endpoint { remote-endpoint = <&panel_in>; }; };
    }; }; };
&clcd_pads_ct { remote-endpoint = <&decoder_in>; };
&panel_in { remote-endpoint = <&decoder_out>; };"""

# The backlight and the bridge each have a switch of their own.
SUPPLIES = switch("led", "backlight") + switch("lvds", "V/Q") + """
&backlight { /delete-property/ enable-gpios; power-supply = <&led>; };
&{/decoder} { power-supply = <&lvds>; };"""

# A supplier that is a part of another device, and another kind of switch
LED = """
/ { leds { compatible = "gpio-leds";
    lamp: led-0 { label = "lamp"; gpios = <&v2m_led_gpios 1 0>; }; }; };
&backlight { compatible = "led-backlight"; /delete-property/ gpios;
    leds = <&lamp>; default-brightness-level = <1>; };
&vdd { compatible = "regulator-gpio"; enable-gpios = <&v2m_led_gpios 0 0>;
    gpios = <&v2m_led_gpios 6 0>; states = <3300000 0>, <3300000 1>; };"""

# On the motherboard's PL111. Its driver gives way to an "arm,pl111" beside it.
SECOND_PANEL = switch("second", "V/Q") + f"""
&{{{CONTROLLER}}} {{ compatible = "arm,pl110", "arm,primecell"; }};
&v2m_oscclk1 {{ freq-range = <1000000 80000000>; }};
/ {{
    backlight2: backlight-second {{ compatible = "gpio-backlight";
        gpios = <&v2m_led_gpios 2 0>; }};
    panel-second {{ compatible = "{QVGA.compatible}";
        power-supply = <&second>; backlight = <&backlight2>;
        port {{ in2: endpoint {{ remote-endpoint = <&out2>; }}; }}; }};
}};
&{{/bus@40000000/motherboard-bus@40000000/iofpga@7,00000000}} {{
    lcdc@1f000 {{ compatible = "arm,pl111", "arm,primecell";
        reg = <0x1f000 0x1000>; interrupts = <14>; memory-region = <&vram>;
        clocks = <&v2m_oscclk1>, <&smbclk>;
        clock-names = "clcdclk", "apb_pclk";
        port {{ out2: endpoint {{ remote-endpoint = <&in2>; }}; }}; }};
}};"""

BOARDS = (
    Board("gpio", find("tcg043wqlbaann"), board.LCD_PINS, ("DISP",)),
    Board("pwm", QVGA, board.LCD_PINS + board.PWM_GPIO + board.PWM_BACKLIGHT,
          ("U/D",), ("lcd-pinctrl", "pwm-gpio", "pwm_bl"), dimmed=True),
    Board("chain", find("thg062hvlah"), board.LCD_PINS + CHAIN, ("R/L", "V/Q"),
          vdd=("VDD", "PWM")),
    Board("bridge", QVGA, BRIDGE, ("U/D",), ("lvds-codec", "gpio_backlight")),
    Board("two", QVGA, board.LCD_PINS + SECOND_PANEL, ("U/D",),
          others=("V/Q", "DISP")),
    Board("supplies", QVGA,
          BRIDGE + board.PWM_GPIO + board.PWM_BACKLIGHT + SUPPLIES,
          ("U/D",), ("lvds-codec", "pwm-gpio", "pwm_bl"), others=("V/Q",),
          dimmed=True),
    Board("led", QVGA, board.LCD_PINS + LED, ("U/D",),
          ("lcd-pinctrl", "leds-gpio", "led_bl", "gpio-regulator")),
)
