# SPDX-License-Identifier: GPL-2.0-only
"""make board-dtb, on the trees that Debian ships."""

import shutil
from pathlib import Path

import libfdt
import pytest

from boarddtb.errors import BoardError
from boarddtb.merge import merge
from boarddtb.tree import Tree
from qemu.host import SetupError, run
from qemu.kernels import debian
from qemu.kernels.prebuilt import DEBIAN_MAIN, DEBIAN_OLD
from qemu.panel_model.datasheets import find

from harness import controllers
from harness.boards import BOARDS, base_tree, check_panel
from harness.kernels import old_series
from harness.registers import LCDIF

PANEL = find("tcg043wqlbaann")
BONE = "am335x-boneblack"


@pytest.mark.parametrize("name", BOARDS)
@pytest.mark.parametrize("stock", [old_series(DEBIAN_OLD), DEBIAN_MAIN],
                         ids=lambda stock: stock.name)
def test_stock_tree_without_symbols(overlays, tmp_path, stock, name):
    base = stock.dtb(name)
    before = base.read_bytes()
    assert "/__symbols__" not in Tree(base).paths
    merge(base, PANEL.name, overlays, tmp_path / "out.dtb")
    check_panel(Tree(tmp_path / "out.dtb"), name, PANEL)
    assert base.read_bytes() == before


@pytest.mark.parametrize("name", BOARDS)
def test_labels_are_found_where_symbols_put_them(overlays, tmp_path, name):
    base, bare = base_tree(name, tmp_path), tmp_path / "bare.dtb"
    shutil.copy(base, bare)
    run("fdtput", "-r", bare, "/__symbols__")
    for blob in (base, bare):
        merge(blob, PANEL.name, overlays, blob.with_suffix(".out"))
    with_symbols, without = (Tree(blob.with_suffix(".out"))
                             for blob in (base, bare))
    check_panel(with_symbols, name, PANEL)
    assert without.paths["/__symbols__"].raw.items() <= (
        with_symbols.paths["/__symbols__"].raw.items())


def test_wiring_of_red_and_blue_is_added_but_never_changed(overlays, tmp_path):
    base, output = base_tree(BONE, tmp_path), tmp_path / "out.dtb"
    lcdc = Tree(base).label("lcdc").path
    for edit, expected in ((("-ts", "crossed"), "crossed"),
                           (("-d",), "straight")):
        run("fdtput", edit[0], base, lcdc, "blue-and-red-wiring", *edit[1:])
        merge(base, PANEL.name, overlays, output)
        assert Tree(output).paths[lcdc].text("blue-and-red-wiring") == expected


def test_bad_input_is_explained(checkout, overlays, tmp_path):
    def make(base, *variables):
        return run("make", "-C", checkout, "board-dtb", f"BASE={base}",
                   f"PANEL={PANEL.name}", *variables)

    bone, result = DEBIAN_MAIN.dtb(BONE), checkout / f"build/dtbs/{BONE}.dtb"
    said = make(bone, "VDD_SWITCH=1")
    assert str(result) in said and "P9_15 need buffers" in said
    assert "gpio" in Tree(result).label("kyocera_vdd").raw
    (tmp_path / "cut.dtb").write_bytes(bone.read_bytes()[:5000])
    (tmp_path / "empty.dtb").touch()
    own = shutil.copy(bone, checkout / "build/dtbs/own.dtb")
    changed = shutil.copy(DEBIAN_MAIN.dtb("imx6ull-14x14-evk"), tmp_path)
    run("fdtput", "-r", changed, "/regulator-peri-3v3")

    for arguments, message in (
            ((result,), f"already has a panel: .* is {PANEL.compatible}"),
            ((DEBIAN_MAIN.dtb("vexpress-v2p-ca9"),),
             "unknown board, 'arm,vex"),
            ((checkout / "README.md",), "not a whole, compiled device tree"),
            ((tmp_path / "cut.dtb",), "not a whole"),
            ((tmp_path / "empty.dtb",), "not a whole"),
            ((tmp_path / "none.dtb",), "Cannot read .*No such file"),
            ((overlays / f"{BONE}-{PANEL.name}.dtbo",), "is an overlay"),
            ((own,), "would overwrite"),
            ((changed,), "no single node in it is &reg_peri_3v3"),
            ((changed, "VDD_SWITCH=1"), "Only the BeagleBone"),
            ((bone, "PANEL=tcg"), "Unknown panel"), (("",), "Usage: ")):
        with pytest.raises(SetupError, match=message):
            make(*arguments)
    assert own.read_bytes() == bone.read_bytes()


DAMAGE = {
    "tail-erased": lambda data: data[:-3000] + b"\xff" * 3000,
    "half-erased": lambda data: data[:9000].ljust(len(data), b"\xff"),
    "strings-zeroed": lambda data: data[:-300] + bytes(300),
    "last-name-cut": lambda data: data[:-3] + bytes(3),
    "copied-as-text": lambda data: data.replace(b"\n", b"\r\n"),
    "name-garbled": lambda data: data.replace(b"\0status", b"\0st\xe4tus"),
}


@pytest.mark.parametrize("name", DAMAGE)
def test_damaged_tree_is_refused(overlays, tmp_path, name):
    base, output = tmp_path / "base.dtb", tmp_path / "out.dtb"
    base.write_bytes(DAMAGE[name](DEBIAN_MAIN.dtb(BONE).read_bytes()))
    with pytest.raises(BoardError, match="base.dtb is not a whole"):
        merge(base, PANEL.name, overlays, output)
    assert not output.exists()


def test_invalid_result_is_not_written(overlays, tmp_path):
    name = f"{BONE}-{PANEL.name}.dtbo"
    shutil.copy(overlays / name, tmp_path)
    run("fdtput", tmp_path / name, "/fragment@0/__overlay__", "no name")
    output = tmp_path / "out.dtb"
    output.write_text("the last result")
    with pytest.raises(BoardError, match="result is not a whole"):
        merge(DEBIAN_MAIN.dtb(BONE), PANEL.name, tmp_path, output)
    assert output.read_text() == "the last result"


def test_result_boots_unmodified(overlays, tmp_path):
    mxsfb, blob = controllers.BY_NAME["mxsfb"], tmp_path / "board.dtb"
    merge(DEBIAN_MAIN.dtb("imx6ull-14x14-evk"), PANEL.name, overlays, blob)
    if not debian.IS_DEBIAN_12:
        # A newer QEMU aborts on most of LCDIF, so that moves into RAM.
        run("fdtput", "-tx", blob, "/soc/bus@2100000/lcdif@21c8000", "reg",
            f"{LCDIF:x}", "4000")
    with controllers.boot_tree(mxsfb, DEBIAN_MAIN, blob, tmp_path,
                               ["pwm-imx27", "pwm_bl"]) as guest:
        guest.run(f"modprobe -a pwm-imx27 pwm_bl; {controllers.load(mxsfb)}")
        assert "480x272, 9000 kHz" in guest.run("kyocera-testcard -t 1")
        assert guest.run("cat /sys/class/backlight/*/bl_power") == "0\n"
        assert guest.messages() == []


def test_libfdt_from_another_path(checkout, tmp_path):
    """Debian's is moved, as if pip had installed it, and apt is not there."""
    modules = Path(libfdt.__file__).parent
    for file in modules.glob("*libfdt*"):
        run("cp", "-r", file, tmp_path)
    assert "Wrote" in run(
        "unshare", "-rm", "sh", "-ec",
        f'mount -t tmpfs none {modules}; exec "$@"', "sh", "env",
        f"PYTHONPATH={tmp_path}", "OS_RELEASE=/none", "make", "-C", checkout,
        "board-dtb", f"BASE={DEBIAN_MAIN.dtb(BONE)}", f"PANEL={PANEL.part}")
