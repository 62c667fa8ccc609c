# SPDX-License-Identifier: GPL-2.0-only
"""kyocera-testcard --check: every finding provoked, and a good board."""

import re

import pytest

from bench import board, glass, timeline
from bench.datasheets import PANELS, find
from bench.kernel import DEBUG_6_12
from bench.stock import STOCK_6_12

import controllers

VGA = find("tcg057vglga")
GOOD = board.wired(VGA) + board.PADS
FBCON = "drm_kms_helper.fbdev_emulation=1"
# An idle QEMU skips ahead before it raises PL111's vblank, so the guest is
# kept busy while it measures, on a slower clock.
SLOW_CLOCK = ("-icount", "shift=4,sleep=off")
CHECK = ("(while :; do :; done) & kyocera-testcard --check; code=$?; kill $!; "
         "wait $! 2>/dev/null; (exit $code)")


def check(running, lit=False):
    """Return the findings. The exit status must agree with them."""
    status, report = running.attempt(
        CHECK if lit else "kyocera-testcard --check")
    findings = re.findall(r"^(?:FAULT|NOTE): .*", report, re.M)
    assert status == any(line.startswith("FAULT") for line in findings), report
    running.report = report
    return findings


def expect(findings, *patterns):
    assert len(findings) == len(patterns), findings
    for pattern in patterns:
        assert any(re.search(pattern, line) for line in findings), (
            pattern, findings)


@pytest.fixture
def start(boot):
    return lambda source, cmdline="", qemu=(): boot(
        STOCK_6_12, source, cmdline=cmdline, qemu=qemu)


def test_good_board_and_what_can_go_wrong_on_it(start):
    running = start(GOOD, FBCON, SLOW_CLOCK)
    expect(check(running),
           "FAULT: the module is not loaded.*modprobe panel-kyocera-dpi$")

    running.run("load")
    assert check(running, lit=True) == []
    for line in ("kernel: .*6.12", "board: .*V2P-CA9", "mode: .*25180 kHz",
                 f"panel: .*{VGA.compatible}", "controller: .*arm,pl111",
                 "real clock: +25200 kHz", "No fault found"):
        assert re.search(f"^{line}", running.report, re.M), running.report

    # Under another program, which keeps the display and its picture.
    running.run("bars; owner=$!")
    before = glass.look(running, VGA).picture
    assert check(running, lit=True) == []
    assert glass.look(running, VGA).picture == before
    running.run("echo >&3; wait $owner")

    running.run("mv /dev/kmsg /dev/dri/card0 /tmp")
    expect(check(running), "NOTE: cannot read the kernel log",
           "FAULT: cannot open /dev/dri/card0")
    running.run("mv /tmp/kmsg /dev; mv /tmp/card0 /dev/dri")

    # A blanked console stays blanked.
    running.run("echo 4 >/sys/class/graphics/fb0/blank; "
                "echo 0 >/sys/class/backlight/backlight/brightness; sleep 1")
    assert timeline.record(running, "kyocera-testcard --check; sleep 1") == []
    expect(check(running), "NOTE: the panel is off", "NOTE: the brightness is "
           "zero. Run: echo 1 >/sys/class/backlight/backlight/brightness$")


def test_no_node(start):
    expect(check(start("")), "FAULT: .* has no Kyocera panel")


def test_disabled_and_misspelt_nodes(start):
    wrong = {f"kyocera,{VGA.name}": VGA, "Kyocera,TCG057VGLGA-G00": VGA,
             **{f"kyo,{panel.name}": panel for panel in PANELS}}
    nodes = "".join(f'near{index} {{ compatible = "{name}"; }};'
                    for index, name in enumerate([*wrong, "kyo,tcg121xglp"]))
    running = start(f'/ {{ {nodes} }};' +
                    board.wired(VGA, 'status = "disabled";'))
    expect(check(running),
           'FAULT: /panel is disabled. In /panel, write: status = "okay";',
           *(f'FAULT: .*"{name}".*Write: compatible = "{panel.compatible}";$'
             for name, panel in wrong.items()))


def test_node_moved_over_from_panel_dpi(start):
    running = start(board.wired(VGA, f"""
        compatible = "{VGA.compatible}", "panel-dpi"; width-mm = <115>;
        height-mm = <86>; vcc-supply = <&vdd>; bus-format = <0x1015>;
        reset-gpios = <&v2m_led_gpios 2 0>; display-timings {{ }};
        {VGA.default.node("hfront_porch = <1>;")}"""))
    only = f'Write only: compatible = "{VGA.compatible}";$'
    unread = ("read width-mm", "read height-mm", "reset-gpios.*Remove it",
              "vcc-supply.*Rename it to power-supply$",
              'bus-format.*Write: data-mapping = "rgb666-padhi";$',
              "display-timings.*panel-timing",
              "hfront_porch in /panel/panel-timing")
    expect(check(running), f"whenever it loads first. {only}", "not loaded",
           *unread)
    running.run("modprobe panel-simple; modprobe panel-kyocera-dpi")
    expect(check(running), f"panel-simple has taken /panel.*{only}", *unread)


def test_probes_that_do_not_finish(boot):
    def node(name, properties):
        return f'{name} {{ compatible = "{VGA.compatible}"; {properties} }};'

    running = boot(DEBUG_6_12, f"""{board.EXPANDER}
        &panel {{ status = "disabled"; }};
        &backlight {{ status = "disabled"; }};
        &vdd {{ compatible = "test,flaky-supply"; }};
        &v2m_i2c_dvi {{ gpio@20 {{ vcc-supply = <&vdd>; }}; }};
        / {{ {node("no-light", "backlight = <&backlight>;")}
             {node("no-vdd", "power-supply = <&vdd>;")}
             {node("no-gpio", "rl-gpios = <&expander 0 0>;")}
             {node("bad", "rotation = <45>;")}
             {node("one-way", "port { endpoint { remote-endpoint = "
                              "<&clcd_pads_ct>; }; };")}
             not-a-bus {{ {node("lost", "")} }}; }};""")
    running.run("modprobe panel-kyocera-dpi")
    expect(check(running),
           'its backlight, /backlight, which is disabled.*status = "okay";$',
           "probe waits for its power-supply, /regulator-vdd, which no driver "
           "has taken.*modprobe '.*test,flaky-supply'$",
           "its rl-gpios, .*gpio@20, which waits for its vcc-supply, "
           "/regulator-vdd", "the driver says: .*rotation must be",
           *(f"/{name} names no controller" for name in
             ("no-light", "no-vdd", "no-gpio", "bad", "lost")),
           "the panel's probe is deferred: .*supplier",
           "no device for /not-a-bus/lost",
           "does not point back.*remote-endpoint = <&{/one-way/port/endpoint")


@pytest.mark.parametrize("fault, finding", [
    ('status = "disabled";', 'which is disabled.*status = "okay";$'),
    ("arm,primecell-periphid = <0x41999>;", "which no driver has taken"),
    ("max-memory-bandwidth = <1000>;", "rejects the panel's mode"),
], ids=["disabled", "no-driver", "rejects-mode"])
def test_controller_faults(start, fault, finding):
    running = start(GOOD + f"&{{/clcd@10020000}} {{ {fault} }};", FBCON)
    running.run("load")
    expect(check(running), f"FAULT: the controller.*{finding}")


def test_mode_from_the_command_line(start):
    running = start(board.wired(find("thg062hvlah")) + board.PADS,
                    f"{FBCON} video=Unknown-1:640x480@60")
    running.run("load")
    expect(check(running), "FAULT: the mode in use .*syncs -\\+.*Remove from "
           "the kernel command line: video=Unknown-1:640x480@60$")
    running.run("touch /tmp/empty; mount --bind /tmp/empty /proc/cmdline")
    expect(check(running), r"FAULT: the mode in use \(640x480.*\) is not the "
           r"panel's \(640x240.*H 40/16/104.*compositor")


@pytest.mark.parametrize("hz, findings", [
    (25_500_000, ["FAULT: the real pixel clock is -1.2 % off.*write: "
                  "panel-timing { clock-frequency = <25200000>; };$"]),
    (25_000_000, []),
])
def test_real_clock(start, hz, findings):
    """QEMU scans at 60 Hz whatever the clock, so 800 x 525 is 25.2 MHz."""
    running = start(GOOD + "&panel { panel-timing { "
                    f"clock-frequency = <{hz}>; }}; }};", FBCON, SLOW_CLOCK)
    running.run("load")
    expect(check(running, lit=True), *findings)


def test_a_raspberry_pi_is_given_config_txt_lines(start):
    running = start(
        GOOD + """/ { __overrides__ { }; panel-kyocera { }; };
        &vdd { regulator-always-on; };
        &panel { panel-timing { clock-frequency = <24000000>; }; };""",
        FBCON, SLOW_CLOCK)
    running.run("load")
    expect(check(running, lit=True), "write: dtparam=vdd-gpio=<N>$",
           r"\+5.0 % off.*write: dtparam=clock-frequency=25200000$")


@pytest.mark.parametrize("source, notes", [
    (board.wired(VGA, 'data-mapping = "rgb888"; swap-red-blue;') +
     "&vdd { regulator-always-on; };",
     ["has regulator-always-on", "pads are not parked",
      "pl111 cannot make the bus format bgr888"]),
    (GOOD + "&backlight { power-supply = <&vdd>; };",
     ["/backlight shares it"]),
    (GOOD + "&vdd { /delete-property/ gpios; };", ["has no gpio"]),
    (GOOD + "&panel { /delete-property/ power-supply; };",
     ["there is no power-supply"]),
], ids=["always-on", "shared", "no-switch", "no-supply"])
def test_notes(start, source, notes):
    running = start(source)
    running.run("load")
    expect(check(running), "NOTE: the panel is off",
           *(f"NOTE: .*{note}" for note in notes))


def test_formats_that_other_controllers_cannot_make(start):
    """The program reads these two properties, so files stand in for them."""
    running = start(GOOD + '&panel { data-mapping = "rgb666"; };')
    running.run("load; cd /sys/firmware/devicetree/base; touch /tmp/a /tmp/b; "
                "mount --bind /tmp/a clcd@10020000/compatible; "
                "mount --bind /tmp/b panel/data-mapping")
    for compatible, mapping, notes in (
            ("raspberrypi,rp1dpi", "rgb666", ["RP1 cannot.*rgb666-padhi$"]),
            ("raspberrypi,rp1dpi", "rgb666-padhi", []),
            ("fsl,imx6ul-lcdif", "rgb666-padhi", ["mxsfb cannot"]),
            ("atmel,hlcdc-display-controller", "rgb666-padhi", ["atmel"]),
            ("st,stm32-ltdc", "rgb666", ['ltdc cannot.*"rgb888";$']),
            ("allwinner,sun4i-a10-tcon", "rgb666-padhi", ["sun4i cannot"]),
            ("ti,am33xx-tilcdc", "rgb666",
             ["tilcdc cannot", 'blue-and-red-wiring = "straight";$'])):
        running.run(f"echo -n {compatible} >/tmp/a; echo -n {mapping} >/tmp/b")
        expect(check(running), "NOTE: the panel is off",
               *(f"NOTE: .*{note}" for note in notes))


def test_boot_loaders_framebuffer_is_not_the_panel(tmp_path):
    """simpledrm registers first, and its connector is "Unknown" as well."""
    pl111 = controllers.BY_NAME["pl111"]
    with controllers.boot(pl111, STOCK_6_12, VGA, tmp_path, more="""&{/} {
            framebuffer@48000000 { compatible = "simple-framebuffer";
                reg = <0x48000000 0x100000>; width = <400>; height = <300>;
                stride = <800>; format = "r5g6b5"; }; };""",
                          modules=["simpledrm"],
                          cmdline="initcall_blacklist=simplefb_driver_init"
                          ) as running:
        running.run("modprobe simpledrm")
        assert "Unknown-1" in running.run("ls /sys/class/drm")
        status, output = running.attempt("kyocera-testcard -t 1")
        assert status == 1 and "no panel" in output
        assert "400x300" in running.run("kyocera-testcard -t 1 -c Unknown-1")
