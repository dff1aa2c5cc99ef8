"""Write one table in each format that offices keep."""

import ctypes
import gzip
import struct
import zipfile

import pandas as pd
import pyreadstat
import pytest


def write(table, file):
    """By the file's suffix."""
    text = table.to_csv(index=False).encode()
    match file.suffix:
        case ".csv":
            file.write_bytes(text)
        case ".tsv":
            table.to_csv(file, index=False, sep="\t")
        case ".txt":
            table.to_csv(file, index=False, sep="|")
        case ".gz":
            file.write_bytes(gzip.compress(text))
        case ".zip":
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
                archive.writestr("survey/records.csv", text)
                archive.writestr("README.txt", "Simulated records.")
                archive.writestr("__MACOSX/survey/._records.csv", b"\0")
        case ".sav":
            pyreadstat.write_sav(table, file)
        case ".dta":
            table.to_stata(file, write_index=False, version=118)
        case ".xpt":
            pyreadstat.write_xport(table, file)
        case ".sas7bdat":
            write_sas(table, file)
        case ".dbf":
            write_dbase(table, file)
        case ".xlsx":
            table.to_excel(file, index=False)
        case ".parquet":
            table.to_parquet(file)
    return file


def write_dbase(table, file, deleted=()):
    """dBase III, in code page 1252."""
    fields, columns = b"", []
    for name, values in table.items():
        is_number = pd.api.types.is_numeric_dtype(values)
        decimals = 6 if values.dtype == float else 0
        style = f">19.{decimals}f" if is_number else "<19"
        columns.append([" " * 19 if pd.isna(value) else format(value, style) for value in values])
        fields += struct.pack(
            "<11sc4xBB14x", name.encode(), b"N" if is_number else b"C", 19, decimals
        )
    rows = [
        ("*" if at in deleted else " ") + "".join(row)
        for at, row in enumerate(zip(*columns, strict=True))
    ]
    sizes = (len(rows), 33 + len(fields), 1 + 19 * len(columns))
    header = struct.pack("<4BIHH17xB2x", 3, 121, 1, 1, *sizes, 3)
    file.write_bytes(header + fields + b"\r" + "".join(rows).encode("cp1252") + b"\x1a")


def write_sas(table, file):
    """pyreadstat carries ReadStat's sas7bdat writer, but gives it no Python function."""
    library = ctypes.CDLL(pyreadstat._readstat_writer.__file__)
    if not hasattr(library, "readstat_begin_writing_sas7bdat"):
        pytest.skip("this build of pyreadstat does not export its sas7bdat writer")
    pointer, size = ctypes.c_void_p, ctypes.c_size_t
    library.readstat_writer_init.restype = library.readstat_add_variable.restype = pointer
    content = bytearray()

    @ctypes.CFUNCTYPE(ctypes.c_ssize_t, pointer, size, pointer)
    def collect(data, length, _):
        content.extend(ctypes.string_at(data, length))
        return length

    writer = pointer(library.readstat_writer_init())
    library.readstat_set_data_writer(writer, collect)
    variables = []
    for name, values in table.items():
        kind, width = (5, 8) if pd.api.types.is_numeric_dtype(values) else (0, 32)
        variables.append(
            pointer(library.readstat_add_variable(writer, name.encode(), kind, size(width)))
        )
    library.readstat_begin_writing_sas7bdat(writer, None, ctypes.c_long(len(table)))
    for row in table.itertuples(index=False):
        library.readstat_begin_row(writer)
        for variable, value in zip(variables, row, strict=True):
            if isinstance(value, str):
                library.readstat_insert_string_value(writer, variable, value.encode())
            elif pd.isna(value):
                library.readstat_insert_missing_value(writer, variable)
            else:
                library.readstat_insert_double_value(writer, variable, ctypes.c_double(value))
        library.readstat_end_row(writer)
    library.readstat_end_writing(writer)
    library.readstat_writer_free(writer)
    file.write_bytes(content)


SUFFIXES = [
    "csv",
    "tsv",
    "txt",
    "csv.gz",
    "zip",
    "sav",
    "dta",
    "xpt",
    "sas7bdat",
    "dbf",
    "xlsx",
    "parquet",
]
