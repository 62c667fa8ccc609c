# SPDX-License-Identifier: GPL-2.0-only
"""The two example boards, and the page that takes a user through them."""

import re

import pytest

from boarddtb.tree import Tree
from qemu.guest import board
from qemu.host import REPO, run
from qemu.kernels import debian
from qemu.kernels.base import source
from qemu.kernels.prebuilt import DEBIAN_MAIN

from harness import controllers
from harness.boards import claimed_twice, entries
from harness.findings import check, check_tree
from harness.registers import LCDIF

PAGE = (REPO / "Documentation/your-own-board.md").read_text()
IMX, STM32 = (REPO / f"dts/{soc}-example.dts"
              for soc in ("imx6ull", "stm32mp157"))
VDD_GPIO = 0x209c000, 1 << 3


def compiled(example, directory):
    return board.compile_dts(source(), example, directory / "own.dtb")


@pytest.mark.parametrize("example", [IMX, STM32], ids=lambda path: path.stem)
def test_example_is_valid_and_has_no_finding(program, schema, tmp_path,
                                             example):
    blob = compiled(example, tmp_path)
    assert Tree(blob).paths["/panel"].text("compatible").startswith("kyo,")
    assert schema.findings(blob) == ""
    assert check_tree(program, blob) == []
    assert claimed_twice(Tree(blob)) == set()


def states(example, directory, name, size):
    tree = Tree(compiled(example, directory))
    return (entries(tree, tree.paths["/panel"], state, name, size)
            for state in ("pinctrl-0", "pinctrl-1"))


def test_imx_sleep_state_pulls_each_lcd_pin_down(tmp_path):
    active, asleep = states(IMX, tmp_path, "fsl,pins", 6)
    assert len(active) == 4 + 18 and active.keys() == asleep.keys()
    assert {mode for _, _, mode, _, _ in active.values()} == {0}
    # Mode 5 is GPIO. PKE and PUE, with PUS at zero, are 100k down.
    assert {(mode, config >> 12)
            for _, _, mode, _, config in asleep.values()} == {(5, 3)}


def test_stm32_sleep_state_has_each_lcd_pin_as_a_gpio(tmp_path):
    active, asleep = states(STM32, tmp_path, "pinmux", 1)
    assert len(active) == 4 + 24
    assert {mux & ~0xff for mux in active} == asleep.keys()


def shown_after(command):
    """The page's output for a command. Its "..." stands for anything."""
    text = PAGE.split(f"# {command}\n")[1].split("```")[0].split("\n# ")[0]
    return ".*".join(re.escape(" ".join(part.split()))
                     for part in text.split("..."))


def test_imx_example_boots_and_prints_what_the_page_shows(tmp_path):
    mxsfb, blob = controllers.BY_NAME["mxsfb"], compiled(IMX, tmp_path)
    if not debian.IS_DEBIAN_12:
        # A newer QEMU aborts on most of LCDIF, so that moves into RAM.
        run("fdtput", "-tx", blob, "/soc/bus@2100000/lcdif@21c8000", "reg",
            f"{LCDIF:x}", "4000")
    with controllers.boot_tree(mxsfb, DEBIAN_MAIN, blob, tmp_path,
                               ["pwm-imx27", "pwm_bl"]) as guest:
        assert not guest.read32(VDD_GPIO[0]) & VDD_GPIO[1]
        guest.run(f"modprobe -a pwm-imx27 pwm_bl; {controllers.load(mxsfb)}")
        assert guest.read32(VDD_GPIO[0]) & VDD_GPIO[1]
        assert check(guest) == []

        connectors, bars, report, testcard = re.findall(
            r"^# ((?:modetest|kyocera-testcard).*)", PAGE, re.M)
        for command, output in (
                (connectors, guest.run(connectors)),
                (bars, guest.run(f"show {bars}; blank; cat /tmp/shown")),
                (report, guest.report),
                (testcard, guest.run(f"{testcard} -t 1"))):
            assert re.search(shown_after(command), " ".join(output.split())), (
                output)
        assert guest.messages() == []


def test_table_of_other_controllers_agrees_with_the_kernel():
    drm = source() / "drivers/gpu/drm"
    page = (REPO / "Documentation/controllers.md").read_text()
    rows = re.findall(r"^\| .* \| `CONFIG_(DRM_\w+)` \| `(.*?)` \|", page,
                      re.M)
    assert len(rows) > 5
    kconfigs = {path: path.read_text() for path in drm.rglob("Kconfig")}
    for option, name in rows:
        # RP1's driver is only in Raspberry Pi's kernel.
        if option != "DRM_RP1_DPI":
            folder, = (path.parent for path, text in kconfigs.items()
                       if f"config {option}\n" in text)
            code = "".join(path.read_text() for path in folder.glob("*.c"))
            assert re.search(rf'(drm_driver \w+ = {{[^}}]*\.name\s*=|'
                             rf'DRIVER_NAME)\s*"{name}"', code), option
