"""Writes the NumPy and Excel samples beside this script, with NumPy and openpyxl. All values are made up."""
import datetime
import io
import pathlib
import zipfile

import numpy as np
import openpyxl

here = pathlib.Path(__file__).parent
grid = np.arange(24).reshape(2, 3, 4)

arrays = {}
for code in "i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8 c8 c16".split():
    values = grid if code[0] == "u" else grid - 5
    values = values * (0.25 - 0.5j) if code[0] == "c" else values * 0.25 if code[0] == "f" else values
    for order, mark in (("little", "<"), ("big", ">")):
        for layout in "CF":
            arrays[f"{code}_{order}_{layout}"] = values.astype(mark + code, order=layout)
arrays["flags"] = np.array([True, False])
arrays["long"] = np.array([0.1, -3e100, 0], dtype=np.longdouble)
arrays["scalar"] = np.float64(2.5)
arrays["note"] = np.array("µm")
arrays["pickle"] = np.array([{}, None], dtype=object)
arrays["log"] = np.array([(0, 7), (0.5, -8)], dtype=[("t", "<f8"), ("u", ">i2")])
np.savez_compressed(here / "types.npz", **arrays)
with zipfile.ZipFile(here / "types.npz", "a") as archive:
    for version in (2, 3):
        content = io.BytesIO()
        np.lib.format.write_array(content, np.array([1.5, version]), version=(version, 0))
        archive.writestr(f"version{version}.npy", content.getvalue())

book = openpyxl.Workbook()
book.active.title = "Notes"
book.active["A1"] = "Made up, for tests"
bode = book.create_sheet("Bode")
bode["B2"] = 'Axis "X" & <Y>'
for row, cells in enumerate([["Frequency\n(Hz)", "Gain (dB)", "Phase (°)"], [1.25, 20, -90], [1e3, -40, 180]]):
    for column, value in enumerate(cells):
        bode.cell(4 + row, 2 + column, value)
log = book.create_sheet("Log")
log.append(["Clock", "Time (ms)", "u", "y"])
for k in range(4):
    log.append([datetime.time(12, 0, k), 0.5 * k, 1.125 * k, -1e-7 * k])
book.save(here / "book.xlsx")
