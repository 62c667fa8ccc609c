# SPDX-License-Identifier: GPL-2.0-only
"""Reading a compiled device tree, which must be valid."""

import struct
from collections.abc import Iterator
from pathlib import Path

import libfdt  # type: ignore


class Node:
    def __init__(self, fdt: libfdt.FdtRo, offset: int,
                 parent: "Node | None" = None) -> None:
        self.parent = parent
        self.name: str = fdt.get_name(offset)
        self.path: str = f"{parent.path}/{self.name}" if parent else ""
        self.raw: dict[str, bytes] = {}
        at = fdt.first_property_offset(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            value = fdt.get_property_by_offset(at)
            self.raw[value.name] = bytes(value)
            at = fdt.next_property_offset(at, libfdt.QUIET_NOTFOUND)
        self.children: list[Node] = []
        at = fdt.first_subnode(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            self.children.append(Node(fdt, at, self))
            at = fdt.next_subnode(at, libfdt.QUIET_NOTFOUND)

    def cells(self, name: str) -> list[int]:
        return [cell for cell, in
                struct.iter_unpack(">I", self.raw.get(name, b""))]

    def text(self, name: str) -> str:
        return self.raw.get(name, b"").decode(errors="replace").rstrip("\0")

    def strings(self, name: str) -> list[str]:
        return self.text(name).split("\0")

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()

    @property
    def enabled(self) -> bool:
        return (self.text("status") in ("", "okay") and
                (not self.parent or self.parent.enabled))


class Tree:
    def __init__(self, blob: Path) -> None:
        self.root = Node(libfdt.Fdt(blob.read_bytes()), 0)
        self.nodes = list(self.root.walk())
        self.paths = {node.path: node for node in self.nodes}
        self.phandles = {node.cells("phandle")[0]: node for node in self.nodes
                         if "phandle" in node.raw}

    def follow(self, node: Node, name: str) -> Node:
        return self.phandles[node.cells(name)[0]]

    def label(self, name: str) -> Node:
        return self.paths[self.paths["/__symbols__"].text(name)]
