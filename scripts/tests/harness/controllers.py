# SPDX-License-Identifier: GPL-2.0-only
"""Real controller drivers, each on a QEMU machine that can carry it."""

import re
from collections.abc import Callable
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from qemu.guest import board, hardware, initramfs
from qemu.guest.emulator import VEXPRESS, Guest, Machine
from qemu.guest.timeline import Edge, Timeline
from qemu.host import REPO, run
from qemu.platforms import ARM32, ARM64

from harness import dtmerge, registers
from harness.fbdev import BLANK
from harness.registers import DPI, IPU, LCDIF, TCON

MACHINES = Path(__file__).parent / "machines"
IMX_MODULES = ("polled-uart", "gpio-mxc")
PINMUX_LED = 1 << board.LINES["pinmux"]
GPIO_SIGNALS = ("VDD", "backlight", "DISP", "R/L", "U/D", "V/Q")
PI_PARAMETERS = dict(zip(GPIO_SIGNALS, (
    "vdd-gpio", "backlight-gpio", "enable-gpio", "rl-gpio", "ud-gpio",
    "vq-gpio")))
STEPS = {
    "blank": f"echo 4 >{BLANK}; sleep 1.5",
    "unblank": f"echo 0 >{BLANK}; sleep 0.5",
    "suspend": "echo devices >/sys/power/pm_test; "
               "echo freeze >/sys/power/state; sleep 0.5",
}


def preload(address, value):
    return "-device", f"loader,addr={address:#x},data={value:#x},data-len=4"


def imx(name, ram, memory, console, shell_uart, *qemu):
    uarts = ["-serial", "chardev:shell"]
    uarts[2 * console:2 * console] = ["-serial", "file:kernel.log"]
    return Machine(("-M", name, "-m", "1024", *uarts, *qemu),
                   f"mem={memory} console=ttymxc{console} shell_tty=polled "
                   f"polled_uart.address={shell_uart:#x}", ram)


def imx6ul(identity):
    return imx("mcimx6ul-evk", 0x80000000, "512M", 0, 0x21e8000,
               *preload(LCDIF, identity))


SABRELITE = imx("sabrelite", 0x10000000, "768M", 1, 0x2020000)._replace(
    # Linux 6.1 maps this SoC's suspend code writable, and says so as it boots.
    expected_warning="note_page")
CUBIEBOARD = Machine(
    ("-M", "cubieboard", "-m", "1024", "-serial", "chardev:shell",
     *preload(0x70000010, 0x10d063), *preload(0x70000030, 0x10d063)),
    "mem=768M console=ttyS0 shell_tty=ttyS0", 0x40000000, shared_uart=True)


def raspi(name, arch, wfi, branch_back):
    """Its other cores would spin, so they start on these two instructions."""
    loop = DPI + 0xf0000
    return Machine(
        ("-M", name, "-serial", "chardev:shell", *preload(DPI + 4, 0x647069),
         *preload(loop, wfi), *preload(loop + 4, branch_back),
         *(word for core in (1, 2, 3) for word in
           ("-device", f"loader,addr={loop:#x},cpu-num={core}"))),
        "mem=768M console=ttyAMA0", 0, shared_uart=True, arch=arch,
        # RAM does not report a stopped channel. panel-simple gets the same.
        expected_warning="vc4_hvs_stop_channel")


RASPI2B = raspi("raspi2b", ARM32, 0xe320f003, 0xeafffffd)
RASPI3B = raspi("raspi3b", ARM64, 0xd503207f, 0x17ffffff)


def include(name):
    return f'#include "{MACHINES}/{name}.dts"'


def lines(*numbers):
    return dict(zip(GPIO_SIGNALS, numbers))


class Controller(NamedTuple):
    name: str
    machine: Machine
    source: str  # the board's tree
    modules: str
    read: Callable
    # (address, mask, value): while the controller scans, and its pins carry it
    video: tuple[int, int, int]
    pinmux: tuple[int, int, int]
    gpio_chip: str  # the cells before a line's number
    gpio_levels: int  # the address of the word that has the lines' levels
    gpios: dict[str, int] = lines(16, 17, 18, 19, 20, 21)
    overlay: str = ""  # the shipped one that adds the panel
    # The signals that the overlay wires itself. The test wires the rest.
    wired: tuple[str, ...] = ()
    vdd_levels: int = 0  # if VDD's line is in another word
    panel_path: str = "/panel"
    vblank: str | None = ""  # fake-vblank's parameters; None with a real one


CONTROLLERS = (
    Controller(
        "pl111", VEXPRESS._replace(cmdline="console=ttyAMA1"),
        '#include "vexpress-kyocera.dtsi"\n' + board.LCD_PINS +
        "/delete-node/ &vdd; /delete-node/ &backlight; &panel { "
        "/delete-property/ power-supply; /delete-property/ backlight; };",
        "lcd-pinctrl pl111_drm", registers.pl111,
        video=(hardware.PL111 + 0x18, 1, 1),
        pinmux=(hardware.SYS_LED, PINMUX_LED, PINMUX_LED),
        gpio_chip="&v2m_led_gpios", gpio_levels=hardware.SYS_LED,
        gpios=board.LINES, vblank=None),
    Controller(
        "mxsfb", imx6ul(0), include("mxsfb"), "mxsfb", registers.mxsfb,
        video=(LCDIF + 0xb0, 1 << 18, 1 << 18), pinmux=(0xb0100104, 7, 0),
        gpio_chip="&gpio1", gpio_levels=0x209c000,
        overlay="imx6ull-14x14-evk-{}"),
    Controller(
        "ipuv3", SABRELITE, include("ipuv3"),
        "imx-ipu-v3 parallel-display imxdrm",
        registers.ipuv3, video=(IPU + 0x200000, 0x40, 0x40),
        pinmux=(0x4040009c, 7, 0), gpio_chip="&gpio2", gpio_levels=0x20a0000,
        gpios=lines(8, 9, 10, 11, 12, 13), panel_path="/panel-lcd",
        vblank=f"self_clearing={IPU + 0x2000dc:#x}"),
    Controller(
        "sun4i", CUBIEBOARD, include("sun4i"),
        "sun4i-frontend sun4i-backend sun4i-tcon sun4i-drm", registers.sun4i,
        video=(TCON + 0x40, 1 << 31, 1 << 31), pinmux=(0x70020078, 7, 2),
        gpio_chip="&pio 4", gpio_levels=0x700200a0,
        gpios=lines(0, 1, 2, 3, 4, 5)),
    Controller(
        "vc4", RASPI2B, include("raspberrypi"), "vc4", registers.vc4,
        # The gate of DPI's clock
        video=(0x3f101068, 0x10, 0x10), pinmux=(0x3f200000, 7, 6),
        gpio_chip="&gpio", gpio_levels=0x3f200034,
        gpios=lines(28, 29, 30, 30, 31, 27), overlay="vc4-kms-dpi-kyocera",
        wired=GPIO_SIGNALS, panel_path="/panel-kyocera"),
    Controller(
        "tilcdc", imx6ul(0x4f201000), include("tilcdc"), "tilcdc",
        registers.tilcdc, video=(LCDIF + 0x28, 1, 1),
        pinmux=(0xb02000e8, 7, 0), gpio_chip="&gpio1", gpio_levels=0x209c000,
        gpios=lines(19, 18, 16, 16, 17, 19), vdd_levels=0x20a4000,
        overlay="am335x-boneblack-{}-vdd", panel_path="/panel-kyocera",
        wired=("VDD", "DISP", "R/L", "U/D", "V/Q")),
    Controller(
        "ltdc", imx6ul(0x010300), include("ltdc"), "stm-drm",
        registers.ltdc, video=(LCDIF + 0x18, 1, 1), pinmux=(0xb0100104, 7, 0),
        gpio_chip="&gpio1", gpio_levels=0x209c000,
        overlay="stm32mp157c-lxa-mc1-{}", panel_path="/panel-kyocera"),
)
BY_NAME = {controller.name: controller for controller in CONTROLLERS}
VC4_ARM64 = BY_NAME["vc4"]._replace(machine=RASPI3B,
                                    source=include("raspberrypi-arm64"))
# Outside the matrix, and booted only for kyocera-testcard.
ROCKCHIP = BY_NAME["mxsfb"]._replace(
    name="rockchip", source=include("rockchip"), modules="rockchipdrm",
    # RAM raises no interrupt, so a flip is still pending at the next one.
    machine=imx6ul(0)._replace(expected_warning="vop_crtc_atomic_flush"),
    overlay="")
FSL_DCU = BY_NAME["mxsfb"]._replace(
    name="fsl-dcu", source=include("fsl-dcu"), modules="fsl-dcu-drm",
    overlay="")


def bank_d(first):
    """Give the panel all of bank D from one pin on, and the bank a supply."""
    pins = ", ".join(f'"PD{number}"' for number in range(first, 28))
    return f"""&{{/}} {{ vcc_pd: vcc-pd {{ compatible = "regulator-fixed";
        regulator-name = "vcc-pd"; regulator-always-on; }}; }};
        &pio {{ vcc-pd-supply = <&vcc_pd>; }};
        &lcd_on {{ pins = {pins}; }}; &lcd_sleep {{ pins = {pins}; }};"""


def _signals(panel):
    return ("VDD", "backlight", *panel.pins)


def _wiring(controller, panel, properties):
    """An overlay that puts each signal on a GPIO that the test can read."""
    nodes = links = ""
    for signal in _signals(panel):
        gpio = f"<{controller.gpio_chip} {controller.gpios[signal]} 0>"
        if signal in controller.wired:
            continue
        if signal == "VDD":
            nodes += f"""test_vdd: test-vdd {{ enable-active-high;
                compatible = "regulator-fixed"; regulator-name = "test-vdd";
                gpio = {gpio}; }};"""
            links += "power-supply = <&test_vdd>;"
        elif signal == "backlight":
            nodes += f"""test_backlight: test-backlight {{
                compatible = "gpio-backlight"; gpios = {gpio}; }};"""
            links += "backlight = <&test_backlight>;"
        else:
            links += f"{board.PROPERTIES[signal]} = {gpio};"
    if not controller.overlay:
        links += f'compatible = "{panel.compatible}";'
    return (f"/dts-v1/; /plugin/; &{{/}} {{ {nodes} }};"
            f"&{{{controller.panel_path}}} {{ {links} {properties} }};")


def base_tree(kernel, source, directory):
    (directory / "base.dts").write_text(source)
    return board.compile_dts(kernel.source, directory / "base.dts",
                             directory / "base.dtb", "-@")


def _tree(controller, kernel, panel, directory, properties, more, parameters):
    blob = base_tree(kernel, controller.source, directory)
    overlays = [directory / "wiring.dtbo"]
    run("dtc", "-q", "-@", "-o", overlays[0], "-",
        stdin=_wiring(controller, panel, properties) + more)
    if controller.overlay:
        shipped = directory / f"{controller.overlay.format(panel.name)}.dtbo"
        run("make", "-C", REPO / "dts", f"OUTPUT={directory}", shipped)
        if controller.name == "vc4":
            blob = dtmerge.merge(
                blob, shipped, directory / "pi.dtb", panel.name, *parameters,
                *(f"{PI_PARAMETERS[signal]}={controller.gpios[signal]}"
                  for signal in _signals(panel)))
        else:
            overlays.insert(0, shipped)
    run("fdtoverlay", "-i", blob, "-o", directory / "board.dtb", *overlays)
    return directory / "board.dtb"


def _channels(controller, panel):
    watched = {}
    for signal in _signals(panel):
        word = signal == "VDD" and controller.vdd_levels
        bit = 1 << controller.gpios[signal]
        watched[signal] = (word or controller.gpio_levels, bit, bit)
    watched |= {"pinmux": controller.pinmux, "video": controller.video}
    return ",".join("{:x}:{:x}:{:x}:{}".format(*where, name)
                    for name, where in watched.items())


@contextmanager
def boot_tree(controller, kernel, dtb, directory, modules=(), cmdline=""):
    """Boot with fbcon on, and neither the controller nor the panel loaded."""
    # Debian's arm64 kernel has the fixed regulator's driver as a module.
    at_boot = (IMX_MODULES if "ttymxc" in controller.machine.cmdline else
               ("fixed",))
    initrd = initramfs.archive(
        kernel, [*initramfs.test_modules(kernel, "vexpress"),
                 *initramfs.test_modules(kernel, "matrix")],
        ["gpio_backlight", *at_boot, *controller.modules.split(), *modules],
        at_boot)
    with closing(Guest(directory, kernel.boot_image(controller.machine.ram),
                       initrd, dtb, f"suspend.pm_test_delay=0 {cmdline}",
                       machine=controller.machine)) as guest:
        guest.wait("boot")
        if controller.vblank is not None:
            guest.run("modprobe drm_kms_helper && "
                      f"modprobe fake-vblank {controller.vblank}")
        yield guest
        guest.check_log()


@contextmanager
def boot(controller, kernel, panel, directory, properties="", more="",
         parameters=(), **options):
    """Boot the controller's board with the panel on it, and the analyser."""
    dtb = _tree(controller, kernel, panel, directory, properties, more,
                parameters)
    with boot_tree(controller, kernel, dtb, directory, **options) as guest:
        guest.run("modprobe logic-analyser "
                  f"watch={_channels(controller, panel)}")
        yield guest


def load(controller, panel_first=False):
    """A controller that had to wait for its panel suspends before it anyway.

    One that did not has only the driver's device link to put it first.
    """
    modules = [controller.modules, "panel-kyocera-dpi"]
    order = " ".join(reversed(modules) if panel_first else modules)
    return f"modprobe -a gpio_backlight {order} && sleep 1.5"


def edges(log):
    return Timeline(Edge(float(seconds) * 1000, name, int(level))
                    for seconds, name, level in
                    re.findall(r"(\d+\.\d{6})\] edge: (\S+) (\d)", log))
