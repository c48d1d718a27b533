"""Writes compressed VTU files, for ParaView.

meshio and VTK would compress the mesh again for each case, and look for repeats in the fields,
which have none. That takes several times as long for files of the same size.
"""

import base64
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any
from xml.sax.saxutils import quoteattr

import numpy as np
from numpy.typing import NDArray

from bogiefem.results.fields import Arrays
from bogiefem.results.mesh_result import MeshResult

Vtu = list[bytes]  # a file's pieces, of which those of the mesh are shared

_QUADRATIC_TETRA = 24
_TYPES = {"<f4": "Float32", "<f8": "Float64", "<i4": "Int32", "|u1": "UInt8"}
_HEAD = """<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian" \
compressor="vtkZLibDataCompressor">
<UnstructuredGrid><Piece NumberOfPoints="{}" NumberOfCells="{}">
"""
_TAIL = b"</PointData></Piece></UnstructuredGrid></VTKFile>\n"


def vtu_files(mesh: MeshResult, fields: Iterable[Arrays]) -> Iterator[Vtu]:
    """One for each set of point data. That has single precision, finer than any mesh's error."""
    count = len(mesh.tets)
    shared = [
        _HEAD.format(len(mesh.nodes), count).encode(),
        b"<Points>",
        _data_array("Points", mesh.nodes, "<f8"),
        b"</Points><Cells>",
        _data_array("connectivity", mesh.tets.ravel(), "<i4"),
        _data_array("offsets", 10 * np.arange(1, count + 1), "<i4"),
        _data_array("types", np.full(count, _QUADRATIC_TETRA), "|u1"),
        b"</Cells><PointData>",
        *(_data_array(name, each, "<f4") for name, each in mesh.body_numbers.items()),
    ]
    for arrays in fields:
        yield [*shared, *(_data_array(name, each, "<f4") for name, each in arrays.items()), _TAIL]


def write_vtu(path: Path, pieces: Vtu) -> None:
    with path.open("wb") as file:
        file.writelines(pieces)


def _data_array(name: str, values: NDArray[Any], dtype: str) -> bytes:
    raw = values.astype(dtype).tobytes()
    strategy = zlib.Z_HUFFMAN_ONLY if dtype == "<f4" else zlib.Z_DEFAULT_STRATEGY
    compressor = zlib.compressobj(1, strategy=strategy)
    packed = compressor.compress(raw) + compressor.flush()
    # One block: their count, the size of each and of the last, and its size when compressed.
    header = np.array([1, len(raw), len(raw), len(packed)], dtype="<u4").tobytes()
    components = f' NumberOfComponents="{values.shape[1]}"' if values.ndim > 1 else ""
    tag = f'<DataArray type="{_TYPES[dtype]}" Name={quoteattr(name)}{components} format="binary">'
    return tag.encode() + base64.b64encode(header) + base64.b64encode(packed) + b"</DataArray>\n"
