"""Writes the MAT-files in this folder. Needs SciPy, h5py, and Octave with its control package."""
import itertools
import struct
import subprocess

import h5py
import numpy as np
from scipy import io, sparse

serial = itertools.count()
matrix = np.array([[1.5, 2, 3], [4, 5, -6e-9]])
plain = {
    "matrix": matrix,
    "z": np.array([[1 + 2j, 3 - 4j]]),
    "counts": np.array([[-300, 7]], "i2"),
    "single": np.array([[0.25]], "f4"),
    "thin": sparse.csc_matrix([[0, 2j, 0], [1, 0, 0]]),
    "word": "stage",
}
rich = {
    **plain,
    "cube": np.arange(12.0).reshape((2, 3, 2), order="F"),
    "wide": np.array([[-(2**40), 2**53]], "i8"),
    "flags": np.array([[True, False]]),
    "nothing": np.zeros((0, 3)),
    "c": np.array([[np.array([[1.0]]), "µm"], [np.array([[2.0]]), {"k": np.array([[3.0]])}]], object),
    "s": np.array([[(np.array([[1.0, 2]]), "x", "mm"), (np.array([[3.0, 4]]), "y", "")]],
                  [("Data", "O"), ("Name", "O"), ("Unit", "O")]),
}
io.savemat("scipy-4.mat", plain, format="4")
io.savemat("scipy-6.mat", rich)
io.savemat("scipy-7.mat", rich, do_compression=True)


def put(group, name, value):
    """Follows the layout of MATLAB's own version 7.3 files."""
    def reference(item):
        refs = group.file.require_group("#refs#")
        return put(refs, f"r{next(serial)}", item).ref

    def references(items):
        return np.array([reference(item) for item in items.ravel("F")], h5py.ref_dtype).reshape(items.T.shape)

    def entries(array):
        if array.dtype.kind != "c":
            return array
        part = array.dtype.str[0] + "f8"
        return np.ascontiguousarray(array).view([("real", part), ("imag", part)])

    kind = "struct"
    if isinstance(value, str):
        node, kind = group.create_dataset(name, data=np.array([[ord(c)] for c in value] or [0, 0], "u2")), "char"
        if not value:
            node.attrs["MATLAB_empty"] = 1
    elif isinstance(value, dict):
        node = group.create_group(name)
        for field, item in value.items():
            put(node, field, item)
    elif sparse.issparse(value):
        node, kind = group.create_group(name), "double"
        node.attrs["MATLAB_sparse"] = np.uint64(value.shape[0])
        node["data"], node["ir"], node["jc"] = entries(value.data), value.indices.astype("u8"), value.indptr.astype("u8")
    elif value.dtype.names:
        node = group.create_group(name)
        for field in value.dtype.names:
            node[field] = references(value[field])
    elif value.dtype == object:
        node, kind = group.create_dataset(name, data=references(value)), "cell"
    elif value.size == 0:
        node, kind = group.create_dataset(name, data=np.array(value.shape, "u8")), "double"
        node.attrs["MATLAB_empty"] = 1
    else:
        data = entries(value.T.astype("u1") if value.dtype == bool else value.T)
        node = group.create_dataset(name, data=data, compression="gzip" if value.size == 6 else None)
        kind = {"float64": "double", "complex128": "double", "float32": "single", "bool": "logical"}.get(value.dtype.name, value.dtype.name)
    node.attrs["MATLAB_class"] = np.bytes_(kind)
    return node


def column(*items):
    cells = np.empty((len(items), 1), object)
    for k, item in enumerate(items):
        cells[k, 0] = item
    return cells


def write_7_3(path, fill):
    with h5py.File(path, "w", userblock_size=512) as file:
        fill(file)
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def objects(file):
    """G = tf(3, [1 2], 'InputDelay', 0.5), beside arrays of the other byte order and of vast size."""
    def words(*values):
        return struct.pack(f"<{len(values)}I", *values)

    def handle(number):
        return np.array([[0xDD000000, 2, 1, 1, number, number]], "u4").T

    names = b"tf\0ltipack\0tfdata\0Data_\0num\0den\0Ts\0Delay\0".ljust(48, b"\0")
    regions = [words(0, 0, 0, 0, 0, 1, 0, 0, 2, 3, 0, 0), b"",
               words(*[0] * 6, 1, 0, 0, 0, 1, 0, 2, 0, 0, 0, 2, 0),
               words(0, 0, 1, 4, 1, 0, 4, 5, 1, 1, 6, 1, 2, 7, 1, 3, 8, 1, 4, 0), b"", b"", b""]
    starts = np.cumsum([40 + len(names)] + [len(region) for region in regions])
    index = np.frombuffer(words(3, 8, *starts) + names + b"".join(regions), "u1")[:, None]
    zero, none = np.zeros((1, 1)), np.zeros((0, 0))
    cells = column(index, none, handle(2), column(np.array([[0.0, 3]])), column(np.array([[1.0, 2]])), zero,
                   {"Input": zero + 0.5, "Output": zero, "IO": zero}, none, column(none, none, none))
    for group, name, kind, value in [(file.create_group("#subsystem#"), "MCOS", "FileWrapper__", cells),
                                     (file, "G", "tf", handle(1))]:
        put(group, name, value).attrs.update(MATLAB_class=np.bytes_(kind), MATLAB_object_decode=3)
    put(file, "swapped", matrix.astype(">f8"))
    put(file, "swappedComplex", plain["z"].astype(">c16"))
    file.create_dataset("vast", (1, 2**28), "f8", chunks=(1, 1024)).attrs["MATLAB_class"] = np.bytes_("double")


write_7_3("h5py-7.3.mat", lambda file: [put(file, name, value) for name, value in rich.items()])
write_7_3("h5py-objects.mat", objects)

subprocess.run(["octave", "-q", "--eval", """
pkg load control
G = tf({[1 2], 3}, {[1 2 3], [1 2 3]}); S = dss(-2, 1, 3, 0.5, 4); Z = filt([0 1], [1 -0.5 0.06], 0.1);
F = frd([1+2i, 3-4i], [10 20]); K = tf(3); log.rows = ['ab'; 'cd']; log.unit = 'µm'; log.last = 5;
save -v7 octave.mat G S Z F K log
"""], check=True)
