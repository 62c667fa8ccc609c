# SPDX-License-Identifier: GPL-2.0-only
"""Every way to break one place of a board, derived from its compiled tree."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from boarddtb.tree import Node, Tree
from qemu.sweep.boards import Board

PANEL = "/panel"
# Properties whose first cell is a phandle, and the marks of what they may name
LINKS = {
    ".*-supply": "regulator-name", "backlight": "backlight",
    "(.*-)?gpios?": "#gpio-cells", "pwms": "#pwm-cells",
    "clocks": "#clock-cells", r"pinctrl-\d": "function",
    "leds": "label", "remote-endpoint": "remote-endpoint"}


class Break(NamedTuple):
    kind: str
    node: str  # the broken place: a node's path, or a module
    name: str = ""  # of the property
    source: str = ""  # to add to the tree
    # A finding names the place if it has every one of these patterns.
    clues: tuple[str, ...] = ()

    def __str__(self) -> str:
        return " ".join(filter(None, (self.node, self.name, self.kind)))


def mark_of(name: str) -> str:
    return next((mark for pattern, mark in LINKS.items()
                 if re.fullmatch(pattern, name)), "")


def device_of(node: Node) -> Node:
    while "compatible" not in node.raw and node.parent:
        node = node.parent
    return node


def path_of(tree: Tree) -> list[Node]:
    """The panel, all that it leads to, and the nodes within those"""
    devices = [tree.paths[PANEL]]
    for device in devices:
        for node in device.walk():
            for name in filter(mark_of, node.raw):
                other = device_of(tree.follow(node, name))
                if other not in devices:
                    devices.append(other)
    return [node for device in devices for node in device.walk()]


def _whole(path: str) -> str:
    return re.escape(path) + r"(?![\w@-])"


def _misspelt(name: str) -> str:
    at = next(at for at in range(len(name) // 2, 0, -1)
              if name[at] != name[at - 1])
    return name[:at - 1] + name[at] + name[at - 1] + name[at + 1:]


def _set(name: str, value: bytes) -> str:
    return f"{name} = [{value.hex(' ')}];" if value else f"{name};"


def _shortened(value: bytes) -> bytes:
    is_text = re.fullmatch(rb"([ -~]+\0)+", value)
    return value[:-2] + b"\0" if is_text else value[:-4]


def _elsewhere(tree: Tree, node: Node, name: str) -> dict[str, Node]:
    """The last other node of the right kind, and of a wrong one"""
    mark, right = mark_of(name), tree.follow(node, name)
    found = {}
    for other in tree.phandles.values():
        if other not in (right, node):
            alike = mark in other.raw or mark in other.text("compatible")
            found[f"pointed at {'its like' if alike else 'another kind'}"] = (
                other)
    return found


def _of_property(tree: Tree, node: Node, name: str) -> Iterator[Break]:
    value, gone = node.raw[name], f"/delete-property/ {name};"
    changes = {"deleted": gone,
               "misspelt": gone + _set(_misspelt(name), value)}
    if value:
        changes["cut short"] = _set(name, _shortened(value))
    if mark_of(name):
        for kind, other in _elsewhere(tree, node, name).items():
            changes[kind] = _set(name, other.raw["phandle"] + value[4:])

    # Most findings name the panel, so there the property is wanted too.
    clues = [_whole(device_of(node).path)]
    if node.path == PANEL:
        clues.append(f"{name}|{_misspelt(name)}")
    # A tree does not say which node should use a regulator that none does.
    if name.endswith("-supply"):
        unused = "no node uses .*" + _whole(tree.follow(node, name).path)
        clues = [f"{clue}|{unused}" for clue in clues]
    for kind, change in changes.items():
        yield Break(kind, node.path, name,
                    f"&{{{node.path}}} {{ {change} }};", tuple(clues))


def _of_rivals(tree: Tree, node: Node) -> Iterator[Break]:
    for name in node.raw:
        if mark_of(name) == "#gpio-cells":
            yield Break("line taken", node.path, name, f"""
                &{{{tree.follow(node, name).path}}} {{ rival-hog {{ gpio-hog;
                    gpios = <{node.cells(name)[1]} 0>; output-low;
                    line-name = "rival"; }}; }};""", ("rival",))
        elif name == "pinctrl-0":
            yield Break("pin taken", node.path, name, f"""
                / {{ rival {{ compatible = "regulator-fixed";
                    regulator-name = "rival"; pinctrl-names = "default";
                    {_set(name, node.raw[name])} }}; }};""", ("/rival",))


def of_node(tree: Tree, node: Node) -> Iterator[Break]:
    for name in node.raw:
        # That one is dtc's, and nobody writes it.
        if name != "phandle":
            yield from _of_property(tree, node, name)
    yield Break("disabled", node.path, "",
                f'&{{{node.path}}} {{ status = "disabled"; }};',
                (_whole(device_of(node).path),))
    yield from _of_rivals(tree, node)


def of_module(module: str) -> Break:
    return Break("withheld", module, clues=(re.sub("[-_]", "[-_]", module),))


def _identity(tree: Tree, node: Node, name: str) -> str:
    """What a property says, apart from the numbers of its phandles"""
    if name not in node.raw:
        return device_of(node).text("compatible")
    if mark_of(name):
        other = tree.follow(node, name)
        return repr((other.path, other.text("compatible"), node.raw[name][4:]))
    return repr(node.raw[name])


def of_board(board: Board, tree: Tree, done: set[str]) -> Iterator[Break]:
    """Leave out what an earlier board has had, but for the panel's links."""
    for node in path_of(tree):
        for each in of_node(tree, node):
            key = f"{each} {_identity(tree, node, each.name)}"
            if key not in done or (device_of(node).path == PANEL and
                                   (mark_of(each.name) or not each.name)):
                done.add(key)
                yield each
    yield from map(of_module, board.all_modules)
