# SPDX-License-Identifier: GPL-2.0-only
"""Applies a Raspberry Pi overlay with parameters, as the firmware would.

Debian has no dtmerge. This knows only the kinds of parameter that our overlay
has: strings, 32-bit cells, booleans, literals, and waking a fragment.
"""

import re
import struct

import libfdt

from boarddtb.tree import Tree


def _write(fdt, path, name, offset, data):
    node = fdt.path_offset(path)
    old = fdt.getprop(node, name, libfdt.QUIET_NOTFOUND)
    value = bytearray(b"" if isinstance(old, int) else old)
    value[offset:offset + len(data)] = data
    fdt.setprop(node, name, bytes(value))


def _steps(data):
    """Yield (target phandle, its text, the cell that follows or None)."""
    while data:
        phandle, = struct.unpack(">I", data[:4])
        text, data = data[4:].split(b"\0", 1)
        cell = None
        if text.endswith(b"="):
            cell, data = data[:4], data[4:]
        yield phandle, text.decode(), cell


def _apply(fdt, paths, phandle, text, cell, value):
    name, kind, offset, literal = re.fullmatch(
        r"([^:?=]+)([:?]?)(\d*)(?:=(.*))?", text).groups()
    value, path = literal or value, paths[phandle]
    node = fdt.path_offset(path)
    if kind == ":":
        _write(fdt, path, name, int(offset),
               cell or struct.pack(">I", int(value, 0)))
    elif kind == "":
        fdt.setprop_str(node, name, value)
    elif value in ("1", "on", "yes", "true"):
        fdt.setprop(node, name, b"")
    else:
        fdt.delprop(node, name, libfdt.QUIET_NOTFOUND)


def _shift_cell(fdt, path, name, offset, delta):
    data = bytes(fdt.getprop(fdt.path_offset(path), name))[offset:offset + 4]
    _write(fdt, path, name, offset,
           struct.pack(">I", struct.unpack(">I", data)[0] + delta))


def _own_references(overlay):
    """Yield (path, property, offset) for each phandle within the overlay."""
    for node in overlay.nodes:
        if "phandle" in node.raw:
            yield node.path, "phandle", 0
    for node in overlay.paths["/__local_fixups__"].walk():
        for name in node.raw:
            for offset in node.cells(name):
                yield (node.path.removeprefix("/__local_fixups__"), name,
                       offset)


def _copy(source, fdt, path):
    for name, value in source.raw.items():
        if name == "bootargs":
            old = fdt.getprop(fdt.path_offset(path), name,
                              libfdt.QUIET_NOTFOUND)
            value = value if isinstance(old, int) else old[:-1] + b" " + value
        # A fragment's own label must not replace that of its target.
        if name != "phandle" or not source.name.startswith("__"):
            fdt.setprop(fdt.path_offset(path or "/"), name, bytes(value))
    for child in source.children:
        fdt.add_subnode(fdt.path_offset(path or "/"), child.name,
                        quiet=(libfdt.EXISTS,))
        _copy(child, fdt, f"{path}/{child.name}")


def _opened(blob):
    fdt = libfdt.Fdt(blob.read_bytes())
    fdt.resize(fdt.totalsize() + 65536)
    return fdt


def _save(fdt, blob):
    fdt.pack()
    blob.write_bytes(fdt.as_bytearray())
    return Tree(blob)


def merge(base_blob, overlay_blob, output, *parameters):
    base, overlay = Tree(base_blob), Tree(overlay_blob)
    fdt, delta = _opened(overlay_blob), max(base.phandles)
    for path, name, offset in _own_references(overlay):
        _shift_cell(fdt, path, name, offset, delta)
    paths = {phandle + delta: node.path
             for phandle, node in overlay.phandles.items()}
    fixups = overlay.paths["/__fixups__"]
    for label in fixups.raw:
        for path, name, offset in (place.split(":")
                                   for place in fixups.strings(label)):
            _write(fdt, path, name, int(offset),
                   base.label(label).raw["phandle"])

    awake = set()
    for parameter in parameters:
        name, _, value = parameter.partition("=")
        steps = bytes(fdt.getprop(fdt.path_offset("/__overrides__"), name))
        for phandle, text, cell in _steps(steps):
            if phandle:
                _apply(fdt, paths, phandle, text, cell, value or "on")
            else:
                awake |= {f"fragment@{n}" for n in text.split("+")[1:]}

    merged = _opened(base_blob)
    for fragment in _save(fdt, output).root.children:
        for body in fragment.children:
            if body.name == "__overlay__" or (
                    body.name == "__dormant__" and fragment.name in awake):
                _copy(body, merged, _target(fragment, merged))
    _save(merged, output)
    return output


def _target(fragment, fdt):
    if "target-path" in fragment.raw:
        return fragment.text("target-path").rstrip("/")
    node = fdt.node_offset_by_phandle(fragment.cells("target")[0])
    names = []
    while node:
        names.append(fdt.get_name(node))
        node = fdt.parent_offset(node)
    return "".join(f"/{name}" for name in reversed(names))
